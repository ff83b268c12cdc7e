import { z } from "zod";
import { failure } from "~/base/network/guarded-request.server";
import type { Guest } from "~/base/network/guest.server";
import { MAX_PAGE_BYTES } from "../crawl/visitor.server";
import { decodeHtml } from "../html/decode-html";
import { type Draft, readHtml } from "../html/read-html";

/** The archive's clients keep under 30 searches a minute. A look-up is a search and a fetch. */
export const WAYBACK_RATE = 0.9;

/** A header row, then a row for each capture. */
const captures = z.array(z.tuple([z.string(), z.string()]));
const question = { bytesFor: () => MAX_PAGE_BYTES, isPatient: false };

function lastCapture(search: URL, body: Buffer): [timestamp: string, original: string] | undefined {
  try {
    return captures.parse(JSON.parse(body.toString() || "[]")).findLast(([timestamp]) => /^\d{14}$/.test(timestamp));
  } catch {
    throw failure(search.origin, "gave an answer that is no list of captures");
  }
}

/** A page as the Wayback Machine last saw it working. `address` has no scheme. It throws if the archive is busy or out. */
export async function lookUpInWayback(guest: Guest, archive: string, address: string): Promise<Draft | undefined> {
  const search = new URL("/cdx/search/cdx", archive);
  // A negative limit takes the last captures.
  search.search = "output=json&fl=timestamp,original&filter=statuscode:200&filter=mimetype:text/html&limit=-1";
  search.searchParams.set("url", address.replaceAll("*", "%2A"));
  const found = await guest.ask(search, question);
  // The site has asked to be left out of the archive.
  if (found.status === 403) return undefined;
  if (!found.body) throw failure(search.origin, `answered ${found.status}`);
  const capture = lastCapture(search, found.body);
  if (!capture) return undefined;

  // `id_` leaves out the archive's banner.
  const url = new URL(`${search.origin}/web/${capture[0]}id_/${capture[1]}`);
  const { status, body, header } = await guest.follow(url, question, (next) => next.origin === url.origin);
  if (status === 429 || status >= 500) throw failure(url.origin, `answered ${status}`);
  return body && { ...readHtml(decodeHtml(body, header("content-type"))).draft, canonical: undefined };
}
