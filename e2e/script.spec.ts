import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { pageWith, sitemapOf, test } from "./client/site";

const JEKYLL_POST = "/2022/06/30/helpful-404s-for-jekyll-and-github-pages/";
const SITEMAP = sitemapOf(
  "/",
  "/blog/",
  "/about.html",
  "/v1/api",
  "/v3/api",
  "/guides/deploying/",
  "/t%C3%A5rta",
  JEKYLL_POST,
);
const HEADING = "<h1>Not found</h1>";

const notFoundPage = (tag, options) => pageWith(`<main>${HEADING}${tag}</main>`, options);
const links = (page) => page.getByRole("navigation").getByRole("link");

test.describe("with no server", () => {
  const tag = (attributes = "") => `<script src="/pathmend.js" ${attributes} defer></script>`;
  test.beforeEach(({ site }) => {
    site.files["/sitemap.xml"] = SITEMAP;
    site.notFound = notFoundPage(tag());
  });

  test("the nearest pages of the sitemap are listed, and a tie is not picked from", async ({ page, site }) => {
    const cases = {
      "/2022/06/30/unhelpful-404s-for-jekyll": [JEKYLL_POST],
      "/blgo": ["/blog/"],
      "/About/": ["/about.html"],
      "/docs/old/deploying": ["/guides/deploying/"],
      "/2022/06/30/hel": [JEKYLL_POST],
      "/tarta?utm_source=a": ["/tårta"],
      "/v2/api": ["/v1/api", "/v3/api"],
    };
    for (const [path, expected] of Object.entries(cases)) {
      expect((await page.goto(site.url + path)).status()).toBe(404);
      await expect(links(page)).toHaveText(expected);
    }
    await expect(links(page).first()).toHaveAttribute("href", `${site.url}/v1/api`);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  });

  test("nothing is shown for an asset, a path like no other, or a site with no sitemap", async ({ page, site }) => {
    const showsNothing = async (path) => {
      await page.goto(site.url + path, { waitUntil: "networkidle" });
      await expect(page.locator(".pathmend")).toBeEmpty();
    };
    await showsNothing("/about.png");
    expect(site.requests).not.toContain("/sitemap.xml");
    await showsNothing("/unknown");
    await showsNothing("/50%");
    delete site.files["/sitemap.xml"];
    await showsNothing("/blgo");
  });

  test("an index, CDATA, entities and a text sitemap are read, past a missing child", async ({ page, site }) => {
    const children = ["/lost.xml", "/one.xml", "/two.txt"].map(
      (path) => `<sitemap><loc>https://example.com${path}</loc></sitemap>`,
    );
    site.notFound = notFoundPage(tag('data-sitemap="/project/index.xml"'));
    Object.assign(site.files, {
      "/project/index.xml": `<sitemapindex>${children.join("\n")}</sitemapindex>`,
      "/one.xml": `<urlset><url><loc>\n <![CDATA[ https://example.com/page-1 ]]>\n</loc></url>
        <url><loc>https://example.com/page-&amp;</loc><image:loc>https://example.com/page-9</image:loc></url></urlset>`,
      "/two.txt": "https://example.com/page-3\r\nhttps://example.com/page-4",
    });
    await page.goto(`${site.url}/page-0`);
    await expect(links(page)).toHaveText(["/page-1", "/page-&", "/page-3", "/page-4"]);
  });

  test("the heading is in the page's language, the visitor's, or the site's own words", async ({ page, site }) => {
    await page.addInitScript(() => Object.defineProperty(navigator, "language", { value: "sv-SE" }));
    const cases = [
      ["", "de-AT", "Meinten Sie …", "de"],
      ["", "", "Menade du…", "sv"],
      ["", "fi", "Did you mean…", "en"],
      ['data-lang="visitor"', "en", "Menade du…", "sv"],
      ['data-heading="<Tarkoititko>"', "fi", "<Tarkoititko>", "fi"],
    ];
    for (const [attributes, lang, heading, spoken] of cases) {
      site.notFound = notFoundPage(tag(attributes), { lang });
      await page.goto(`${site.url}/blgo`);
      await expect(page.locator(`h2:lang(${spoken})`)).toHaveText(heading);
    }
  });

  test("the links appear once, where the tag or a placeholder is, and take the site's styles", async ({
    page,
    site,
  }) => {
    const style = "<style>.pathmend__link { color: rgb(1, 2, 3) }</style>";
    const layouts = {
      "h1 + .pathmend": pageWith(`${HEADING}${tag()}<p>More</p>${tag()}`, { head: style }),
      "main > .pathmend": pageWith(`<main>${HEADING}</main><footer></footer>${tag()}`, { head: style }),
      "#pathmend > .pathmend": pageWith('<p id="pathmend"></p>', {
        head: `${style}<script src="/pathmend.js"></script>`,
      }),
      "aside > .pathmend": pageWith(`<aside></aside>${tag('data-target="aside"')}`, { head: style }),
    };
    for (const [place, html] of Object.entries(layouts)) {
      site.notFound = html;
      await page.goto(`${site.url}/blgo`);
      await expect(page.locator(`${place} a`)).toHaveCSS("color", "rgb(1, 2, 3)");
      await expect(links(page)).toHaveCount(1);
    }
  });

  test("it works under a strict content security policy, on a sitemap of 50,000 pages", async ({ page, site }) => {
    site.headers["content-security-policy"] = "default-src 'self'; require-trusted-types-for 'script'";
    site.files["/sitemap.xml"] = sitemapOf(...Array.from({ length: 50_000 }, (_, n) => `/articles/number-${n}/`));
    site.notFound = notFoundPage(tag('data-max="2"'));
    await page.goto(`${site.url}/artciles/number-49999`);
    await expect(links(page)).toHaveText(["/articles/number-49999/", /number/]);
  });
});

