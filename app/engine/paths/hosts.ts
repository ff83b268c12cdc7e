import { UserError } from "~/base/errors";

/** The name of a site that nobody has named yet. */
export const DEFAULT_SITE = "default";

interface Named {
  host: string;
  aliases: string[];
}

/** A host name as it is stored: lower case, with no scheme, port or path. Undefined if the text holds none. */
export function hostNameOf(text: string): string | undefined {
  const url = text.includes("://") ? text.trim() : `http://${text.trim()}`;
  const host = URL.canParse(url) ? new URL(url).hostname.replace(/\.$/, "") : "";
  return host.length <= 253 && /^(\w[\w.-]*|\[[\da-f:]+\])$/.test(host) ? host : undefined;
}

export function parseHost(text: string): string {
  const host = hostNameOf(text);
  if (!host) throw new UserError("invalid_host", `"${text}" is not a host name. Write it like example.com.`);
  return host;
}

export const withoutWww = (host: string): string => host.replace(/^www\./, "");

/** Empty for a site that has not been named. */
export const hostsOf = (site: Named): string[] => [site.host, ...site.aliases].filter((host) => host !== DEFAULT_SITE);

export const ownsHost = (site: Named, host: string): boolean =>
  hostsOf(site).some((own) => withoutWww(own) === withoutWww(host));
