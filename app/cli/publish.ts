import type { Command } from "commander";
import { addCommand, CLI_ACTOR, type CommonOptions, printResult, warn, warnOfEach, withSite } from "./command";

export function addPublishCommands(program: Command): void {
  addCommand(program, "publish", "Publish the rules as a new table").action((options: CommonOptions) =>
    withSite({ ...options, create: options.site === undefined }, async (db, site, env) => {
      const { publish } = await import("~/steps/publish/publish.server");
      const { deliverWebhooks } = await import("~/steps/publish/webhook.server");
      const { summary, isNew, ...published } = await publish({ db, site, actor: CLI_ACTOR });
      if (options.json && !isNew) warn(`${summary}.`);
      printResult(options, published, () => `${summary}.`);
      const { deadTargets, describeDeadTarget } = await import("~/steps/audit/dead-targets.server");
      warnOfEach((await deadTargets(db, site)).map(describeDeadTarget), "warning: ");
      // No server may be running to make the call.
      for (const problem of await deliverWebhooks(db, env.PATHMEND_ALLOW_PRIVATE, { siteId: site.id }))
        warn(`warning: the webhook failed: ${problem} A running server tries it again.`);
    }),
  );

  addCommand(program, "resolve <url-path>", "Show what the published table does with a path and query").action(
    (url: string, options: CommonOptions) =>
      withSite(options, async (db, site) => {
        const { currentTable } = await import("~/steps/publish/schedule.server");
        const { describeResolution, resolveUrl } = await import("~/engine/rules/resolve");
        const { matcher, version } = await currentTable(db, site);
        if (version === 0) warn('Nothing is published yet. Run "pathmend publish".');
        const { status, location } = resolveUrl(matcher, url);
        printResult(options, { status, location }, describeResolution);
      }),
  );
}
