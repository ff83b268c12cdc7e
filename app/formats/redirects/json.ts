import { z } from "zod";
import { messageOf, UserError } from "~/base/errors";
import { parse } from "~/base/parse";
import { fromRedirection } from "./redirection";
import { readEach, reject, type FoundRule, type RuleFile } from "./rule-file";
import { fromVercel } from "./vercel";

const MAX_NESTING = 32;

const ownRule = z.object({
  source: z.string(),
  target: z.string().nullable().default(null),
  status: z.coerce.number().default(301),
  note: z.string().optional(),
  isEnabled: z.boolean().optional(),
});

const pluginRule = z.object({
  url: z.string(),
  action_code: z.coerce.number(),
  action_type: z.string().default("url"),
  action_data: z
    .object({ url: z.string().default("") })
    .nullable()
    .catch(null),
  match_type: z.string().default("url"),
  regex: z.boolean().default(false),
  enabled: z.boolean().default(true),
  title: z.string().nullish(),
});

function fromPlugin(item: unknown): FoundRule {
  const rule = parse(pluginRule, item);
  if (rule.match_type !== "url")
    reject(`The rule depends on "${rule.match_type}", and Pathmend has no such conditions.`);
  const target = rule.action_data?.url ?? "";
  return {
    ...fromRedirection({
      source: rule.url,
      target,
      isRegex: rule.regex,
      status: rule.action_code,
      action: rule.action_type,
    }),
    ...(rule.title && { note: rule.title }),
    isEnabled: rule.enabled,
  };
}

const SHAPES = [
  { field: "destination", format: "vercel.json", read: fromVercel },
  { field: "action_code", format: "WordPress Redirection", read: fromPlugin },
  { field: "source", format: "Pathmend JSON", read: (item: unknown) => parse(ownRule, item) },
];

/** The line on which each item starts, for each list at the top of the file. The top list itself has the key "". */
function linesOfItems(text: string): Map<string, number[]> {
  const lists = new Map<string, number[]>();
  const listDepth = text.trimStart().startsWith("[") ? 1 : 2;
  let [line, depth, key, previous] = [1, 0, "", ""];
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[\n[\]{},:]|[^\s"[\]{},:]+/g)) {
    if (token === "\n") {
      line++;
      continue;
    }
    if (depth === listDepth && (previous === "[" || previous === ",") && token !== "]") lists.get(key)?.push(line);
    if (depth === 1 && token === ":") key = previous.slice(1, -1);
    if (token === "[" && depth === listDepth - 1) lists.set(key, []);
    depth += Number(token === "[" || token === "{") - Number(token === "]" || token === "}");
    if (depth > MAX_NESTING)
      throw new UserError("too_large", `Line ${line} is nested more than ${MAX_NESTING} deep.`, 413);
    previous = token;
  }
  return lists;
}

function parseJson(text: string): Record<string, unknown> {
  try {
    const value = JSON.parse(text) as Record<string, unknown>;
    return Array.isArray(value) ? { "": value } : value;
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const where = position ? ` on line ${text.slice(0, Number(position)).split("\n").length}` : "";
    throw new UserError(
      "unreadable_file",
      `The file is not valid JSON${where}: ${messageOf(error).replace(/\s+/g, " ")}.`,
    );
  }
}

/** A comment in front still counts, so that the error names it. */
export const isJson = (text: string): boolean => /^\s*(\/\/ .*\n\s*)?(\{|\[\s*[[{\]])/.test(text);

export function readJson(text: string): RuleFile {
  const lines = linesOfItems(text);
  const file = parseJson(text);
  if (typeof file.format === "number" && file.format !== 1) {
    throw new UserError("unreadable_file", `The table has format ${file.format}, which a newer Pathmend wrote.`);
  }
  const key = ["rules", "redirects", ""].find((name) => Array.isArray(file[name]));
  if (key === undefined) throw new UserError("unreadable_file", `The JSON has no list named "rules" or "redirects".`);

  const items = (file[key] as unknown[]).map((item, index) => ({ item, line: lines.get(key)?.[index] ?? 1 }));
  const has = (field: string) => items.some(({ item }) => item instanceof Object && field in item);
  const { format, read } = SHAPES.find(({ field }) => has(field)) ?? SHAPES.at(-1)!;
  return { format, ...readEach(items, ({ item }) => read(item)) };
}
