import { describeTime } from "~/engine/rules/schedule";
import type { TimedRule } from "~/steps/rules/stored-rule";
import { useHydrated } from "../use-hydrated";

const WITH_ZONE = {
  year: "numeric",
  month: "short",
  day: "numeric",
  hour: "2-digit",
  minute: "2-digit",
  timeZoneName: "short",
} as const;

/** A moment in the reader's own time zone. */
export function Moment({ at }: { at: number }) {
  const text = useHydrated() ? new Date(at).toLocaleString("en-GB", WITH_ZONE) : describeTime(at);
  return <time dateTime={new Date(at).toISOString()}>{text}</time>;
}

/** What sets a rule apart from a plain one. */
export function RuleOptions({ rule: { ignoreCase, dropsQuery, from, until } }: { rule: TimedRule }) {
  const now = useHydrated() ? Date.now() : undefined;
  return (
    <>
      {ignoreCase && (
        <>
          {" "}
          <span className="badge">any case</span>
        </>
      )}
      {dropsQuery && (
        <>
          {" "}
          <span className="badge">drops the query</span>
        </>
      )}
      {from && (
        <>
          {" "}
          <span className="badge">
            {now && from > now ? "starts" : "from"} <Moment at={from} />
          </span>
        </>
      )}
      {until && (
        <>
          {" "}
          <span className="badge">
            {now && until <= now ? "ended" : "until"} <Moment at={until} />
          </span>
        </>
      )}
    </>
  );
}
