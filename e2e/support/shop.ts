import { logOf } from "../../test/support/log";
import { test as base } from "./editor";

const PAGES = [
  "/",
  "/pricing",
  "/about",
  "/contact",
  ...["getting-started", "billing-questions", "team-settings", "data-export"].map((name) => `/guides/${name}`),
];
export const MOVED = PAGES.slice(4).map((page) => page.replace("/guides/", "/docs/"));

const TRAFFIC = [
  { path: "/pricng", times: 30, referrer: "https://example.com/about" },
  { path: "/contakt", times: 20, referrer: "https://chatgpt.com/" },
  { path: "/zzqx", times: 10, referrer: "https://forum.example/t/1" },
  ...MOVED.map((path) => ({ path, times: 2, referrer: "https://www.google.com/" })),
  { path: "/.env", times: 50 },
];

/** `shop` is an editor on example.com, which has a few pages, two typos, a moved folder, a hopeless miss and a probe. */
export const test = base.extend({
  shop: async ({ pathmend, startEditor }, use) => {
    await pathmend.json("pages", "add", pathmend.file("pages.txt", PAGES.join("\n")), "--site", "example.com");
    const editor = await startEditor(pathmend.file("access.log", logOf(TRAFFIC)));
    await editor.find("/pricng");
    const rules = async () =>
      (await pathmend.json("rules", "list")).map(({ source, target, status }) => `${source} ${target} ${status}`);
    const button = (name, within = editor.page) =>
      within.getByRole("button", { name, exact: typeof name === "string" });
    await use({ ...editor, rules, button });
  },
});

export { expect } from "./editor";
