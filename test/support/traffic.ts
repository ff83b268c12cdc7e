import { Readable } from "node:stream";
import { importStream } from "~/steps/intake/import.server";
import { storeSource } from "~/steps/pages/sources.server";
import { siteById } from "~/steps/sites/sites.server";
import { logOf } from "./log";
import { setUp } from "./setup";

/** A site with ways to give it pages and traffic. `fresh` and `editing` read it anew, as each request does. */
export async function setUpSite(options = {}) {
  const made = await setUp(options);
  const { db, env } = made;
  const fresh = () => siteById(db.read, made.site.id);
  return {
    ...made,
    fresh,
    editing: async (actor = "ann@example.com") => ({ db, site: await fresh(), actor }),
    addPages: async (paths: string[], location = "list") =>
      storeSource(db, await fresh(), {
        kind: "list",
        location,
        pages: paths.map((path) => ({ path })),
        problems: [],
        isWhole: true,
      }),
    addTraffic: async (...requests) =>
      importStream(db, env, {
        stream: Readable.from([Buffer.from(logOf(...requests))]),
        name: "access.log",
        site: await fresh(),
      }),
  };
}
