import { Link } from "@remix-run/react";
import { counted, formatNumber, percent } from "~/base/words";
import { FINDING_NAMES } from "~/engine/paths/finding";
import type { Suggestion } from "~/engine/suggest/types";
import type { MissSummary } from "~/steps/queue/describe.server";
import { Arrow, Marked, VerdictBadge } from "../paths";
import { useSite } from "../site-context";

/** Below this, the best guess is shown for what it is, and cannot be approved with one key. */
const WORTH_OFFERING = 0.2;

const STATE_NAMES = { ruled: "has a rule", ignored: "ignored", live: "live again" };

export const offered = ({ suggestions: [best] }: MissSummary): Suggestion | undefined =>
  best && best.score >= WORTH_OFFERING ? best : undefined;

export const hitsText = ({ hits, people }: { hits: number; people: number }): string =>
  hits === 0
    ? "no hits yet"
    : `${counted(hits, "hit")}${people === hits ? "" : people === 0 ? `, ${hits === 1 ? "a bot" : "all bots"}` : `, ${formatNumber(people)} by people`}`;

function Advice({ miss }: { miss: MissSummary }) {
  const [nearest, second] = miss.suggestions;
  const best = offered(miss);
  if (!miss.isRanked) return <p className="muted small">Looking for the page that was meant…</p>;
  if (!best)
    return (
      <p className="muted small">
        No live page is a likely match.
        {nearest && (
          <>
            {" "}
            The nearest is <code>{nearest.target}</code> ({percent(nearest.score)}).
          </>
        )}
      </p>
    );
  return (
    <>
      <p>
        <Arrow />
        <Marked path={miss.path} target={best.target} side="target" />
      </p>
      <p className="muted small">{best.reason}</p>
      {miss.verdict === "ambiguous" && second && (
        <p>
          <span className="muted">or </span>
          <Marked path={miss.path} target={second.target} side="target" />{" "}
          <span className="muted small">{percent(second.score)}</span>
        </p>
      )}
    </>
  );
}

export function MissRow({
  miss,
  isChecked,
  onCheck,
}: {
  miss: MissSummary;
  isChecked?: boolean;
  onCheck?: (isChecked: boolean) => void;
}) {
  const { base } = useSite();
  const isAdvised = miss.state === "open" && miss.kind !== "probe";
  const best = isAdvised ? offered(miss) : undefined;
  return (
    <div className="miss">
      {onCheck && (
        <input
          type="checkbox"
          aria-label={`Include ${miss.path}`}
          checked={isChecked}
          onChange={(event) => onCheck(event.target.checked)}
        />
      )}
      <div className="paths">
        <p>
          <Link className="quiet" to={`${base}/queue/${miss.id}`}>
            <Marked path={miss.path} target={best?.target} side="path" />
          </Link>{" "}
          {miss.kind !== "page" && <span className="badge">{miss.kind}</span>}
        </p>
        {(miss.finding ?? miss.formerTitle) && (
          <p className="muted small">
            {miss.finding && `Known as ${FINDING_NAMES[miss.finding]}. `}
            {miss.formerTitle && `It was titled “${miss.formerTitle}”. `}
            {miss.linkedFrom.length > 0 &&
              `Linked from ${miss.linkedFrom.slice(0, 3).join(", ")}${miss.linkedFrom.length > 3 ? " and more" : ""}.`}
          </p>
        )}
        {isAdvised && <Advice miss={miss} />}
      </div>
      <div className="figures">
        <span className="number small">{hitsText(miss)}</span>
        {miss.state !== "open" && <span className="badge">{STATE_NAMES[miss.state]}</span>}
        {best && <VerdictBadge verdict={miss.verdict} score={best.score} />}
      </div>
    </div>
  );
}
