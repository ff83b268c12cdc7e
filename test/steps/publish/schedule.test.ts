import { afterEach, expect, test, vi } from "vitest";
import { followSchedule } from "~/steps/publish/follow-schedule.server";
import { pendingChanges } from "~/steps/publish/pending.server";
import { publish, rollBack } from "~/steps/publish/publish.server";
import { latestTable } from "~/steps/publish/tables.server";
import { addRule } from "~/steps/rules/edit.server";
import { setUpSite } from "../../support/traffic";

const [START, END] = ["2100-11-27T09:00:00.000Z", "2100-11-30T00:00:00.000Z"];
const setClock = (time, offset = 0) => vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(time) + offset });
afterEach(() => vi.useRealTimers());

test("the table follows a published rule's start and end, and leaves drafts out", async () => {
  const { db, cli, fresh } = await setUpSite();
  const answers = async () => {
    const found = [];
    for (const path of ["/sale", "/promo", "/draft"]) found.push((await cli.json("resolve", path)).location);
    return found;
  };
  await cli.json("rules", "add", "/promo", "/sale");
  await cli.json("publish");
  const added = await cli.json(
    "rules",
    "add",
    "/sale",
    "/friday",
    "--status",
    "302",
    "--from",
    START,
    "--until",
    "2100-11-30",
  );
  expect(added).toEqual({ source: "/sale", target: "/friday", status: 302, from: START, until: END });
  expect((await pendingChanges(db, await fresh())).differences).toMatchObject([{ source: "/sale" }]);
  expect((await cli.run(["publish"])).stdout).toContain("version 2 with 1 rule, and 1 to start later");
  await cli.json("rules", "add", "/draft", "/new");
  await cli.json("rules", "add", "/sale", "/unpublished-edit", "--from", START);

  setClock(START, -1);
  expect(await answers()).toEqual([null, "/sale", null]);
  setClock(START);
  expect(await answers()).toEqual(["/friday", "/friday", null]);
  setClock(END);
  expect(await answers()).toEqual([null, "/sale", null]);
  expect((await latestTable(db, (await fresh()).id)).version).toBe(4);
  expect((await pendingChanges(db, await fresh())).differences.map(({ source }) => source)).toContain("/draft");
});

test("a running server follows the schedule by itself", async () => {
  const { db, site, pathmend, editing } = await setUpSite();
  await addRule(await editing(), { source: "/sale", target: "/friday", status: 302, from: Date.now() + 1500 });
  expect(await publish(await editing())).toMatchObject({ version: 1 });
  await pathmend.serve();
  const sources = async () => (await latestTable(db, site.id)).table.rules.map(({ source }) => source);
  await expect.poll(sources, { timeout: 20_000 }).toEqual(["/sale"]);
});

test("a rollback brings back no rule that has ended, and a missed campaign makes no version", async () => {
  const { db, site, editing } = await setUpSite();
  await addRule(await editing(), { source: "/sale", target: "/friday", until: START });
  await publish(await editing());
  setClock(START);
  await followSchedule(db, site);
  expect(await rollBack(await editing(), 1)).toMatchObject({ version: 3, rules: 0 });

  await addRule(await editing(), { source: "/sale", target: "/monday", from: Date.now() + 1, until: END });
  await publish(await editing());
  setClock(END);
  await followSchedule(db, site);
  expect(await publish(await editing())).toMatchObject({ version: 4, isNew: false });
});

test("rules that never hold together make no loop, and one that an end would uncover is refused", async () => {
  const { editing, cli } = await setUpSite();
  await addRule(await editing(), { source: "/a", target: "/b", status: 302, until: START });
  await addRule(await editing(), { source: "/b", target: "/a", status: 302, from: START });
  await publish(await editing());
  await addRule(await editing(), { source: "/y/1", status: 410, until: END });
  await addRule(await editing(), { source: "/y/*", target: "/x/*" });
  await addRule(await editing(), { source: "/x/1", target: "/y/1" });
  await expect(publish(await editing())).rejects.toThrow("It would begin at 2100-11-30 00:00 UTC");
  expect((await cli.run(["rules", "add", "/c", "/d", "--until", END])).stderr).toContain("A 302 ends on time");
});
