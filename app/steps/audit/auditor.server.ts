import { pathKey } from "~client/path";
import { normalizeQueryText } from "~client/url-parts";
import { entryOf } from "~/base/counting";
import { isUserError } from "~/base/errors";
import type { Answer, Guest } from "~/base/network/guest.server";
import { Robots } from "~/formats/pages/crawl/robots.server";
import { Scope, type SiteNames } from "~/formats/pages/crawl/scope";
import { Visitor } from "~/formats/pages/crawl/visitor.server";
import type { AuditProblem, Fault } from "./report";
import type { Trial } from "./trials";

const MAX_HOPS = 10;

type Step = Pick<Answer, "url" | "status" | "location">;
type Finding = Omit<Fault, "source">;

const isMissing = (status: number): boolean => status === 404 || status === 410;
const isAnswer = (status: number): boolean => status < 400 || isMissing(status);

/** Asks a site for addresses, and compares what it does with what it should. Other people's hosts are not asked. */
export class Auditor {
  /** Many rules share a target, which is asked for once. */
  readonly #targets = new Map<string, Promise<Step>>();
  #hidesMissing?: Promise<unknown>;

  private constructor(
    private readonly guest: Guest,
    private readonly visitor: Visitor,
    /** Its start page works, so a 404 elsewhere is no outage. */
    readonly isSiteUp: boolean,
  ) {}

  static async at(guest: Guest, start: URL, names: SiteNames): Promise<Auditor> {
    const [robots, asGiven] = [new Robots(guest), new Scope(start, names)];
    const home = (await robots.allows(start)) ? await guest.follow(start, {}, (next) => asGiven.owns(next)) : undefined;
    return new Auditor(guest, new Visitor(guest, new Scope(home?.url ?? start, names), robots), home?.status === 200);
  }

  /** Undefined if the site obeys, and "closed" if robots.txt forbids asking. */
  async try({ request, expected, isMadeUp }: Trial): Promise<Finding | "closed" | undefined> {
    const url = new URL(this.visitor.scope.home.origin + request);
    const found = (problem: AuditProblem, what: string): Finding => ({ problem, detail: `${request} ${what}.` });
    try {
      if (!(await this.visitor.robots.allows(url))) return "closed";
      const steps = await this.#follow(url);
      const [first, last] = [steps[0]!, steps.at(-1)!];
      const reached = steps.flatMap(({ location }) => location ?? []);
      const shown = reached.map((place) => this.#shown(place)).join(", then ");
      if (!isAnswer(first.status)) return found("unreachable", `answered ${first.status}`);
      if (steps.length > MAX_HOPS)
        return found("loop", `never arrives: ${[...new Set(reached.map((place) => this.#shown(place)))].join(", ")}`);

      const wanted = expected.location === null ? undefined : new URL(expected.location, url);
      const at = wanted ? reached.findIndex((place) => this.#isSame(place, wanted)) : -1;
      if (at < 0) {
        if (!wanted && last.status === 410)
          return reached.length > 0 ? found("chain", `goes to ${shown} first`) : undefined;
        const stays = reached.every((place) => pathKey(place.pathname) === pathKey(url.pathname));
        if (stays) return found(last.status === 410 ? "wrong_status" : "not_applied", `answered ${last.status}`);
        if (await this.#isDisguised(url)) return found("not_applied", `goes to ${shown}, as every unknown path does`);
        return wanted
          ? found("wrong_target", `goes to ${shown}, not ${this.#shown(wanted)}`)
          : found("wrong_status", `goes to ${shown}, not 410`);
      }

      const hasEnded = !last.location && !isMadeUp;
      const isSentOn = at < reached.length - 1;
      const isDead = (hasEnded && isMissing(last.status)) || (!isMadeUp && (await this.#isDisguised(reached[at]!)));
      const deadPath = this.visitor.scope.linkTo(reached[at]!.href, url)?.[0];
      if (isDead) return { ...found("dead_target", `goes to ${shown}, which is missing`), deadPath };
      if (hasEnded && last.status >= 500)
        return found("unreachable", `goes to ${shown}, which answered ${last.status}`);
      if (steps[at]?.status !== expected.status)
        return found("wrong_status", `answered ${steps[at]?.status}, not ${expected.status}`);
      return at > 0 || (isSentOn && !isMadeUp) ? found("chain", `takes ${reached.length} hops: ${shown}`) : undefined;
    } catch (error) {
      if (!isUserError(error) || error.code === "site_busy") throw error;
      return { problem: "unreachable", detail: error.message };
    }
  }

  /** Each answer on the way. The last has a location only if that is not asked for, or the way never ends. */
  async #follow(url: URL): Promise<Step[]> {
    const { scope, robots } = this.visitor;
    const ask = (place: URL): Promise<Step> =>
      this.guest.ask(place).then(({ status, location }) => ({ url: place, status, location }));
    const steps = [await ask(url)];
    for (let next; (next = steps.at(-1)?.location) && scope.owns(next) && steps.length <= MAX_HOPS;) {
      // On a staging copy, a redirect to the real site's name means the copy.
      const place = new URL(
        (next.host === scope.home.host ? next.origin : scope.home.origin) + next.pathname + next.search,
      );
      if (!(await robots.allows(place))) break;
      steps.push(await entryOf(this.#targets, place.href, () => ask(place)));
    }
    return steps;
  }

  async #isDisguised(url: URL): Promise<boolean> {
    const path = this.visitor.scope.linkTo(url.href, url)?.[0];
    if (!path || !(await (this.#hidesMissing ??= this.visitor.findCatchAll()))) return false;
    return (await this.visitor.visit(path)).outcome === "missing";
  }

  #shown(url: URL): string {
    return this.visitor.scope.owns(url) ? url.pathname + url.search + url.hash : url.href;
  }

  #isSame(place: URL, wanted: URL): boolean {
    const keyOf = (url: URL): string =>
      [this.visitor.scope.owns(url) ? "" : url.origin, pathKey(url.pathname), normalizeQueryText(url.search)].join(" ");
    return keyOf(place) === keyOf(wanted) && normalizeQueryText(place.hash) === normalizeQueryText(wanted.hash);
  }
}
