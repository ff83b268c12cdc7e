import { RefusedError } from "./connection";
import type { ErrorLog } from "./error-log";

const ATTEMPT_TIMEOUT_MS = 15_000;
const FIRST_RETRY_MS = 1000;
/** Waits vary by this share either way, so that servers which started together do not call together. */
const JITTER = 0.2;
/** A longer timer overflows, and fires at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** On Workers and Vercel's edge a timer belongs to one request, and nothing may run before the first. */
export const isEdge = "WebSocketPair" in globalThis || "EdgeRuntime" in globalThis;

export interface Attempt {
  signal: AbortSignal;
  /** The host froze this attempt, and a newer one has taken its place. */
  isSuperseded(): boolean;
}

interface TaskOptions {
  /** Gives the wait until the next run, or Infinity to rest until woken. */
  work: (attempt: Attempt) => Promise<number>;
  maxRetryMs: number;
  errors: ErrorLog;
}

export interface Task {
  /** Runs now, or joins the run under way. Never rejects: false means that it failed. */
  run: () => Promise<boolean>;
  /** Does what a timer should have done, where the host has none or froze it. */
  runIfDue: () => void;
  /** As `runIfDue`, and gives the run under way, for the host to wait on. */
  claim: () => Promise<boolean> | undefined;
  /** Brings the next run forward, unless the task is backing off. */
  wake: (inMs: number) => void;
  stop: () => void;
}

export function checkMilliseconds(name: string, value: number): void {
  if (!Number.isFinite(value) || value <= 0) {
    throw new TypeError(`pathmend: "${name}" must be a number of milliseconds above 0.`);
  }
}

const withJitter = (ms: number): number => ms * (1 + JITTER * (2 * Math.random() - 1));

/**
 * Background work with a time limit, jitter and back-off. The clock decides what is due and timers only prompt it,
 * because edge and serverless hosts drop timers, and can leave a promise unsettled for ever.
 */
export function createTask({ work, maxRetryMs, errors }: TaskOptions): Task {
  let dueAt = Infinity;
  let failures = 0;
  let attempts = 0;
  let isStopped = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let running: { lapsesAt: number; result: Promise<boolean>; isClaimed?: boolean } | undefined;

  function schedule(ms: number): void {
    dueAt = Date.now() + ms;
    clearTimeout(timer);
    if (isEdge || isStopped || ms === Infinity) return;
    timer = setTimeout(() => void run(), Math.min(ms, MAX_TIMER_MS));
    // In a browser a timer is a number, and keeps nothing alive.
    (timer as unknown as { unref?: () => void }).unref?.();
  }

  function retryWait(error: unknown): number {
    const asked = error instanceof RefusedError ? error.retryAfterMs : 0;
    return Math.max(withJitter(Math.min(FIRST_RETRY_MS * 2 ** failures++, maxRetryMs)), Math.min(asked, maxRetryMs));
  }

  async function attempt(number: number): Promise<boolean> {
    const isSuperseded = (): boolean => number !== attempts;
    const outcome = await work({ signal: AbortSignal.timeout(ATTEMPT_TIMEOUT_MS), isSuperseded }).then(
      (waitMs) => ({ waitMs }),
      (error: unknown) => ({ error }),
    );
    if (isSuperseded()) return false;
    running = undefined;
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
    if (!running || Date.now() >= running.lapsesAt) {
      dueAt = 0;
      running = { lapsesAt: Date.now() + ATTEMPT_TIMEOUT_MS, result: attempt(++attempts) };
    }
    return running.result;
  }

  function runIfDue(): void {
    if (!isStopped && Date.now() >= dueAt) void run();
  }

  return {
    run,
    runIfDue,
    claim() {
      runIfDue();
      // At the edge a request that waits on another's promise is taken for hung, so only the first one gets it.
      if (!running || (isEdge && running.isClaimed)) return undefined;
      running.isClaimed = true;
      return running.result;
    },
    wake(inMs) {
      if (failures === 0 && Date.now() + inMs < dueAt) schedule(inMs);
    },
    stop() {
      isStopped = true;
      clearTimeout(timer);
    },
  };
}
