import { createMatcher } from "~client/matcher";
import { pathKey } from "~client/path";
import type { Rule } from "~client/table";
import { classifyPath } from "~/engine/paths/classify";
import { isTemplate } from "~/engine/paths/request-path";
import { onSite } from "~/engine/rules/url";

/** Browsers give up at about this many. */
const MAX_HOPS = 20;

export interface NewSite {
  /** Paths, or templates such as `/blog/:slug`. */
  paths: string[];
  /** A rule that yields to pages acts only where there is none, as on Netlify. */
  rules: (Rule & { yieldsToPages?: boolean })[];
  /** The redirects that the site was seen to make by itself. */
  forwards?: Map<string, string>;
  hosts?: string[];
}

/** What a request for an old page comes to on the new site. `end` is the last address that it reaches. */
export interface Fate {
  kind: "kept" | "redirected" | "gone" | "missing" | "dead_target" | "loop";
  end: string;
  /** The first rule that it met. */
  rule?: Rule;
}

export const isSettled = ({ kind }: Fate): boolean => kind === "kept" || kind === "redirected" || kind === "gone";

/** Servers add or drop a final slash by themselves, so it makes no difference here. */
function keyOf(url: string): string {
  const [path = "", query] = url.split("?");
  return pathKey(path) + (query ? `?${query}` : "");
}

export function fateReader({
  paths,
  rules,
  forwards = new Map<string, string>(),
  hosts = [],
}: NewSite): (path: string) => Fate {
  const pages = new Set(paths.map(keyOf));
  const templates = createMatcher(paths.filter(isTemplate).map((source) => ({ source, target: null, status: 410 })));
  const isPage = (url: string): boolean =>
    pages.has(keyOf(url)) || (!url.includes("?") && templates.match(url) !== null);
  const [matcher, overPages] = [
    createMatcher(rules),
    createMatcher(rules.filter(({ yieldsToPages }) => !yieldsToPages)),
  ];

  return (path) => {
    const seen = new Set<string>();
    let rule: Rule | undefined;
    for (let end = path; ;) {
      const isFirst = seen.size === 0;
      // A target's query only goes along; an old page's is its address.
      const exists = isPage(end) || (!isFirst && isPage(end.replace(/\?.*/s, "")));
      if (seen.has(end) || seen.size > MAX_HOPS) return { kind: "loop", end, rule };
      seen.add(end);
      const match = (exists ? overPages : matcher).match(end);
      const location = match ? match.location : exists ? undefined : forwards.get(end);
      rule ??= match?.rule;
      if (location === null) return { kind: "gone", end, rule };
      if (location === undefined) {
        if (isFirst) return { kind: exists ? "kept" : "missing", end };
        // A snapshot holds no images or downloads, so it cannot say that one is missing.
        return { kind: exists || classifyPath(end) === "asset" ? "redirected" : "dead_target", end, rule };
      }
      const next = onSite(location, hosts);
      if (next === undefined) return { kind: "redirected", end: location, rule };
      end = next.replace(/#.*/s, "");
    }
  };
}
