// The drop zone: works out what a file is, and hands it to the step that reads that kind.
import { Readable } from "node:stream";
import type { Env } from "~/base/env.server";
import { isUserError } from "~/base/errors";
import { readWhole } from "~/base/read-whole";
import { HEAD_BYTES } from "~/formats/files/detect";
import { lookAt } from "~/formats/files/look.server";
import { peek } from "~/formats/files/peek.server";
import { isZip } from "~/formats/files/signature";
import { onSiteThread } from "~/server/jobs/site-thread.server";
import { describeImport } from "~/steps/intake/describe-import";
import { importStream } from "~/steps/intake/import.server";
import { describePagesAdded } from "~/steps/pages/sources.server";
import type { Editing } from "~/steps/rules/change.server";
import type { Site } from "~/steps/sites/site";
import type { Stored, UploadOptions } from "./upload-options";
import { type RulesPreview, takeRules } from "./upload-rules.server";

const PROBLEMS_SHOWN = 10;
const REFUSED_ROWS_SHOWN = 100;

export type Uploaded =
  | RulesPreview
  | Stored
  | { step: "ask"; sample: string[][] }
  | { step: "columns"; kind: "log" | "rules"; sample: string[][] };

/** `editable` are the sites that a log of several hosts may be split among. */
type Uploader = Editing & { env: Env; editable: Site[] };
type Taker = (uploader: Uploader, content: AsyncIterable<Uint8Array>, options: UploadOptions) => Promise<Uploaded>;

const takeLog: Taker = async ({ db, env, site, editable }, content, options) => {
  const { name, logFormat, url, hits, status, date, referrer } = options;
  const chosen = Object.entries({ url, hits, status, date, referrer }).filter(([, column]) => column);
  const columns = url ? Object.fromEntries(chosen) : undefined;
  const stream = Readable.from(content, { objectMode: false });
  const result = await importStream(db, env, { stream, name, site, splitAmong: editable, logFormat, columns });
  return {
    step: "stored",
    summary: describeImport({ ...result, warnings: [] }),
    problems: result.warnings,
    next: { page: "", title: "See what was lost" },
  };
};

const takePages: Taker = async ({ env, site }, content, { name }) => {
  const result = await onSiteThread(env, "pagesFile", site.id, { name, bytes: await readWhole(content) });
  return {
    step: "stored",
    summary: describePagesAdded(result),
    problems: result.problems.slice(0, PROBLEMS_SHOWN),
    next: { page: "pages", title: "See the pages" },
  };
};

const takeDecisions: Taker = async ({ env, site, actor }, content) => {
  const { summary, problems, undoId } = await onSiteThread(env, "queueSheet", site.id, {
    actor,
    bytes: await readWhole(content),
  });
  return {
    step: "stored",
    summary,
    undoId,
    problems: problems.slice(0, REFUSED_ROWS_SHOWN),
    next: { page: "publish", title: "Review and publish" },
  };
};

const TAKERS = {
  decisions: takeDecisions,
  log: takeLog,
  report: takeLog,
  pages: takePages,
  sitemap: takePages,
  rules: takeRules,
};

/** Only a zip is held whole, as its first bytes do not tell what it is. */
async function look({ env, site }: Uploader, head: Uint8Array, content: AsyncIterable<Uint8Array>) {
  if (!isZip(head)) return { ...lookAt(head), content };
  const bytes = await readWhole(content);
  return { ...(await onSiteThread(env, "look", site.id, bytes)), content: Readable.from([bytes]) };
}

export async function takeUpload(
  uploader: Uploader,
  body: ReadableStream<Uint8Array> | null,
  options: UploadOptions,
): Promise<Uploaded> {
  const { head, content, drain } = await peek(body, HEAD_BYTES);
  try {
    const file = await look(uploader, head, content);
    const kind = options.as ?? file.kind;
    if (kind === "list") return { step: "ask", sample: file.sample };
    try {
      const taken = await TAKERS[kind](uploader, file.content, options);
      const isUnsure = taken.step === "stored" && taken.problems.some((problem) => problem.includes("--columns"));
      return isUnsure ? { ...taken, sample: file.sample } : taken;
    } catch (error) {
      if (!isUserError(error) || !error.code.includes("column") || file.sample.length === 0) throw error;
      return { step: "columns", kind: kind === "rules" ? kind : "log", sample: file.sample };
    }
  } finally {
    // A browser reads no answer until it has sent the whole file.
    await drain();
  }
}
