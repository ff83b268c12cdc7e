import { sourceKey } from "~client/matcher";
import type { RuleStatus } from "~client/table";
import type { Store } from "~/base/db/db";
import { executeForRows, insertRows, queryTuples, selectInput } from "~/base/db/sql";
import type { Override } from "~/engine/suggest/types";
import type { RuleOrigin, StoredRule } from "./stored-rule";

type RuleTuple = [
  number,
  string,
  string,
  string | null,
  RuleStatus,
  boolean | number,
  RuleOrigin,
  string,
  number,
  string,
];

/** Every rule of a site, oldest first. */
export async function loadRules(store: Store, siteId: number): Promise<StoredRule[]> {
  const columns = `"id", "source", "sourceKey", "target", "status", "isEnabled", "origin", "note", "version", "updatedBy"`;
  const rows = await queryTuples<RuleTuple>(store, columns, `"Rule" WHERE "siteId" = $1`, siteId);
  return rows
    .map(([id, source, sourceKey, target, status, enabled, origin, note, version, updatedBy]) => {
      return { id, source, sourceKey, target, status, isEnabled: Boolean(enabled), origin, note, version, updatedBy };
    })
    .sort((a, b) => a.id - b.id);
}

const COLUMNS = {
  siteId: "INTEGER",
  source: "TEXT",
  sourceKey: "TEXT",
  target: "TEXT",
  status: "INTEGER",
  isEnabled: "BOOLEAN",
  origin: "TEXT",
  note: "TEXT",
  version: "INTEGER",
  updatedBy: "TEXT",
  createdAt: "DOUBLE PRECISION",
  updatedAt: "DOUBLE PRECISION",
} as const;

const REPLACED = ["source", "target", "status", "isEnabled", "origin", "note", "version", "updatedBy", "updatedAt"];

export async function upsertRules(
  tx: Store,
  siteId: number,
  rules: Omit<StoredRule, "id" | "sourceKey">[],
): Promise<void> {
  const now = Date.now();
  const rows = rules.map(({ source, target, status, isEnabled, origin, note, version, updatedBy }) => {
    return [siteId, source, sourceKey(source), target, status, isEnabled, origin, note, version, updatedBy, now, now];
  });
  const replace = REPLACED.map((column) => `"${column}" = excluded."${column}"`).join(", ");
  await insertRows(tx, "Rule", COLUMNS, rows, `("siteId", "sourceKey") DO UPDATE SET ${replace}`);
}

export async function deleteRulesByKey(tx: Store, siteId: number, keys: string[]): Promise<void> {
  const sql = `DELETE FROM "Rule" WHERE "siteId" = $2 AND "sourceKey" IN (${selectInput({ key: "TEXT" })})`;
  await executeForRows(
    tx,
    sql,
    keys.map((key) => [key]),
    siteId,
  );
}

export type StoredOverride = Override & { id: number };

export const loadOverrides = (store: Store, siteId: number): Promise<StoredOverride[]> =>
  store.override.findMany({ where: { siteId }, orderBy: { id: "asc" }, omit: { siteId: true } }) as Promise<
    StoredOverride[]
  >;
