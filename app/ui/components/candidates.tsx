import type { ReactNode } from "react";
import { percent } from "~/base/words";
import type { Evidence, Suggestion } from "~/engine/suggest/types";
import { locationOf } from "~/engine/suggest/verdict";
import { LiveLink, Marked } from "./paths";

interface Props {
  path: string;
  candidates: (Suggestion & { evidence: Evidence[] })[];
  actionFor?: (target: string) => ReactNode;
}

/** A path's candidates, each with the evidence for and against it. */
export function Candidates({ path, candidates, actionFor }: Props) {
  if (candidates.length === 0) return <p className="muted">No live page is like this path.</p>;
  return (
    <ol className="lines">
      {candidates.map((candidate, place) => {
        const { score, title, reason, evidence } = candidate;
        const target = locationOf(candidate);
        return (
          <li key={target} className="stack tight">
            <div className="row spread">
              <span className="grow">
                <Marked path={path} target={target} side="target" /> <span className="badge">{percent(score)}</span>{" "}
                <bdi className="muted">{title}</bdi> <LiveLink location={target} />
              </span>
              <span className="actions">{actionFor?.(target)}</span>
            </div>
            <details className="small" open={place === 0}>
              <summary className="muted">{reason}</summary>
              <ul className="evidence">
                {evidence.map(({ label, weight }) => (
                  <li key={label}>
                    {label}
                    <span className={`number ${weight < 0 ? "worse" : "better"}`}>
                      {weight < 0 ? "against" : "for"} {Math.abs(weight).toFixed(1)}
                    </span>
                  </li>
                ))}
              </ul>
            </details>
          </li>
        );
      })}
    </ol>
  );
}
