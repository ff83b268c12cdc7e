import { useHref, useRevalidator } from "@remix-run/react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { ChangeRequest } from "../requests/change-request";
import type { Changed, Outcome } from "../requests/outcome";
import type { ChangeOptions, SiteContextValue } from "./site-context";
import { type Refusal, Toast } from "./toast";
import { useKeys } from "./use-keys";

const TOAST_MS = 10_000;

type Changes = Pick<SiteContextValue, "change" | "isChanging" | "decided"> & { toast: ReactNode };

async function send(address: string, request: ChangeRequest): Promise<Outcome<Changed>> {
  const failure = (message: string) => ({ error: { code: "unanswered", message } });
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(request) };
  const response = await fetch(address, { ...init, redirect: "manual" }).catch(() => undefined);
  if (!response) return failure("The server did not answer. Check your connection, and try again.");
  const outcome = (await response.json().catch(() => ({}))) as Outcome<Changed>;
  if (outcome.done ?? outcome.error) return outcome;
  return failure(
    response.status >= 500 ? `The server answered ${response.status}. Try again.` : "You may need to log in again.",
  );
}

/**
 * Sends a site's changes in the order that they were made, while the editor goes on. It keeps the stack for undo, and
 * gives the toast that reports on them. `revision` is the site's, as the page shows it.
 */
export function useChanges(base: string, revision: number): Changes {
  const address = useHref(`${base}/change`);
  const { revalidate } = useRevalidator();
  const line = useRef({ last: Promise.resolve(), length: 0 });
  const undoIds = useRef<number[]>([]);
  const [waiting, setWaiting] = useState(0);
  const [decided, setDecided] = useState<SiteContextValue["decided"]>(new Map());
  const [done, setDone] = useState<Changed>();
  const [refusals, setRefusals] = useState<Refusal[]>([]);

  function mark({ decides = [], leavesOpen = false }: ChangeOptions, shownAt: number): void {
    setDecided((before) => new Map([...before, ...decides.map((path) => [path, { shownAt, leavesOpen }] as const)]));
  }

  async function carryOut(request: ChangeRequest | undefined, options: ChangeOptions): Promise<void> {
    const { done, error } = request ? await send(address, request) : ({} satisfies Outcome<Changed>);
    mark(options, done?.revision ?? 0);
    if (done?.undoId) undoIds.current.push(done.undoId);
    if (done) options.onDone?.();
    setDone(done);
    if (error && request) setRefusals((before) => [...before, { ...error, request, options }]);
    setWaiting(--line.current.length);
    // Loading the page from a server that does not answer would replace it with an error.
    if (line.current.length === 0 && error?.code !== "unanswered") revalidate();
  }

  function enqueue(requestOf: () => ChangeRequest | undefined, options: ChangeOptions = {}): void {
    mark(options, Infinity);
    setDone(undefined);
    // A card that came back keeps its reason until it is decided again.
    setRefusals((before) =>
      before.filter(({ options: { decides = [] } }) => decides[0] && !options.decides?.includes(decides[0])),
    );
    setWaiting(++line.current.length);
    line.current.last = line.current.last.then(() => carryOut(requestOf(), options));
  }

  const change: Changes["change"] = (request, options) => enqueue(() => request, options);
  // The change to undo may still be on its way.
  const undo = (): void =>
    enqueue(() => {
      const id = undoIds.current.pop();
      return id ? { intent: "undo", id } : undefined;
    });

  const isChanging = waiting > 0 || (done !== undefined && done.revision > revision);
  useKeys({ u: undo });
  useEffect(() => {
    const timer = done && setTimeout(() => setDone(undefined), TOAST_MS);
    return () => clearTimeout(timer);
  }, [done]);
  useEffect(() => {
    if (waiting === 0) return;
    const warn = (event: Event): void => event.preventDefault();
    window.addEventListener("beforeunload", warn);
    return () => window.removeEventListener("beforeunload", warn);
  }, [waiting]);

  const toast = (
    <Toast
      waiting={waiting}
      done={isChanging ? undefined : done}
      refusals={refusals}
      onUndo={undo}
      onInsist={({ request, options }) => change({ ...request, confirmsLive: true }, options)}
      onDismiss={(refusal) =>
        refusal ? setRefusals(refusals.filter((other) => other !== refusal)) : setDone(undefined)
      }
    />
  );
  return { change, isChanging, decided, toast };
}
