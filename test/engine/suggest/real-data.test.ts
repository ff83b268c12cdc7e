import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { newInstance } from "../../support/instance";
import { lacksSharedData, root, sharedFile } from "../../support/shared";

describe.skipIf(lacksSharedData)("on the labelled sites (needs ../shared)", () => {
  let figures;
  beforeAll(() => {
    const command = [process.execPath, join(root, "bin/pathmend.js"), "suggest"];
    const args = [sharedFile("bin/score-suggestions.mjs"), sharedFile("data/sites"), "--json", "--", ...command];
    figures = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
  });

  // The shipped weights were trained on these cases, so this only shows that the command and the weights fit together.
  test.each(["traffic cold", "traffic warm", "moves cold", "moves warm"])("%s is far above chance", (row) => {
    expect(figures[row].top1).toBeGreaterThan(55);
    expect(figures[row].confidentPrecision).toBeGreaterThan(85);
  });
});

describe.skipIf(lacksSharedData)("on a real log, with pages learned from it (needs ../shared)", () => {
  const PUFFERS = ["/blog/geekery/jquery-i**terface-puffer.html", "/blog/geekery/jquery-interface-/pppuffer.html"];
  const JAR = "/files/logstash/logstash-1.3.2-monolithic.jar";
  const MENDS = [
    ["/geekery/find-that-lost-screen-session.html", "/blog/geekery/find-that-lost-screen-session.html"],
    ["/projects/xdotool%3E", "/projects/xdotool/"],
    ["/articles/dy", "/articles/dynamic-dns-with-dhcp/"],
    ...PUFFERS.map((path) => [path, "/blog/geekery/jquery-interface-puffer.html"]),
  ];
  let pathmend, queue;
  const queued = (path) => queue.find((miss) => miss.path === path);
  beforeAll(async () => {
    pathmend = newInstance();
    await pathmend.json("import", sharedFile("data/logs/semicomplete.log"));
    queue = await pathmend.json("report");
  });
  afterAll(() => pathmend.remove());

  test.each(MENDS)("%s is %s", (path, target) => expect(queued(path).suggestions[0].target).toBe(target));

  test("the two broken spellings of one post share a cluster", () => {
    expect(queued(PUFFERS[0]).cluster).toBe(queued(PUFFERS[1]).cluster);
  });

  test("another version of a file is far from confident", () => {
    expect(queued(JAR).suggestions[0]?.score ?? 0).toBeLessThanOrEqual(0.3);
  });

  test("suggest finds the same from the bare list of pages", async () => {
    const pages = pathmend.file("pages.txt", (await pathmend.json("pages", "list")).join("\n"));
    const { stdout } = await pathmend.run(
      ["suggest", "--pages", pages, "--json"],
      MENDS.map(([path]) => path).join("\n"),
    );
    const answers = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(answers.map(({ path, suggestions }) => [path, suggestions[0].target])).toEqual(MENDS);
  });
});
