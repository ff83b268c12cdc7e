import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { setUpNothing } from "../support/setup";
import { root } from "../support/shared";
import { answersOf, clientExportsOf, flagsOf } from "./tour";

const RELEASES = join(root, "test/fixtures/releases");
const versions = readdirSync(RELEASES).flatMap((name) => /^(.*)\.json$/.exec(name)?.[1] ?? []);

describe.each(versions)("a program written against release %s", (version) => {
  const record = JSON.parse(readFileSync(join(RELEASES, `${version}.json`), "utf8"));

  test("finds every command and flag", async () => {
    expect(await flagsOf(setUpNothing().pathmend)).toMatchObject(record.flags);
  });

  test("finds every export of the client package", () => {
    expect(clientExportsOf(root)).toMatchObject(record.client);
  });

  test("gets the same answers, and its own client still redirects and reports", async () => {
    const { pathmend } = setUpNothing();
    const { answers, url, token } = await answersOf(pathmend);
    expect(answers).toMatchObject(record.answers);

    const file = pathmend.file("client.mjs", gunzipSync(readFileSync(join(RELEASES, `${version}.client.js.gz`))));
    const client = (await import(file)).createPathmend({ server: url, site: "example.com", token });
    onTestFinished(client.close);
    await client.resolver.ready(20_000);
    expect(client.mend({ url: "/old/a?x=1" })).toMatchObject({ status: 301, location: "/new/a?x=1" });
    expect(client.mend({ url: "/from-the-old-client" })).toBeNull();
    await client.reporter.flush();
    expect(await pathmend.json("report")).toContainEqual(expect.objectContaining({ path: "/from-the-old-client" }));
  });
});
