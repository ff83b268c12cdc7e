import type { Express } from "express";
import type { Services } from "~/runtime/services";

export const addScriptRoutes: (app: Express, services: Services) => void = () => {};
