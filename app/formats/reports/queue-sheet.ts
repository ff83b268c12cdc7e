// The review queue as a sheet, and the decisions that someone has written into it.
import { normalizePath } from "~client/path";
import { UserError } from "~/base/errors";
import type { Suggestion } from "~/engine/suggest/types";
import { locationOf, offered, type Verdict } from "~/engine/suggest/verdict";
import { DECISION_SHEET_NAMES as NAMES } from "~/formats/files/column-names";
import { type Cell, unguardCell } from "~/formats/files/csv";
import { findHeader, looksLikePath, type TableRow } from "~/formats/files/table";

interface ListedMiss {
  path: string;
  hits: number;
  people: number;
  formerTitle?: string;
  verdict: Verdict;
  suggestions: Suggestion[];
}

/** The decisions are left empty, so that a sheet that comes back unread changes nothing. */
export const queueSheet = (misses: ListedMiss[]): Cell[][] => [
  [
    NAMES.path[0],
    "Hits",
    "By people",
    "Former title",
    NAMES.suggestion[0],
    NAMES.decision[0],
    "Its title",
    "Score",
    "Verdict",
    "Reason",
  ],
  ...misses.map((miss) => {
    const best = offered(miss);
    const { path, hits, people, formerTitle, verdict } = miss;
    return [
      path,
      hits,
      people,
      formerTitle,
      best && locationOf(best),
      "",
      best?.title,
      best?.score,
      verdict,
      best?.reason,
    ];
  }),
];

export interface SheetDecisions {
  /** With no target, the path is gone. */
  choices: { line: number; path: string; target: string | null }[];
  ignored: string[];
  undecided: number;
  refused: { line: number; reason: string }[];
}

const APPROVE = /^(approved?|yes|ok|x)$/i;
const GONE = /^(gone|410([.,]0+)?)$/i;
const IGNORE = /^ignored?$/i;

export function readDecisions(rows: TableRow[]): SheetDecisions {
  const header = findHeader(rows, NAMES, ["path", "decision"]);
  if (!header) throw new UserError("unreadable_file", `The sheet needs its columns "${NAMES.path[0]}" and "Decision".`);
  const read: SheetDecisions = { choices: [], ignored: [], undecided: 0, refused: [] };
  for (const { line, cells } of rows.slice(header.index + 1)) {
    const cell = (name: keyof typeof NAMES): string => unguardCell(cells[header.columns[name] ?? -1] ?? "").trim();
    const refuse = (reason: string) => read.refused.push({ line, reason });
    const [path, decision] = [cell("path").replace(/^\/[^?]*/, normalizePath), cell("decision")];
    const target = APPROVE.test(decision) ? cell("suggestion") : decision;
    if (decision === "") read.undecided++;
    else if (!path.startsWith("/")) refuse(`"${path}" is not a path.`);
    else if (IGNORE.test(decision)) read.ignored.push(path);
    else if (GONE.test(decision)) read.choices.push({ line, path, target: null });
    else if (looksLikePath(target)) read.choices.push({ line, path, target });
    else if (APPROVE.test(decision)) refuse(`${path} has no suggested page to approve.`);
    else refuse(`"${decision}" is no decision. Write approve, gone, ignore, or the page to go to.`);
  }
  return read;
}
