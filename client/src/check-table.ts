import type { Rule, Table } from "./table";

const REDIRECT_STATUSES: unknown[] = [301, 302, 307, 308];

function isRule(value: unknown): boolean {
  const { source, target, status } = (value ?? {}) as Partial<Record<keyof Rule, unknown>>;
  if (typeof source !== "string" || !source.startsWith("/")) return false;
  return status === 410 || (REDIRECT_STATUSES.includes(status) && typeof target === "string" && target !== "");
}

/** A table is taken whole or not at all. */
export function checkTable(value: unknown): Table {
  const { format, version, rules } = (value ?? {}) as Partial<Record<keyof Table, unknown>>;
  if (typeof format === "number" && format > 1) {
    throw new Error(`The table has format ${format}, which needs a newer pathmend-client.`);
  }
  if (format !== 1 || !Number.isInteger(version) || !Array.isArray(rules)) {
    throw new Error(`The table is not of the form {"format": 1, "version": N, "rules": […]}.`);
  }
  const broken = rules.findIndex((rule) => !isRule(rule));
  if (broken >= 0) throw new Error(`Rule ${broken + 1} of the table needs a source, a status and a target.`);
  return value as Table;
}

export function parseTable(text: string): Table {
  let value: unknown;
  try {
    value = JSON.parse(text.trim());
  } catch (cause) {
    throw new Error(text.trim() ? "The table is not valid JSON." : "The table is empty.", { cause });
  }
  return checkTable(value);
}
