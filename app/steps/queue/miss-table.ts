import { affectedKeys, orderLines, type Orders, ruleKeyOf, stateReader } from "~/engine/clusters/miss-state";
import { VISITORS } from "~/engine/paths/visitor";
import { DayTotals } from "./day-totals";
import { ALL_DAYS, type IndexedMiss, type MissIndex, PERSON } from "./indexed-miss";
import type { MissRows, RankRow } from "./miss-rows.server";

/** Gives each name a small number, so that a pass over the misses can use typed arrays. */
class Places {
  readonly names: string[] = [];
  readonly #places = new Map<string, number>();

  of(name: string): number {
    let place = this.#places.get(name);
    if (place === undefined) this.#places.set(name, (place = this.names.push(name) - 1));
    return place;
  }
}

/** Keeps a MissIndex true as rows and orders arrive. */
export class MissTable {
  readonly #clusters = new Places();
  readonly #referrers = new Places();
  readonly #byId = new Map<number, IndexedMiss>();
  readonly #byRuleKey = new Map<string, IndexedMiss[]>();
  #orders?: Orders;
  #lines = new Map<string, string>();
  #stateOf = stateReader({ enabledRules: [], overrides: [] });

  readonly index: MissIndex = {
    misses: [],
    clusters: this.#clusters.names,
    referrers: this.#referrers.names,
    unranked: 0,
    lostByVisitor: new DayTotals(),
    lostByReferrer: new DayTotals(),
  };

  obey(orders: Orders): void {
    if (orders === this.#orders) return;
    const lines = orderLines(orders);
    const keys = affectedKeys(this.#lines, lines);
    [this.#orders, this.#lines] = [orders, lines];
    if (keys?.size === 0) return;
    this.#stateOf = stateReader(orders);
    const affected = keys ? [...keys].flatMap((key) => this.#byRuleKey.get(key) ?? []) : this.index.misses;
    for (const miss of affected) miss.state = this.#stateOf(miss);
  }

  putCounts(rows: MissRows): void {
    const misses = new Map<number, IndexedMiss>();
    for (const [id, path, kind, isLive, lastSeenAt, finding] of rows.misses) {
      const miss = this.#byId.get(id) ?? this.#create(id, path, kind);
      this.#total(miss, -1);
      Object.assign(miss, {
        kind,
        isLive: Boolean(isLive),
        lastSeenAt,
        finding,
        hits: 0,
        people: 0,
        days: [],
        referrers: [],
      });
      miss.state = this.#stateOf(miss);
      misses.set(id, miss);
    }
    for (const [id, day, visitor, hits] of rows.days)
      this.#addDay(misses.get(id), day, VISITORS.indexOf(visitor), hits);
    for (const [id, day, url, hits] of rows.referrers)
      misses.get(id)?.referrers.push(day, this.#referrers.of(url), hits);
    for (const miss of misses.values()) this.#total(miss, 1);
  }

  putRanks(rows: RankRow[]): void {
    for (const [id, cluster, target, score, isNearTie] of rows) {
      const miss = this.#byId.get(id);
      if (!miss) continue;
      this.index.unranked += Number(miss.isRanked) - Number(cluster !== null);
      miss.isRanked = cluster !== null;
      miss.cluster = this.#clusters.of(cluster ?? `path:${miss.path}`);
      miss.target = target;
      miss.score = score;
      miss.isNearTie = Boolean(isNearTie);
    }
  }

  #create(id: number, path: string, kind: IndexedMiss["kind"]): IndexedMiss {
    const miss: IndexedMiss = {
      id,
      path,
      kind,
      isLive: false,
      finding: null,
      state: "open",
      lastSeenAt: 0,
      isRanked: false,
      cluster: 0,
      target: null,
      score: 0,
      isNearTie: false,
      firstDay: ALL_DAYS.to,
      lastDay: ALL_DAYS.from,
      hits: 0,
      people: 0,
      days: [],
      referrers: [],
    };
    const key = ruleKeyOf(path);
    if (!this.#byRuleKey.get(key)?.push(miss)) this.#byRuleKey.set(key, [miss]);
    this.#byId.set(id, miss);
    this.index.misses.push(miss);
    this.index.unranked++;
    return miss;
  }

  #addDay(miss: IndexedMiss | undefined, day: number, visitor: number, hits: number): void {
    if (!miss) return;
    miss.days.push(day, visitor, hits);
    miss.hits += hits;
    if (visitor === PERSON) miss.people += hits;
    miss.firstDay = Math.min(miss.firstDay, day);
    miss.lastDay = Math.max(miss.lastDay, day);
    const { span } = this.index;
    if (!span || day < span.from || day > span.to)
      this.index.span = { from: Math.min(span?.from ?? day, day), to: Math.max(span?.to ?? day, day) };
  }

  #total(miss: IndexedMiss, sign: 1 | -1): void {
    if (miss.kind === "probe") return;
    this.index.lostByVisitor.add(miss.days, sign);
    this.index.lostByReferrer.add(miss.referrers, sign);
  }
}
