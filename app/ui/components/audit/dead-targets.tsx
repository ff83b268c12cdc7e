import { Link } from "@remix-run/react";
import { counted, percent } from "~/base/words";
import type { DeadTarget } from "~/steps/audit/dead-targets.server";
import { ChangeButton } from "../change-button";
import { useSite } from "../site-context";

/** One rule for the dead page mends every rule that leads to it, as a chain is published as one hop. */
export function MendTarget({
  dead: { path, suggestion, missId },
}: {
  dead: Pick<DeadTarget, "path" | "suggestion" | "missId">;
}) {
  const { base } = useSite();
  if (!suggestion)
    return <Link to={missId ? `${base}/queue/${missId}` : `${base}/rules/health`}>Choose another target</Link>;
  return (
    <ChangeButton request={{ intent: "approve", choices: [{ path, target: suggestion.target }] }}>
      Send on to {suggestion.target} ({percent(suggestion.score)})
    </ChangeButton>
  );
}

export function DeadTargets({
  shown,
  count,
}: {
  shown: (Omit<DeadTarget, "sources"> & { rules: number })[];
  count: number;
}) {
  const { base } = useSite();
  return (
    count > 0 && (
      <section className="stack tight" aria-label="Dead targets">
        {shown.map((dead) => (
          <p key={dead.path} className="notice bad">
            <span>
              {counted(dead.rules, "rule sends", "rules send")} visitors to <code>{dead.path}</code>, which is missing.
            </span>
            <MendTarget dead={dead} />
          </p>
        ))}
        {count > shown.length && (
          <Link to={`${base}/rules/health`}>See the rules for all {counted(count, "dead target")}</Link>
        )}
      </section>
    )
  );
}
