import type { Matcher } from "~client/matcher";
import { UserError } from "~/base/errors";

export interface Resolution {
  status: number;
  location: string | null;
  /** The source of the rule that answered. */
  source?: string;
}

/** The path and query of what someone typed or pasted. */
export function requestTarget(text: string): string {
  const target = text
    .trim()
    .replace(/^https?:\/\/[^/?#]*\/?/i, "/")
    .replace(/#.*/s, "");
  if (!target.startsWith("/"))
    throw new UserError("invalid_path", `"${text}" is not a path. Start it with a slash, or give a full URL.`);
  return target;
}

export function resolveUrl(matcher: Matcher, url: string): Resolution {
  const match = matcher.match(requestTarget(url));
  return match
    ? { status: match.status, location: match.location, source: match.rule.source }
    : { status: 404, location: null };
}

export const describeResolution = ({ status, location }: Resolution): string =>
  location ? `${status} → ${location}` : status === 410 ? "410 Gone" : "404: no rule matches";
