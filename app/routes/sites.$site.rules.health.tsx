import type { LoaderFunctionArgs } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { counted, formatNumber } from "~/base/words";
import { deadTargetsBySource } from "~/steps/audit/dead-targets.server";
import { type Problem, ruleHealth } from "~/steps/audit/health.server";
import { RuleTable } from "~/ui/components/rules/rule-table";
import { RuleTabs } from "~/ui/components/rules/rule-tabs";
import { Card, PageHeader } from "~/ui/components/sections";
import { requireRole } from "~/ui/requests/guards.server";
import { titled } from "~/ui/requests/title";

export const meta = titled("Rule health");
export { ErrorView as ErrorBoundary } from "~/ui/components/error-view";

const RULES_SHOWN = 50;

const CHECKS: [Problem, title: string, about: string][] = [
  [
    "not-obeyed",
    "Published, but still giving 404s",
    "Your site is not obeying the table. Check that its resolver polls, or that its export was reloaded.",
  ],
  ["dead-target", "Dead targets", "These send visitors to a page that is no longer there. Pick another target."],
  ["hides-page", "Hidden live pages", "A web server applies these before it looks for the page."],
  [
    "unused",
    "Unused rules",
    "Published, with no hit for 30 days. Hits are known only from logs, the middleware and the script.",
  ],
];

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const health = await ruleHealth(db, site);
  const dead = await deadTargetsBySource(db, site);
  return CHECKS.map(([problem, title, about]) => {
    const rules = health[problem]
      .slice(0, RULES_SHOWN)
      .map(({ rule, detail }) => ({ ...rule, detail, dead: dead.get(rule.source) }));
    return { title, about, rules, count: health[problem].length };
  });
}

export default function RuleHealth() {
  return (
    <>
      <PageHeader title="Rules" about="The rules that need attention." />
      <RuleTabs current="health" />
      {useLoaderData<typeof loader>().map(({ title, about, rules, count }) => (
        <Card
          key={title}
          title={title}
          about={count > 0 && about}
          tools={<span className={`badge ${count ? "warn" : "good"}`}>{count ? counted(count, "rule") : "none"}</span>}
        >
          {count > 0 && <RuleTable rules={rules} />}
          {count > rules.length && <p className="muted">And {formatNumber(count - rules.length)} more.</p>}
        </Card>
      ))}
    </>
  );
}
