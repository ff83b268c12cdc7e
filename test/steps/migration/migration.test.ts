import { expect, test } from "vitest";
import { launchMigration } from "~/steps/migration/launch.server";
import { discardMigration, draftOf, startMigration } from "~/steps/migration/plan.server";
import { migrationStatus } from "~/steps/migration/progress.server";
import { readSites } from "~/steps/migration/read-sites.server";
import { approve } from "~/steps/queue/review.server";
import { setUpCrawl } from "../../support/crawling";

async function setUpMigration() {
  const made = await setUpCrawl({});
  const { db, env, fresh, cli } = made;
  await made.addPages(["/", "/blog/tea", "/jobs", "/offer", "/raffle"]);
  await made.addTraffic(
    { path: "/blog/tea", status: 200, times: 3, at: Date.now() - 5000 },
    { path: "/", status: 200 },
  );
  await cli.json("rules", "add", "/older", "/blog/tea");
  await cli.json("publish");
  const file = { name: "new.txt", content: btoa("/\n/journal/tea\n/offer/") };
  await startMigration(db, env, await fresh(), { old: {}, new: { file } });
  await readSites(db, await fresh(), { allowPrivate: [] });
  const draft = await draftOf(db.read, made.site.id);
  const decide = async (choices) => approve({ db, site: await draftOf(db.read, made.site.id), actor: "ann" }, choices);
  return { ...made, draft, decide, shares: async () => (await migrationStatus(db, await fresh())).draft.shares };
}

const CHOICES = [
  { path: "/blog/tea", target: "/journal/tea" },
  { path: "/jobs", target: null },
];

test("a migration is reviewed in a queue of its own, and reaches the site only at launch", async () => {
  const { db, cli, draft, editing, fresh, decide, shares, live, queued } = await setUpMigration();
  expect(await shares()).toMatchObject({ kept: { pages: 2, visits: 1 }, undecided: { pages: 3, visits: 3 } });
  expect((await cli.json("report", "--site", draft.host))[0]).toMatchObject({
    path: "/blog/tea",
    hits: 3,
    suggestions: expect.arrayContaining([expect.objectContaining({ target: "/journal/tea" })]),
  });
  await decide(CHOICES);
  expect(await shares()).toMatchObject({
    redirected: { pages: 1, visits: 3 },
    gone: { pages: 1 },
    undecided: { pages: 1 },
  });
  await cli.json("publish");
  expect([await cli.json("resolve", "/blog/tea"), await queued(), await cli.json("sites", "list")]).toMatchObject([
    { status: 404 },
    [],
    [{ host: "example.com" }],
  ]);

  expect((await launchMigration(await editing())).summary).toMatch(/2 rules. Published version 2/);
  expect(await cli.json("resolve", "/older")).toEqual({ status: 301, location: "/journal/tea" });
  expect(await cli.json("resolve", "/jobs")).toMatchObject({ status: 410 });
  expect([await live(), await queued()]).toEqual([["/", "/journal/tea", "/offer", "/offer/"], ["/raffle"]]);
  expect([await migrationStatus(db, await fresh()), await db.read.site.count()]).toEqual([null, 1]);
});

test("reading the sites again keeps what was decided; a launch publishes nobody's drafts, and brings no deleted rule back", async () => {
  const { db, env, cli, editing, fresh, decide, shares } = await setUpMigration();
  await decide(CHOICES);
  await startMigration(db, env, await fresh());
  await expect(launchMigration(await editing())).rejects.toThrow(/ready to launch/);
  await readSites(db, await fresh(), { allowPrivate: [] });
  expect((await shares()).redirected.pages).toBe(1);

  await db.write((tx) => tx.rule.deleteMany({ where: { source: "/older", site: { draftOf: null } } }));
  await cli.json("rules", "add", "/draft", "/");
  expect((await launchMigration(await editing())).summary).toContain("review them all under Publish");
  expect((await cli.json("rules", "list")).map(({ source }) => source).sort()).toEqual([
    "/blog/tea",
    "/draft",
    "/jobs",
  ]);
  expect((await cli.json("resolve", "/draft")).status).toBe(404);
});

test("a launch that would make a loop changes nothing, and a discarded migration leaves nothing", async () => {
  const { db, cli, editing, fresh, decide, live } = await setUpMigration();
  await decide(CHOICES);
  await cli.json("rules", "add", "/journal/tea", "/blog/tea");
  await expect(launchMigration(await editing())).rejects.toThrow(/loop/);
  expect(await live()).toContain("/blog/tea");
  await discardMigration(db, await fresh());
  expect([await migrationStatus(db, await fresh()), await db.read.site.count()]).toEqual([null, 1]);
});
