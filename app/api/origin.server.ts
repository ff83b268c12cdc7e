import type { Request } from "express";
import type { Services } from "./services";

/** The address that users reach this server at. Express believes X-Forwarded-Proto only from a trusted proxy. */
export const originOf = ({ env }: Services, request: Request): string =>
  env.PATHMEND_URL ?? `${request.protocol}://${request.headers.host}`;
