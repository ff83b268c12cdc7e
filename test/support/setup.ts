import { onTestFinished } from "vitest";
import { openDb } from "~/base/db/open.server";
import { readEnv } from "~/base/env.server";
import { ensureSite } from "~/steps/sites/sites.server";
import { inProcess } from "./cli";
import { newInstance } from "./instance";
import { newStorage } from "./storage";

/** Commands on storage that holds nothing yet, not even a database. */
export function setUpNothing(variables = {}, storage = newStorage()) {
  const pathmend = newInstance(variables, storage);
  onTestFinished(pathmend.remove);
  return { pathmend, cli: inProcess({ ...storage.variables, ...variables }) };
}

/**
 * A real database with one site. `pathmend` is the built program on the same data, and `cli` its commands in this
 * process. All is removed when the test ends.
 */
export async function setUp({ host = "example.com", variables = {}, storage = newStorage() } = {}) {
  const pathmend = newInstance(variables, storage);
  const env = readEnv(pathmend.env);
  const db = await openDb(env);
  onTestFinished(async () => {
    await db.close();
    await pathmend.remove();
  });
  return {
    db,
    env,
    pathmend,
    cli: inProcess({ ...storage.variables, ...variables }),
    site: await ensureSite(db, host),
  };
}
