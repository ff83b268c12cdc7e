import express from "express";
import { pathmend } from "pathmend-client/express";

const { PATHMEND_URL = "http://127.0.0.1:4040", PATHMEND_TOKEN, PORT = 3000 } = process.env;
const PAGES = { "/": "Home", "/pricing": "Pricing", "/guides/getting-started": "Getting started" };

const page = (title, body = "") =>
  `<!doctype html><html lang="en"><title>${title}</title><main><h1>${title}</h1>${body}</main></html>`;

const app = express();

app.use(
  pathmend({
    server: PATHMEND_URL,
    site: "localhost",
    token: PATHMEND_TOKEN,
    pollMs: 2000, // So that a publish shows at once. The default is 30 seconds.
  }),
);

for (const [path, title] of Object.entries(PAGES)) app.get(path, (request, response) => response.send(page(title)));

app.use((request, response) => {
  const script = `<script src="${PATHMEND_URL}/pathmend.js" data-site="localhost" defer></script>`;
  response.status(404).send(page("Page not found", script));
});

const server = app.listen(PORT, "localhost", (error) => {
  if (error) throw error;
  console.log(`Open http://localhost:${server.address().port}`);
});
