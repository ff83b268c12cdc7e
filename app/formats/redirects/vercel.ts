import { z } from "zod";
import { escapeUrl } from "~client/path";
import { parse } from "~/base/parse";
import { compile } from "./expression.server";
import { regexOfGlob, regexOfTemplate, targetOfTemplate } from "./path-template";
import { regexRow, type RegexRedirect } from "./regex-row";
import { conditional, reject, type RowContent } from "./rule-file";
import { withWwwTwin } from "./site-blocks";
import type { Test } from "./tests";

const condition = z.object({ type: z.string(), key: z.string().optional(), value: z.unknown().optional() });
const redirectSchema = z.object({
  source: z.string(),
  destination: z.string(),
  permanent: z.boolean().default(true),
  statusCode: z.coerce.number().optional(),
  status: z.coerce.number().optional(),
  basePath: z.boolean().default(true),
  has: z.array(condition).default([]),
  missing: z.array(condition).default([]),
});

const QUERY_NOTE = "The old host also passed the visitor's query on. A rule whose source has a query passes none on.";

function testsOf({ type, key, value }: z.output<typeof condition>, hosts: string[]): Test[] {
  if (type === "host" && hosts[0] && typeof value === "string") {
    if (withWwwTwin(hosts[0]).some((host) => compile(`^(?:${value})$`).exec(host))) return [];
    reject(`The rule is for the host ${value}, not for this site.`);
  }
  if (type !== "query" || !key || (value !== undefined && typeof value !== "string"))
    reject(conditional(`a ${type} condition`));
  const regex =
    value === undefined
      ? `^(${/^[a-z]\w*$/i.test(key) ? `?<${key}>` : ""}.+)$`
      : `^(?:${value.replace(/[& ]/g, encodeURIComponent)})$`;
  return [{ subject: "query", key: escapeUrl(key).replace(/[&=]/g, encodeURIComponent), expression: compile(regex) }];
}

/** A redirect whose source is a path-to-regexp template. */
export function templateRow(source: string, redirect: Omit<RegexRedirect, "regex">, hosts: string[]): RowContent {
  const regex = regexOfTemplate(source);
  const names = regex + (redirect.conditions ?? []).map(({ expression }) => expression.tree.raw).join();
  return regexRow(
    {
      emptyTakesSlash: true,
      ...redirect,
      regex,
      lacksSlash: false,
      target: redirect.target && targetOfTemplate(redirect.target, names),
    },
    hosts,
  );
}

/** One entry of `redirects` in vercel.json, or of the list that Next.js takes. */
export function fromVercel(item: unknown, hosts: string[], next?: { basePath: string }): RowContent {
  const { source, destination, permanent, has, missing, basePath, ...codes } = parse(redirectSchema, item);
  if (missing.length > 0) reject(conditional(`a "missing" condition`));
  const conditions = has.flatMap((one) => testsOf(one, hosts));
  const base = (basePath && next?.basePath) || "";
  const inBase = (path: string) => (base && path.startsWith("/") ? base + path.replace(/^\/$/, "") : path);
  const status = codes.statusCode ?? codes.status ?? (permanent ? 308 : 307);
  const notes = conditions.length > 0 ? [QUERY_NOTE] : [];
  return templateRow(
    inBase(source),
    { target: inBase(destination), status, conditions, notes, ignoreCase: Boolean(next) },
    hosts,
  );
}

const firebaseSchema = z.object({
  source: z.string().optional(),
  regex: z.string().optional(),
  destination: z.string(),
  type: z.coerce.number().default(301),
});

export function fromFirebase(item: unknown, hosts: string[]): RowContent {
  const { source, regex: written, destination, type } = parse(firebaseSchema, item);
  const regex = written ? `^(?:${written})$` : regexOfGlob(source ?? reject("A redirect needs a source or a regex."));
  const numbered = written ? destination.replace(/:(\d)\b/g, "$$$1") : destination;
  const target = targetOfTemplate(numbered, regex.replaceAll("(?P<", "(?<"));
  return regexRow({ emptyTakesSlash: true, regex, target, status: type, lacksSlash: false }, hosts);
}
