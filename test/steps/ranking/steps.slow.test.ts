import { expect, test } from "vitest";
import { parseSuggestions } from "~/engine/clusters/stored-advice";
import { createSuggester } from "~/engine/suggest/suggester";
import { approve, reject } from "~/steps/queue/review.server";
import { editorInput } from "~/steps/ranking/inputs.server";
import { needsRanking, rankSite } from "~/steps/ranking/rank-site.server";
import { distanceBetween, SCORE_TOLERANCE } from "~/steps/ranking/rerank.server";
import { RANKED_WHOLE } from "~/steps/ranking/state.server";
import { addRule } from "~/steps/rules/edit.server";
import { addOverride } from "~/steps/rules/overrides.server";
import { undoChange } from "~/steps/rules/undo.server";
import { Random } from "../../../scripts/train/random";
import { setUpSite } from "../../support/traffic";

/** Of the open misses, this share may be further than the tolerance from a full ranking. */
const MOST_OFF = 0.03;

async function setUpLargeSite() {
  const made = await setUpSite();
  const random = new Random(5);
  const word = () => Array.from({ length: random.between(4, 8) }, () => random.pick("abcdefghiklmnoprstu")).join("");
  const namesOf = (length) => Array.from({ length }, () => `${word()}-${word()}`);
  const [posts, manuals] = [namesOf(RANKED_WHOLE + 200), namesOf(150)];
  // Each manual has two pages of its name, so only a decision can tell which one was meant.
  await made.addPages([
    ...posts.map((name, i) => `/${["news", "blog", "shop"][i % 3]}/${name}`),
    ...manuals.flatMap((name) => [`/cloud/${name}`, `/server/${name}`]),
  ]);
  await made.addTraffic(
    ...posts.map((name, i) => `/${["news", "blog", "shop"][i % 3]}/${name.slice(0, 2)}x${name.slice(3)}`),
    ...manuals.map((name) => `/docs/${name}`),
  );
  const rank = () => rankSite(made.db, made.site.id);
  await rank();

  async function compared() {
    const open = new Set(
      (await made.db.read.queueEntry.findMany({ where: { state: "open" } })).map(({ missId }) => missId),
    );
    const misses = (await made.db.read.miss.findMany()).filter(({ id }) => open.has(id));
    const full = createSuggester({
      ...(await editorInput(made.db, await made.fresh())),
      openMisses: misses.map(({ path }) => path),
    });
    return misses.map(({ path, suggestions }) => {
      const [stored, wanted] = [parseSuggestions(suggestions), full.suggest(path).suggestions];
      return { path, stored, distance: distanceBetween(stored, wanted) };
    });
  }
  return { ...made, posts, manuals, rank, compared };
}

test("ranking in steps ends where a full ranking does, within the tolerance", async () => {
  const { db, fresh, editing, posts, manuals, rank, compared } = await setUpLargeSite();
  const manual = (i) => ({ path: `/docs/${manuals[i]}`, target: `/server/${manuals[i]}` });
  const before = await compared();
  let undoId;
  const changes = [
    async () => approve(await editing(), [{ path: before[0].path, target: before[0].stored[0].target }]),
    async () => approve(await editing(), [manual(0)]),
    async () => approve(await editing(), [1, 2, 3, 4, 5].map(manual)),
    async () => reject(await editing(), [manual(6)]),
    async () =>
      addOverride(await editing(), { type: "ban", source: "/news/*", target: `/news/${posts[3]}`, threshold: null }),
    async () => ({ undoId } = await addRule(await editing(), { source: "/docs/*", target: "/server/*" })),
    async () => undoChange(await editing(), undoId),
  ];
  for (const [step, change] of changes.entries()) {
    await change();
    await rank();
    expect(await needsRanking(db, await fresh())).toBe(false);
    const misses = await compared();
    const off = misses.filter(({ distance }) => distance > SCORE_TOLERANCE);
    expect(off.length / misses.length, `after change ${step}`).toBeLessThanOrEqual(MOST_OFF);
  }

  const after = await compared();
  const storedFor = (misses, { path }) => misses.find((miss) => miss.path === path).stored;
  expect(storedFor(before, manual(100))[0].score).toBeLessThan(0.6);
  expect(storedFor(after, manual(100))[0]).toMatchObject({
    target: manual(100).target,
    score: expect.toSatisfy((score) => score > 0.7),
  });
  expect(storedFor(after, manual(6)).map(({ target }) => target)).not.toContain(manual(6).target);
  expect(
    after.flatMap(({ path, stored }) => (path.startsWith("/news/") ? stored : [])).map(({ target }) => target),
  ).not.toContain(`/news/${posts[3]}`);
});

test("an approval that teaches little leaves most misses as they were, and new pages reach them all", async () => {
  const { editing, addPages, rank, compared, db } = await setUpLargeSite();
  const [first] = await compared();
  await db.write((tx) =>
    tx.miss.updateMany({ data: { suggestions: "[]" }, where: { path: { startsWith: "/docs/" } } }),
  );
  await addPages(["/one-more"], "another list");
  await rank();
  expect((await compared()).filter(({ distance }) => distance > 0)).toEqual([]);

  const before = await db.read.miss.findMany({ orderBy: { id: "asc" } });
  await approve(await editing(), [{ path: first.path, target: first.stored[0].target }]);
  await rank();
  const after = await db.read.miss.findMany({ orderBy: { id: "asc" } });
  expect(after.filter(({ suggestions }, i) => suggestions !== before[i].suggestions).length).toBeLessThan(
    before.length / 2,
  );
});
