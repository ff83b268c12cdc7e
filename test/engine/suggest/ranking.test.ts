import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { INPUTS } from "~/engine/suggest/features";
import weights from "~/engine/suggest/model/weights.json";
import { createSuggester } from "~/engine/suggest/suggester";
import { redirect, siteOf, toPages, TOPICS } from "./support";

const POST = "/2022/06/30/helpful-404s-for-jekyll-and-github-pages/";
const SMALL_SITE = ["/blog", "/docs/getting-started", "/dashboard", "/shop/hoodies", "/products"];
const LARGE_SITE = [...SMALL_SITE, POST, ...TOPICS.flatMap((a) => TOPICS.map((b) => `/reference/${a}/${b}-${a}`))];

describe.each([
  ["five pages", SMALL_SITE, ["/", "/about", "/blog", "/2021/01/09/hello-world/", POST]],
  ["hundreds of pages", LARGE_SITE, LARGE_SITE],
])("on a site of %s", (_, pages, blogPages) => {
  const rank = siteOf(pages);

  test.each([
    ["/blgo", "/blog"],
    ["/docs/gettingstarted", "/docs/getting-started"],
    ["/dashbord", "/dashboard"],
    ["/shop/hoodie", "/shop/hoodies"],
    ["/prodcuts", "/products"],
    ["/docs/how-to-get-started", "/docs/getting-started"],
  ])("%s is %s", (path, target) => expect(rank(path).target).toBe(target));

  test("a misremembered slug finds its post", () => {
    expect(siteOf(blogPages)("/2022/06/30/unhelpful-404s-for-jekyll").target).toBe(POST);
  });

  test.each([
    ["/Dashboard", "same path but for letter case, accents, slashes or an index file"],
    ["/dashboard/", "same path but for letter case, accents, slashes or an index file"],
    ["/dashboard).", 'same path without ")." at the end'],
    ["/dashboard.html", "same name without .html"],
    ["/en/dashboard", "same path without /en"],
    ["/dashbaord", '1 letter off: "dashboard" for "dashbaord"'],
    ["/dashboa", 'the path is cut short after "dashboa"'],
  ])("%s is confident: %s", (path, reason) => {
    expect(rank(path)).toMatchObject({ target: "/dashboard", verdict: "confident", reason });
  });

  test.each(["/unknown", "/shop/socks", "/careers", "/docs/deleting-an-account", "/x", "/"])(
    "%s is not confident",
    (path) => {
      expect(rank(path).score).toBeLessThan(0.5);
    },
  );
});

test("a template is filled in, and never offered bare or with confidence", () => {
  const rank = siteOf(["/", "/about", "/blog/:slug", "/docs/*", "/shop/[id]/reviews"]);
  expect(rank("/blgo/hello")).toMatchObject({
    target: "/blog/hello",
    verdict: "weak",
    reason: "fits the route /blog/:slug",
  });
  expect(rank("/dcos/a/B").target).toBe("/docs/a/B");
  expect(rank("/shop/12/review").target).toBe("/shop/12/reviews");
  for (const path of ["/blgo", "/blog/hello", "/blog/hello/", "/news/hello", "/blgo/:slug"]) {
    expect(rank(path).targets.filter((target) => /^\/(blog|docs|shop)/.test(target))).toEqual([]);
  }
});

test("the request's locale comes first, then the page with none", () => {
  const locales = ["", "/de", "/fr", "/ja", "/pt-br"];
  const rank = siteOf([...locales.flatMap((locale) => TOPICS.map((topic) => `${locale}/docs/${topic}`)), "/pricing"]);
  expect(rank("/fr/docs/monitorng")).toMatchObject({ target: "/fr/docs/monitoring", verdict: "confident" });
  expect(rank("/pt/docs/monitoring").target).toBe("/pt-br/docs/monitoring");
  expect(rank("/docs/monitorng").target).toBe("/docs/monitoring");
  expect(rank("/ko/docs/monitoring").target).toBe("/docs/monitoring");
  expect(rank("/de/pricing").target).toBe("/pricing");
});

test("two pages that fit equally are listed as a near tie", () => {
  const { verdict, targets } = siteOf(["/linux/installation", "/macos/installation", "/about"])("/installation");
  expect(verdict).toBe("ambiguous");
  expect(targets.slice(0, 2).sort()).toEqual(["/linux/installation", "/macos/installation"]);
});

