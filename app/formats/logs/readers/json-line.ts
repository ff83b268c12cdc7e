export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject => typeof value === "object" && value !== null;

export function textOf(value: unknown): string | undefined {
  if (Array.isArray(value)) return textOf(value[0]);
  return typeof value === "string" ? value : typeof value === "number" ? String(value) : undefined;
}

function parse(line: string): JsonObject | undefined {
  try {
    // Without `escape=json`, nginx writes \xHH, which JSON does not allow.
    const json = line.includes("\\x") ? line.replace(/\\\\|\\x/g, (escape) => (escape === "\\x" ? "%" : escape)) : line;
    return JSON.parse(json.replace(/^[[,]/, "").slice(0, /[,\]]$/.test(json) ? -1 : undefined)) as JsonObject;
  } catch {
    return undefined;
  }
}

let last: { line: string; object: JsonObject | undefined } | undefined;

/** The object on a line, which may be an item of an array. The last line is remembered, because several wrappers and formats may look at it. */
export function jsonLine(line: string): JsonObject | undefined {
  if (!/^[[,]?\s*\{/.test(line)) return undefined;
  if (last?.line !== line) last = { line, object: parse(line) };
  return last.object;
}

/** What is left of a record that was cut or spread over lines, and must not be read as text. */
export const isPartOfJson = (line: string): boolean => /^(?:"[^"]*": |[[,]?\s*\{\s*"|[^"]*\{")/.test(line);
