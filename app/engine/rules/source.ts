import { trimSlash } from "~client/path";
import { allWildcards, formatSource, isUnambiguous, parseSource, splitSource, type Source } from "~client/source";
import { UserError } from "~/base/errors";
import { checkText, isAmong, parseFullUrl, quoted } from "./url";

/** nginx and Apache number their captures from 1 to 9. */
const MAX_WILDCARDS = 9;
/** Next.js and Vercel take no more conditions than this. */
const MAX_QUERY_PAIRS = 16;
const CAPTURED_VALUE = /(?<=(?:^|&)[^=&*#]+)=(?::[A-Za-z_]\w*|\{#[A-Za-z_]\w*\})(?=&|$)/g;

const invalid = (source: string, problem: string) =>
  new UserError("invalid_source", `The source ${quoted(source)} ${problem}`);

function pathAndQueryOf(text: string, hosts: string[]): string {
  if (text.startsWith("/")) return text;
  const url = parseFullUrl(text);
  if (!url) throw invalid(text, `must start with "/", or be a full URL on this site.`);
  if (hosts.length > 0 && !isAmong(hosts, url.host))
    throw invalid(text, `is on ${url.host}, which is not a host of this site.`);
  return url.rest;
}

function checkWildcards(text: string, source: Source): void {
  const wildcards = allWildcards(source);
  if (!isUnambiguous(source)) {
    throw invalid(
      text,
      `may have one "*", and one wildcard in a segment besides digits that other text sets apart. Use ":name" for a segment, or %2A for a real star.`,
    );
  }
  const repeated = wildcards.find((name, index) => wildcards.indexOf(name) !== index);
  if (repeated) throw invalid(text, `uses ${repeated} twice. Give each wildcard its own name.`);
  if (wildcards.length > MAX_WILDCARDS) throw invalid(text, `has more than ${MAX_WILDCARDS} wildcards.`);
}

/** Gives a source as it is stored, or throws. A site with no host yet takes a full URL on any host. */
export function checkSource(input: string, hosts: string[]): string {
  const text = input.trim();
  if (!text) throw new UserError("invalid_source", "A rule needs a source, such as /old-page.");
  checkText(text, "source");
  const { path, query, fragment } = splitSource(pathAndQueryOf(text, hosts));
  if (fragment)
    throw invalid(text, `has a fragment, which browsers never send. Leave it out, or write %23 for a real "#".`);
  if (/\*|=:[a-z_]|#/i.test(query.replace(CAPTURED_VALUE, "")))
    throw invalid(text, `has a wildcard in its query that is not a whole value. Write it like ?id=:id or ?id={#id}.`);

  const source = parseSource(`${path}?${query}`);
  checkWildcards(text, source);
  const capturedKeys = source.captures?.map(({ key }) => key) ?? [];
  const keys = [...source.pairs.map((pair) => pair.split("=")[0]), ...capturedKeys];
  if (keys.length > MAX_QUERY_PAIRS) throw invalid(text, `names more than ${MAX_QUERY_PAIRS} query values.`);
  const twice = capturedKeys.find((key) => keys.indexOf(key) !== keys.lastIndexOf(key));
  if (twice) throw invalid(text, `captures the query value "${twice}", so it can name that key only once.`);
  const stored = formatSource(source, trimSlash(path) === path ? "" : "/");
  checkText(stored, "source");
  return stored;
}
