import type { Db } from "~/base/db/db";
import { counted } from "~/base/words";
import { hostsOf } from "~/engine/paths/hosts";
import { findLoops } from "~/engine/rules/loops";
import { changeTimes, isInForce } from "~/engine/rules/schedule";
import { changeSite } from "~/steps/rules/change.server";
import type { Site } from "~/steps/sites/site";
import { diffRules } from "./diff";
import { draftOf } from "./draft";
import { latestVersion, storeVersion } from "./versions.server";

/** Makes the table that is due from the rules as they were last published. Drafts play no part. */
export async function followSchedule(db: Db, site: Site, now = Date.now()): Promise<void> {
  await changeSite({ db, site, actor: "schedule" }, async (change) => {
    const due = { siteId: site.id, nextChangeAt: { lte: now } };
    // Another process may have got here first.
    const latest =
      (await change.tx.publishedTable.count({ where: due })) > 0 && (await latestVersion(change.tx, site.id));
    if (!latest) return undefined;
    const inForce = latest.written.filter((rule) => isInForce(rule, now));
    const loops = findLoops([], inForce, hostsOf(site));
    const { rules } = draftOf(
      site,
      inForce.filter((rule) => !loops.has(rule)),
      now,
    );
    const changes = diffRules(latest.rules, rules).length;
    if (changes === 0) {
      const data = { nextChangeAt: changeTimes(latest.written, now)[0] ?? null };
      await change.tx.publishedTable.updateMany({ where: due, data });
      return undefined;
    }
    const version = await storeVersion(change, latest, { ...latest, rules }, now);
    const [loop] = loops.values();
    const leftOut = loop ? `. Left out ${counted(loops.size, "rule")}. ${loop}` : "";
    return `Published version ${version}, as rules started or ended: ${counted(changes, "change")}${leftOut}`;
  });
}
