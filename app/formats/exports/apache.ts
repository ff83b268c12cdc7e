import { passesQuery, type Route } from "~client/route";
import { joinUrl } from "~client/url-parts";
import { escapeRegex } from "~/base/escape-regex";
import { heading, PLAIN_TEXT, toLines, type Exporter, type ExportInput } from "./exporter";
import {
  BLURRED_BEFORE_SPACE,
  groupRoutes,
  PERMANENT_STATUSES,
  requestRegex,
  targetParts,
  type PlainRoute,
} from "./server-routes";

/** The longest line that an .htaccess file may have. */
const MAX_LINE_BYTES = 8190;
/** Exact rules are skipped this many at a time when the path cannot be among them. */
const RULES_PER_BLOCK = 40;

/** Marks an answer that gets the site's cache time. */
const KEEP_VARIABLE = "PATHMEND_KEEP";

const onRequest = (regex: string): string =>
  String.raw`RewriteCond %{THE_REQUEST} "^\S+ +(?:https?://[^/ ]+)?${regex}"`;

/** mod_rewrite passes the query on by itself, but would put it after a fragment. */
function rewrite(route: Route, hasCacheTime: boolean, pattern: string, conditions: string[] = []): string[] {
  const { status, target } = route.rule;
  if (target === null) return [...conditions, `RewriteRule ${pattern} - [G]`];
  const parts = targetParts(
    route,
    (group) => `%${group}`,
    (text) => text.replaceAll("%", "\\%"),
  );
  const flags = `R=${status},L,NE${hasCacheTime && PERMANENT_STATUSES.includes(status) ? `,E=${KEEP_VARIABLE}:1` : ""}`;
  const redirect = (location: string, flag = "") => `RewriteRule ${pattern} "${location}" [${flags}${flag}]`;
  if (!passesQuery(route)) return [...conditions, redirect(joinUrl(parts), ",QSD")];
  // The ? is written even with no query after it: only then does Apache drop a visitor's empty one.
  if (!parts.fragment) return [...conditions, redirect(`${parts.path}?${parts.query}`, ",QSA")];
  const merged = joinUrl({ ...parts, query: `${parts.query && `${parts.query}&`}%{QUERY_STRING}` });
  return [
    "RewriteCond %{QUERY_STRING} .",
    ...conditions,
    redirect(merged),
    ...conditions,
    redirect(joinUrl(parts), ",QSD"),
  ];
}

const skip = (pattern: string, lines: string[]): string[] => {
  const rules = lines.filter((line) => line.startsWith("RewriteRule")).length;
  return [`RewriteRule ${pattern} - [S=${rules}]`, ...lines];
};

/** The first slash is optional, since .htaccess sees a path without it. */
const pathStart = (path: string): string => `^/?${escapeRegex(path.slice(1))}`;

function sharedStart(routes: PlainRoute[]): string {
  const [first, last] = [[...routes[0]!.path], [...routes.at(-1)!.path]];
  const differs = first.findIndex((character, index) => character !== last[index]);
  return first.slice(0, differs < 0 ? undefined : differs).join("");
}

function write(input: ExportInput): string {
  const { asSent, plain, patterns } = groupRoutes(input.routes);
  const { cacheSeconds } = input.table;
  const hasCacheTime = cacheSeconds !== undefined;
  if (hasCacheTime) input.warn("needs_setting", "The cache time needs mod_headers (a2enmod headers).");
  const header = [
    "<IfModule mod_headers.c>",
    `Header always set Cache-Control "max-age=${cacheSeconds}" env=${KEEP_VARIABLE}`,
    "</IfModule>",
  ];

  function checked(route: Route, lines: string[]): string[] {
    if (lines.some((line) => Buffer.byteLength(line) > MAX_LINE_BYTES)) {
      input.warn("too_long", "Left out, as Apache cannot read so long a line", route);
      return [];
    }
    if (route.texts.join("").includes("%2F")) {
      input.warn("needs_setting", "Works only with `AllowEncodedSlashes NoDecode` in the virtual host", route);
    }
    return lines;
  }
  const byRequest = (route: Route) =>
    checked(route, rewrite(route, hasCacheTime, "^", [onRequest(requestRegex(route, " "))]));
  const byPath = (route: PlainRoute) => checked(route, rewrite(route, hasCacheTime, `"${pathStart(route.path)}/?$"`));

  plain.sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
  const exact: string[] = [];
  for (let from = 0; from < plain.length; from += RULES_PER_BLOCK) {
    const block = plain.slice(from, from + RULES_PER_BLOCK);
    const start = block.length > 1 ? sharedStart(block) : "/";
    exact.push(...(start === "/" ? block.flatMap(byPath) : skip(`"!${pathStart(start)}"`, block.flatMap(byPath))));
  }

  const rules = [
    "# Exact rules that depend on the query or on how the path is spelled.",
    ...asSent.flatMap(byRequest),
    "# Exact rules, unless Apache has tidied the path into another.",
    onRequest(BLURRED_BEFORE_SPACE),
    ...skip("^", exact),
    "# Patterns, most specific first.",
    ...patterns.flatMap(byRequest),
  ];
  return toLines([
    heading(input),
    "# Include this file in the site's <VirtualHost>, or paste it at the top of the root .htaccess. It needs mod_rewrite.",
    ...(hasCacheTime ? header : []),
    "RewriteEngine On",
    "# Rules are for what the visitor asked for, not for an index file or an error page that Apache turns to.",
    "RewriteCond %{ENV:REDIRECT_STATUS} . [OR]",
    "RewriteCond %{IS_SUBREQ} =true",
    ...skip("^", rules),
  ]);
}

export const apache: Exporter = {
  title: "Apache",
  fileName: "pathmend-apache.conf",
  contentType: PLAIN_TEXT,
  install: [
    "# Turn on mod_rewrite (a2enmod rewrite), and add to the site's <VirtualHost>:",
    "AllowEncodedSlashes NoDecode",
    "Include /etc/apache2/pathmend-apache.conf",
    "# Or paste the file at the top of the root .htaccess.",
  ].join("\n"),
  write,
};
