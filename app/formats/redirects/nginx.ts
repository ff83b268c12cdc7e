import { escapeWildcards } from "~client/source";
import { fromRegex } from "./from-regex";
import { directivesOf, type Directive } from "./nginx-syntax";
import { literalSource, PREFIX_NOTE, readEach, reject, type FoundRule, type RuleFile } from "./rule-file";

const SCAFFOLDING = ["listen", "server_name", "default", "volatile"];
const REWRITE_STATUSES: Record<string, number> = { permanent: 301, redirect: 302 };

/** Pathmend stays on the host and passes the query on by itself, so the variables that say so can go. */
const withoutIdioms = (target: string): string =>
  target
    .replace(/^(\$scheme|https?):\/\/\$(host|http_host|server_name)(?=\/)/, "")
    .replace(/(\$is_args|[?&])\$(args|query_string)|\?$/, "");

function exactRule(source: string, target: string | null): Omit<FoundRule, "status"> {
  const variable = /\$\{?\w+\}?/.exec(target ?? "")?.[0];
  if (variable) reject(`The target uses ${variable}, which only nginx can fill in.`);
  return { source: literalSource(source), target: target && escapeWildcards(target) };
}

function readReturn([code = "", url]: string[], location: string[] | undefined): FoundRule {
  const [status, written] = /^\d+$/.test(code) ? [Number(code), url] : [302, code];
  if (status !== 410 && (status < 300 || status > 399)) reject(`Status ${status} is not a redirect.`);
  if (!location) reject("A return outside a location holds for the whole site.");
  const target = status === 410 ? null : withoutIdioms(written ?? reject("The redirect has no target."));
  const [, modifier = "", path = ""] = /^(=|~\*?|\^~)? ?(.*)$/s.exec(location.slice(1).join(" "))!;
  if (modifier.startsWith("~")) return { ...fromRegex(path, target), status };
  const rule = { ...exactRule(path, target), status };
  if (modifier === "=") return rule;
  return path.endsWith("/") && path !== "/" ? { ...rule, source: `${rule.source}*` } : { ...rule, note: PREFIX_NOTE };
}

function readRewrite([regex, replacement, flag = ""]: string[], location: string[] | undefined): FoundRule {
  if (!regex || !replacement) reject("A rewrite needs an expression and a replacement.");
  const status = REWRITE_STATUSES[flag] ?? (/^(https?|\$scheme):/.test(replacement) ? 302 : undefined);
  if (!status) reject(`With neither "permanent" nor "redirect" this is an internal rewrite.`);
  const rule = { ...fromRegex(regex, withoutIdioms(replacement)), status };
  if (!location || (location[1] !== "=" && rule.source.startsWith(location.at(-1)!))) return rule;
  if (rule.source === "/*" && !rule.target?.includes("*")) return readReturn([String(status), replacement], location);
  return rule.source === location.at(-1) ? rule : reject(`The rewrite holds only inside "${location.join(" ")}".`);
}

/** A map says where to go. The status is in the `return` that uses its variable. */
function readMapEntry(
  [key = "", value, extra]: string[],
  map: string[] | undefined,
  statuses: Map<string, number>,
): FoundRule {
  if (map && !/^\$(uri|request_uri|document_uri)$/.test(map[1] ?? ""))
    reject(`The map is on ${map[1]}, not on the path.`);
  if (!value || extra) reject("A map entry needs a source and a target.");
  const status = statuses.get(map?.[2] ?? "") ?? 301;
  const target = status === 410 ? null : withoutIdioms(value);
  return { ...(key.startsWith("~") ? fromRegex(key.replace(/^~\*?/, ""), target) : exactRule(key, target)), status };
}

function readDirective({ words, blocks, isEnded }: Directive, statuses: Map<string, number>): FoundRule | undefined {
  const [name = "", ...rest] = words;
  const inside = (kind: string) => blocks.findLast(([opener]) => opener === kind);
  if (!isEnded) reject("The directive does not end with a semicolon.");
  if (SCAFFOLDING.includes(name)) return undefined;
  if (inside("map") || /^[/~]/.test(name)) return readMapEntry(words, inside("map"), statuses);
  if (name !== "return" && name !== "rewrite") reject(`${name.slice(0, 60)} is not a redirect.`);
  if (name === "return" && statuses.has(rest[1] ?? "")) return undefined;
  const condition = blocks.find(([opener]) => opener?.startsWith("if"));
  if (condition) reject(`The rule depends on "${condition.join(" ")}", and Pathmend has no such conditions.`);
  return (name === "return" ? readReturn : readRewrite)(rest, inside("location"));
}

export const isNginxConfig = (text: string): boolean =>
  /^[ \t]*((rewrite|return)[ \t]\S.*;|(server|http)\s*\{|(location|map)[ \t].*\{)/m.test(text) ||
  /^[ \t]*"?[/~][^\s;]*(?<!,)[ \t]+"?(\/|https?:)[^\s;]*;[ \t]*$/m.test(text);

export function readNginxConfig(text: string): RuleFile {
  const directives = [...directivesOf(text)];
  const mapped = new Set(directives.map(({ blocks }) => blocks.find(([opener]) => opener === "map")?.[2]));
  const statuses = new Map(
    directives.flatMap(({ words: [name, code, url] }) =>
      name === "return" && url && mapped.has(url) ? [[url, Number(code)] as const] : [],
    ),
  );
  return { format: "nginx", ...readEach(directives, (directive) => readDirective(directive, statuses)) };
}
