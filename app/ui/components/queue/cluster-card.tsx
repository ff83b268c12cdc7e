import { Link } from "@remix-run/react";
import { Fragment, useRef, useState } from "react";
import { counted, formatNumber } from "~/base/words";
import type { ClusterSummary, MissSummary } from "~/steps/queue/describe.server";
import { ReferrerLink } from "../paths";
import { useSite } from "../site-context";
import { useKeys } from "../use-keys";
import { useQueryLink } from "../use-query";
import { hitsText, MissRow } from "./miss-row";
import { PatternOffer } from "./pattern-offer";
import { TargetPicker } from "./target-picker";
import { useDecisions } from "./use-decisions";

interface Props {
  cluster: ClusterSummary;
  /** The keys act on the current cluster. */
  isCurrent: boolean;
  onFocus?: () => void;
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

export function ClusterCard({ cluster, isCurrent, onFocus }: Props) {
  const { base, canEdit, isChanging } = useSite();
  const linkTo = useQueryLink();
  const card = useRef<HTMLElement>(null);
  const [isPicking, setPicking] = useState(false);
  const [ticks, setTicks] = useState<Record<number, boolean>>({});

  // A sure path must not carry a doubtful one with it, so those start unticked.
  const hasConfident = cluster.misses.some(({ verdict }) => verdict === "confident");
  const isSingle = cluster.misses.length === 1;
  const isTicked = (miss: MissSummary): boolean =>
    isSingle || (ticks[miss.id] ?? (!hasConfident || miss.verdict === "confident"));
  const ticked = cluster.misses.filter(isTicked);
  const { approve, reject, redirectTo, markGone, ignore, stopIgnoring, fixCount, isConfident } = useDecisions(ticked);
  const pick = redirectTo && (() => setPicking(true));
  useKeys(isCurrent ? { a: approve ?? pick, e: pick, r: reject, g: markGone, i: ignore } : {});

  const button = (label: string, action: (() => void) | undefined, className = "plain") =>
    action && (
      <button className={className} aria-disabled={isChanging} onClick={action}>
        {label}
      </button>
    );
  const family = /^probe:(.*)/.exec(cluster.key)?.[1];
  const [lead = cluster.misses[0]] = ticked;

  function closePicker(): void {
    setPicking(false);
    card.current?.focus();
  }

  return (
    <article
      ref={card}
      className={`card cluster ${isCurrent ? "current" : ""}`}
      aria-label={family ?? cluster.misses[0]?.path}
      tabIndex={-1}
      onFocus={onFocus}
    >
      {family && <h2>{family}</h2>}
      {cluster.pattern && cluster.misses.some(({ state }) => state === "open") && (
        <PatternOffer pattern={cluster.pattern} />
      )}
      {cluster.misses.map((miss) => (
        <MissRow
          key={miss.id}
          miss={miss}
          isChecked={isTicked(miss)}
          onCheck={canEdit && !isSingle ? (is) => setTicks({ ...ticks, [miss.id]: is }) : undefined}
        />
      ))}
      {cluster.pathCount > cluster.misses.length && (
        <Link className="small" to={`${base}/queue${linkTo({ cluster: cluster.key })}`}>
          Show all {counted(cluster.pathCount, "path")} ({hitsText(cluster)})
        </Link>
      )}
      <Referrers referrers={cluster.referrers} />
      {isPicking && redirectTo && lead ? (
        <TargetPicker
          pathCount={ticked.length}
          path={lead.path}
          suggestions={lead.suggestions}
          onPick={redirectTo}
          onClose={closePicker}
        />
      ) : (
        <div className="actions">
          {button(fixCount > 1 ? `Approve ${fixCount}` : "Approve", approve, isConfident ? "primary" : "")}
          {button(approve ? "Other target" : "Choose a target", pick, approve ? "plain" : "")}
          {button("Wrong page", reject)}
          {button("Gone (410)", markGone)}
          {button("Ignore", ignore)}
          {button("Stop ignoring", stopIgnoring, "")}
        </div>
      )}
    </article>
  );
}
