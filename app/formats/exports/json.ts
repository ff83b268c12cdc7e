import { toServedTable } from "~/engine/rules/older-clients";
import { JSON_TEXT, type Exporter } from "./exporter";

/** A JSON list with one item a line, so that a diff shows the rules that changed. */
export const jsonList = (items: object[]): string =>
  `[${items.map((item) => `\n  ${JSON.stringify(item)}`).join(",")}\n]`;

export const json: Exporter = {
  title: "JSON",
  fileName: "redirects.json",
  contentType: JSON_TEXT,
  install:
    "# Give it to pathmend-client as its starting table, or load it into another Pathmend:\npathmend rules import redirects.json",
  write({ table }) {
    const fields = Object.entries(toServedTable(table)).map(
      ([name, value]: [string, number | object[]]) => `"${name}":${Array.isArray(value) ? jsonList(value) : value}`,
    );
    return `{${fields.join(",")}}\n`;
  },
};
