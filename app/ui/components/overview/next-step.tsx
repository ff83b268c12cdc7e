import { Link } from "@remix-run/react";
import { counted, percent } from "~/base/words";
import { type Counts, lostVisits } from "~/steps/insights/counts";
import type { NextStepFacts } from "~/steps/insights/next-step.server";

type Step = [text: string, button?: string, page?: string];

function stepFor(
  { isRanking, hasPages, confident, unpublished, isTableUnused, openClusters, isCut }: NextStepFacts,
  lost: number,
): Step {
  if (!hasPages && openClusters > 0)
    return ["Pathmend does not know your live pages yet, so it has nothing to suggest.", "Add your pages", "pages"];
  const atLeast = isCut ? "At least " : "";
  if (confident.count > 0) {
    const fixes = counted(confident.count, "confident fix covers", "confident fixes cover");
    return [
      `${atLeast}${fixes} ${percent(confident.hits / lost)} of lost visits.`,
      confident.count === 1 ? "Review it" : "Review them",
      "queue/confident",
    ];
  }
  if (unpublished > 0)
    return [
      `${counted(unpublished, "change is", "changes are")} waiting to be published.`,
      "Review and publish",
      "publish",
    ];
  if (isRanking) return ["Looking for the pages that were meant…"];
  if (isTableUnused)
    return ["Your rules are published, but no site has been seen using them yet.", "Connect your site", "install"];
  if (openClusters > 0)
    return [
      `${atLeast}${counted(openClusters, "cluster needs", "clusters need")} your judgement.`,
      "Open the queue",
      "queue",
    ];
  return ["Nothing is waiting for you in these dates."];
}

export function NextStep({
  facts,
  totals,
  linkTo,
}: {
  facts: NextStepFacts;
  totals: Counts;
  linkTo: (page: string) => string;
}) {
  const [text, button, page] = stepFor(facts, lostVisits(totals));
  return (
    <p className="notice lead">
      {text}{" "}
      {page && (
        <Link className="button primary" to={linkTo(page)}>
          {button}
        </Link>
      )}
    </p>
  );
}
