import express from "express";
import { expect, test } from "vitest";
import { pathmend } from "~client/adapters/express";
import { withPathmend } from "~client/adapters/fetch";
import { createMissingProps } from "~client/adapters/next-pages";
import { createProxy } from "~client/adapters/next-proxy";
import { closing, listen, tableOf } from "./stand-in";

const OWN = { "Cache-Control": "no-store" };
const requestFor = (path: string) => new Request(`https://example.com${path}`);

/** Each makes a function from a path to the answer's headers. */
const ADAPTERS = {
  async express(options) {
    const app = express().use(closing(pathmend(options)), (_request, response) => response.status(404).set(OWN).end());
    const url = await listen(app);
    return async (path) => (await fetch(url + path, { redirect: "manual" })).headers;
  },
  fetch(options) {
    const handler = closing(withPathmend(() => new Response(null, { status: 404, headers: OWN }), options));
    return async (path) => (await handler(requestFor(path))).headers;
  },
  "next-proxy": (options) => async (path) => (await createProxy(options)(requestFor(path))).headers,
  "next-pages": (options) => async (path) => {
    const headers = new Headers(OWN);
    await createMissingProps(options)({
      req: { headers: {} },
      res: { setHeader: headers.set.bind(headers) },
      resolvedUrl: path,
    });
    return headers;
  },
};

test.each(Object.keys(ADAPTERS))("%s gives a permanent redirect the site's cache time", async (name) => {
  const table = tableOf(1, ["/moved", "/new"], ["/for-now", "/new", 302]);
  const cacheControl = async (table, path) => (await (await ADAPTERS[name]({ table }))(path)).get("cache-control");
  const untouched = name === "next-proxy" ? null : "no-store";
  expect(await cacheControl({ ...table, cacheSeconds: 60 }, "/moved")).toBe("max-age=60");
  expect(await cacheControl({ ...table, cacheSeconds: 60 }, "/for-now")).toBe(untouched);
  expect(await cacheControl(table, "/moved")).toBe(untouched);
});
