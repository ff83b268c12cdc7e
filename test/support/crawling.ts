import { onTestFinished } from "vitest";
import { startSite } from "./fake-site";
import { setUpSite } from "./traffic";

export async function siteForTest(pages) {
  const web = await startSite(pages);
  onTestFinished(web.close);
  return web;
}

/** A database, a site on loopback, and the commands that look at what a crawl of it stored. */
export async function setUpCrawl(pages, options = {}) {
  const made = await setUpSite(options);
  const web = await siteForTest(pages);
  const { cli } = made;
  return {
    ...made,
    web,
    crawl: (...flags) => cli.json("crawl", web.url, "--rate", "0", ...flags),
    live: () => cli.json("pages", "list"),
    queued: async () => (await cli.json("report")).map(({ path }) => path).sort(),
    exported: async (...flags) =>
      (await cli.run(["pages", "export", ...flags])).stdout
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
  };
}
