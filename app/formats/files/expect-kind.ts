import { UserError } from "~/base/errors";
import { kindOfText } from "./detect";
import { readXlsx } from "./read-xlsx.server";
import { isZip } from "./signature";
import { looksLikePath, type TableRow } from "./table";
import { type FileKind, kindOfTable } from "./table-kind";
import { unpack } from "./unpack.server";

const ADVICE = {
  rules: 'a list of redirects. "pathmend rules import" takes those',
  sitemap: 'a sitemap or another file of live pages. "pathmend pages add" takes those',
  report: 'a 404 report or a report of broken links. "pathmend import" takes those',
  log: 'an access log. "pathmend import" takes those',
  decisions: "a sheet of the review queue. Drop it on the dashboard's Add data page",
} as const;

/** What a workbook's sheet is. */
export function kindOfRows(rows: TableRow[]): FileKind {
  const paths = rows.find(({ cells }) => cells.some(looksLikePath))?.cells.filter(looksLikePath) ?? [];
  return kindOfTable(rows) ?? (paths.length > 1 ? "rules" : "list");
}

/** What a whole file plainly is, be it packed or a workbook. */
function kindOfFile(bytes: Uint8Array): FileKind | undefined {
  const content = isZip(bytes) ? unpack(bytes) : bytes;
  return isZip(content) ? kindOfRows(readXlsx(content).rows) : kindOfText(content);
}

export const wrongKind = (name: string, kind: keyof typeof ADVICE): UserError =>
  new UserError("wrong_kind", `${name} is ${ADVICE[kind]}.`);

/** Stops a file that is plainly meant for another command. No command takes a sheet of the queue. */
export function refuseKinds(name: string, bytes: Uint8Array, kinds: (keyof typeof ADVICE)[]): void {
  const found = kindOfFile(bytes);
  const kind = [...kinds, "decisions" as const].find((refused) => refused === found);
  if (kind) throw wrongKind(name, kind);
}
