import compression from "compression";
import type { Express, Request } from "express";
import { startPollLog } from "~/publish/polls.server";
import { servedTable } from "~/publish/tables.server";
import type { Services } from "~/runtime/services";
import { handle, publicSite, requireSiteToken } from "./guards.server";

const PATH = "/api/sites/:site/table.json";

/** What a resolver says of itself: in a header, or from a browser in the query. */
function stated(request: Request, field: "resolver" | "version"): string | undefined {
  const value = request.headers[`pathmend-${field}`] ?? request.query[field];
  return typeof value === "string" && value ? value : undefined;
}

export function addTableRoutes(app: Express, services: Services): void {
  const { db } = services;
  const recordPoll = startPollLog(services);
  const compress = compression();

  app.get(
    PATH,
    handle(async (request, response) => {
      const open = request.headers.authorization ? undefined : await publicSite(db, request);
      const { site, token } = open?.settings.isTablePublic
        ? { site: open, token: undefined }
        : await requireSiteToken(db, request, "read");
      const { body, etag, version } = await servedTable(db, site.id);
      const held = Number(stated(request, "version") ?? version);
      recordPoll(site.id, stated(request, "resolver") ?? token?.name ?? "unnamed", { served: version, held });

      response.setHeader("ETag", etag);
      response.setHeader("Cache-Control", "no-cache");
      if (!token) response.set({ "Access-Control-Allow-Origin": "*", "Access-Control-Expose-Headers": "ETag" });
      // Not `request.fresh`: fetch() adds "Cache-Control: no-cache" to a conditional request, which turns that off.
      if (request.headers["if-none-match"]?.includes(etag)) return response.writeHead(304).end();
      compress(request, response, () => response.type("json").send(body));
    }),
  );

  app.options(PATH, (_request, response) => {
    const headers = "If-None-Match, Pathmend-Resolver, Pathmend-Version";
    response.set({ "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": headers }).status(204).end();
  });
}
