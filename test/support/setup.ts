import { onTestFinished } from "vitest";
import { openDb } from "~/base/db/open.server";
import { readEnv } from "~/base/env.server";
import { ensureSite } from "~/steps/sites/sites.server";
import { newInstance } from "./instance";
import { newStorage } from "./storage";

/** A real database with one site, and the built program on the same data. All is removed when the test ends. */
export async function setUp({ host = "example.com", variables = {}, storage = newStorage() } = {}) {
  const pathmend = newInstance(variables, storage);
  const env = readEnv(pathmend.env);
  const db = await openDb(env);
  onTestFinished(async () => {
    await db.close();
    await pathmend.remove();
  });
  return { db, env, pathmend, site: await ensureSite(db, host) };
}
