import { Link, useLocation } from "@remix-run/react";
import { Fragment, type ReactNode, useRef } from "react";
import { counted, formatNumber } from "~/base/words";
import { isHarmless } from "~/engine/clusters/stored-advice";
import type { ClusterSummary } from "~/steps/queue/cards.server";
import { ReferrerLink } from "../paths";
import { useSite } from "../site-context";
import { useQueryLink } from "../use-query";
import { batchOf, hasConfident, isTicked, restCount, restKey, type Ticks } from "./batch";
import { DecisionButtons } from "./decision-buttons";
import { hitsText, MissRow } from "./miss-row";
import { PatternOffer } from "./pattern-offer";
import { useDecisions } from "./use-decisions";

interface Props {
  cluster: ClusterSummary;
  hasKeys: boolean;
  isCurrent?: boolean;
  /** A card that is decided stays mounted, so that it comes back as it was if the decision fails. */
  isHidden?: boolean;
  ticks?: Ticks;
  onTick?: (key: string, isTicked: boolean) => void;
  onFocus?: () => void;
  /** The checkbox that selects it. */
  selector?: ReactNode;
}

function Referrers({ referrers }: Pick<ClusterSummary, "referrers">) {
  return (
    referrers.length > 0 && (
      <p className="muted small">
        Linked from{" "}
        {referrers.map(({ url, hits }, i) => (
          <Fragment key={url}>
            {i > 0 && ", "}
            <ReferrerLink url={url} /> ({formatNumber(hits)})
          </Fragment>
        ))}
      </p>
    )
  );
}

export function ClusterCard({ cluster, hasKeys, isCurrent, isHidden, ticks = {}, onTick, onFocus, selector }: Props) {
  const { base, canEdit, change } = useSite();
  const linkTo = useQueryLink();
  const card = useRef<HTMLElement>(null);
  const batch = batchOf([cluster], ticks, useLocation().search);
  const decisions = useDecisions(batch);
  const { key, misses, pathCount } = cluster;
  const pattern = misses.some(({ state }) => state === "open") ? cluster.pattern : undefined;
  const approvePattern =
    pattern && canEdit
      ? () => {
          const patterns = [{ source: pattern.source, target: pattern.target }];
          change({ intent: "approve", choices: [], patterns }, { decides: misses.map(({ path }) => path) });
        }
      : undefined;
  const isPatternPreferred = pattern && isHarmless(pattern) && batch.misses.length + batch.unseenCount === pathCount;
  const family = /^probe:(.*)/.exec(key)?.[1];
  const tick = canEdit && pathCount > 1 ? onTick : undefined;
  const rest = restCount(cluster);

  return (
    <article
      ref={card}
      className={`card cluster ${isCurrent ? "current" : ""} ${selector ? "selectable" : ""}`}
      aria-label={family ?? misses[0]?.path}
      hidden={isHidden}
      tabIndex={-1}
      onFocus={onFocus}
    >
      {selector}
      {family && <h2>{family}</h2>}
      {pattern && (
        <div className="notice">
          <PatternOffer pattern={pattern} />
          {approvePattern && (
            <button className={isHarmless(pattern) ? "primary" : ""} onClick={approvePattern}>
              {pattern.target === null ? "Mark the folder gone" : "Approve the pattern"}
            </button>
          )}
        </div>
      )}
      {misses.map((miss, place) => (
        <MissRow
          key={miss.id}
          miss={miss}
          isLead={place === 0}
          isChecked={isTicked(cluster, miss, ticks)}
          onCheck={tick && ((is) => tick(miss.path, is))}
        />
      ))}
      {pathCount > misses.length && (
        <p className="row small">
          {tick && rest > 0 && (
            <label className="check">
              <input
                type="checkbox"
                checked={ticks[restKey(cluster)] ?? true}
                onChange={(event) => tick(restKey(cluster), event.target.checked)}
              />
              And {formatNumber(rest)} more
              {hasConfident(cluster) && (rest === 1 ? " that is confident" : " that are confident")}
            </label>
          )}
          <Link to={`${base}/queue${linkTo({ cluster: key })}`}>
            Show all {counted(pathCount, "path")} ({hitsText(cluster)})
          </Link>
        </p>
      )}
      <Referrers referrers={cluster.referrers} />
      <DecisionButtons
        decisions={decisions}
        lead={batch.misses[0]}
        hasKeys={hasKeys}
        preferred={isPatternPreferred ? approvePattern : undefined}
        onPickerClosed={() => card.current?.focus()}
      />
    </article>
  );
}
