import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Db } from "~/base/db/db";
import { openDb } from "~/base/db/open.server";
import { type Env, readEnv } from "~/base/env.server";
import type { Site } from "./site";
import { chooseSite } from "./sites.server";

/** A site with nothing in it, in a database that is thrown away. */
export async function withBlankSite<T>(
  name: string | undefined,
  work: (db: Db, site: Site, env: Env) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "pathmend-"));
  const db = await openDb({ PATHMEND_DATA: folder });
  try {
    return await work(db, await chooseSite(db, name, { create: true }), readEnv());
  } finally {
    await db.close();
    await rm(folder, { recursive: true, force: true });
  }
}
