import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createMatcher } from "~client/matcher";
import { escapeUrl } from "~client/path";
import { createResolver } from "~client/resolver";
import { exportTable } from "~/formats/exports";
import { readRuleFile } from "~/formats/redirects/read-rules.server";
import { lacksProgram, lacksSharedData, sharedFile } from "../../support/shared";
import { acceptedRules, answerLine, askerOf, differences, HOST, rulesOf, tableOf } from "./support/answers";
import { KNOWN_CASES, KNOWN_ROWS } from "./support/known-cases";
import { randomNewRows, randomRequests, randomRows } from "./support/random-tables";
import { SERVERS } from "./support/servers";

const SEEDS = Array.from({ length: Number(process.env.CONFORMANCE_SEEDS ?? 3) }, (_, index) => index + 1);

function askResolver(table) {
  const resolver = createResolver({ table });
  resolver.close();
  return (url) => answerLine(resolver.resolve(url));
}

const askServer = (server) => async (table) => {
  const { port } = await server.start(exportTable(server.format, table, { host: HOST }).body);
  return askerOf(port);
};

function casesFor(table, urls) {
  const matcher = createMatcher(table.rules);
  return urls.map((url) => [url, answerLine(matcher.match(url))]);
}

const SUBJECTS = [
  { name: "the resolver", start: askResolver, isMissing: false },
  ...SERVERS.map((server) => ({
    name: server.name,
    start: askServer(server),
    isMissing: lacksProgram(server.program),
  })),
];

test("the matcher gives the known answers", async () => {
  const matcher = createMatcher(tableOf(rulesOf(KNOWN_ROWS)).rules);
  expect(await differences((url) => answerLine(matcher.match(url)), KNOWN_CASES)).toEqual([]);
});

for (const { name, start, isMissing } of SUBJECTS) {
  describe.skipIf(isMissing)(name, () => {
    test("gives the known answers", async () => {
      expect(await differences(await start(tableOf(rulesOf(KNOWN_ROWS))), KNOWN_CASES)).toEqual([]);
    });

    test("gives them among many other rules", async () => {
      const filler = Array.from({ length: 400 }, (_, index) => [`/filler/${index}/${"語".repeat(index % 20)}`, "/new"]);
      const cases = [
        ...KNOWN_CASES,
        ...filler.map(([source]) => [escapeUrl(source), "301 /new"]),
        ["/FILLER/0", "404"],
      ];
      expect(await differences(await start(tableOf(rulesOf([...KNOWN_ROWS, ...filler]))), cases)).toEqual([]);
    });

    test("loads an empty table", async () => {
      expect(await (await start(tableOf([])))("/a")).toBe("404");
    });

    test("never makes another host of a backslash", async () => {
      const ask = await start(tableOf(rulesOf([["/old*", "/*"]])));
      for (const url of ["/old/\\evil.example", "/old\\evil.example"])
        expect(await ask(url)).toMatch(/^(404|301 \/%5Cevil.example)$/);
    });

    test.each(SEEDS)("agrees with the matcher on random table %i", async (seed) => {
      const table = tableOf(acceptedRules(randomRows(seed, seed % 3 === 0 ? 600 : 150)));
      const cases = casesFor(table, randomRequests(seed, table.rules, 500));
      expect(cases.filter(([, answer]) => answer !== "404").length).toBeGreaterThan(200);
      expect(await differences(await start(table), cases)).toEqual([]);
    });

    test.each(SEEDS)("agrees with it on random table %i with every kind of rule", async (seed) => {
      const table = tableOf(acceptedRules(randomNewRows(seed, 250)));
      const cases = casesFor(table, randomRequests(seed, table.rules, 500));
      expect(cases.filter(([, answer]) => answer !== "404").length).toBeGreaterThan(200);
      expect(await differences(await start(table), cases)).toEqual([]);
    });

    // Apache reads an .htaccess file again for each request, which is far too slow for so many.
    test.skipIf(lacksSharedData || name.includes(".htaccess"))("obeys all of gwern's rules", async () => {
      const { rules } = readRuleFile(readFileSync(sharedFile("data/sites/gwern/approved.csv")));
      const table = tableOf(acceptedRules(rules.map(({ source, target }) => [source, target])));
      const cases = casesFor(
        table,
        rules.map(({ source }) => escapeUrl(source)),
      );
      expect(cases.filter(([, answer]) => answer.startsWith("301 /"))).toHaveLength(3909);
      expect(await differences(await start(table), cases)).toEqual([]);
    });
  });
}

for (const server of SERVERS) {
  test.skipIf(lacksProgram(server.program)).each([3600, 0, undefined])(
    `${server.name} sends the cache time %s with permanent redirects alone`,
    async (cacheSeconds) => {
      const rules = rulesOf([301, 302, 307, 308].map((status) => [`/${status}`, "/new", status]));
      const table = {
        ...tableOf([
          ...rules,
          ...rulesOf([
            ["/p/*", "/new"],
            ["/gone", null, 410],
          ]),
        ]),
        cacheSeconds,
      };
      const { port } = await server.start(exportTable(server.format, table, { host: HOST }).body);
      for (const path of ["/301", "/302", "/307", "/308", "/p/a", "/gone", "/", "/other"]) {
        const { headers } = await fetch(`http://127.0.0.1:${port}${path}`, { redirect: "manual" });
        const isKept = cacheSeconds !== undefined && ["/301", "/308", "/p/a"].includes(path);
        expect(headers.get("cache-control"), path).toBe(isKept ? `max-age=${cacheSeconds}` : null);
      }
    },
  );
}
