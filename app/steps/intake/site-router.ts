import { UserError } from "~/base/errors";
import { hostsOf, ownsHost, withoutWww } from "~/engine/paths/hosts";
import type { SkipReason } from "~/formats/logs/skip-reasons";
import type { Site } from "~/steps/sites/site";

export interface Destinations {
  /** Takes the requests that name no host. */
  site?: Site;
  /** Each takes the requests for its own hosts. */
  splitAmong?: Site[];
}

const ownerOf = (sites: Site[], host: string): Site | undefined =>
  sites.find((site) => hostsOf(site).includes(host)) ?? sites.find((site) => ownsHost(site, host));

/** Decides which site a host's requests go to. */
export class SiteRouter {
  readonly #site: Site | undefined;
  readonly #writable: Set<number>;
  /** The file's one host, which goes to `site` although that has another name. Null when there is none such. */
  #adopted: string | null | undefined;

  constructor(
    private readonly allSites: Site[],
    { site, splitAmong = [] }: Destinations,
  ) {
    this.#site = site;
    this.#writable = new Set([...splitAmong, ...(site ? [site] : [])].map(({ id }) => id));
  }

  /** Takes the hosts at the start of the file. Gives a warning if requests will go to a site that does not have theirs. */
  begin(hosts: string[]): string | undefined {
    if (this.#adopted !== undefined || hosts.length === 0) return undefined;
    const named = [...new Set(hosts.filter(Boolean))];
    if (named.length === 0 && !this.#site) {
      const names = this.allSites.filter(({ id }) => this.#writable.has(id)).map(({ host }) => host);
      throw new UserError(
        "site_needed",
        `The file names no host, and there are several sites (${names.join(", ")}). Name one with --site.`,
      );
    }
    const unknown = named.filter((host) => !ownerOf(this.allSites, host));
    const isOneHost = new Set(named.map(withoutWww)).size === 1;
    this.#adopted = isOneHost ? (unknown[0] ?? null) : null;
    if (!this.#site || unknown.length === 0) return undefined;
    if (hostsOf(this.#site).length > 0) {
      return isOneHost ? `The file's one host, ${unknown[0]}, was taken to be ${this.#site.host}.` : undefined;
    }
    return isOneHost
      ? undefined
      : "The file has several hosts, which all went to the unnamed site. Name a site for each to split them.";
  }

  route(host: string): Site | SkipReason {
    if (host === "") return this.#site ?? "no_site";
    const owner = ownerOf(this.allSites, host);
    if (owner) return this.#writable.has(owner.id) ? owner : "other_site";
    if (!this.#site) return "unknown_host";
    const isAdopted = typeof this.#adopted === "string" && ownsHost({ host: this.#adopted, aliases: [] }, host);
    return isAdopted || hostsOf(this.#site).length === 0 ? this.#site : "unknown_host";
  }
}
