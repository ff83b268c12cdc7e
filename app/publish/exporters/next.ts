import { findLoops } from "~/rules/checks/loops";
import { sourceKey } from "~client/matcher";
import type { Route } from "~client/route";
import { JSON_TEXT, type Exporter, type ExportInput } from "./exporter";
import { jsonList } from "./json";
import { redirectsFor } from "./path-to-regexp";

const ADVISED_MAX_ROUTES = 1000;

/** Next.js ignores case, so rules that differ only by it would hide each other or loop. */
function withoutCaseClashes({ routes, host, warn }: ExportInput): Route[] {
  const firstByKey = new Map<string, Route>();
  for (const route of routes) {
    const key = sourceKey(route.rule.source.toLowerCase());
    const first = firstByKey.get(key);
    if (!first) firstByKey.set(key, route);
    else if (first.rule.target !== route.rule.target) {
      warn("case_ignored", "Left out, as Next.js ignores case and another rule has the same letters", route);
    }
  }
  const distinct = [...firstByKey.values()];
  const lowered = distinct.map(({ rule }) => ({
    ...rule,
    source: rule.source.toLowerCase(),
    target: rule.target?.toLowerCase() ?? null,
  }));
  const loops = findLoops([], lowered, host ? [host] : []);
  return distinct.filter((route, index) => {
    const wouldLoop =
      loops.has(lowered[index]!) ||
      route.rule.source.toLowerCase().replace(/\/$/, "") === lowered[index]!.target?.replace(/\/$/, "");
    if (wouldLoop) warn("would_loop", "Left out, as Next.js ignores case and a final slash, and would loop", route);
    return !wouldLoop;
  });
}

function write(input: ExportInput): string {
  const redirects = withoutCaseClashes(input).flatMap((route) => redirectsFor(route, "Next.js", "", input.warn));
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
    "export default {",
    '  redirects: async () => JSON.parse(readFileSync("next-redirects.json", "utf8")),',
    "};",
  ].join("\n"),
  write,
};
