import type { Db } from "~/base/db/db";
import { chooseSite, sitesInUse } from "~/steps/sites/sites.server";
import type { Destinations } from "./site-router";

/** For the command line, which may write to any site. Among several, a log with hosts needs no name. */
export async function destinationsFor(db: Db, name: string | undefined): Promise<Destinations> {
  const splitAmong = await sitesInUse(db.read);
  if (name === undefined && splitAmong.length > 1) return { splitAmong };
  return { site: await chooseSite(db, name, { create: true }), splitAmong };
}
