import type { Db } from "~/db/db";
import { perRevision } from "~/sites/revision-cache";
import { siteById } from "~/sites/sites.server";
import { replay } from "~/suggest/replay";
import { createSuggester } from "~/suggest/suggester";
import { editorInput, visitorInput } from "./inputs.server";
import { loadForRanking, rankSite } from "./rank-site.server";

/** The work that is too heavy for the request thread. ranking.worker.ts runs it. */
export const RANKING_TASKS = {
  rank: rankSite,

  async explain(db: Db, siteId: number, path: string) {
    const site = await siteById(db.read, siteId);
    const load = async () => createSuggester((await loadForRanking(db, site)).input);
    return (await perRevision(db, site, "editor-suggester", load)).explain(path);
  },

  async suggestToVisitor(db: Db, siteId: number, path: string) {
    const site = await siteById(db.read, siteId);
    return (
      await perRevision(db, site, "visitor-suggester", async () => createSuggester(await visitorInput(db, site)))
    ).suggest(path);
  },

  async replay(db: Db, siteId: number) {
    const site = await siteById(db.read, siteId);
    return perRevision(db, site, "replay", async () => replay(await editorInput(db, site)));
  },
};

export type RankingTasks = typeof RANKING_TASKS;
export type TaskName = keyof RankingTasks;
export type TaskArguments<Name extends TaskName> =
  Parameters<RankingTasks[Name]> extends [Db, ...infer Rest] ? Rest : never;

export interface TaskRequest {
  id: number;
  name: TaskName;
  args: unknown[];
}

export type TaskReply = { id: number; result: unknown } | { id: number; failure: string };
