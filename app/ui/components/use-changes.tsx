import { useFetcher } from "@remix-run/react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { ChangeRequest } from "../requests/change-request";
import type { Outcome } from "../requests/outcome";
import type { SiteContextValue } from "./site-context";
import { useKeys } from "./use-keys";

const TOAST_MS = 10_000;

/** Sends a site's changes one at a time, keeps the stack for undo, and gives the toast that reports on them. */
export function useChanges(base: string): Pick<SiteContextValue, "change" | "isChanging"> & { toast: ReactNode } {
  const { submit, state, data } = useFetcher<Outcome>();
  const [dismissed, setDismissed] = useState<Outcome>();
  const sent = useRef<{ request: ChangeRequest; onDone?: () => void }>();
  const undoIds = useRef<number[]>([]);
  const isChanging = state !== "idle";

  function change(request: ChangeRequest, onDone?: () => void): void {
    if (isChanging) return;
    sent.current = { request, onDone };
    setDismissed(data);
    submit(JSON.stringify(request), { method: "post", action: `${base}/change`, encType: "application/json" });
  }

  function undo(): void {
    const id = isChanging ? undefined : undoIds.current.pop();
    if (id) change({ intent: "undo", id });
  }

  useKeys({ u: undo });
  useEffect(() => {
    if (!data?.done) return;
    if (data.done.undoId) undoIds.current.push(data.done.undoId);
    sent.current?.onDone?.();
    const timer = setTimeout(() => setDismissed(data), TOAST_MS);
    return () => clearTimeout(timer);
  }, [data]);

  const { done, error } = (data !== dismissed && !isChanging && data) || {};
  const needsConfirming = error?.code === "source_is_live";
  const confirm = (): void =>
    sent.current && change({ ...sent.current.request, confirmsLive: true }, sent.current.onDone);
  const toast = (
    <div className="toast" role="status">
      {(done ?? error) && (
        <div className={`notice ${needsConfirming ? "warn" : error ? "bad" : ""}`}>
          <span>{error?.message ?? `${done?.summary}.`}</span>
          <span className="actions">
            {done?.undoId && <button onClick={undo}>Undo</button>}
            {needsConfirming && <button onClick={confirm}>Do it anyway</button>}
            <button className="plain" aria-label="Dismiss" onClick={() => setDismissed(data)}>
              ✕
            </button>
          </span>
        </div>
      )}
    </div>
  );
  return { change, isChanging, toast };
}
