import { trimSlash } from "~client/path";
import { formatSource, isUnambiguous, parseSource, type Source } from "~client/source";
import { splitUrl } from "~client/url-parts";
import { UserError } from "~/base/errors";
import { checkText, isAmong, parseFullUrl, quoted } from "./url";

/** nginx and Apache number their captures from 1 to 9. */
const MAX_WILDCARDS = 9;
/** Caddy's expressions have no look-ahead, so its export spells out every order of the pairs. */
const MAX_QUERY_PAIRS = 4;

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
  const { wildcards } = source;
  if (!isUnambiguous(source)) {
    throw invalid(
      text,
      `may have one "*", and one wildcard in a segment. Use ":name" for a segment, or %2A for a real star.`,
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
  const { path, query, fragment } = splitUrl(pathAndQueryOf(text, hosts));
  if (fragment)
    throw invalid(text, `has a fragment, which browsers never send. Leave it out, or write %23 for a real "#".`);
  if (/\*|=:[a-z_]/i.test(query)) throw invalid(text, `has a wildcard in its query, where only fixed values work.`);

  const source = parseSource(`${path}?${query}`);
  checkWildcards(text, source);
  if (source.pairs.length > MAX_QUERY_PAIRS) throw invalid(text, `names more than ${MAX_QUERY_PAIRS} query values.`);
  const stored = formatSource(source, trimSlash(path) === path ? "" : "/");
  checkText(stored, "source");
  return stored;
}
