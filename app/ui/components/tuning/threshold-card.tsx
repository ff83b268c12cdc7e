import { useFetcher } from "@remix-run/react";
import { useEffect } from "react";
import { counted, percent } from "~/base/words";
import type { thresholdEffect } from "~/steps/insights/threshold-effect.server";
import { ChangeButton } from "../change-button";
import { Arrow, VerdictBadge } from "../paths";
import { Card } from "../sections";
import { useSite } from "../site-context";
import { ScoreBars, type Spread, ThresholdSteps } from "./score-spread";

const PAUSE_MS = 100;

type Effect = Awaited<ReturnType<typeof thresholdEffect>>;

interface Props {
  /** The effect of the saved threshold. */
  saved: Effect;
  spread: Spread;
  threshold: number;
  onSlide: (threshold: number) => void;
}

function Edge({ title, examples }: { title: string; examples: Effect["edge"]["above"] }) {
  return (
    <div>
      <h3>{title}</h3>
      {examples.length === 0 && <p className="muted small">None.</p>}
      <ul aria-label={title}>
        {examples.map(({ id, path, target, score }) => (
          <li key={id}>
            <span className="badge">{percent(score)}</span> <code>{path}</code> <Arrow />
            <code>{target}</code>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function ThresholdCard({ saved, spread, threshold, onSlide }: Props) {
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
      about="A suggestion is confident when its score is at least this. The bars are the open misses. Slide to see the effect before you save."
      tools={
        <ChangeButton className="primary" disabled={!isMoved} request={{ intent: "tune", settings: { threshold } }}>
          Save {percent(threshold)}
        </ChangeButton>
      }
    >
      <div>
        {spread.length > 0 && <ScoreBars spread={spread} threshold={threshold} />}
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
        <p className="row spread muted small" aria-hidden>
          <span>0%</span>
          <span>50%</span>
          <span>100%</span>
        </p>
      </div>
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
                {counted(hits, "hit")} ·{" "}
                <span className="muted">{before === "confident" ? "no longer confident:" : "becomes"}</span>{" "}
                <VerdictBadge verdict={after} score={score} />
              </span>
            </li>
          ))}
          {effect.changed > effect.examples.length && (
            <li className="muted">And {effect.changed - effect.examples.length} more.</li>
          )}
        </ul>
      )}
      {spread.length > 0 && (
        <div className="columns">
          <ThresholdSteps spread={spread} openHits={saved.openHits} onPick={onSlide} />
          <div className="stack">
            <Edge title="Only just confident" examples={effect.edge.above} />
            <Edge title="Only just short" examples={effect.edge.below} />
          </div>
        </div>
      )}
    </Card>
  );
}
