import type { Express } from "express";
import type { Services } from "~/runtime/services";

export const addTableRoutes: (app: Express, services: Services) => void = () => {};
