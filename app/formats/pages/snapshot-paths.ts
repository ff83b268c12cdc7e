import { hostNameOf } from "~/engine/paths/hosts";
import { missPath, splitTarget } from "~/engine/paths/request-path";
import type { ListedPage, PageList } from "./page-list";

export interface SitePaths {
  /** Each once, by its path as a miss would be spelled. */
  pages: ListedPage[];
  forwards: Map<string, string>;
  hosts: string[];
  problems: string[];
}

export function pathsOfSnapshot({ pages, problems }: PageList): SitePaths {
  const [byPath, forwards, hosts] = [new Map<string, ListedPage>(), new Map<string, string>(), new Set<string>()];
  const unread: string[] = [];
  for (const page of pages) {
    const host = splitTarget(page.path)?.host;
    if (host && !hosts.has(host)) hosts.add(hostNameOf(host) ?? host);
    const path = missPath(page.path, []);
    if (path === undefined || path.startsWith("//"))
      unread.push(`${page.path.slice(0, 80)} is not a path, or is too long.`);
    else if (page.forwardsTo) forwards.set(path, page.forwardsTo);
    else if (!byPath.has(path) || path === page.path) byPath.set(path, path === page.path ? page : { ...page, path });
  }
  return { pages: [...byPath.values()], forwards, hosts: [...hosts], problems: [...problems, ...unread] };
}
