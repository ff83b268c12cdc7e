import { databaseOutage } from "~/base/database-outage";

/** How long a request waits on a slow database before it makes do with what was known. */
const PATIENCE_MS = 500;

/** The fresh value, or the last known one while the database is out or not answering. */
export function orLastKnown<T>(fresh: Promise<T>, lastKnown: T): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, PATIENCE_MS, lastKnown);
    fresh
      .then(resolve, (error: unknown) => (databaseOutage(error) ? resolve(lastKnown) : reject(error)))
      .finally(() => clearTimeout(timer));
  });
}
