// Redirects as a list of objects, be it from JSON or from a script.
import { z } from "zod";
import { escapeWildcards } from "~client/source";
import { parse } from "~/base/parse";
import { fromBulkRedirect, hostsForList } from "./cloudflare";
import { readRuleTable } from "./csv";
import { fromPluginJson } from "./redirection";
import { type Dialect, literalSource, namesOf, type ReadContext, readEach, type Reading, reject } from "./rule-file";
import type { RowContent } from "./rule-file";
import { fromFirebase, fromVercel } from "./vercel";

export interface Entry {
  line: number;
  item?: unknown;
  /** Why a script's entry cannot be known without running it. */
  problem?: string;
}

interface ListContext extends ReadContext {
  host?: "firebase" | "next";
  basePath?: string;
}

const MAX_FIELDS = 50;

const ownRule = z.object({
  source: z.string(),
  target: z.string().nullable().default(null),
  status: z.coerce.number().optional(),
  ignoreCase: z.boolean().optional(),
  dropsQuery: z.boolean().optional(),
  note: z.string().optional(),
  isEnabled: z.boolean().optional(),
});

const fromTo = z.object({
  from: z.union([z.string(), z.array(z.string())]),
  to: z.string().nullish(),
  status: z.coerce.number().optional(),
  statusCode: z.coerce.number().optional(),
  code: z.coerce.number().optional(),
  permanent: z.boolean().optional(),
});

/** `[slug]` and `[...rest]`, as Astro writes them. */
const withBrackets = (path: string): string => path.replace(/\[\.\.\.\w+\]/g, "*").replace(/\[(\w+)\]/g, ":$1");

function readFromTo(item: unknown, { defaultStatus = 301 }: ReadContext): RowContent {
  const { from, to, permanent, ...codes } = parse(fromTo, item);
  const status =
    codes.status ?? codes.statusCode ?? codes.code ?? (permanent === false ? 302 : permanent ? 301 : defaultStatus);
  const rules = [from].flat().map((source) => {
    const target = status === 410 ? null : (to ?? null);
    const isPattern =
      /\*$|\[(\.\.\.)?\w+\](\/|$)/.test(source) || source.match(/\/:\w+/g)?.some((name) => to?.includes(name.slice(1)));
    if (isPattern)
      return {
        source: withBrackets(source.replace(/\*+$/, "*")),
        target: target && withBrackets(target.replace(/:splat\b|\*+/, "*")),
        status,
      };
    return { source: literalSource(source), target: target && escapeWildcards(target), status };
  });
  return rules[0] ? { rules } : reject(`"from" lists no path.`);
}

interface Kind {
  format: string;
  dialect: Dialect;
  /** The first field shows the kind. Any that is not here is named to the user. */
  fields: string[];
  read(item: unknown, context: ListContext): RowContent;
}

const VERCEL_FIELDS = ["destination", "source", "permanent", "statusCode", "status", "has", "missing", "basePath"];
const BY_HOST: Record<"firebase" | "next", Kind> = {
  firebase: {
    format: "firebase.json",
    dialect: { kind: "firebase" },
    fields: ["destination", "source", "regex", "type"],
    read: (item, { hosts }) => fromFirebase(item, hosts),
  },
  next: {
    format: "Next.js config",
    dialect: { kind: "next" },
    fields: VERCEL_FIELDS,
    read: (item, { hosts, basePath = "" }) => fromVercel(item, hosts, { basePath }),
  },
};

const KINDS: Kind[] = [
  {
    format: "vercel.json",
    dialect: { kind: "vercel" },
    fields: VERCEL_FIELDS,
    read: (item, { hosts }) => fromVercel(item, hosts),
  },
  {
    format: "WordPress Redirection",
    dialect: { kind: "plugin-json" },
    fields:
      "action_code url action_type action_data match_type match_data match_url regex enabled title id hits group_id position last_access".split(
        " ",
      ),
    read: (item, { hosts }) => fromPluginJson(item, hosts),
  },
  {
    format: "Cloudflare Bulk Redirects",
    dialect: { kind: "other" },
    fields: ["redirect", "id", "comment", "created_on", "modified_on"],
    read(item, { hosts }) {
      const { redirect } = parse(z.object({ redirect: z.looseObject({ source_url: z.string() }) }), item);
      return fromBulkRedirect(redirect, hostsForList(hosts, redirect.source_url));
    },
  },
  {
    format: "a list of from and to",
    dialect: { kind: "from-to" },
    fields: Object.keys(fromTo.shape),
    read: readFromTo,
  },
  {
    format: "Pathmend JSON",
    dialect: { kind: "own-json" },
    fields: [...Object.keys(ownRule.shape), "id"],
    read(item, { defaultStatus = 301 }) {
      const rule = parse(ownRule, item);
      return { rules: [{ ...rule, status: rule.status ?? defaultStatus }] };
    },
  },
];

/** Entries with other names, or pairs, are a table in all but spelling. */
function readAsTable(entries: Entry[], fields: string[], context: ReadContext): Reading {
  const cellOf = (value: unknown) =>
    typeof value === "string" ? value : value === null ? "" : (JSON.stringify(value) ?? "");
  const rows = entries.flatMap(({ line, item }) =>
    item instanceof Object
      ? { line, cells: fields.map((field) => cellOf((item as Record<string, unknown>)[field])) }
      : [],
  );
  const table = readRuleTable(fields[0] === "0" ? rows : [{ line: 0, cells: fields }, ...rows], ",", context);
  const others = entries.flatMap(({ line, item, problem = "The entry is no object." }) =>
    item instanceof Object ? [] : { line, rules: [], problem },
  );
  return {
    ...table,
    format: "a list of redirects",
    dialect: { kind: "other" },
    columns: undefined,
    rows: [...table.rows, ...others],
  };
}

export function readEntries(entries: Entry[], context: ListContext): Reading {
  const fields = new Set(entries.flatMap(({ item }) => (item instanceof Object ? Object.keys(item) : [])));
  const host = fields.has("type") && !fields.has("permanent") ? "firebase" : context.host;
  const byHost = host && fields.has("destination") ? BY_HOST[host] : undefined;
  const known = byHost ?? KINDS.find((one) => fields.has(one.fields[0]!));
  const isUsual = known && (!fields.has("destination") || fields.has("source") || fields.has("regex"));
  if (!isUsual && fields.size > 0 && fields.size <= MAX_FIELDS) return readAsTable(entries, [...fields], context);
  const kind = known ?? KINDS.at(-1)!;
  const unknown = [...fields].filter((field) => !kind.fields.includes(field));
  return {
    format: kind.format,
    dialect: kind.dialect,
    rows: readEach(entries, ({ item, problem }) => (problem ? reject(problem) : kind.read(item, context))),
    remarks: unknown[0] ? [`These fields are not understood, and played no part: ${namesOf(unknown)}.`] : [],
  };
}

/** One pair of an object that maps old paths to new ones, or to a destination and a status. */
export function entryOfPair(from: string, value: unknown): object {
  if (!(value instanceof Object)) return { from, to: value };
  const { destination, ...rest } = value as Record<string, unknown>;
  return { from, to: destination, ...rest };
}

export const readPairs = (entries: Entry[], context: ReadContext): Reading => ({
  ...readEntries(entries, context),
  format: "an object of old and new paths",
  dialect: { kind: "object" },
});
