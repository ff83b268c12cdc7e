import { sourceKey } from "~client/matcher";
import { bySpecificity, toRoute, type Route } from "~client/route";
import { splitSource } from "~client/source";
import type { Rule } from "~client/table";
import { joinUrl } from "~client/url-parts";
import { findLoops } from "~/engine/rules/loops";
import { JSON_TEXT, type Exporter, type ExportInput } from "./exporter";
import { withinLimit } from "./host-routes";
import { jsonList } from "./json";
import { redirectsFor } from "./path-to-regexp";

const MAX_REDIRECTS = 2048;
/** With `cleanUrls`, Vercel redirects a path with such an end to the one without, before it reads any rule. */
const UNCLEAN_END = /(\/index(\.html)?|\.html)\/?$/;

const isUnclean = ({ texts }: Route): boolean => UNCLEAN_END.test(texts.at(-1)!);

function cleaned(url: string): string {
  const parts = splitSource(url);
  return joinUrl({ ...parts, path: parts.path.replace(UNCLEAN_END, "") || "/" });
}

/** The rules for the paths that are left once `cleanUrls` has had its turn. */
function afterCleaning({ routes, host, warn }: ExportInput): Route[] {
  const byKey = new Map<string, { route: Route; rule: Rule }>();
  for (const route of [...routes.filter((each) => !isUnclean(each)), ...routes.filter(isUnclean)]) {
    const { source, target } = route.rule;
    const rule = { ...route.rule, source: cleaned(source), target: target?.startsWith("/") ? cleaned(target) : target };
    const other = byKey.get(sourceKey(rule.source));
    if (isUnclean(route) && route.wildcards.length > 0) {
      warn("pattern_unsupported", "Left out, as without .html the pattern would also match live pages", route);
    } else if (other && other.rule.target !== rule.target) {
      warn("path_unsupported", "Left out, as cleanUrls sends its visitors to another rule", route);
    } else if (!other && !(isUnclean(route) && rule.source === rule.target)) {
      byKey.set(sourceKey(rule.source), { route, rule });
    }
  }
  const kept = [...byKey.values()];
  const loops = findLoops(
    [],
    kept.map(({ rule }) => rule),
    host ? [host] : [],
  );
  for (const { route, rule } of kept) {
    if (loops.has(rule)) warn("would_loop", "Left out, as it would loop with cleanUrls", route);
  }
  return kept.flatMap(({ rule }) => (loops.has(rule) ? [] : toRoute(rule))).sort(bySpecificity);
}

function redirectsField(input: ExportInput): string {
  const rules = redirectsFor(input, { product: "Vercel", optionalSlash: "{/}?", ignoresCase: false });
  for (const { route } of rules.filter(({ route }) => isUnclean(route))) {
    input.warn("needs_setting", "Never reached if the project sets cleanUrls; then export vercel-clean-urls", route);
  }
  const problem = `Left out, as vercel.json takes ${MAX_REDIRECTS} redirects`;
  return `"redirects":${jsonList(withinLimit(rules, MAX_REDIRECTS, problem, input.warn))}`;
}

export const vercel: Exporter = {
  title: "Vercel",
  fileName: "vercel.json",
  contentType: JSON_TEXT,
  install:
    '# Save it in the root of the project, and deploy.\n# If the project has a vercel.json, copy the "redirects" list into that one.',
  write: (input) => `{${redirectsField(input)}}\n`,
};

export const vercelCleanUrls: Exporter = {
  ...vercel,
  title: "Vercel with cleanUrls",
  write: (input) => `{"cleanUrls":true,${redirectsField({ ...input, routes: afterCleaning(input) })}}\n`,
};
