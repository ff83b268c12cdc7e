import { escapeWildcards } from "~client/source";
import { checkText } from "~/engine/rules/url";
import { reject } from "./rule-file";

const TOKEN = /\((?:\?P?<\w+>)?(?:\.[*+]\??|\[\^\\?\/\][*+]\??)\)|\.[*+]\??|\[\^\\?\/\][*+]|\\.|./gsu;
const PUNCTUATION: Record<string, string> = { "*": "%2A", ":": "%3A", "#": "%23" };

/** The three endings that mean "with or without a final slash" or "and all below". */
const withPlainEnd = (regex: string): string =>
  regex.replace(/(?:\\?\/\?|\((?:\?:)?\\?\/\)\?|\((?:\?:)?\\?\/\|\$\))\$$/, "$");

function literalOf(token: string): string {
  if (token === "\\?")
    reject("A regular expression that matches a query cannot be taken. Write the source as /path?key=value.");
  if (/^\\\w|^[()[\]{}|?*+^$]/.test(token)) {
    reject(`Only plain text, (.*) and ([^/]+) can be taken from a regular expression, and this one has "${token}".`);
  }
  // A bare dot is nearly always meant as a dot, and taking it so can only match less.
  const character = token.replace(/^\\/, "");
  return PUNCTUATION[character] ?? character;
}

/** Turns a simple regular expression, and a target with `$1`, into a pattern. Any other is rejected with the reason. */
export function fromRegex(regex: string, target: string | null): { source: string; target: string | null } {
  checkText(regex, "source");
  const anchored = withPlainEnd(regex.replace(/^\(\?i\)/, ""));
  if (!/^(\^|\\?\/|\(?\.\*)/.test(anchored))
    reject("The regular expression must start with ^ or /, or it matches in the middle of any path.");
  const hasTail = /\(\\?\/\.\*\)\?\$$/.test(anchored);
  const body = anchored.replace(/\(\\?\/\.\*\)\?\$$/, "/(.*)$").replace(/^\^(\\?\/\?)?/, "");
  const isClosed = /(?<!\\)\$$/.test(body);

  const groups = new Map<string, string>();
  let [source, count] = ["", 0];
  for (const token of body.slice(0, isClosed ? -1 : undefined).match(TOKEN) ?? []) {
    if (token.length <= 2 && !/^\.[*+]/.test(token)) {
      const text = literalOf(token);
      source += /\/:\w+$/.test(source) && /^\w/.test(text) ? `%${text.charCodeAt(0).toString(16)}` : text;
      continue;
    }
    const isSegment = token.includes("[^");
    if (isSegment && !/(^|\/)$/.test(source)) reject("([^/]+) can be taken only at the start of a segment.");
    const wildcard = isSegment ? `:part${source.split(":").length}` : "*";
    source += wildcard;
    if (token[0] !== "(") continue;
    groups.set(String(++count), wildcard);
    groups.set(/<(\w+)>/.exec(token)?.[1] ?? "", wildcard);
  }
  if (!isClosed && !source.includes("*")) source += "*";

  const fill = (reference: string, name: string, offset: number, text: string): string => {
    const wildcard =
      groups.get(name.replace(/[{}]/g, "")) ??
      reject(`The target uses ${reference}, which is not a group of the source.`);
    if (wildcard !== "*" && /^\w/.test(text.slice(offset + reference.length)))
      reject(`A letter follows ${reference} in the target.`);
    return hasTail && wildcard === "*" && text[offset - 1] !== "/" ? "/*" : wildcard;
  };
  const filled = target && escapeWildcards(target).replace(/\$(\d|\{\w+\}|[a-z_]\w*)/gi, fill);
  // A source such as ^(.*)\.html$ captures the first slash, which the pattern leaves outside.
  return {
    source: source.startsWith("/") ? source : `/${source}`,
    target: filled?.replace(/^(https?:\/\/[^/*]+)?\*/, "$1/*") ?? null,
  };
}
