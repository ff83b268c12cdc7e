import { escapeWildcards } from "~client/source";
import { fromRegex } from "./from-regex";
import { contentLines, literalSource, PREFIX_NOTE, readEach, reject, type FoundRule, type RuleFile } from "./rule-file";

const STATUS_WORDS: Record<string, number> = { permanent: 301, temp: 302, seeother: 303, gone: 410 };
const DEFAULT_STATUS = 302;
/** Sections that put no condition on the rules inside. */
const OPEN_SECTIONS = /^<(ifmodule|virtualhost)\b/i;
const SCAFFOLDING = ["rewriteengine", "options", "servername", "serveralias"];

/** What the lines so far mean for the next. */
interface Context {
  base: string;
  sections: string[];
  conditions: string[][];
}

const wordsOf = (text: string): string[] =>
  [...text.matchAll(/"((?:\\.|[^"\\])*)"|'([^']*)'|((?:\\ |\S)+)/g)].map((match) => match[1] ?? match[2] ?? match[3]!);

const statusOf = (word = ""): number | undefined =>
  /^\d{3}$/.test(word) ? Number(word) : STATUS_WORDS[word.toLowerCase()];

function readAlias(directive: string, words: string[]): FoundRule {
  const named = statusOf(words[0]);
  const status = named ?? (directive === "redirectpermanent" ? 301 : DEFAULT_STATUS);
  const [from, to = null, extra] = named ? words.slice(1) : words;
  if (!from || (!to && status !== 410)) reject("A redirect needs a source and a target.");
  if (extra && !extra.startsWith("#")) reject("The line has too many words. Put quotes around a path with spaces.");
  if (directive === "redirectmatch") return { ...fromRegex(from, to), status };
  if (from.includes("?")) reject("Redirect never matches a query, so this rule did nothing.");

  const [source, target] = [literalSource(from), to && escapeWildcards(to)];
  if (from.endsWith("/") && (target?.endsWith("/") ?? true))
    return { source: `${source}*`, target: target && `${target}*`, status };
  return { source, target, status, ...(!/\.\w+$/.test(from) && { note: PREFIX_NOTE }) };
}

/** The one condition that a source can hold: fixed query values. */
function queryOf(conditions: string[][]): string {
  if (conditions.length === 0) return "";
  const [[subject, test = ""] = []] = conditions;
  const pairs = /^(?:\^|=|\(\^\|&\))?([\w%&-]+=(?:[\w%&=-]|\\?\.(?![*+]))*)(?:\$|\(&\|\$\)|\(\$\|&\))?$/.exec(
    test,
  )?.[1];
  if (conditions.length > 1 || subject?.toUpperCase() !== "%{QUERY_STRING}" || !pairs) {
    reject(`The rule depends on RewriteCond ${subject} ${test}, and Pathmend has no such conditions.`);
  }
  return `?${pairs.replaceAll("\\", "")}`;
}

function readRewrite(
  [pattern, substitution, flagList = ""]: string[],
  base: string,
  conditions: string[][],
): FoundRule {
  if (!pattern || !substitution) reject("RewriteRule needs a pattern and a substitution.");
  const flags = flagList.toLowerCase().replace(/[[\]]/g, "").split(",");
  const redirect = flags.find((flag) => /^(r|redirect)(=|$)/.test(flag));
  const isFullUrl = /^https?:\/\//i.test(substitution);
  const isGone = flags.some((flag) => flag === "g" || flag === "gone");
  const isProxied = flags.some((flag) => flag === "p" || flag === "proxy");
  if (isProxied || !(redirect || isGone || isFullUrl))
    reject("With no R flag this is an internal rewrite, not a redirect.");
  const query = queryOf(conditions);
  const variable = /(?<!\\)%(\{[^}]*\}|\d)/.exec(substitution)?.[0];
  if (variable) reject(`The target uses ${variable}, which only Apache can fill in.`);

  const status = isGone ? 410 : (statusOf(redirect?.split("=")[1]) ?? DEFAULT_STATUS);
  const location =
    (isFullUrl || substitution.startsWith("/") ? "" : base) + substitution.replace(/\\(.)/g, "$1").replace(/\?$/, "");
  const { source, target } = fromRegex(pattern, status === 410 ? null : location);
  const folder = /^\^?\\?\//.test(pattern) ? "" : base.slice(0, -1);
  return { source: folder + source + query, target, status };
}

function readLine(text: string, context: Context): FoundRule | undefined {
  const [name = "", ...words] = wordsOf(text);
  const directive = name.toLowerCase();
  if (text.startsWith("</")) return void context.sections.pop();
  if (text.startsWith("<")) return void context.sections.push(text);
  if (directive === "rewritecond") return void context.conditions.push(words);
  if (directive === "rewritebase") return void (context.base = (words[0] ?? "").replace(/\/?$/, "/"));
  if (SCAFFOLDING.includes(directive)) return undefined;

  const conditions = directive === "rewriterule" ? context.conditions.splice(0) : [];
  if (!/^(redirect(match|permanent|temp)?|rewriterule)$/.test(directive))
    reject(`${name.slice(0, 60)} is not a redirect.`);
  const section = context.sections.find((opened) => !OPEN_SECTIONS.test(opened));
  if (section) reject(`The rule holds only inside ${section}.`);
  return directive === "rewriterule" ? readRewrite(words, context.base, conditions) : readAlias(directive, words);
}

export const isApacheConfig = (text: string): boolean =>
  /^[ \t]*(Rewrite(Rule|Engine)[ \t]|Redirect(Match|Permanent|Temp)?[ \t]+(["/^]|(\d{3}|permanent|temp|gone|seeother)[ \t]))/im.test(
    text,
  );

export function readApacheConfig(text: string): RuleFile {
  const context: Context = { base: "/", sections: [], conditions: [] };
  // A backslash joins the next line. The line ends move behind it, so that later lines keep their numbers.
  const joined = text.replace(
    /^(?:.*\\\n)+.*/gm,
    (lines) => lines.replaceAll("\\\n", " ") + lines.replace(/[^\n]/g, ""),
  );
  return { format: "Apache", ...readEach(contentLines(joined), (line) => readLine(line.text, context)) };
}
