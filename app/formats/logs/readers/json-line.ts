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
    return JSON.parse(json.endsWith(",") ? json.slice(0, -1) : json) as JsonObject;
  } catch {
    return undefined;
  }
}

let last: { line: string; object: JsonObject | undefined } | undefined;

/** The last line is remembered, because several wrappers and formats may look at it. */
export function jsonLine(line: string): JsonObject | undefined {
  if (!line.startsWith("{")) return undefined;
  if (last?.line !== line) last = { line, object: parse(line) };
  return last.object;
}
