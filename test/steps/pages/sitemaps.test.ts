import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DAY_MS } from "~/base/days";
import { mayReach } from "~/base/network/addresses";
import { download } from "~/base/network/guarded-request.server";
import { readPageList } from "~/formats/pages/page-list";
import { readSitemapXml } from "~/formats/pages/sitemaps/xml";
import { pageJobs } from "~/server/jobs/pages.server";
import { livePaths } from "~/steps/pages/pages.server";
import { addPagesFromUrl, listSources, removeSource } from "~/steps/pages/sources.server";
import { updateSettings } from "~/steps/sites/update.server";
import { setUpSite } from "../../support/traffic";
import { serveRoutes } from "../../support/web";

const LOOPBACK = { allowPrivate: ["127.0.0.1"] };
const urlset = (...paths) =>
  `<?xml version="1.0"?><urlset>${paths.map((path) => `<url><loc>https://example.com${path}</loc></url>`).join("")}</urlset>`;
const index = (...urls) =>
  `<sitemapindex>${urls.map((url) => `<sitemap><loc>${url}</loc></sitemap>`).join("")}</sitemapindex>`;

async function setUpPages(routes = {}) {
  const made = await setUpSite();
  const web = await serveRoutes(routes);
  return {
    ...made,
    web,
    live: () => livePaths(made.db.read, made.site.id),
    add: (path) => addPagesFromUrl(made.db, made.site, web.url + path, LOOPBACK),
  };
}

test("a sitemap's CDATA, prefixes and bare ampersands are read, and its images are not pages", () => {
  const xml = `\n<s:urlset xmlns:s="x"><s:url><s:loc> <![CDATA[https://e.com/a?b&c]]> </s:loc><image:image><image:loc>https://e.com/i.png</image:loc></image:image></s:url>
    <s:url><s:loc>https://e.com/d?e&f&amp;g</s:loc></s:url></s:urlset>`;
  expect(readSitemapXml(xml).urls).toEqual(["https://e.com/a?b&c", "https://e.com/d?e&f&g"]);
  expect(() => readSitemapXml(urlset("/a", "/b").slice(0, -20))).toThrow(/damaged/);
  expect(() => readSitemapXml("<!DOCTYPE html><html>")).toThrow(/web page/);
  expect(() => readSitemapXml(`<urlset>${"<a>".repeat(100_000)}`)).toThrow(/nest more than/);
});

