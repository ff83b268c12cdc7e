// The drop zone: works out what a file is, and hands it to the step that reads that kind.
import { Readable } from "node:stream";
import type { Env } from "~/base/env.server";
import { readWhole } from "~/base/read-whole";
import { detectFile, HEAD_BYTES } from "~/formats/files/detect";
import { peek } from "~/formats/files/peek.server";
import { describeImport } from "~/steps/intake/describe-import";
import { importStream } from "~/steps/intake/import.server";
import { addPagesFromFile, describePagesAdded } from "~/steps/pages/sources.server";
import type { Editing } from "~/steps/rules/change.server";
import type { Site } from "~/steps/sites/site";
import type { Stored, UploadOptions } from "./upload-options";
import { type RulesPreview, takeRules } from "./upload-rules.server";

const PROBLEMS_SHOWN = 10;

export type Uploaded = RulesPreview | { step: "ask" } | Stored;

/** `editable` are the sites that a log of several hosts may be split among. */
type Uploader = Editing & { env: Env; editable: Site[] };
type Taker = (uploader: Uploader, content: AsyncIterable<Uint8Array>, options: UploadOptions) => Promise<Uploaded>;

const takeLog: Taker = async ({ db, env, site, editable }, content, { name, logFormat }) => {
  const stream = Readable.from(content, { objectMode: false });
  const result = await importStream(db, env, { stream, name, site, splitAmong: editable, logFormat });
  return {
    step: "stored",
    summary: describeImport(result),
    problems: [],
    next: { page: "", title: "See what was lost" },
  };
};

const takePages: Taker = async ({ db, env, site }, content, { name }) => {
  const result = await addPagesFromFile(
    db,
    site,
    { name, bytes: await readWhole(content) },
    { allowPrivate: env.PATHMEND_ALLOW_PRIVATE },
  );
  return {
    step: "stored",
    summary: describePagesAdded(result),
    problems: result.problems.slice(0, PROBLEMS_SHOWN),
    next: { page: "pages", title: "See the pages" },
  };
};

const TAKERS = { log: takeLog, report: takeLog, pages: takePages, sitemap: takePages, rules: takeRules };

export async function takeUpload(
  uploader: Uploader,
  body: ReadableStream<Uint8Array> | null,
  options: UploadOptions,
): Promise<Uploaded> {
  const { head, content, drain } = await peek(body, HEAD_BYTES);
  try {
    const kind = options.as ?? detectFile(head);
    return kind === "list" ? { step: "ask" } : await TAKERS[kind](uploader, content, options);
  } finally {
    // A browser reads no answer until it has sent the whole file.
    await drain();
  }
}
