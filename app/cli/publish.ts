import type { Command } from "commander";
import { addCommand, CLI_ACTOR, type CommonOptions, printResult, warn, withSite } from "./command";

export function addPublishCommands(program: Command): void {
  addCommand(program, "publish", "Publish the rules as a new table").action((options: CommonOptions) =>
    withSite({ ...options, create: options.site === undefined }, async (db, site) => {
      const { publish } = await import("~/steps/publish/publish.server");
      const { summary, ...published } = await publish({ db, site, actor: CLI_ACTOR });
      printResult(options, published, () => `${summary}.`);
    }),
  );

  addCommand(program, "resolve <url-path>", "Show what the published table does with a path and query").action(
    (url: string, options: CommonOptions) =>
      withSite(options, async (db, site) => {
        const { latestTable } = await import("~/steps/publish/tables.server");
        const { describeResolution, resolveUrl } = await import("~/engine/rules/resolve");
        const { matcher, version } = await latestTable(db, site.id);
        if (version === 0) warn('Nothing is published yet. Run "pathmend publish".');
        const { status, location } = resolveUrl(matcher, url);
        printResult(options, { status, location }, describeResolution);
      }),
  );
}
