import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Express } from "express";
import { packageFile } from "~/base/package-file.server";

const FRESH_SECONDS = 60 * 60;
/** A cached script still suggests from the site's sitemap while Pathmend is down. */
const STALE_SECONDS = 7 * 24 * 60 * 60;

function loadScript(): { plain: Buffer; gzipped: Buffer; etag: string } {
  const plain = readFileSync(packageFile("build/pathmend.js"));
  const etag = `W/"${createHash("sha256").update(plain).digest("base64url")}"`;
  return { plain, gzipped: gzipSync(plain, { level: 9 }), etag };
}

export function addScriptRoutes(app: Express): void {
  let script: ReturnType<typeof loadScript> | undefined;
  app.get("/pathmend.js", (request, response) => {
    script ??= loadScript();
    const takesGzip = request.acceptsEncodings("gzip") === "gzip";
    response.set({
      "Content-Type": "text/javascript; charset=utf-8",
      "Cache-Control": `public, max-age=${FRESH_SECONDS}, stale-while-revalidate=${STALE_SECONDS}, stale-if-error=${STALE_SECONDS}`,
      ETag: script.etag,
      Vary: "Accept-Encoding",
      // For pages that load it with an integrity hash, or that isolate themselves from other origins.
      "Access-Control-Allow-Origin": "*",
      "Cross-Origin-Resource-Policy": "cross-origin",
      ...(takesGzip && { "Content-Encoding": "gzip" }),
    });
    response.send(takesGzip ? script.gzipped : script.plain);
  });
}
