import { Counter, type Registry } from "prom-client";
import { entryOf } from "~/base/counting";
import type { Channel } from "../counts/tally";
import type { ImportResult } from "../import-result";

export type DropReason =
  | "invalid"
  | "too_large"
  | "path_too_long"
  | "wrong_origin"
  | "client_rate"
  | "site_rate"
  | "buffer_full"
  | "database_unavailable"
  | "not_stored"
  | "duplicate"
  | "unknown_rule";

export type IntakeMetrics = ReturnType<typeof intakeMetrics>;

export function intakeMetrics(registry: Registry) {
  const registers = [registry];
  // Counted apart and added when scraped, as hashing labels for every beacon is slow.
  const unscraped = new Map<Channel, { count: number }>();
  new Counter({
    name: "pathmend_events_accepted_total",
    help: "Beacons, posted events and uploaded misses that were taken.",
    labelNames: ["channel"],
    registers,
    collect() {
      for (const [channel, { count }] of unscraped) this.inc({ channel }, count);
      unscraped.clear();
    },
  });
  const dropped = new Counter({
    name: "pathmend_events_dropped_total",
    help: "Beacons, posted events and uploaded lines that were left out. A post that is refused unread counts as one.",
    labelNames: ["channel", "reason"],
    registers,
  });
  const evicted = new Counter({
    name: "pathmend_paths_evicted_total",
    help: "Missing paths deleted at a site's limit to make room for beacons and events.",
    registers,
  });
  const accept = (channel: Channel, count = 1): void => {
    entryOf(unscraped, channel, () => ({ count: 0 })).count += count;
  };
  return {
    accept,
    drop: (channel: Channel, reason: DropReason, count = 1): void => dropped.inc({ channel, reason }, count),
    evict: (count: number): void => evicted.inc(count),
    countImport({ misses, duplicates, skipped }: ImportResult): void {
      accept("log", misses);
      for (const [reason, count] of Object.entries({ ...skipped, duplicate: duplicates })) {
        if (count > 0) dropped.inc({ channel: "log", reason }, count);
      }
    },
  };
}
