import type { Route } from "~client/route";
import { endsInStar } from "~client/source";
import {
  heading,
  percentEscape,
  PLAIN_TEXT,
  toLines,
  type Exporter,
  type ExportInput,
  type WarningCode,
} from "./exporter";
import { hostTarget, originFor, sourceSpellings, warnOfDifferences } from "./host-routes";

const ADVISED_MAX_RULES = 10_000;

function obstacleTo(route: Route): [WarningCode, string] | undefined {
  const { texts, wildcards, pairs, finalSlash } = route;
  if (!pairs.every((pair) => /^[\w.-]+=[\w.-]+$/.test(pair))) {
    return ["query_unsupported", "Netlify matches only query values that are plain words"];
  }
  if (new Set(pairs.map((pair) => pair.split("=")[0])).size < pairs.length) {
    return ["query_unsupported", "Netlify matches one value for a query key"];
  }
  if (finalSlash !== "optional") return ["would_loop", "Netlify ignores a final slash and would loop"];
  if (texts.some((text) => /\*|\/:/.test(text)))
    return ["path_unsupported", "Netlify reads a real * or : as a wildcard"];
  const fits = (wildcard: string, index: number) =>
    wildcard === "*" ? endsInStar(route) : /^(\/|$)/.test(texts[index + 1]!);
  if (!wildcards.every(fits))
    return ["pattern_unsupported", "Netlify takes * only at the end, and :name only as a whole segment"];
  return undefined;
}

function linesFor(route: Route, input: ExportInput): string[] {
  const { warn } = input;
  const { target, status } = route.rule;
  const obstacle = obstacleTo(route);
  if (obstacle) warn(obstacle[0], `Left out, as ${obstacle[1]}`, route);
  const origin = obstacle ? undefined : originFor(route, input);
  if (origin === undefined) return [];

  if (status === 307) warn("status_changed", "Sent as 302, as Netlify has no 307", route);
  warnOfDifferences(route, "Netlify", warn);
  // A status that is no redirect makes Netlify show the named page with it.
  const to =
    target === null
      ? "/404.html"
      : origin + hostTarget(route, (text) => text.replace(/:(?=splat|p\d)/g, percentEscape));
  return sourceSpellings(route).map((from) => [from, ...route.pairs, to, status === 307 ? 302 : status].join(" "));
}

function write(input: ExportInput): string {
  const lines = input.routes.flatMap((route) => linesFor(route, input));
  if (lines.length > ADVISED_MAX_RULES) {
    input.warn(
      "too_many_rules",
      `Netlify gets slow past about ${ADVISED_MAX_RULES} rules, and this file has ${lines.length}.`,
    );
  }
  return toLines([heading(input), ...lines]);
}

export const netlify: Exporter = {
  title: "Netlify",
  fileName: "_redirects",
  contentType: PLAIN_TEXT,
  install: "# Put it in the folder that Netlify publishes, and deploy:\ncp _redirects public/_redirects",
  write,
};
