import { UserError } from "~/base/errors";
import { detectFile, type FileKind } from "./detect";

const ADVICE = {
  rules: 'a list of redirects. "pathmend rules import" takes those',
  sitemap: 'a sitemap. "pathmend pages add" takes those',
  report: 'a report of missing pages. "pathmend import" takes those',
} as const;

/** Stops a file that is plainly meant for another command. */
export function refuseKinds(name: string, bytes: Uint8Array, kinds: (keyof typeof ADVICE)[]): void {
  const found: FileKind = detectFile(bytes);
  const kind = kinds.find((refused) => refused === found);
  if (kind) throw new UserError("wrong_kind", `${name} is ${ADVICE[kind]}.`);
}
