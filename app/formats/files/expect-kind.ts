import { UserError } from "~/base/errors";
import { kindOfText } from "./detect";
import { readXlsx } from "./read-xlsx.server";
import { isZip } from "./signature";
import { looksLikePath } from "./table";
import { type FileKind, kindOfTable } from "./table-kind";
import { unpack } from "./unpack.server";

const ADVICE = {
  rules: 'a list of redirects. "pathmend rules import" takes those',
  sitemap: 'a sitemap or another file of live pages. "pathmend pages add" takes those',
  report: 'a 404 report or a report of broken links. "pathmend import" takes those',
  log: 'an access log. "pathmend import" takes those',
} as const;

/** What a whole file plainly is, be it packed or a workbook. */
export function kindOfFile(bytes: Uint8Array): FileKind | undefined {
  const content = isZip(bytes) ? unpack(bytes) : bytes;
  if (!isZip(content)) return kindOfText(content);
  const { rows } = readXlsx(content);
  const paths = rows.find(({ cells }) => cells.some(looksLikePath))?.cells.filter(looksLikePath) ?? [];
  return kindOfTable(rows) ?? (paths.length > 1 ? "rules" : "list");
}

export const wrongKind = (name: string, kind: keyof typeof ADVICE): UserError =>
  new UserError("wrong_kind", `${name} is ${ADVICE[kind]}.`);

/** Stops a file that is plainly meant for another command. */
export function refuseKinds(name: string, bytes: Uint8Array, kinds: (keyof typeof ADVICE)[]): void {
  const found = kindOfFile(bytes);
  const kind = kinds.find((refused) => refused === found);
  if (kind) throw wrongKind(name, kind);
}
