import type { Command } from "commander";
import { formatNumber } from "~/base/words";
import { describeAudit } from "~/steps/audit/report";
import { addCommand, type CommonOptions, printResult, showProgress, warn, withSite } from "./command";
import { crawlRequestFor } from "./crawl";
import { type SiteOptions, withAccessOptions } from "./site-options";

function audit(url: string, options: CommonOptions & SiteOptions): Promise<void> {
  const address = crawlRequestFor(url, options);
  return withSite(options, async (db, site, env) => {
    const { auditSite } = await import("~/steps/audit/audit.server");
    const result = await auditSite(db, site, address, {
      reach: { allowPrivate: env.PATHMEND_ALLOW_PRIVATE },
      onProgress: (done, total) => showProgress(`Auditing: ${formatNumber(done)} of ${formatNumber(total)} rules`),
    });
    const { checked, unchecked, problems } = result;
    if (checked + unchecked === 0) warn('No rule is published yet. Run "pathmend publish".');
    else if (checked === 0)
      warn("pathmend: robots.txt lets Pathmend ask for none of the rules, so the audit cannot pass.");
    printResult(options, result, () =>
      [
        ...problems.map(({ source, problem, detail }) => `${problem}  ${source}\n    ${detail}`),
        describeAudit(result, problems.length),
      ].join("\n"),
    );
    if (problems.length > 0 || (checked === 0 && unchecked > 0)) process.exitCode = 1;
  });
}

export function addAuditCommands(program: Command): void {
  withAccessOptions(
    addCommand(program, "audit <url>", "Ask the live site whether it does what the published table says"),
  ).action(audit);
}
