import fc from "fast-check";
import { distance as levenshtein } from "fastest-levenshtein";
import { renderToStaticMarkup } from "react-dom/server";
import { describe, expect, test } from "vitest";
import { createFuzzyRouter, fuzzyRedirect } from "~client/fuzzy-router";
import { editDistance } from "~client/hints/edit-distance";
import {
  createRouteMatcher,
  getBestSuggestions,
  getSuggestions,
  RouteData,
  SuggestedRoutes,
} from "~client/hints/index";

const ROUTES = ["/", "/blog", "/docs/getting-started", "/dashboard", "/shop/hoodies", "/products"];

describe("fuzzy-router", () => {
  test.each([
    ["/blgo", "/blog"],
    ["/docs/gettingstarted", "/docs/getting-started"],
    ["/dashbord", "/dashboard"],
    ["/shop/hoodie", "/shop/hoodies"],
    ["dashbord?tab=1#top", "/dashboard"],
    ["/unknown", null],
  ])("%s leads to %s", (path, target) => expect(fuzzyRedirect(path, ROUTES)).toBe(target));

  test("routes get a leading slash and lose their repeats", () => {
    expect(createFuzzyRouter(["blog", "/blog", "/a"]).routes).toEqual(["/blog", "/a"]);
  });

  test("the threshold is a share of the longer string, and includes itself", () => {
    const match = (threshold) => createFuzzyRouter(ROUTES, { threshold }).match("/blgo");
    expect([match(0.2), match(0.19)]).toEqual([
      { target: "/blog", score: 0.2 },
      { target: null, score: 0.2 },
    ]);
    expect(createFuzzyRouter(ROUTES, { threshold: 0 }).match("/blog")).toEqual({ target: "/blog", score: 0 });
  });

  test("score replaces the measure, and onMiss answers only when nothing is near", () => {
    const score = (incoming, candidate) => (incoming === "/x" && candidate === "/products" ? 0.1 : 1);
    const { resolve } = createFuzzyRouter(ROUTES, { score, onMiss: (path) => `/search?q=${path}` });
    expect([resolve("/x"), resolve("/blog")]).toEqual(["/products", "/search?q=/blog"]);
    expect(fuzzyRedirect("/x", [], { onMiss() {} })).toBeNull();
  });

  test.each([
    ["/blgo/hello", "/blog/:slug", "/blog/hello"],
    ["/usres/7/psots", "/users/[id]/posts", "/users/7/posts"],
    ["/dcos/a/b", "/docs/*", "/docs/a/b"],
    ["/dcos/a/b", "/docs/[...path]", "/docs/a/b"],
    ["/dcos", "/docs/[[...path]]", "/docs"],
    ["/blgo", "/blog/:slug", null],
    ["/blgo/", "/blog/:slug", null],
    ["/shop/a-very-long-slug-that-both-would-share", "/blog/:slug", null],
  ])("%s with the template %s leads to %s", (path, route, target) => expect(fuzzyRedirect(path, [route])).toBe(target));

  test("no path leads off the site through a template", () => {
    const path = fc
      .array(fc.constantFrom("/", "\\", "\t", "\n", "example.org", "@", ":"))
      .map((parts) => parts.join(""));
    const staysHome = (requested, route) =>
      new URL(fuzzyRedirect(requested, [route], { threshold: 1 }) ?? "/", "https://home.test").host === "home.test";
    fc.assert(fc.property(path, fc.constantFrom("/*", "/:a", "/:a/:b", "/:a?/:b?"), staysHome), {
      seed: 1,
      numRuns: 2000,
    });
  });
});

test("the edit distance is symmetric, and between half of Levenshtein's and all of it", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "/"), maxLength: 9 });
  const holds = (a, b) => {
    const edits = editDistance(a, b);
    return edits === editDistance(b, a) && edits <= levenshtein(a, b) && edits * 2 >= levenshtein(a, b);
  };
  fc.assert(fc.property(word, word, holds), { seed: 1, numRuns: 2000 });
});

describe("route-hints", () => {
  const paths = (path, routes, options) => getSuggestions(path, routes, options).map((suggestion) => suggestion.path);

  test("each function finds /products one edit from /prodcuts", () => {
    const expected = [{ path: "/products", distance: 1 }];
    expect(getSuggestions("/prodcuts", ROUTES)).toEqual(expected);
    expect(getBestSuggestions("/prodcuts", ROUTES, 3, 2)).toEqual(expected);
    expect(createRouteMatcher({ threshold: 1 }).getSuggestions("/prodcuts", ROUTES)).toEqual(expected);
    expect(createRouteMatcher({ threshold: 0 }).getSuggestions("/prodcuts", ROUTES)).toEqual([]);
  });

  test("by default it lists five routes within three edits, nearest first", () => {
    expect(paths("/page", ["/pxxx", "/xxxx", "/pagx"])).toEqual(["/pagx", "/pxxx"]);
    const many = [..."1234567"].map((digit) => `/v${digit}`);
    expect([paths("/v0", many).length, getBestSuggestions("/v0", many, 2).length]).toEqual([5, 2]);
  });

  test("letter case, exact matches and shared starts each have a switch", () => {
    expect([paths("/PRODUCTS", ROUTES), paths("/PRODUCTS", ROUTES, { caseSensitive: true })]).toEqual([
      ["/products"],
      [],
    ]);
    expect(paths("/products", ROUTES, { includeExactMatches: false })).toEqual([]);
    expect(paths("/docs/get", ROUTES)).toEqual(["/docs/getting-started"]);
    expect(paths("/products/gone/away", ROUTES)).toEqual(["/products"]);
    expect(paths("/docs/get", ROUTES, { includeStartsWithMatches: false })).toEqual([]);
  });

  test("a template is filled in, and never offers the missing path itself", () => {
    expect([paths("/usres/7", ["/users/[id]"]), paths("/users/7", ["/users/[id]"])]).toEqual([["/users/7"], []]);
  });

  test("the components render on the server when given routes", () => {
    expect(renderToStaticMarkup(<SuggestedRoutes invalidPath="/prodcuts" routes={ROUTES} title="<Try>" />)).toBe(
      '<nav class="route-suggestions" aria-label="&lt;Try&gt;"><h2 class="route-suggestions__title">&lt;Try&gt;</h2>' +
        '<ul class="route-suggestions__list"><li class="route-suggestions__item">' +
        '<a class="route-suggestions__link" href="/products">/products</a></li></ul></nav>',
    );
    const states = [];
    for (const props of [{ routes: ROUTES }, {}, { autoLoad: false }]) {
      renderToStaticMarkup(
        <RouteData invalidPath="/unknown" {...props} children={(state) => void states.push(state)} />,
      );
    }
    const none = { suggestions: [], isLoading: false, error: null, hasNoSuggestions: true };
    expect(states).toEqual([none, { ...none, isLoading: true, hasNoSuggestions: false }, none]);
  });
});
