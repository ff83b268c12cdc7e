import { Link } from "@remix-run/react";
import type { SignsOfLife } from "~/steps/intake/live/signs-of-life.server";
import { Card } from "../components/sections";
import { useSite } from "../components/site-context";
import { When } from "../components/time";

export function ProgressCard({ hasMiss, hasRuleHit, lastReceivedAt, byLog }: SignsOfLife & { byLog: boolean }) {
  const { base } = useSite();
  const then = byLog && (
    <>
      {" "}
      Then <Link to={`${base}/add`}>add the access log</Link>.
    </>
  );
  const checks = [
    { title: "A first miss", isSeen: hasMiss, how: "Open a page that your site does not have." },
    {
      title: "A first redirect",
      isSeen: hasRuleHit,
      how: (
        <>
          Give that path <Link to={`${base}/rules`}>a rule</Link>, <Link to={`${base}/publish`}>publish</Link>, and open
          it again.
        </>
      ),
    },
  ];
  return (
    <Card
      title="Is it working?"
      about={
        lastReceivedAt ? (
          <>
            Last heard from your site <When at={lastReceivedAt} />.
          </>
        ) : (
          "This updates by itself."
        )
      }
    >
      <ul className="lines" aria-live="polite">
        {checks.map(({ title, isSeen, how }) => (
          <li key={title} className="row spread">
            <div className="grow">
              {title}
              {!isSeen && (
                <p className="muted small">
                  {how}
                  {then}
                </p>
              )}
            </div>
            <span className={isSeen ? "badge good" : "badge"}>{isSeen ? "seen" : "waiting"}</span>
          </li>
        ))}
      </ul>
      {hasMiss && hasRuleHit && <p className="notice good">Your site reports its 404s and follows your rules.</p>}
    </Card>
  );
}
