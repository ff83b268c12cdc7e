import { Readable } from "node:stream";
import type { Db } from "~/base/db/db";
import type { Env } from "~/base/env.server";
import { importStream } from "~/steps/intake/import.server";
import { putFormerPages } from "~/steps/pages/former.server";
import { storeSource } from "~/steps/pages/sources.server";
import { writeLocked } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";
import { ensureSite } from "~/steps/sites/sites.server";
import { sampleLog } from "./log";
import { SAMPLE_HOST, SAMPLE_MISSES } from "./misses";
import { SAMPLE_PAGES } from "./pages";

export async function createSampleSite(db: Db, env: Env): Promise<Site> {
  const site = await ensureSite(db, SAMPLE_HOST);
  if (site.isSample) return site;
  await db.write((tx) => tx.site.update({ where: { id: site.id }, data: { isSample: true } }));
  await storeSource(db, site, {
    kind: "list",
    location: "the sample's pages",
    pages: SAMPLE_PAGES,
    problems: [],
    isWhole: true,
  });
  const former = SAMPLE_MISSES.flatMap(({ path, former }) => (former ? { path, ...former } : []));
  await writeLocked(db, site.id, (locked) => putFormerPages(locked, former));
  await importStream(db, env, {
    stream: Readable.from([Buffer.from(sampleLog(Date.now()))]),
    name: "sample.log",
    site,
  });
  return site;
}
