import type { Express } from "express";
import type { Services } from "~/runtime/services";

export const addIntakeRoutes: (app: Express, services: Services) => void = () => {};
