import { messageOf } from "./errors";

const ADVICE: [RegExp, string][] = [
  [/certificate/i, "Name its authority's file with sslrootcert=FILE, or use sslmode=require, which checks none."],
  [/does not support SSL/, "Turn TLS on there, or take sslmode out of DATABASE_URL."],
  [/password|SASL|role .* does not exist|no such user/i, "Check the user and password in DATABASE_URL."],
  [/database .* does not exist|no such database/i, "Create it, or correct DATABASE_URL."],
  [/Invalid URL|URI malformed/, "Percent-encode any of # / ? % in its password."],
  [/permission denied|must be owner|names no schema/, "The role must own its schema and Pathmend's tables in it."],
  [/not a database|malformed/, "Move the file away, and restore a backup."],
  [/readonly database|Unable to open|EACCES/, "Check that this user may write to PATHMEND_DATA and the files in it."],
];

const field = (object: unknown, name: string): unknown => (object as Record<string, unknown> | undefined)?.[name];

/** The database's own words, on one line. Prisma puts the call and its source code before them. */
export function databaseMessage(error: unknown): string {
  const cause = field(field(field(error, "meta"), "driverAdapterError") ?? error, "cause");
  const message = field(cause, "originalMessage") ?? field(cause, "reason");
  const text = typeof message === "string" ? message : messageOf(error) || String(field(error, "code"));
  return (text.trim().split("\n").at(-1) ?? "").replace(/\.$/, "");
}

/** The cause, and what to do about it where that is known. */
export function describeDatabaseError(error: unknown): string {
  const message = databaseMessage(error);
  return `${message}. ${ADVICE.find(([pattern]) => pattern.test(message))?.[1] ?? ""}`.trim();
}

/** Says what the database refused, or undefined when the error is of another kind. */
export function databaseFailure(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const isFromDatabase = /^(PrismaClient|DriverAdapter|Sqlite)|SQLITE_/.test(
    `${error.name} ${String(field(error, "code"))}`,
  );
  return isFromDatabase ? `The database failed: ${describeDatabaseError(error)}` : undefined;
}
