import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { installPackages } from "../test/support/packages";
import { serveRouterApp } from "./client/serve-router-app";
import { pageWith, test } from "./client/site";

const VERSIONS = {
  "React Router 6 on React 18": async () => ({}),
  "React Router 7 on React 19": async () => ({
    folder: await installPackages("test/client/frameworks"),
    router: "react-router",
  }),
};

const suggestions = (page) => page.getByRole("navigation").getByRole("link");

for (const [name, packages] of Object.entries(VERSIONS)) {
  test(`${name}: each miss is reported once, and a rule is followed with no reload`, async ({
    page,
    site,
    standIn,
  }) => {
    test.slow();
    await serveRouterApp(site, { server: standIn.url }, await packages());
    standIn.answers = {
      "/app/prodcuts": { pages: ["/app/products"] },
      "/app/abuot": { pages: ["/app/"] },
      "/app/old": { redirect: { status: 301, location: "/app/products?from=old", source: "/app/old" } },
    };
    await page.goto(`${site.url}/app/abuot`, { referer: `${site.url}/elsewhere` });
    await expect(suggestions(page)).toHaveText(["/app/"]);
    expect((await new AxeBuilder({ page }).include(".pathmend").analyze()).violations).toEqual([]);
    await page.getByText("Go to /prodcuts").click();
    await expect(suggestions(page)).toHaveText(["/app/products"]);
    await page.getByText("Go to /old").click();
    await expect(page.getByRole("heading")).toHaveText("Products");
    await expect(page).toHaveURL(`${site.url}/app/products?from=old`);
    expect(site.requests).not.toContain("/app/products");

    await page.goBack();
    await suggestions(page).click();
    const from = (path) => ({ url: `${site.url}/app${path}`, referrer: "" });
    await expect
      .poll(() => standIn.beacons)
      .toEqual([
        { ...from("/abuot"), referrer: `${site.url}/elsewhere` },
        from("/prodcuts"),
        { ...from("/old"), rule: "/app/old" },
        from("/prodcuts"),
        { url: `${site.url}/app/prodcuts`, clicked: "/app/products" },
      ]);
  });
}

test("a bundled table redirects while Pathmend is down, out of the router too", async ({ page, site, standIn }) => {
  const table = { format: 1, version: 1, rules: [{ source: "/app/old", target: "/apples", status: 301 }] };
  await serveRouterApp(site, { server: standIn.url, resolverOptions: { table } });
  site.files["/apples"] = pageWith("<h1>Apples</h1>");
  standIn.fault = (response) => response.destroy();
  await page.goto(`${site.url}/app/`);
  await page.getByText("Go to /old").click();
  await expect(page.getByRole("heading")).toHaveText("Apples");
});

test("useRouteSuggestions loads routes.json, or asks Pathmend and falls back", async ({ page, site, standIn }) => {
  async function expectState(hintOptions, state) {
    await serveRouterApp(site, { hintOptions });
    await page.goto(`${site.url}/app/hints`);
    await expect
      .poll(async () => JSON.parse(await page.locator("output").textContent()))
      .toEqual({ suggestions: [], isLoading: false, error: null, hasNoSuggestions: false, ...state });
  }
  const pathmend = { server: standIn.url, site: "localhost" };
  const products = { suggestions: [{ path: "/products", distance: 1 }] };
  Object.assign(site.files, { "/routes.json": '["/products", "/about"]', "/broken.json": "[1]" });

  standIn.answers["/prodcuts"] = { pages: ["/shop/prodcuts"] };
  await expectState({ pathmend }, { suggestions: [{ path: "/shop/prodcuts", distance: 5 }] });
  expect(site.requests).not.toContain("/routes.json");
  await expectState({}, products);
  await expectState({ routesJsonPath: "/lost.json" }, { error: "/lost.json answered 404.", hasNoSuggestions: true });
  await expectState(
    { routesJsonPath: "/broken.json" },
    { error: "/broken.json is not a JSON list of routes.", hasNoSuggestions: true },
  );
  standIn.fault = (response) => response.writeHead(503).end();
  await expectState({ pathmend }, products);
  await expectState({ pathmend, autoLoad: false }, { error: "Pathmend answered 503.", hasNoSuggestions: true });
});
