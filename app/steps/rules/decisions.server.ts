import { insertRows } from "~/base/db/sql";
import { parseSuggestions } from "~/engine/clusters/stored-advice";
import type { Change } from "./change.server";

export interface Choice {
  path: string;
  /** Null when the path is gone. */
  target: string | null;
}

export async function recordDecisions(
  { tx, site }: Change,
  choices: Choice[],
  outcome: "approved" | "rejected" | "gone",
): Promise<void> {
  const unique = new Map(
    choices.map(({ path, target }) => [`${path} ${target}`, [site.id, path, target ?? "", outcome]]),
  );
  const columns = { siteId: "INTEGER", path: "TEXT", target: "TEXT", outcome: "TEXT" } as const;
  const replace = `("siteId", "path", "target") DO UPDATE SET "outcome" = excluded."outcome"`;
  await insertRows(tx, "Decision", columns, [...unique.values()], replace);
}

/** The suggestion leaves the miss at once, without waiting for the next ranking. */
export async function recordRejections(change: Change, rejections: { path: string; target: string }[]): Promise<void> {
  const { tx, site, changeSeq, undo } = change;
  await recordDecisions(change, rejections, "rejected");
  for (const { path, target } of rejections) {
    undo.rejections.push({ path, target });
    const miss = await tx.miss.findUnique({ where: { siteId_path: { siteId: site.id, path } } });
    if (!miss) continue;
    const rest = parseSuggestions(miss.suggestions).filter((suggestion) => suggestion.target !== target);
    const best = { target: rest[0]?.target ?? null, score: rest[0]?.score ?? 0 };
    await tx.miss.update({
      where: { id: miss.id },
      data: { ...best, suggestions: JSON.stringify(rest), cluster: `path:${path}`, changeSeq },
    });
  }
}
