import type { MissSummary } from "~/steps/queue/describe.server";
import { useSite } from "../site-context";
import { offered } from "./miss-row";

/** What an editor can do with these misses. An action that does not apply is undefined. */
export function useDecisions(misses: MissSummary[]) {
  const { change, canEdit } = useSite();
  const open = canEdit ? misses.filter(({ state }) => state === "open") : [];
  const ignored = canEdit ? misses.filter(({ state }) => state === "ignored") : [];
  const paths = open.map(({ path }) => path);
  const fixes = open.flatMap((miss) => {
    const best = offered(miss);
    return best ? { path: miss.path, target: best.target } : [];
  });
  const isTied = open.some(({ verdict }) => verdict === "ambiguous");
  const when = <Action>(applies: boolean, action: Action): Action | undefined => (applies ? action : undefined);
  const send = (target: string | null): void =>
    change({ intent: "approve", choices: paths.map((path) => ({ path, target })) });

  return {
    fixCount: fixes.length,
    isConfident: open.every(({ verdict }) => verdict === "confident"),
    // A near tie is the editor's to break.
    approve: when(fixes.length > 0 && !isTied, () => change({ intent: "approve", choices: fixes })),
    reject: when(fixes.length > 0, () => change({ intent: "reject", suggestions: fixes })),
    redirectTo: when(open.length > 0, (target: string) => send(target)),
    markGone: when(open.length > 0, () => send(null)),
    ignore: when(open.length > 0, () => change({ intent: "ignore", paths })),
    stopIgnoring: when(ignored.length > 0, () =>
      change({ intent: "stop-ignoring", paths: ignored.map(({ path }) => path) }),
    ),
  };
}
