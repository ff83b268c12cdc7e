import type { z } from "zod";
import type { Scope } from "~/steps/access/roles";

/** A JSON body's schema, or the media type of any other. */
export type Content = z.ZodType | string;

/** What openapi.json says of one route. */
export interface Operation {
  /** What a generated client calls it. */
  name: string;
  method: "get" | "post" | "delete" | "options";
  /** In Express's spelling. */
  path: string;
  summary: string;
  /** With none, it is public. */
  scope?: Scope;
  /** A site's settings can make it public. */
  mayBePublic?: boolean;
  query?: z.ZodObject;
  headers?: z.ZodObject;
  body?: Content;
  /** By status. Errors are added to every route. */
  answers: Record<number, [description: string, content?: Content]>;
}

export const SITE = "/api/sites/:site";