test("any escaped URL comes out of a sitemap as it went in", () => {
  const escape = (text) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const paths = fc.array(fc.stringMatching(/^\/[a-zå&<>;#%\]]{0,12}$/), { minLength: 1 });
  fc.assert(
    fc.property(
      paths,
      (all) =>
        void expect(readSitemapXml(urlset(...all.map(escape))).urls).toEqual(
          all.map((path) => `https://example.com${path}`),
        ),
    ),
    { seed: 1 },
  );
});

test.each([
  ["one a line", "/a,b\n\n# a comment\n/c\n"],
  ["a title and a header", "Our pages\nURL\n/a,b\n/c\n"],
  ["a crawler's export", 'Address;Status Code\n/a,b;200\n/gone;404\n"/c";200\n'],
  ["commas in every path", "/a,b\n/c,d\n", ["/a,b", "/c,d"]],
])("a list of pages with %s", (_name, text, paths = ["/a,b", "/c"]) => {
  expect(readPageList(text)).toMatchObject({ pages: paths.map((path) => ({ path })), problems: [] });
});

test("sitemaps are found through robots.txt; gzip is known by its bytes; a bad child is named and the rest are read", async () => {
  const routes = {
    "/one": gzipSync(urlset("/a", "/t%C3%A5rta")),
    "/two": "https://example.com/b\nhttps://elsewhere.example/c\n",
    "/bad": gzipSync(urlset("/z")).subarray(0, 30),
  };
  const { web, add, live } = await setUpPages(routes);
  routes["/robots.txt"] = `User-agent: *\r\nSITEMAP: ${web.url}/index\r\n`;
  routes["/index"] = index(...["/one", "/bad", "/two", "/index"].map((path) => web.url + path));
  const { added, problems } = await add("/");
  expect([added, await live()]).toEqual([3, ["/a", "/b", "/tårta"]]);
  expect(problems).toEqual([
    expect.stringMatching(/\/bad: The gzip file is damaged/),
    expect.stringContaining("elsewhere.example"),
  ]);
});

test("a failed, empty or partial fetch never empties the list; a whole one drops what left", async () => {
  const routes = { "/s": urlset("/a", "/b") };
  const { db, site, web, add, live } = await setUpPages(routes);
  await add("/s");
  for (const body of [
    undefined,
    "",
    urlset(),
    "<html>Maintenance</html>",
    "Service unavailable",
    index(`${web.url}/missing`),
  ]) {
    routes["/s"] = body;
    await expect(add("/s")).rejects.toMatchObject({ name: "UserError" });
    expect(await live()).toEqual(["/a", "/b"]);
  }
  expect((await listSources(db, site))[0].problem).toContain("answered 404");
  Object.assign(routes, { "/s": index(`${web.url}/missing`, `${web.url}/part`), "/part": urlset("/a") });
  await add("/s");
  expect(await live()).toEqual(["/a", "/b"]);
  routes["/s"] = urlset("/a");
  expect(await add("/s")).toMatchObject({ added: 0, removed: 1 });
  expect(await live()).toEqual(["/a"]);
});

test("a sitemap that the operator named is refreshed on schedule", async () => {
  const routes = { "/s.xml": urlset("/a") };
  const { db, env, cli, web, live } = await setUpPages(routes);
  expect(await cli.json("pages", "add", `${web.url}/s.xml`)).toMatchObject({ added: 1 });
  routes["/s.xml"] = urlset("/b");
  await pageJobs[0].run({ db, env, onShutdown() {} });
  expect(await live()).toEqual(["/a"]);
  await db.write((tx) => tx.pageSource.updateMany({ data: { checkedAt: new Date(Date.now() - DAY_MS) } }));
  await pageJobs[0].run({ db, env, onShutdown() {} });
  expect(await cli.json("pages", "list")).toEqual(["/b"]);
});

test("a page is live by its latest evidence", async () => {
  const { db, site, addPages, addTraffic, live } = await setUpPages();
  const daysAgo = (days) => Date.now() - days * DAY_MS;
  await addTraffic({ path: "/logged", status: 200, at: daysAgo(5) }, { path: "/left", status: 200, at: daysAgo(5) });
  await addPages(["/listed", "/left", "/other"]);
  await addPages(["/listed", "/other"]);
  await addTraffic({ path: "/listed", at: daysAgo(4) }, { path: "/logged", at: daysAgo(4) });
  expect(await live()).toEqual(["/other"]);
  await addTraffic({ path: "/listed", status: 200, at: daysAgo(3) }, { path: "/logged", status: 200, at: daysAgo(6) });
  expect(await live()).toEqual(["/listed", "/other"]);
  await removeSource(db, site, (await listSources(db, site))[0].id);
  expect(await live()).toEqual(["/listed"]);
});

test("only public addresses, and the private ones that are allowed, may be reached", () => {
  for (const address of [
    "127.0.0.1",
    "10.1.2.3",
    "192.168.0.1",
    "169.254.1.1",
    "100.64.0.1",
    "0.0.0.0",
    "::1",
    "::",
    "fd00::1",
    "fe80::1",
    "::ffff:10.0.0.1",
    "64:ff9b::a00:1",
    "::a00:1",
  ]) {
    expect([address, mayReach("host.test", address, [])]).toEqual([address, false]);
  }
  expect(mayReach("host.test", "93.184.215.14", [])).toBe(true);
  expect(
    ["host.test", "10.0.0.0/8", "10.1.2.3", "10.2.0.0/16", "fd00::/8"].map((entry) =>
      mayReach("host.test", "10.1.2.3", [entry]),
    ),
  ).toEqual([true, true, true, false, false]);
});

test("a fetch checks every hop, connects to the address that it checked, and keeps to its limits", async () => {
  const redirect = (location) => (_request, response) => response.writeHead(302, { location }).end();
  const routes = {
    "/ok": "fine",
    "/secret": "secret",
    "/loop": redirect("/loop"),
    "/slow": (_request, response) => response.write("…"),
    "/file": redirect("file:///x"),
  };
  const { url, port, requests } = await serveRoutes(routes);
  routes["/hop"] = redirect(`http://inner.test:${port}/secret`);
  routes["/bomb"] = (_request, response) =>
    response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(Buffer.alloc(101 * 2 ** 20)));
  const reach = { allowPrivate: ["allowed.test"], resolve: async () => [{ address: "127.0.0.1", family: 4 }] };
  const get = (path, more = {}) => download(`http://allowed.test:${port}${path}`, { ...reach, ...more });

  expect(Buffer.from((await get("/ok")).bytes).toString()).toBe("fine");
  await expect(download(`${url}/secret`, reach)).rejects.toThrow(/PATHMEND_ALLOW_PRIVATE=127.0.0.1/);
  await expect(get("/hop")).rejects.toMatchObject({ code: "private_address" });
  expect(requests).not.toContain("/secret");
  await expect(get("/file")).rejects.toMatchObject({ code: "invalid_url" });
  await expect(get("/loop")).rejects.toThrow(/more than 5 times/);
  await expect(get("/slow", { timeoutMs: 200 })).rejects.toThrow(/did not answer/);
  await expect(get("/bomb")).rejects.toMatchObject({ code: "too_large" });
});

test("visitors are offered listed pages and editors' choices, and never a page known only from a log", async () => {
  const { db, site, pathmend, cli, addPages, addTraffic } = await setUpPages();
  await addPages(["/pricing", "/about"]);
  await addTraffic({ path: "/members/reset-abcdef", status: 200 }, { path: "/spring-campaign", status: 200 });
  await cli.json("rules", "add", "/internal/launch-plan", "/spring-campaign");
  await cli.json("publish");
  const { url } = await pathmend.serve();
  const ask = async (path) =>
    (await fetch(`${url}/api/sites/example.com/suggest?path=${encodeURIComponent(path)}`)).json();
  expect(await ask("/pricng")).toMatchObject({
    path: "/pricng",
    suggestions: expect.arrayContaining([expect.objectContaining({ target: "/pricing" })]),
    redirect: null,
  });
  expect((await ask("/spring-campain")).suggestions[0].target).toBe("/spring-campaign");
  expect(JSON.stringify((await ask("/members/reset-abcde")).suggestions)).not.toContain("reset-abcdef");
  expect(JSON.stringify((await ask("/internal/launch-pla")).suggestions)).not.toContain("launch-plan");
  expect((await ask("/internal/launch-plan?x=1")).redirect).toMatchObject({
    status: 301,
    location: "/spring-campaign?x=1",
  });

  await updateSettings(db, site, "ann", { suggestsLoggedPages: true });
  expect((await ask("/members/reset-abcde")).suggestions[0].target).toBe("/members/reset-abcdef");
});