test.describe("with a server", () => {
  const rule = (location, status = 301) => ({ redirect: { status, location, source: "/old" } });
  test.beforeEach(({ site, standIn }) => {
    Object.assign(site.files, {
      "/sitemap.xml": SITEMAP,
      "/": pageWith('<a href="/old">Old</a>'),
      "/new": pageWith("New"),
    });
    site.notFound = notFoundPage(`<script src="${standIn.url}/pathmend.js" data-site="localhost" defer></script>`);
  });

  test("a miss and a click by keyboard are reported, with no cookie or storage", async ({
    page,
    context,
    site,
    standIn,
  }) => {
    standIn.answers["/old"] = { pages: ["/new"] };
    await context.addCookies([{ name: "session", value: "1", url: standIn.url }]);
    await page.goto(site.url);
    await page.getByText("Old").click();
    await expect(links(page)).toHaveText(["/new"]);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await expect(page).toHaveURL(`${site.url}/new`);
    const url = `${site.url}/old`;
    await expect
      .poll(() => standIn.beacons)
      .toEqual([
        { url, referrer: `${site.url}/` },
        { url, clicked: "/new" },
      ]);
    expect(standIn.cookies).toEqual([]);
    expect(await context.storageState()).toMatchObject({ cookies: [{ name: "session" }], origins: [] });
  });

  test("a rule is followed with the fragment, as a hit, and Back skips the missing page", async ({
    page,
    site,
    standIn,
  }) => {
    standIn.answers["/old?a=1"] = rule("/new?a=1");
    await page.goto(site.url);
    await page.goto(`${site.url}/old?a=1#part`, { waitUntil: "commit" });
    await expect(page).toHaveURL(`${site.url}/new?a=1#part`);
    await expect.poll(() => standIn.beacons).toEqual([{ url: `${site.url}/old?a=1`, referrer: "", rule: "/old" }]);
    await page.goBack();
    await expect(page).toHaveURL(`${site.url}/`);
  });

  test("a page that is gone gets no suggestions", async ({ page, site, standIn }) => {
    standIn.answers["/old"] = { ...rule(null, 410), pages: ["/new"] };
    await page.goto(`${site.url}/old`);
    await expect.poll(() => standIn.beacons).toMatchObject([{ rule: "/old" }]);
    await expect(links(page)).toHaveCount(0);
  });

  test("a site that redirects back to the missing page does not loop", async ({ page, site, standIn }) => {
    standIn.answers["/old"] = { ...rule("/new"), pages: ["/blog/"] };
    site.redirects["/new"] = "/old";
    await page.goto(`${site.url}/old`, { waitUntil: "commit" });
    await expect(links(page)).toHaveText(["/blog/"]);
    expect(site.requests.filter((path) => path === "/new")).toHaveLength(1);
  });

  test("an answer stays text, and cannot run code or link off the site", async ({ page, site, standIn }) => {
    const pages = ["javascript:document.write(1)", "//localhost/", "/\\localhost/", "/<b>bold</b>"];
    standIn.answers["/old"] = { ...rule("javascript:document.write(1)"), pages };
    await page.goto(`${site.url}/old`);
    await expect(links(page)).toHaveText(["/<b>bold</b>"]);
  });

  const FAULTS = {
    "is down": (response) => response.destroy(),
    fails: (response) => response.writeHead(503).end(),
    "answers nonsense": (response) => response.end("{}"),
    hangs() {},
  };
  for (const [name, fault] of Object.entries(FAULTS)) {
    test(`when it ${name}, the sitemap is used and the beacon is still sent`, async ({ page, site, standIn }) => {
      standIn.fault = fault;
      await page.goto(`${site.url}/blgo`);
      await expect(links(page)).toHaveText(["/blog/"]);
      await expect.poll(() => standIn.beacons).toEqual([{ url: `${site.url}/blgo`, referrer: "" }]);
    });
  }

  test("a visitor who leaves before the answer is counted once", async ({ page, site, standIn }) => {
    standIn.fault = FAULTS.hangs;
    await page.goto(`${site.url}/blgo`);
    await page.goto(site.url, { waitUntil: "networkidle" });
    await expect.poll(() => standIn.beacons).toEqual([{ url: `${site.url}/blgo`, referrer: "" }]);
  });
});
