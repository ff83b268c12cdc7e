import { databaseOutage } from "./database-outage";
import { isUserError, messageOf, UserError } from "./errors";

/** The error as a client may see it, or undefined when it is our fault. */
export function explain(error: unknown): UserError | undefined {
  if (isUserError(error)) return error;
  const outage = databaseOutage(error);
  if (outage) return new UserError("database_unavailable", outage, 503);
  // Express and its body parsers mark a bad request with a status.
  const status = error instanceof Error && "status" in error ? Number(error.status) : 500;
  if (status >= 400 && status < 500)
    return new UserError(status === 413 ? "too_large" : "bad_request", messageOf(error), status);
  return undefined;
}
