import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import type { Settled } from "~/engine/suggest/lessons/precedents";
import type { Page } from "~/engine/suggest/types";

export const GROUPS = ["content", "migrations", "traffic"] as const;

/** A site with known answers, laid out as in ../shared/data/README.md. A null target means that no page is right. */
export interface LabelledSite {
  name: string;
  /** Reorganised sites with their pages' content, changes of platform, or broken links seen in real traffic. */
  group: (typeof GROUPS)[number];
  /** Sites that share their live pages have one family, and are left out of training together. */
  family: string;
  pages: Page[];
  former: Page[];
  approved: Settled[];
  cases: Settled[];
}

function readSite(folder: string, name: string, group: LabelledSite["group"]): LabelledSite {
  const read = (file: string) => (existsSync(join(folder, file)) ? readFileSync(join(folder, file), "utf8") : "");
  const lines = (file: string) => read(file).split("\n").filter(Boolean);
  const pagesIn = (file: string) => lines(file).map((line) => JSON.parse(line) as Page);
  const rows = parse<{ source: string; target: string }>(read("approved.csv"), { columns: true });
  return {
    name,
    group,
    family: group === "migrations" ? name.split("-")[0]! + " migration" : name,
    pages: group === "content" ? pagesIn("pages.jsonl") : lines("pages.txt").map((path) => ({ path })),
    former: pagesIn("former.jsonl"),
    approved: rows.map(({ source, target }) => ({ path: source, target })),
    cases: lines("cases.tsv").map((line) => {
      const [path = "", target = "-"] = line.split("\t");
      return { path, target: target === "-" ? null : target };
    }),
  };
}

const namesIn = (folder: string): string[] =>
  readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();

/** A site that is in both `sites` and `content` is read from `content` alone. */
export function readSites(data: string): LabelledSite[] {
  const withContent = namesIn(join(data, "content"));
  const read = (folder: string, names: string[], group: LabelledSite["group"]) =>
    names.map((name) => readSite(join(data, folder, name), name, group));
  const others = namesIn(join(data, "sites")).filter((name) => !withContent.includes(name));
  return [
    ...read("content", withContent, "content"),
    ...read("migrations", namesIn(join(data, "migrations")), "migrations"),
    ...read("sites", others, "traffic"),
  ];
}
