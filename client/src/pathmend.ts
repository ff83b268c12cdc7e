import type { Match } from "./matcher";
import { createReporter, type Reporter, type ReporterOptions, type Visit } from "./reporter";
import { createResolver, type Resolver, type ResolverOptions } from "./resolver";

export interface PathmendOptions extends ResolverOptions, ReporterOptions {
  /** Requests to leave alone: neither redirected nor reported. */
  ignore?: (visit: Visit) => boolean;
  /** How long a would-be 404 may wait for the first table after a cold start. Not for Express. Default: 0. */
  firstTableWaitMs?: number;
}

export interface Pathmend {
  resolver: Resolver;
  /** Undefined with no token to post with. */
  reporter: Reporter | undefined;
  /** The rule that answers a request, if one does. Reports nothing. */
  find(visit: Visit): Match | null;
  /** For a would-be 404: finds its rule, and reports the rule hit or the miss. */
  mend(visit: Visit): Match | null;
  /** Waits for the first table, as long as `firstTableWaitMs` allows. */
  ready(): Promise<void>;
  /** Does the polling and posting that is due, for a host's `waitUntil`. Never rejects. */
  catchUp(): Promise<unknown>;
  /** Sends what is queued, and stops. */
  close(): Promise<void>;
}

/** After a 301 or 302 a browser repeats a POST as a GET, and the form's data is lost with no error. */
const suitsMethod = ({ status }: Match, method = "GET"): boolean =>
  status > 302 || method === "GET" || method === "HEAD";

/** A resolver and a reporter together: what every adapter is made of. */
export function createPathmend(options: PathmendOptions): Pathmend {
  const { ignore, firstTableWaitMs } = options;
  const reporter = options.server && (options.ingestToken || options.token) ? createReporter(options) : undefined;
  const resolver = createResolver(options);

  function lookUp(visit: Visit): Match | null {
    const found = resolver.resolve(visit.url);
    return found && suitsMethod(found, visit.method) ? found : null;
  }

  return {
    resolver,
    reporter,
    find: (visit) => (ignore?.(visit) ? null : lookUp(visit)),
    mend(visit) {
      if (ignore?.(visit)) return null;
      const found = lookUp(visit);
      reporter?.report({ ...visit, rule: found?.rule.source });
      return found;
    },
    ready: async () => (firstTableWaitMs ? resolver.ready(firstTableWaitMs) : undefined),
    catchUp: () => Promise.all([resolver.refreshIfDue(), reporter?.flushIfAble()]),
    async close() {
      resolver.close();
      await reporter?.close();
    },
  };
}
