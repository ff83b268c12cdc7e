import { Readable } from "node:stream";
import type { Db } from "~/base/db/db";
import type { Env } from "~/base/env.server";
import { importStream } from "~/steps/intake/import.server";
import { storeSource } from "~/steps/pages/sources.server";
import type { Site } from "~/steps/sites/site";
import { ensureSite } from "~/steps/sites/sites.server";
import { SAMPLE_HOST, SAMPLE_PAGES, sampleLog } from "./shop";

export async function createSampleSite(db: Db, env: Env): Promise<Site> {
  const site = await ensureSite(db, SAMPLE_HOST);
  if (site.isSample) return site;
  await db.write((tx) => tx.site.update({ where: { id: site.id }, data: { isSample: true } }));
  await storeSource(db, site, {
    kind: "list",
    location: "the sample's pages",
    pages: SAMPLE_PAGES.map((path) => ({ path })),
    problems: [],
    isWhole: true,
  });
  await importStream(db, env, {
    stream: Readable.from([Buffer.from(sampleLog(Date.now()))]),
    name: "sample.log",
    site,
  });
  return site;
}
