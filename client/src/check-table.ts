import type { Rule, ServedTable, Table } from "./table";

const REDIRECT_STATUSES: unknown[] = [301, 302, 307, 308];

function isRule(value: unknown): boolean {
  const { source, target, status } = (value ?? {}) as Partial<Record<keyof Rule, unknown>>;
  if (typeof source !== "string" || !source.startsWith("/")) return false;
  return status === 410 || (REDIRECT_STATUSES.includes(status) && typeof target === "string" && target !== "");
}

/** A table is taken whole or not at all. The result has every rule in `rules`. */
export function checkTable(value: unknown): Table {
  const { format, version, rules, rulesV2 = [], cacheSeconds } = (value ?? {}) as Record<keyof ServedTable, unknown>;
  if (typeof format === "number" && format > 1) {
    throw new Error(`The table has format ${format}, which needs a newer pathmend-client.`);
  }
  if (format !== 1 || !Number.isInteger(version) || !Array.isArray(rules) || !Array.isArray(rulesV2)) {
    throw new Error(`The table is not of the form {"format": 1, "version": N, "rules": […]}.`);
  }
  if (cacheSeconds !== undefined && !(Number.isSafeInteger(cacheSeconds) && Number(cacheSeconds) >= 0)) {
    throw new Error("The table's cacheSeconds is not a whole number of seconds.");
  }
  const broken = rules.concat(rulesV2).findIndex((rule) => !isRule(rule));
  if (broken >= 0) throw new Error(`Rule ${broken + 1} of the table needs a source, a status and a target.`);
  return withAllRules(value as ServedTable);
}

export function withAllRules({ rulesV2, ...table }: ServedTable): Table {
  if (!rulesV2) return table;
  const replaced = new Set(rulesV2.map(({ source }) => source));
  const rules = table.rules.filter(({ source }) => !replaced.has(source)).concat(rulesV2);
  return { ...table, rules: rules.sort((a, b) => Number(a.source > b.source) - Number(a.source < b.source)) };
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
