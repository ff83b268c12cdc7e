import type { Express } from "express";
import type { Services } from "~/runtime/services";

export const addSuggestRoutes: (app: Express, services: Services) => void = () => {};
