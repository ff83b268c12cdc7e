import { hostname } from "node:os";
import { parseTable } from "~client/check-table";
import { connect, type Connection } from "~client/connection";
import { RULES_READ, type Table } from "~client/table";
import { messageOf, UserError } from "~/base/errors";

const POLL_TIMEOUT_MS = 30_000;

function connectOrExplain(server: string, site: string, token: string | undefined): Connection {
  try {
    return connect({ server, site }, token);
  } catch (error) {
    throw new UserError("invalid_option", messageOf(error).replace(/^pathmend: /, ""));
  }
}

/**
 * Polls another Pathmend for its table. The config is then written on this side, so whoever controls that server or
 * the network can change redirects, but cannot hand directives to an nginx that starts as root.
 */
export function remoteTable(
  server: string,
  site: string,
  token: string | undefined,
): (installed: number) => Promise<Table> {
  const connection = connectOrExplain(server, site, token);
  let held: { table: Table; etag: string } | undefined;

  async function poll(installed: number): Promise<Table> {
    const headers = {
      "Pathmend-Resolver": `nginx on ${encodeURIComponent(hostname())}`,
      "Pathmend-Version": String(installed),
      "Pathmend-Rules": String(RULES_READ),
      ...(held?.etag && { "If-None-Match": held.etag }),
    };
    const response = await connection.request("table.json", { headers, signal: AbortSignal.timeout(POLL_TIMEOUT_MS) });
    if (!held || response.status !== 304)
      held = { table: parseTable(await response.text()), etag: response.headers.get("etag") ?? "" };
    return held.table;
  }

  return (installed) =>
    poll(installed).catch((error: unknown) => Promise.reject(new UserError("poll_failed", messageOf(error))));
}
