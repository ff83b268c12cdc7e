import { toCsv } from "~/formats/files/csv";
import type { Exporter } from "./exporter";

export const csv: Exporter = {
  title: "CSV",
  fileName: "redirects.csv",
  contentType: "text/csv; charset=utf-8",
  install:
    "# Open it in a spreadsheet as UTF-8, or load it into another Pathmend:\npathmend rules import redirects.csv",
  write: ({ table }) =>
    toCsv([
      ["source", "target", "status"],
      ...table.rules.map(({ source, target, status }) => [source, target, status]),
    ]),
};
