import { expect, test } from "vitest";
import { replay } from "~/engine/suggest/replay";
import { override, redirect, toPages, TOPICS } from "./support";

const pages = toPages(TOPICS.map((topic) => `/guides/${topic}`));
const at = (curve, threshold) => curve.find((point) => point.threshold === threshold);

test("says when there are too few decisions", () => {
  const rules = TOPICS.map((topic) => redirect(`/docs/${topic}`, `/guides/${topic}`));
  expect(replay({ pages })).toMatchObject({ decisions: 0, isEnough: false });
  expect(replay({ pages, rules: rules.slice(0, 19) })).toMatchObject({ decisions: 19, isEnough: false });
  expect(replay({ pages, rules })).toMatchObject({ decisions: TOPICS.length, isEnough: true });
});

test("compares the strategies on a moved folder", () => {
  const rules = TOPICS.map((topic) => redirect(`/documentation/v1/${topic}`, `/guides/${topic}`));
  const { curves } = replay({ pages, rules });
  expect(at(curves.learned, 0.9)).toMatchObject({ precision: 1, coverage: 1 });
  expect(at(curves["edit-distance"], 0.9)).toMatchObject({ precision: null, coverage: 0 });
});

test("no rule, approval or pin is evidence for itself", () => {
  const arbitrary = TOPICS.map((topic, n) => ({
    path: `/${(n + 9) ** 5}`,
    target: `/guides/${topic}`,
    outcome: "approved",
  }));
  const { curves, decisions } = replay({
    pages,
    decisions: arbitrary,
    rules: arbitrary.map(({ path, target }) => redirect(path, target)),
    overrides: arbitrary.map(({ path, target }) => override("pin", path, target)),
  });
  expect(decisions).toBe(TOPICS.length);
  expect(at(curves.learned, 0.1).coverage).toBe(0);
});

test("a pattern is no evidence for the paths that it settled", () => {
  const twins = [...pages, ...toPages(TOPICS.map((topic) => `/manual/${topic}`))];
  const decisions = [{ path: "/docs/zones", target: "/guides/zones", outcome: "approved" }];
  expect(replay({ pages: twins, decisions, rules: [redirect("/docs/*", "/guides/*")] })).toEqual(
    replay({ pages: twins, decisions }),
  );
});

test("a suggestion that was rejected, or for a path that is gone, counts as wrong", () => {
  const outcomes = ["approved", "approved", "rejected", "gone"];
  const decisions = TOPICS.map((topic, n) => {
    const outcome = outcomes[n % outcomes.length];
    return { path: `/guides/${topic}x`, target: outcome === "gone" ? null : `/guides/${topic}`, outcome };
  });
  expect(at(replay({ pages, decisions }).curves["edit-distance"], 0.5)).toMatchObject({ precision: 0.5, coverage: 1 });
});

test("replays a bounded sample of thousands of decisions", () => {
  const rules = Array.from({ length: 3000 }, (_, n) =>
    redirect(`/v${n}/${TOPICS[n % 24]}`, `/guides/${TOPICS[n % 24]}`),
  );
  expect(replay({ pages, rules })).toMatchObject({ decisions: 3000, replayed: 500 });
});
