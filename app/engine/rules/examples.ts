// An example is a path in which a stand-in takes each wildcard's place. The matcher reads a stand-in as plain
// text, so following one example through the rules shows what happens to all the paths that it stands for.
import { escapeUrl, normalizePath, trimSlash } from "~client/path";
import { cutAtWildcards, fillTemplate, parseSource, type Template } from "~client/source";
import { joinUrl, splitUrl } from "~client/url-parts";

const STAR = "~~any~~";
const STAND_IN = /~~(?:any|_\w+)~~/g;

export const standIn = (wildcard: string): string => (wildcard === "*" ? STAR : `~~_${wildcard.slice(1)}~~`);
const wildcardOf = (text: string): string => (text === STAR ? "*" : `:${text.slice(3, -2)}`);

export const hasStandIn = (example: string): boolean => example.search(STAND_IN) >= 0;
export const withWildcards = (example: string): string => example.replace(STAND_IN, wildcardOf);

/** A request that a source matches. */
export function exampleOf(source: string, valueOf = standIn): string {
  const { path, query } = splitUrl(source);
  const { texts, wildcards } = parseSource(path);
  const filled = fillTemplate({ texts: texts.map(escapeUrl), wildcards }, valueOf);
  return joinUrl({ path: trimSlash(path) === path ? filled : `${filled}/`, query, fragment: "" });
}

/** All the paths that an example's path stands for, in the form of a parsed source. */
export function templateOf(example: string): Template {
  const { texts, wildcards } = cutAtWildcards(trimSlash(splitUrl(example).path), STAND_IN);
  return { texts: texts.map(normalizePath), wildcards: wildcards.map(wildcardOf) };
}
