import { useFetcher } from "@remix-run/react";
import { useEffect } from "react";
import { counted, percent } from "~/base/words";
import type { thresholdEffect } from "~/steps/insights/threshold-effect.server";
import { ChangeButton } from "../change-button";
import { Arrow, VerdictBadge } from "../paths";
import { Card } from "../sections";
import { useSite } from "../site-context";

const PAUSE_MS = 100;

type Effect = Awaited<ReturnType<typeof thresholdEffect>>;

interface Props {
  /** The effect of the saved threshold. */
  saved: Effect;
  threshold: number;
  onSlide: (threshold: number) => void;
}

export function ThresholdCard({ saved, threshold, onSlide }: Props) {
  const { base } = useSite();
  const { load, data } = useFetcher<Effect>();
  const isMoved = threshold !== saved.threshold;
  useEffect(() => {
    const timer = setTimeout(() => isMoved && load(`${base}/threshold-effect?threshold=${threshold}`), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [base, isMoved, load, threshold]);

  const effect = (isMoved && data) || saved;
  return (
    <Card
      title="Threshold"
      about="A suggestion is confident when its score is at least this. Slide it to see the effect before you save."
      tools={
        <ChangeButton className="primary" disabled={!isMoved} request={{ intent: "tune", settings: { threshold } }}>
          Save {percent(threshold)}
        </ChangeButton>
      }
    >
      <input
        type="range"
        aria-label="Threshold"
        aria-valuetext={percent(threshold)}
        min={0}
        max={1}
        step={0.01}
        value={threshold}
        onChange={(event) => onSlide(Number(event.target.value))}
      />
      <p role="status">
        At <strong>{percent(effect.threshold)}</strong>, {counted(effect.confident, "open miss is", "open misses are")}{" "}
        confident, covering {counted(effect.confidentHits, "visit")} (
        {percent(effect.confidentHits / (effect.openHits || 1))} of those still lost).
        {effect !== saved && (
          <strong>
            {" "}
            {counted(effect.changed, "miss", "misses")} with {counted(effect.changedHits, "visit")} would change
            verdict.
          </strong>
        )}
      </p>
      {effect.examples.length > 0 && (
        <ul className="lines scrolling" tabIndex={0} aria-label="Misses that would change verdict">
          {effect.examples.map(({ id, path, target, score, hits, before, after }) => (
            <li key={id} className="row spread">
              <span className="grow">
                <code>{path}</code> <Arrow />
                <code>{target}</code>
              </span>
              <span className="small">
                {counted(hits, "hit")} · <span className="muted">{before} →</span>{" "}
                <VerdictBadge verdict={after} score={score} />
              </span>
            </li>
          ))}
          {effect.changed > effect.examples.length && (
            <li className="muted">And {effect.changed - effect.examples.length} more.</li>
          )}
        </ul>
      )}
    </Card>
  );
}
