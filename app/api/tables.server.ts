import compression from "compression";
import type { Express, Request, Response } from "express";
import { RULES_READ } from "~client/table";
import { startPollLog } from "~/steps/publish/polls.server";
import { servedTable } from "~/steps/publish/tables.server";
import { publicSite, requireSiteToken, type SiteRequest } from "./guards.server";
import { addHotRoute } from "./hot-routes.server";
import type { Services } from "./services";

const ANY_ORIGIN = { "Access-Control-Allow-Origin": "*", "Access-Control-Expose-Headers": "ETag" };

/** What a resolver says of itself: in a header, or from a browser in the query. */
function stated({ headers, url = "" }: SiteRequest, field: "resolver" | "version" | "rules"): string | undefined {
  const inQuery = (): string | null => new URLSearchParams(url.split("?")[1]).get(field);
  return String(headers[`pathmend-${field}`] ?? inQuery() ?? "") || undefined;
}

export function addTableRoutes(app: Express, services: Services): void {
  const { db } = services;
  const recordPoll = startPollLog(services);
  const compress = compression();

  addHotRoute(app, "get", "table.json", async (request, response) => {
    const open = request.headers.authorization ? undefined : await publicSite(db, request);
    const { site, token } = open?.settings.isTablePublic
      ? { site: open, token: undefined }
      : await requireSiteToken(db, request, "read");
    const { body, etag, version } = await servedTable(db, site.id);
    const held = Number(stated(request, "version") ?? version);
    const rulesRead = Number(stated(request, "rules")) >= RULES_READ ? RULES_READ : 1;
    recordPoll(site.id, stated(request, "resolver") ?? token?.name ?? "unnamed", { served: version, held, rulesRead });

    const headers = { ETag: etag, "Cache-Control": "no-cache", ...(!token && ANY_ORIGIN) };
    if (request.headers["if-none-match"]?.includes(etag)) return response.writeHead(304, headers).end();
    const send = () =>
      response.writeHead(200, { ...headers, "Content-Type": "application/json; charset=utf-8" }).end(body);
    // Its types ask for Express's request and response, but it uses only Node's.
    compress(request as Request, response as Response, send);
  });

  app.options("/api/sites/:site/table.json", (_request, response) => {
    const headers = "If-None-Match, Pathmend-Resolver, Pathmend-Version, Pathmend-Rules";
    response.set({ "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": headers }).status(204).end();
  });
}
