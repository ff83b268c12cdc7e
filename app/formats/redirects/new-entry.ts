// One more redirect, written as the file that it is for writes its own.
import { stringify } from "csv-stringify/sync";
import { escapeUrl } from "~client/path";
import { escapeWildcards, exactSource } from "~client/source";
import { queryPairs, splitUrl } from "~client/url-parts";
import { escapeRegex } from "./expression.server";
import { requestFor } from "./old-request";
import type { Dialect } from "./rule-file";

/** An exact path, perhaps with a query, and where it should lead for good. Null says that it is gone. */
export interface NewRedirect {
  path: string;
  target: string | null;
}

const percent = (text: string, characters: RegExp): string =>
  text.replace(characters, (one) => `%${one.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);

/** Matches a decoded path, with nothing in it that a config file could read as its own syntax. */
const regexFor = (path: string): string =>
  escapeRegex(path.replace(/\/$/, "")).replace(/\\\\|[\p{Cc}"]/gu, (one) =>
    one > "~" ? one : `\\x${one.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );

function forNginx({ path, target }: NewRedirect, isMap: boolean): string | undefined {
  const { path: decoded, query } = requestFor(path);
  const to = target && `"${percent(target, /\$/g)}"`;
  if (query || /\p{Cc}/u.test(decoded)) return undefined;
  const key = `"${decoded.replace(/["\\]/g, "\\$&")}"`;
  return isMap && to ? `${key} ${to};` : `location = ${key} { return ${to ? `301 ${to}` : 410}; }`;
}

function forApache({ path, target }: NewRedirect, dialect: Extract<Dialect, { kind: "apache" }>): string | undefined {
  const { path: decoded, query } = requestFor(path);
  // RedirectMatch escapes its target again, and is tried only after every RewriteRule.
  if (!dialect.usesRewrite && !query && !/[%$&]/.test(target ?? ""))
    return `RedirectMatch ${target ? 301 : 410} "^${regexFor(decoded)}/?$"${target ? ` "${target}"` : ""}`;
  if (!decoded.startsWith(dialect.folder)) return undefined;
  const pattern = `"^${regexFor(dialect.isPerFolder ? decoded.slice(dialect.folder.length) : decoded)}/?$"`;
  const conditions = query
    .split("&")
    .flatMap((pair) => (pair ? `RewriteCond %{QUERY_STRING} "(^|&)${escapeRegex(pair)}(&|$)"` : []));
  const rule = target ? `"${target.replace(/[%$]/g, "\\$&")}" [R=301,NE,${query ? "QSD" : "QSA"},L]` : "- [G]";
  return [...(dialect.usesRewrite ? [] : ["RewriteEngine On"]), ...conditions, `RewriteRule ${pattern} ${rule}`].join(
    "\n",
  );
}

function forTable(
  { path, target }: NewRedirect,
  { columns, width, separator, isLiteral }: Extract<Dialect, { kind: "table" }>,
): string {
  const hasStatus = columns.status !== undefined;
  const values: Record<string, string> = {
    enabled: "1",
    action: target ? "url" : "error",
    regex: "0",
    permanent: "true",
    source: isLiteral ? path : percent(exactSource(path), /[()]/g),
    target: target ? (isLiteral ? target : escapeWildcards(target)) : hasStatus ? "" : "410",
    ...(hasStatus && { status: target ? "301" : "410" }),
  };
  const cells = Array<string>(Math.max(width, 2)).fill("");
  for (const [field, value] of Object.entries(values)) if (columns[field] !== undefined) cells[columns[field]] = value;
  return stringify([cells], { delimiter: separator, quoted_match: /[;,\t|]/, eof: false });
}

function asTemplates({ path, target }: NewRedirect): object | undefined {
  const { path: source, query } = splitUrl(path);
  const has = [...new URLSearchParams(query)].map(([key, value]) => ({
    type: "query",
    key,
    value: escapeRegex(value),
  }));
  const destination = target?.replace(/(?<!^https?):(?=[a-z_])|\$(?=\d)/gi, encodeURIComponent);
  return destination
    ? { source: source.replace(/[(){}:*+]/g, "\\$&"), ...(query && { has }), destination, permanent: true }
    : undefined;
}

/** Undefined where the format cannot say it, as vercel.json cannot say 410. An entry of a list has no comma. */
export function newEntry(dialect: Dialect, written: NewRedirect): string | undefined {
  const redirect = { path: escapeUrl(written.path), target: written.target && escapeUrl(written.target) };
  const { path, target } = redirect;
  const { path: bare, query } = splitUrl(path);
  const status = target ? 301 : 410;
  const json = (entry: object | false | null | undefined | "") => (entry ? JSON.stringify(entry) : undefined);
  const [from, to] = [escapeWildcards(bare), escapeWildcards(target ?? "/")];
  const pairs = queryPairs(query).map((pair) => percent(pair, /(?<==):|\*/g));
  const plain = (text: string) => percent(escapeWildcards(text), /[[\]]/g);

  switch (dialect.kind) {
    case "nginx":
    case "nginx-map":
      return forNginx(redirect, dialect.kind === "nginx-map");
    case "apache":
      return forApache(redirect, dialect);
    case "table":
      return forTable(redirect, dialect);
    case "netlify":
      return [from, ...pairs, to, status].join(" ");
    case "toml": {
      const table = pairs.map((pair) =>
        pair
          .split("=")
          .map((part) => JSON.stringify(part))
          .join(" = "),
      );
      const lines = [
        `from = ${JSON.stringify(from)}`,
        ...(query ? [`query = { ${table.join(", ")} }`] : []),
        `to = ${JSON.stringify(to)}`,
        `status = ${status}`,
      ];
      return ["[[redirects]]", ...lines].join("\n  ");
    }
    case "squarespace":
      return target ? `${plain(path)} -> ${plain(target)} 301` : undefined;
    case "cloudflare": {
      const url = target?.startsWith("/") ? `https://${dialect.host}${target}` : target;
      return url && !query ? stringify([[dialect.host + path, url, 301, "TRUE"]], { eof: false }) : undefined;
    }
    case "vercel":
    case "next":
      return json(asTemplates(redirect));
    case "firebase":
      return json(
        target &&
          !query && {
            source: path.replace(/[(){}[\]:*+@!]/g, "\\$&"),
            destination: target.replace(/\$/g, "%24"),
            type: 301,
          },
      );
    case "own-json":
      return json({ source: exactSource(path), target: target && to, status });
    case "plugin-json":
      return json({
        url: path,
        action_type: target ? "url" : "error",
        action_code: status,
        action_data: { url: target ?? "" },
        match_type: "url",
      });
    case "from-to":
      return json(target && { from: plain(path), to: plain(target) });
    case "object":
      return target ? `${JSON.stringify(plain(path))}: ${JSON.stringify(plain(target))}` : undefined;
    case "other":
      return undefined;
  }
}
