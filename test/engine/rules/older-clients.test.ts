import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { checkTable } from "~client/check-table";
import { createMatcher } from "~client/matcher";
import { toServedTable } from "~/engine/rules/older-clients";
import { acceptedRules, answerLine, rulesOf, tableOf } from "../../formats/exports/support/answers";
import { randomNewRows, randomRequests, randomRows } from "../../formats/exports/support/random-tables";
import { root } from "../../support/shared";

const code = gunzipSync(readFileSync(join(root, "test/fixtures/releases/0.1.0.client.js.gz"))).toString("base64");
const { createResolver } = await import(/* @vite-ignore */ `data:text/javascript;base64,${code}`);

function firstClientOn(table) {
  const resolver = createResolver({ table: toServedTable(table) });
  resolver.close();
  return (url) => answerLine(resolver.resolve(url));
}

test("the first client keeps its rules, but for those that would answer in a new rule's place", () => {
  const table = tableOf(
    rulesOf([
      ["/plain", "/1"],
      ["/AboutUs", "/2", 301, { ignoreCase: true }],
      ["/shop/sale/{#id}", "/3/:id"],
      ["/shop/sale/1", "/4"],
      ["/shop/sale/*", "/5"],
      ["/shop/*", "/6"],
      ["/shop/hats/*", "/7"],
      ["/store?id=:id", "/8/:id"],
      ["/store?id=1", "/9"],
      ["/store", "/10"],
      ["/find", "/11", 301, { dropsQuery: true }],
    ]),
  );
  const ask = firstClientOn(table);
  expect(["/plain", "/AboutUs", "/shop/sale/1", "/shop/hats/x", "/store?id=1"].map(ask)).toEqual(
    [1, 2, 4, 7, 9].map((page) => `301 /${page}`),
  );
  for (const url of ["/aboutus", "/shop/sale/2", "/shop/sale/x", "/store?id=2", "/find?a"])
    expect(ask(url)).toBe("404");
});

test("the first client gives the right answer or none, and today's gets every rule", () => {
  let [answered, heldBack] = [0, 0];
  for (let seed = 1; seed <= 12; seed++) {
    const table = tableOf(acceptedRules([...randomRows(seed, 50), ...randomNewRows(seed + 100, seed * 3)]));
    expect(checkTable(JSON.parse(JSON.stringify(toServedTable(table))))).toEqual(table);
    const [ask, matcher] = [firstClientOn(table), createMatcher(table.rules)];
    for (const url of randomRequests(seed, table.rules, 300)) {
      const [answer, right] = [ask(url), answerLine(matcher.match(url))];
      if (answer !== "404") expect(answer, `seed ${seed}: ${url}`).toBe(right);
      answered += Number(answer !== "404");
      heldBack += Number(answer !== right);
    }
  }
  expect(Math.min(answered, heldBack)).toBeGreaterThan(500);
});

test("rules of the first kinds are served as they were, and mean the same to both", () => {
  const lookalikes = [
    [String.raw`/a/:id(\d+)`, "/b/:id?"],
    ["/c/{id}/<id>", "/d?"],
    ["/e?id=%3Aid&k={k}", "/f"],
  ];
  for (let seed = 1; seed <= 4; seed++) {
    const table = tableOf(acceptedRules([...lookalikes, ...randomRows(seed, 80)]));
    expect(toServedTable(table)).toEqual(table);
    const [ask, matcher] = [firstClientOn(table), createMatcher(table.rules)];
    for (const url of ["/a/1", "/c/{id}/<id>?x=1", "/e?id=1&k=2", ...randomRequests(seed, table.rules, 300)])
      expect(answerLine(matcher.match(url)), url).toBe(ask(url));
  }
});
