// A site's lockfile holds the address of the client's tarball and a hash of its bytes. So every build that was handed
// out is kept in the database, where it outlives an upgrade.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { cacheOn, type Db } from "~/base/db/db";
import { execute } from "~/base/db/sql";
import { packageFile } from "~/base/package-file.server";

const BUILD_NAME_LENGTH = 12;

const shipped = (db: Db) =>
  cacheOn(db, "client-package", () => {
    const bytes = readFileSync(packageFile("build/pathmend-client.tgz"));
    return { bytes, sha512: createHash("sha512").update(bytes).digest("hex"), isKept: false };
  });

/** The name of the build that this version of Pathmend ships: the start of its hash. */
export const currentBuild = (db: Db): string => shipped(db).sha512.slice(0, BUILD_NAME_LENGTH);

export async function currentTarball(db: Db): Promise<Buffer> {
  const current = shipped(db);
  const keep = `INSERT INTO "ClientPackage" ("sha512", "tarball") VALUES ($1, $2) ON CONFLICT DO NOTHING`;
  if (!current.isKept) await db.write((tx) => execute(tx, keep, current.sha512, current.bytes.toString("base64")));
  current.isKept = true;
  return current.bytes;
}

async function earliestKept(db: Db, hashStart: string): Promise<Buffer | undefined> {
  const where = { sha512: { startsWith: hashStart } };
  const kept = await db.read.clientPackage.findFirst({ where, orderBy: { id: "asc" } });
  return kept ? Buffer.from(kept.tarball, "base64") : undefined;
}

/** Takes a build's name, or its whole hash in hex. */
export async function tarballOf(db: Db, build: string): Promise<Buffer | undefined> {
  if (build.length < BUILD_NAME_LENGTH || /[^\da-f]/.test(build)) return undefined;
  return shipped(db).sha512.startsWith(build) ? currentTarball(db) : earliestKept(db, build);
}

export const firstTarball = async (db: Db): Promise<Buffer> => (await earliestKept(db, "")) ?? currentTarball(db);
