import type { Visit } from "../reporter";
import { pathAndQueryOf } from "./not-found-response";

/** The part of Node's request that is used here, so that the types need no other package. */
export interface NodeRequest {
  url?: string;
  originalUrl?: string;
  method?: string;
  headers: { referer?: string; "user-agent"?: string };
}

export const visitOfNodeRequest = ({ originalUrl, url = "/", method, headers }: NodeRequest): Visit => ({
  url: pathAndQueryOf(originalUrl ?? url),
  method,
  referrer: headers.referer,
  userAgent: headers["user-agent"],
});
