import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import type { Settled } from "~/engine/suggest/lessons/precedents";

/** A site with known answers, laid out as in ../shared/data/README.md. A null target means that no page is right. */
export interface LabelledSite {
  name: string;
  /** Broken links seen in real traffic, or documentation that was reorganised. */
  group: "traffic" | "moves";
  pages: string[];
  approved: Settled[];
  cases: Settled[];
}

const TRAFFIC_SITE = "gwern";

function readSite(folder: string, name: string): LabelledSite {
  const read = (file: string) => readFileSync(join(folder, name, file), "utf8");
  const lines = (file: string) => read(file).split("\n").filter(Boolean);
  const rows = parse<{ source: string; target: string }>(read("approved.csv"), { columns: true });
  return {
    name,
    group: name === TRAFFIC_SITE ? "traffic" : "moves",
    pages: lines("pages.txt"),
    approved: rows.map(({ source, target }) => ({ path: source, target })),
    cases: lines("cases.tsv").map((line) => {
      const [path = "", target = "-"] = line.split("\t");
      return { path, target: target === "-" ? null : target };
    }),
  };
}

export const readSites = (folder: string): LabelledSite[] =>
  readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort()
    .map((name) => readSite(folder, name));
