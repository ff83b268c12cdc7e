import type { Rule } from "~client/table";
import { readWhole } from "~/base/read-whole";
import { counted } from "~/base/words";
import { readRuleFile } from "~/formats/redirects/read-rules.server";
import type { Editing } from "~/steps/rules/change.server";
import { importRules, type Rejection } from "~/steps/rules/import-rules.server";
import type { Stored, UploadOptions } from "./upload-options";

const SHOWN = { rules: 10, rejected: 500 };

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

export async function takeRules(
  editing: Editing,
  content: AsyncIterable<Uint8Array>,
  { name, apply, source, target, status }: UploadOptions,
): Promise<RulesPreview | Stored> {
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
}
