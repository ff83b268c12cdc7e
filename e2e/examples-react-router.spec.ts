import { mergeTests } from "@playwright/test";
import { expect, firstSuggestion, test as withProject } from "./client/example";
import { serveRouterApp } from "./client/serve-router-app";
import { test as withSite } from "./client/site";

const test = mergeTests(withProject, withSite);

test("React Router: a miss is approved, and a public table redirects it", async ({ page, pathmend, project, site }) => {
  const { editor, cli } = project;
  await cli("pages", "add", pathmend.file("pages.txt", "/app/\n/app/products\n"));
  await editor.open("/settings");
  await editor.page.getByLabel("Anyone may read the published table").check();
  await editor.page.getByRole("button", { name: "Save the settings" }).click();
  await expect(editor.page.getByText("Saved.")).toBeVisible();
  const server = editor.url;
  await serveRouterApp(site, { server, resolverOptions: { server, site: "localhost", name: "spa", pollMs: 500 } });

  await page.goto(`${site.url}/app/prodcuts`);
  await expect(firstSuggestion(page)).toHaveText("/app/products");
  await page.goto(`${site.url}/app/`);
  await editor.approve("/app/prodcuts");
  await editor.publish();
  await page.waitForFunction(() => window.resolver.version === 1);

  await editor.page.close();
  editor.server.child.kill("SIGKILL");
  await page.getByText("Go to /prodcuts").click();
  await expect(page.getByRole("heading")).toHaveText("Products");
});
