import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { missPath } from "~/engine/paths/request-path";
import { discoverPages } from "~/formats/pages/folders/discover.server";
import { readPageList } from "~/formats/pages/page-list";
import { readSitemapXml } from "~/formats/pages/sitemaps/xml";
import { read } from "../support/intake";
import { lacksSharedData, sharedFile } from "../support/shared";

const fileOf = (name: string) => sharedFile(`data/inputs/${name}`);
const cases = lacksSharedData ? [] : JSON.parse(readFileSync(fileOf("expected.json"), "utf8"));

test.skipIf(lacksSharedData).each(cases.filter(({ kind }) => kind === "log"))("$file: $why", async (expected) => {
  const reading = read(readFileSync(fileOf(expected.file)));
  if (expected.refused) return expect(reading).rejects.toThrow(new RegExp(expected.refused, "i"));
  const [misses, people] = [{}, {}];
  for (const { target, status, visitor, host, hits = 1 } of (await reading).sightings) {
    const path = missPath(target, []);
    expect([404, 410]).toContain(status);
    expect(["", "example.com"]).toContain(host);
    misses[path] = (misses[path] ?? 0) + hits;
    people[path] = (people[path] ?? 0) + (visitor === "person" ? hits : 0);
  }
  expect(misses).toEqual(expected.misses);
  if (expected.people) expect(people).toEqual(expected.people);
});

// An index that is served is a matter of fetching, and is tested with that.
const pageCases = cases.filter(({ kind, served }) => kind === "pages" && !served);

test.skipIf(lacksSharedData).each(pageCases)("$file: $why", async ({ file, pages }) => {
  const path = fileOf(file);
  const found = file.endsWith(".xml")
    ? readSitemapXml(readFileSync(path, "utf8"))
    : file.endsWith(".txt")
      ? readPageList(readFileSync(path))
      : await discoverPages(path);
  expect(found.pages.map((page) => missPath(page.path, [])).sort()).toEqual(pages);
});

test("what version 0.1 could read keeps its fingerprint and time, so a file imported again counts once", async () => {
  const recorded = JSON.parse(readFileSync(new URL("../fixtures/fingerprints-0.1.0.json", import.meta.url), "utf8"));
  expect(recorded.length).toBeGreaterThan(20);
  for (const [text, fingerprint, time] of recorded) {
    const [found] = (await read(text)).sightings;
    const known = [
      [found.fingerprint, found.time],
      [found.formerFingerprint, null],
    ];
    expect(known, text).toContainEqual([fingerprint, time]);
  }
});
