import { z } from "zod";
import { parse } from "~/base/parse";
import { reject, type FoundRule } from "./rule-file";

const condition = z.object({ type: z.string(), key: z.string().optional(), value: z.unknown().optional() });
const redirectSchema = z.object({
  source: z.string(),
  destination: z.string(),
  permanent: z.boolean().default(true),
  statusCode: z.coerce.number().optional(),
  has: z.array(condition).default([]),
  missing: z.array(condition).default([]),
});

const TOKEN = /\\(.)|(?::(\w+))?\(((?:\\.|\(\?:[^()]*\)|[^()\\])*)\)([*+?]?)|:(\w+)([*+?]?)|[*+?{}()]/g;
/** The usual way to say "the rest", and the ways that Pathmend's own export says it. */
const ANYTHING = [".*", ".+", ".{1,}", "[^/].*|", ".*[^/]", "[^/](?:.*[^/])?"];

function pairOf({ type, key, value }: z.output<typeof condition>): string {
  if (type !== "query" || !key || typeof value !== "string" || /(?<!\\)[()[\]{}|?*+^$]/.test(value)) {
    reject(`The rule depends on a ${type} condition, and Pathmend takes only fixed query values.`);
  }
  return `${encodeURIComponent(key)}=${encodeURIComponent(value.replace(/\\(.)/g, "$1"))}`;
}

/** A path-to-regexp source as a pattern, and what stands for each of its parameters, by name and by number. */
function readSource(template: string): { source: string; parameters: Map<string, string> } {
  const parameters = new Map<string, string>();
  let count = 0;
  const source = template
    .replace(/(\{\/\}|\(\/\))\?$/, "")
    .replace(
      TOKEN,
      (
        token: string,
        ...[escaped, groupName, group, groupRepeat, name = groupName, repeat = groupRepeat, offset, text]: (
          string | undefined
        )[]
      ) => {
        if (escaped) return /[\w*:?]/.test(escaped) ? `%${escaped.charCodeAt(0).toString(16)}` : escaped;
        const isStar = group ? ANYTHING.includes(group) && !repeat : repeat === "*" || repeat === "+";
        const isSegment = name && !repeat && (!group || group === "[^/]+") && text?.[Number(offset) - 1] === "/";
        if (!isStar && !isSegment)
          reject(`Only plain text, :name, :name* and (.*) can be taken from a source, and this one has "${token}".`);
        const wildcard = isStar ? "*" : `:${name}`;
        parameters.set(`$${++count}`, wildcard).set(`:${name}`, wildcard);
        return wildcard;
      },
    );
  return { source, parameters };
}

/** One entry of `redirects` in vercel.json, or of the list that Next.js takes. */
export function fromVercel(item: unknown): FoundRule {
  const { destination, permanent, statusCode, has, missing, ...redirect } = parse(redirectSchema, item);
  if (missing.length > 0) reject(`The rule has a "missing" condition, and Pathmend has no such conditions.`);
  const { source, parameters } = readSource(redirect.source);
  const target = destination.replace(
    /(:\w+)[*+]?|\$\d/g,
    (token, name?: string) => parameters.get(name ?? token) ?? token,
  );
  const query = has.map(pairOf).join("&");
  return { source: query ? `${source}?${query}` : source, target, status: statusCode ?? (permanent ? 308 : 307) };
}
