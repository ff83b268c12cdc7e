import { UserError } from "~/base/errors";
import { withoutWww } from "~/engine/paths/hosts";

/** Sitemaps stop at about this length, and so do many browsers and CDNs. */
const MAX_URL_LENGTH = 2048;
const MAX_QUOTED_LENGTH = 120;

export const quoted = (text: string): string =>
  `"${text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text}"`;

export function checkText(text: string, field: "source" | "target"): void {
  if (text.length > MAX_URL_LENGTH) {
    throw new UserError(
      `invalid_${field}`,
      `The ${field} has ${text.length} characters; the limit is ${MAX_URL_LENGTH}.`,
    );
  }
  if (/\p{Cc}/u.test(text)) {
    throw new UserError(`invalid_${field}`, `The ${field} has a line break or another control character.`);
  }
}

interface FullUrl {
  origin: string;
  host: string;
  port: string;
  /** The path, query and fragment as they were written. It starts with a slash. */
  rest: string;
}

/** Undefined unless the text is an http or https URL with a plain host: no user name, wildcard or backslash. */
export function parseFullUrl(text: string): FullUrl | undefined {
  const [, start, rest = ""] = /^(https?:\/\/[^/?#\\@*%\s]+)([/?#].*)?$/is.exec(text) ?? [];
  if (!start || !URL.canParse(start)) return undefined;
  const { origin, hostname, port } = new URL(start);
  return { origin, host: hostname.replace(/\.$/, ""), port, rest: rest.startsWith("/") ? rest : `/${rest}` };
}

export const isAmong = (hosts: string[], host: string): boolean =>
  hosts.some((known) => withoutWww(known) === withoutWww(host));

/** The path, query and fragment of a location on the site. Undefined for one that leaves it. */
export function onSite(location: string, hosts: string[]): string | undefined {
  if (location.startsWith("/")) return location;
  const url = parseFullUrl(location);
  return url && isAmong(hosts, url.host) ? url.rest : undefined;
}