test("copies of one page do not make a tie", () => {
  const rank = siteOf(["/manual/", "/manual", "/manual/index.html", "/notes.html", "/notes.html%20target=", "/about"]);
  expect(rank("/manual)").verdict).toBe("confident");
  expect(rank("/notes.ht").targets.filter((target) => target.startsWith("/notes"))).toEqual(["/notes.html"]);
});

test("the home page is found by its index file", () => {
  expect(siteOf(["/", ...SMALL_SITE])("/index.php")).toMatchObject({ target: "/", verdict: "confident" });
});

test("the busier of two equal pages comes first", () => {
  for (const [linux, macos, busier] of [
    [900, 2, "linux"],
    [2, 900, "macos"],
  ]) {
    const rank = siteOf([
      { path: "/linux/installation", hits: linux },
      { path: "/macos/installation", hits: macos },
    ]);
    expect(rank("/installation").target).toBe(`/${busier}/installation`);
  }
});

test("a page is found by its title", () => {
  const rank = siteOf([...LARGE_SITE, { path: "/kb/4711", title: "Returns and refunds | Acme" }]);
  expect(rank("/kb/returns-refunds")).toMatchObject({
    target: "/kb/4711",
    reason: `like the page's title, "Returns and refunds"`,
  });
});

test.each([
  ["/files/tool-1.3.2.jar", "/files/tool-1.3.1.jar"],
  ["/files/tool-1.2.jar", "/files/tool-1.2.1.jar"],
  ["/files/tool-1.12.jar", "/files/tool-11.2.jar"],
  ["/files/tool-1.2.1.jar", "/files/tool-1.1.2.jar"],
  ["/files/1.3.2/tool.jar", "/files/1.3.1/tool.jar"],
  ["/files/tool-1.3.2.jar", "/files/tool-1.3.2-rc1.jar"],
  ["/shop/red-hoodie", "/shop/blue-hoodie"],
  ["/blog/install-on-windows", "/blog/install-on-linux"],
  ["/reports/2019/annual-report", "/reports/2018/annual-report"],
  ["/img/logo.css", "/img/logo.png"],
  ["/reports/annual-report-2019.pdf", "/reports/annual-report-2018.pdf"],
  ["/products/10432", "/products/10433"],
  ["/products/1043", "/products/10433"],
  ["/blog/page/7", "/blog/page/6"],
  ["/wp-login.php", "/wp-login"],
  ["/.env", "/env"],
])("%s is not confidently %s", (path, page) => {
  expect(siteOf([page, ...SMALL_SITE])(path).verdict).not.toBe("confident");
});

describe("moves", () => {
  const pages = ["guides", "api"].flatMap((folder) => TOPICS.map((topic) => `/${folder}/${topic}`));

  test.each(["guides", "api"])("approved redirects to /%s settle a tie, and the reason counts them", (folder) => {
    const rules = TOPICS.slice(0, 14).map((topic) => redirect(`/docs/${topic}`, `/${folder}/${topic}`));
    expect(siteOf(pages)("/docs/webhooks").verdict).toBe("ambiguous");
    expect(siteOf(pages, { rules })("/docs/webhooks")).toMatchObject({
      target: `/${folder}/webhooks`,
      verdict: "confident",
      reason: `same name, moved from /docs to /${folder}, like 14 approved redirects`,
    });
  });

  test.each(["guides", "api"])("other open misses that moved to /%s tip a tie", (folder) => {
    const site = [...TOPICS.map((topic) => `/${folder}/${topic}`), "/guides/quotas", "/api/quotas"];
    const openMisses = [...TOPICS, "quotas"].map((topic) => `/docs/${topic}`);
    expect(siteOf(site, { openMisses })("/docs/quotas")).toMatchObject({
      target: `/${folder}/quotas`,
      reason: `same name, moved from /docs to /${folder}, like ${TOPICS.length} other misses`,
    });
  });

  test("a miss is no evidence for itself, and ranking leaves no trace", () => {
    const rank = siteOf(pages, { openMisses: ["/docs/zones"] });
    const first = rank("/docs/zones");
    rank("/docs/hosting");
    expect(rank("/docs/zones")).toEqual(first);
    expect(siteOf(pages)("/docs/zones")).toEqual(first);
  });

  test("rejections make the site's like suggestions less sure, and approvals more", () => {
    const site = TOPICS.map((topic) => `/guides/${topic}-explained`);
    const scoreAfter = (outcome, count) => {
      const decisions = TOPICS.slice(0, count).map((topic) => ({
        path: `/guides/${topic}-tips`,
        target: `/guides/${topic}-explained`,
        outcome,
      }));
      return siteOf(site, { decisions })("/guides/webhooks-tips").score;
    };
    expect(scoreAfter("rejected", 15)).toBeLessThan(scoreAfter("rejected", 0) - 0.1);
    expect(scoreAfter("approved", 15)).toBeGreaterThan(scoreAfter("approved", 0) + 0.1);
  });
});

