import { RefusedError } from "./connection";
import type { ErrorLog } from "./error-log";

const ATTEMPT_TIMEOUT_MS = 15_000;
const FIRST_RETRY_MS = 1000;
/** Waits vary by this share either way, so that servers which started together do not call together. */
const JITTER = 0.2;
/** A longer timer overflows, and fires at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

interface TaskOptions {
  /** Gives the wait until the next run, or Infinity to rest until woken. */
  work: (signal: AbortSignal) => Promise<number>;
  maxRetryMs: number;
  errors: ErrorLog;
}

export interface Task {
  /** Runs now, or joins the run under way. Never rejects: false means that it failed. */
  run(): Promise<boolean>;
  /** Does what a timer should have done, where the host froze or dropped it. */
  runIfDue(): Promise<boolean> | undefined;
  /** Brings the next run forward, unless the task is backing off. */
  wake(inMs: number): void;
  stop(): void;
}

export function checkMilliseconds(name: string, value: number): void {
  if (typeof value !== "number" || !(value > 0)) {
    throw new TypeError(`pathmend: "${name}" must be a number of milliseconds above 0.`);
  }
}

/**
 * Background work with a time limit, jitter and back-off. The clock decides what is due and timers only prompt it,
 * because edge and serverless hosts drop timers, and can leave a promise unsettled for ever.
 */
export function createTask({ work, maxRetryMs, errors }: TaskOptions): Task {
  let dueAt = 0;
  let failures = 0;
  let isStopped = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let current: { controller: AbortController; lapsesAt: number; result: Promise<boolean> } | undefined;

  function setTimer(callback: () => void, ms: number): void {
    clearTimeout(timer);
    timer = setTimeout(callback, Math.min(ms, MAX_TIMER_MS));
    // Outside Node a timer is a number, and keeps nothing alive.
    (timer as unknown as { unref?: () => void }).unref?.();
  }

  function schedule(ms: number): void {
    clearTimeout(timer);
    dueAt = Date.now() + ms;
    if (!isStopped && ms < Infinity) setTimer(() => void run(), ms);
  }

  const withJitter = (ms: number): number => ms * (1 + JITTER * (2 * Math.random() - 1));

  function retryWait(error: unknown): number {
    const asked = error instanceof RefusedError ? error.retryAfterMs : 0;
    return Math.max(withJitter(Math.min(FIRST_RETRY_MS * 2 ** failures++, maxRetryMs)), Math.min(asked, maxRetryMs));
  }

  async function attempt(controller: AbortController): Promise<boolean> {
    const outcome = await work(controller.signal).then(
      (waitMs) => ({ waitMs }),
      (error: unknown) => ({ error }),
    );
    if (current?.controller !== controller) return false;
    current = undefined;
    if ("error" in outcome) {
      errors.failed(outcome.error);
      schedule(retryWait(outcome.error));
      return false;
    }
    failures = 0;
    errors.recovered();
    schedule(withJitter(outcome.waitMs));
    return true;
  }

  function run(): Promise<boolean> {
    if (current && Date.now() < current.lapsesAt) return current.result;
    current?.controller.abort();
    const controller = new AbortController();
    setTimer(() => controller.abort(), ATTEMPT_TIMEOUT_MS);
    dueAt = 0;
    current = { controller, lapsesAt: Date.now() + ATTEMPT_TIMEOUT_MS, result: attempt(controller) };
    return current.result;
  }

  return {
    run,
    runIfDue: () => (!isStopped && Date.now() >= dueAt ? run() : undefined),
    wake(inMs) {
      if (!current && failures === 0 && Date.now() + inMs < (dueAt || Infinity)) schedule(inMs);
    },
    stop() {
      isStopped = true;
      if (!current) clearTimeout(timer);
    },
  };
}
