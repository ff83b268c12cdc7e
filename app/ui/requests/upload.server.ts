// The drop zone: works out what a file is, and hands it to the step that reads that kind.
import { Readable } from "node:stream";
import { z } from "zod";
import type { Rule } from "~client/table";
import type { Env } from "~/base/env.server";
import { readWhole } from "~/base/read-whole";
import { counted } from "~/base/words";
import { detectFile, HEAD_BYTES } from "~/formats/files/detect";
import { peek } from "~/formats/files/peek.server";
import { readRuleFile } from "~/formats/redirects/read-rules.server";
import { describeImport } from "~/steps/intake/describe-import";
import { importStream } from "~/steps/intake/import.server";
import { addPagesFromFile, describePagesAdded } from "~/steps/pages/sources.server";
import type { Editing } from "~/steps/rules/change.server";
import { importRules, type Rejection } from "~/steps/rules/import-rules.server";
import type { Site } from "~/steps/sites/site";

const SHOWN = { rules: 10, rejected: 500, problems: 10 };

export const uploadOptionsSchema = z.object({
  name: z
    .string()
    .default("upload")
    .transform((name) => name.replace(/\p{C}/gu, "").slice(0, 200)),
  /** What the user says the file is, when its bytes do not tell. */
  as: z.enum(["log", "pages", "rules"]).optional(),
  logFormat: z.string().optional(),
  /** Rules are previewed until this is set. */
  apply: z.string().optional(),
  source: z.string().optional(),
  target: z.string().optional(),
  status: z.string().optional(),
});

export type UploadOptions = z.output<typeof uploadOptionsSchema>;

export interface RulesPreview {
  step: "preview";
  format: string;
  added: number;
  unchanged: number;
  rules: Rule[];
  rejected: Rejection[];
  rejectedCount: number;
  columns?: string[];
  chosen: Pick<UploadOptions, "source" | "target" | "status">;
}

export type Uploaded =
  | RulesPreview
  | { step: "ask" }
  | { step: "stored"; summary: string; problems: string[]; next: { page: string; title: string } };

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
    problems: result.problems.slice(0, SHOWN.problems),
    next: { page: "pages", title: "See the pages" },
  };
};

const takeRules: Taker = async (editing, content, { name, apply, source, target, status }) => {
  const file = readRuleFile(await readWhole(content), {
    columns: source && target ? { source, target, status } : undefined,
  });
  const { rules, unchanged, rejected } = await importRules(editing, { ...file, name }, { dryRun: !apply });
  if (apply) {
    const summary = `Imported ${counted(rules.length, "rule")}; ${counted(rejected.length, "line")} not taken.`;
    return { step: "stored", summary, problems: [], next: { page: "publish", title: "Review and publish" } };
  }
  return {
    step: "preview",
    format: file.format,
    columns: file.columns,
    chosen: { source, target, status },
    added: rules.length,
    unchanged,
    rules: rules.slice(0, SHOWN.rules),
    rejected: rejected.slice(0, SHOWN.rejected),
    rejectedCount: rejected.length,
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
