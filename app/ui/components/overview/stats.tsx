import { formatNumber } from "~/base/words";
import { type Counts, lostVisits } from "~/steps/insights/counts";
import { VISITOR_NAMES } from "../visitor-names";

function Change({ now, before, isMoreBetter }: { now: number; before: number; isMoreBetter: boolean }) {
  if (now === before) return <span className="muted small">no change</span>;
  const size = before === 0 ? "from 0" : `${formatNumber(Math.round((100 * Math.abs(now - before)) / before))}%`;
  return (
    <span className={`small ${now > before === isMoreBetter ? "better" : "worse"}`}>
      {now > before ? "↑" : "↓"} {size}
    </span>
  );
}

export function Stats({ total, before }: { total: Counts; before: Counts | null }) {
  const stats = [
    { name: "Lost visits", key: undefined, read: lostVisits },
    ...Object.entries({ ...VISITOR_NAMES, recovered: "Recovered by rules" }).map(([key, name]) => ({
      name,
      key,
      read: (counts: Counts) => counts[key as keyof Counts],
    })),
  ];
  return (
    <dl className="stats">
      {stats.map(({ name, key, read }) => (
        <div key={name}>
          <dt>
            {key && <span className={`swatch ${key}`} />}
            {name}
          </dt>
          <dd>
            <span className="value">{formatNumber(read(total))}</span>{" "}
            {before && <Change now={read(total)} before={read(before)} isMoreBetter={key === "recovered"} />}
          </dd>
        </div>
      ))}
    </dl>
  );
}
