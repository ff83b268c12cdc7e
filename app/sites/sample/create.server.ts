import { Readable } from "node:stream";
import type { Db } from "~/db/db";
import { importStream } from "~/intake/import.server";
import { storeSource } from "~/pages/sources.server";
import type { Env } from "~/runtime/env.server";
import type { Site } from "../site";
import { ensureSite } from "../sites.server";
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
