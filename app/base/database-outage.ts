const CAUSES: [RegExp, string][] = [
  [/database is locked|Operation has timed out|SocketTimeout|lock timeout|Unable to start a transaction/i, "is locked"],
  [/disk is full|No space left|disk I\/O error|read-only transaction/i, "is full or cannot be written"],
  [
    /reach database|DatabaseNotReachable|ECONNREFUSED|ECONNRESET|Connection terminated|terminating connection|closed the connection|connection error|database system is|not currently accepting|too many clients|timeout exceeded when trying to connect|unable to open database|server conn crashed|server login has been failing|pgbouncer cannot connect|no more connections allowed|query_wait_timeout/i,
    "cannot be reached",
  ],
];

/** Says why the database is out of service, or undefined when the error is of another kind. */
export function databaseOutage(error: unknown): string | undefined {
  if (!(error instanceof Error) || error.name === "UserError") return undefined;
  const text = `${error.message} ${"code" in error ? String(error.code) : ""}`;
  const cause = CAUSES.find(([pattern]) => pattern.test(text));
  return cause && `The database ${cause[1]}. Try again shortly.`;
}
