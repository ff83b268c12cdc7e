import { locationOf, offered } from "~/engine/suggest/verdict";
import type { ChangeRequest } from "~/ui/requests/change-request";
import { useSite } from "../site-context";
import type { Batch } from "./batch";

type Destination = Extract<ChangeRequest, { intent: "decide" }>["to"];

export type Decisions = ReturnType<typeof useDecisions>;

/** What an editor can do with a batch. An action that does not apply is undefined. `onDecide` runs when one is taken. */
export function useDecisions({ misses, unseen, unseenCount, paths: onScreen }: Batch, onDecide?: () => void) {
  const { change, canEdit } = useSite();
  const open = canEdit ? misses.filter(({ state }) => state === "open") : [];
  const ignored = canEdit ? misses.filter(({ state }) => state === "ignored").map(({ path }) => path) : [];
  const suggested = open.flatMap((miss) => {
    const best = offered(miss);
    return best ? { miss, best } : [];
  });
  // A near tie is the editor's to break.
  const fixes = suggested.filter(({ miss }) => miss.verdict !== "ambiguous");
  const more = canEdit && (misses.length === 0 || open.length > 0) ? unseenCount : 0;
  const moreFixes = misses.length === 0 || fixes.length > 0 ? more : 0;
  const count = open.length + more;

  function send(request: ChangeRequest, decides: string[], leavesOpen?: boolean): void {
    change(request, { decides, leavesOpen });
    onDecide?.();
  }
  const decideAll = (to: Destination): void =>
    send({ intent: "decide", to, unseen, shown: open.map(({ path }) => ({ path, target: null })) }, onScreen);
  const when = <Action>(applies: boolean, action: Action): Action | undefined => (applies ? action : undefined);

  return {
    count,
    fixCount: fixes.length + moreFixes,
    isConfident: open.every(({ verdict }) => verdict === "confident"),
    approve: when(fixes.length + moreFixes > 0, () => {
      const shown = fixes.map(({ miss, best }) => ({ path: miss.path, target: locationOf(best) }));
      send(
        { intent: "decide", to: "suggestion", shown, unseen },
        misses.length > 0 ? shown.map(({ path }) => path) : onScreen,
      );
    }),
    reject: when(suggested.length > 0, () => {
      const suggestions = suggested.map(({ miss, best }) => ({ path: miss.path, target: best.target }));
      send(
        { intent: "reject", suggestions },
        suggestions.map(({ path }) => path),
        true,
      );
    }),
    redirectTo: when(count > 0, (target: string) => decideAll({ target })),
    markGone: when(count > 0, () => decideAll("gone")),
    ignore: when(count > 0, () => decideAll("ignore")),
    stopIgnoring: when(ignored.length > 0, () => send({ intent: "stop-ignoring", paths: ignored }, ignored)),
  };
}
