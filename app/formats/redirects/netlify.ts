import { contentLines, readEach, reject, type FoundRule, type RuleFile } from "./rule-file";

const ADDRESS = /^(\/|https?:\/\/)/i;

function readLine({ text }: { text: string }): FoundRule {
  const [from = "", ...rest] = text.replace(/\s#.*/, "").trim().split(/\s+/);
  const at = rest.findIndex((word) => ADDRESS.test(word) || !word.includes("="));
  const [to, code = "301", condition] = at < 0 ? [] : rest.slice(at);
  if (!to) reject("A line needs a source and a target.");
  const limit = code.includes("=") ? code : condition;
  if (limit) reject(`The rule depends on "${limit}", and Pathmend has no such conditions.`);
  if (!/^\d{3}!?$/.test(code)) reject(`"${code}" is not a status code.`);

  const status = parseInt(code);
  if (status === 200) reject("Status 200 is a rewrite, not a redirect.");
  if (status === 404) reject("Status 404 shows an error page, and is not a redirect.");
  const source = at > 0 ? `${from}?${rest.slice(0, at).join("&")}` : from;
  if (to === "410") return { source, target: null, status: 410 };
  return { source, target: status === 410 ? null : from.includes("*") ? to.replace(/:splat\b/g, "*") : to, status };
}

/** Netlify's and Cloudflare's `_redirects`: words with spaces between, where a CSV has a separator. */
export function isRedirectsFile(text: string): boolean {
  const lines = contentLines(text);
  const spaced = lines.filter(({ text }) =>
    /^(\/|https?:\/\/)\S*(?<![,;|])(\s+[^\s=]+=\S*)*\s+(\/|https?:\/\/|410\b)/i.test(text),
  );
  const isTabbed = lines.every(({ text }) => text.includes("\t") && !/:splat|\d!|\t\w+=|\t\t\//.test(text));
  return spaced.length > 0 && spaced.length * 2 >= lines.length && !isTabbed;
}

export const readRedirectsFile = (text: string): RuleFile => ({
  format: "_redirects",
  ...readEach(contentLines(text), readLine),
});
