import { createPathmend, type Pathmend, type PathmendOptions } from "../pathmend";

export interface NextOptions extends PathmendOptions {
  /** The `basePath` of next.config.js, which Next.js hides from pages while rules spell it out. */
  basePath?: string;
}

const CLIENTS = Symbol.for("pathmend.next-clients");

/** Next.js evaluates a module once for each bundle, and again on every edit. Equal options share one poller. */
function sharedClient(options: PathmendOptions): Pathmend {
  const clients = ((globalThis as { [CLIENTS]?: Map<string, Pathmend> })[CLIENTS] ??= new Map<string, Pathmend>());
  const key = JSON.stringify(options, (_, value: unknown) => (typeof value === "function" ? String(value) : value));
  const client =
    clients.get(key) ??
    createPathmend({
      name: "next",
      // Next.js replaces fetch with one that may cache.
      fetch: (url, init) => fetch(url, { ...init, cache: "no-store" }),
      ...options,
    });
  clients.set(key, client);
  return client;
}

/** Starts polling at once, except in `next build`, which loads every page and may have no settings for Pathmend. */
export function nextClient(options: PathmendOptions): () => Pathmend {
  const { process } = globalThis as { process?: { env: { NEXT_PHASE?: string } } };
  let client = process?.env.NEXT_PHASE === "phase-production-build" ? undefined : sharedClient(options);
  return () => (client ??= sharedClient(options));
}
