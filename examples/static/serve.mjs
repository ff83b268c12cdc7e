// Stands in for a static host such as GitHub Pages: it serves ./site, and 404.html for anything else.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".xml": "application/xml" };
const read = (path) => readFile(join(import.meta.dirname, "site", path));

const server = createServer(async (request, response) => {
  const path = posix.join("/", request.url.split("?")[0].replaceAll("\\", "/"));
  const file = extname(path) ? path : join(path, "index.html");
  const body = await read(file).catch(() => undefined);
  response.writeHead(body ? 200 : 404, { "Content-Type": (body && TYPES[extname(file)]) ?? "text/html" });
  response.end(body ?? (await read("404.html")));
});

server.listen(process.env.PORT ?? 3000, "localhost", () =>
  console.log(`Open http://localhost:${server.address().port}`),
);
