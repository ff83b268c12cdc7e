import { expect, type Page, test as base } from "@playwright/test";
import { newInstance } from "../../test/support/instance";

export const ADMIN = { email: "admin@example.com", password: "correct horse battery" };

/** Waits until the page reacts to clicks and keys. */
export const ready = (page: Page) => expect(page.locator("body")).toHaveAttribute("data-ready", "true");

/** The dashboard as an editor uses it. */
export function dashboard(page: Page, url: string, site: string) {
  const toast = page.locator(".toast");
  const cluster = (path: string) =>
    page.getByRole("article").filter({ has: page.getByRole("link", { name: path, exact: true }) });

  async function open(path = "") {
    await page.goto(`${url}/sites/${site}${path}`);
    await ready(page);
  }

  /** Reloads the queue until the path has arrived and is ranked. */
  async function find(path: string, query = "") {
    await expect(async () => {
      await open(`/queue?q=${encodeURIComponent(path)}${query}`);
      await expect(cluster(path)).toBeVisible({ timeout: 500 });
    }).toPass({ timeout: 40_000 });
    await expect(page.getByText("updating suggestions")).toBeHidden({ timeout: 40_000 });
    return cluster(path);
  }

  /** Approves the suggestion, or types the target that is given. */
  async function approve(path: string, target?: string) {
    const card = await find(path);
    if (target) {
      await card.getByRole("button", { name: /Other target|Choose a target/ }).click();
      await card.getByRole("combobox", { name: "Target" }).fill(target);
      await card.getByRole("button", { name: "Redirect" }).click();
    } else await card.getByRole("button", { name: /^Approve( \d+)?$/ }).click();
    await expect(toast).toContainText("Approved");
  }

  async function publish() {
    await open("/publish");
    await page.getByRole("button", { name: /^Publish version/ }).click();
    await expect(toast).toContainText("Published version");
  }

  return { page, url, site, toast, cluster, open, find, approve, publish };
}

export async function join(page: Page, link: string, { email, password } = ADMIN) {
  await page.goto(link);
  await ready(page);
  if (await page.getByLabel("Email").isEditable()) await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button").click();
  await page.waitForURL(/\/sites\//);
  await ready(page);
}

/**
 * `pathmend` is the built program on empty storage. `startEditor(...args)` runs `pathmend serve ...args` and creates
 * the admin; `editor` does that with no arguments. A script error or a blocked resource fails the test.
 */
export const test = base.extend({
  variables: [{}, { option: true }],

  pathmend: async ({ variables }, use) => {
    const pathmend = newInstance(variables);
    await use(pathmend);
    await pathmend.remove();
  },

  startEditor: async ({ pathmend, context }, use) => {
    const problems = [];
    await use(async (...args: string[]) => {
      const server = await pathmend.serve(...args);
      const page = await context.newPage();
      page.on("pageerror", (error) => problems.push(error.message));
      page.on("console", (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
      await join(page, server.setupLink);
      return { ...dashboard(page, server.url, /\/sites\/([^/?]+)/.exec(page.url())[1]), server };
    });
    expect(problems).toEqual([]);
  },

  editor: async ({ startEditor }, use) => use(await startEditor()),
});

export { expect };
