import { createMatcher, isPattern, sourceKey } from "~client/matcher";
import { toRoute, type Route } from "~client/route";
import type { Rule } from "~client/table";
import { findLoops } from "~/engine/rules/loops";
import { JSON_TEXT, type Exporter, type ExportInput } from "./exporter";
import { jsonList } from "./json";
import { redirectsFor } from "./path-to-regexp";

const ADVISED_MAX_ROUTES = 1000;

const inLowerCase = (rule: Rule): Rule => ({
  ...rule,
  source: rule.source.toLowerCase(),
  target: rule.target?.toLowerCase() ?? null,
});

/** The lower-case rules that would redirect another rule's target, which is a live page, or their own. */
function catchingTargets(rules: Rule[], lowered: Rule[]): Set<Rule | undefined> {
  const [exactly, anyCase] = [createMatcher(rules), createMatcher(lowered)];
  const pages = rules.flatMap(({ source, target }) =>
    target?.startsWith("/") && !isPattern(source) && !exactly.match(target) ? target : [],
  );
  return new Set(pages.map((page) => anyCase.match(page.toLowerCase())?.rule));
}

/** Next.js ignores case and takes the final slash off by itself, so rules that rest on either would misfire. */
function safeRoutes({ table, routes, host, warn }: ExportInput): Route[] {
  const firstByKey = new Map<string, Route>();
  for (const route of routes) {
    const key = sourceKey(route.rule.source.toLowerCase());
    const first = firstByKey.get(key);
    if (!first) firstByKey.set(key, route);
    else if (first.rule.target !== route.rule.target) {
      warn("case_ignored", "Left out, as Next.js ignores case and follows another rule with the same letters", route);
    }
  }
  const distinct = [...firstByKey.values()];
  const lowered = distinct.map(({ rule }) => inLowerCase(rule));
  const loops = findLoops([], lowered, host ? [host] : []);
  const catching = catchingTargets(table.rules, lowered);
  return distinct.filter((route, index) => {
    const rule = lowered[index]!;
    if (loops.has(rule) || toRoute(rule).finalSlash !== "optional") {
      warn("would_loop", "Left out, as Next.js ignores case and a final slash, and would loop", route);
    } else if (catching.has(rule)) {
      warn("case_ignored", "Left out, as Next.js ignores case and would also redirect another rule's target", route);
    } else return true;
    return false;
  });
}

function write(input: ExportInput): string {
  const dialect = { product: "Next.js", optionalSlash: "", ignoresCase: true };
  const redirects = redirectsFor({ ...input, routes: safeRoutes(input) }, dialect)
    // Rules hold whole paths, so Next.js must not put its base path or a locale in front.
    .flatMap(({ entries }) => entries.map((entry) => ({ ...entry, basePath: false, locale: false })));
  if (redirects.length > ADVISED_MAX_ROUTES) {
    input.warn(
      "too_many_rules",
      `Next.js gets slow past ${ADVISED_MAX_ROUTES} redirects, and this file has ${redirects.length}. The client's middleware has no such limit.`,
    );
  }
  return `${jsonList(redirects)}\n`;
}

export const next: Exporter = {
  title: "Next.js",
  fileName: "next-redirects.json",
  contentType: JSON_TEXT,
  install: [
    "// next.config.mjs",
    'import { readFileSync } from "node:fs";',
    "",
    "// Fill these in only if the site has i18n: Next.js then matches /old as /DEFAULT_LOCALE/old.",
    'const basePath = "", defaultLocale = "", locales = [];',
    "function withLocale({ source, ...redirect }) {",
    "  const path = source.slice(basePath.length);",
    '  if (!defaultLocale || !source.startsWith(basePath) || locales.includes(path.split("/")[1]))',
    "    return { source, ...redirect };",
    '  return { source: `${basePath}/${defaultLocale}${path === "/" ? "" : path}`, ...redirect };',
    "}",
    "",
    "export default {",
    '  redirects: async () => JSON.parse(readFileSync("next-redirects.json", "utf8")).map(withLocale),',
    "};",
  ].join("\n"),
  write,
};
