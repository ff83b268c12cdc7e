import type { Rule } from "~client/table";
import { UserError } from "~/base/errors";
import { withoutHost } from "~/engine/paths/request-path";
import type { Page } from "~/engine/suggest/types";
import { readNamedFile } from "~/formats/files/named-file.server";
import { readSnapshot } from "~/formats/pages/snapshot.server";
import { warnOfEach } from "./command";

/** The pages of a snapshot, spelled as it spells them. */
export async function readPages(source: string, encoding?: string): Promise<Page[]> {
  const { pages, problems, warnings = [] } = await readSnapshot(source, { reach: { allowPrivate: [] }, encoding });
  warnOfEach([...problems, ...warnings], `${source}: `);
  const live = pages.filter(({ forwardsTo }) => forwardsTo === undefined);
  if (live.length === 0) throw new UserError("no_pages", `${source} lists no page.`);
  return live.map((page) => ({ ...page, path: withoutHost(page.path) }));
}

/** The rules of a file. They only teach, so their hosts are dropped rather than checked. */
export async function readRules(name: string, encoding?: string): Promise<Rule[]> {
  const { readRuleFile } = await import("~/formats/redirects/read-rules.server");
  const file = readRuleFile(await readNamedFile(name, encoding));
  warnOfEach(
    file.rejected.map(({ line, reason }) => `Line ${line}: ${reason}`),
    `${name}: `,
  );
  return file.rules
    .filter(({ isEnabled }) => isEnabled !== false)
    .map(({ source, target }) => ({
      source: withoutHost(source),
      target: target ? withoutHost(target) : null,
      status: target ? 301 : 410,
    }));
}
