export const OVERRIDE_TYPES = ["pin", "ban", "ignore", "threshold"] as const;

/** An editor's standing order. */
export interface Override {
  type: (typeof OVERRIDE_TYPES)[number];
  /** A path or a pattern; for a threshold, a prefix. */
  source: string;
  target: string | null;
  threshold: number | null;
}

export function describeOverride({ type, source, target, threshold }: Override): string {
  if (type === "pin") return `Always suggest ${target} for ${source}`;
  if (type === "ban") return `Never suggest ${target} for ${source}`;
  if (type === "ignore") return `Ignore ${source}`;
  return `Under ${source}, be confident from ${threshold}`;
}
