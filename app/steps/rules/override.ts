import { percent } from "~/base/words";
import type { Override } from "~/engine/suggest/types";

export const OVERRIDE_TYPES = ["pin", "ban", "ignore", "threshold"] as const;

export function describeOverride({ type, source, target, threshold }: Override): string {
  if (type === "pin") return `Always suggest ${target} for ${source}`;
  if (type === "ban") return `Never suggest ${target} for ${source}`;
  if (type === "ignore") return `Ignore ${source}`;
  return `Under ${source}, be confident from ${percent(threshold ?? 1)}`;
}