test("explain gives the same answer, with evidence for and against", () => {
  const suggester = createSuggester({ pages: toPages(["/files/tool-1.1.0.jar", "/about"]) });
  const [best] = suggester.explain("/files/tool-1.1.2.jar").suggestions;
  expect(best).toMatchObject(suggester.suggest("/files/tool-1.1.2.jar").suggestions[0]);
  const weightOf = (label) => best.evidence.find((item) => item.label === label).weight;
  expect(weightOf("Similar name")).toBeGreaterThan(0);
  expect(weightOf("Another version is not the same file")).toBeLessThan(0);
});

test("paths in other scripts, with accents or with broken escapes are compared as text", () => {
  const rank = siteOf(["/t%C3%A5rta", "/документация/установка", "/製品/ダウンロード", "/guide/", "/about"]);
  expect(rank("/tarta").target).toBe("/t%C3%A5rta");
  expect(rank("/документация/установк").target).toBe("/документация/установка");
  expect(rank("/old/ダウンロード").target).toBe("/製品/ダウンロード");
  expect(rank("/guide/%E2").target).toBe("/guide/");
});

test("any path gets up to five other pages, in order, whose scores are probabilities", () => {
  const piece = fc.oneof(
    fc.constantFrom(...LARGE_SITE.slice(0, 9), "/", "%", "%2", ".html", "/de", "?a=1", "\ud800"),
    fc.string({ unit: "binary" }),
  );
  const path = fc.array(piece, { maxLength: 5 }).map((pieces) => `/${pieces.join("")}`);
  const rank = siteOf(LARGE_SITE, { rules: [redirect("/old/blog", "/blog"), redirect("/gone", null)] });
  const property = fc.property(path, (asked) => {
    const { suggestions, targets } = rank(asked);
    const scores = suggestions.map(({ score }) => score);
    expect(new Set(targets).size).toBe(Math.min(5, targets.length));
    expect(targets.filter((target) => target === asked || !LARGE_SITE.includes(target))).toEqual([]);
    expect(scores).toEqual(scores.filter((score) => score > 0).sort((a, b) => b - a));
    expect(scores.reduce((sum, score) => sum + score, 0)).toBeLessThan(1.001);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test("a path of 2,000 characters still finds its page, and a site may have no pages", () => {
  expect(siteOf(LARGE_SITE)(`${"/docs".repeat(396)}/getting-started`).target).toBe("/docs/getting-started");
  expect(siteOf([])("/anything").verdict).toBe("none");
});

test("the shipped weights were trained on today's features", () => {
  expect(Object.keys(weights.inputs)).toEqual(INPUTS.map(({ name }) => name));
});

test("one rejection does not shake the suggestions for other paths", () => {
  const names = ["getting-started", "billing-questions", "team-settings", "data-export"];
  const suggester = createSuggester({
    pages: ["/pricing", ...names.map((name) => `/guides/${name}`)].map((path) => ({ path })),
    openMisses: names.map((name) => `/docs/${name}`),
    decisions: [{ path: "/docs/data-export", target: "/guides/data-export", outcome: "rejected" }],
  });
  expect(suggester.suggest("/docs/billing-questions").suggestions[0].score).toBeGreaterThan(0.9);
  expect(suggester.suggest("/pricng").suggestions[0].score).toBeGreaterThan(0.85);
});
