export interface Snippet {
  id: string;
  title: string;
  code: string;
  note?: string;
}

const NEEDS_CLIENT = "It needs the pathmend-client package.";
const NEEDS_TOKENS = `${NEEDS_CLIENT} Set PATHMEND_READ_TOKEN to a read token and PATHMEND_INGEST_TOKEN to an ingest token.`;

const attribute = (text: string): string => `"${text.replace(/["&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}"`;

/** What to paste into a site: the not-found tag first, then each adapter of pathmend-client. */
export function installSnippets({ origin, host }: { origin: string; host: string }): Snippet[] {
  const props = `server=${attribute(origin)} site=${attribute(host)}`;
  const options = (env = "process.env"): string => `{
  server: ${JSON.stringify(origin)}, site: ${JSON.stringify(host)},
  readToken: ${env}.PATHMEND_READ_TOKEN, ingestToken: ${env}.PATHMEND_INGEST_TOKEN,
}`;

  return [
    {
      id: "script",
      title: "Not-found page",
      code: `<script src=${attribute(`${origin}/pathmend.js`)} data-site=${attribute(host)} defer></script>`,
      note: "Put it on the 404 page only, where the suggestions should appear.",
    },
    {
      id: "express",
      title: "Express and Connect",
      code: `import { pathmend } from "pathmend-client/express";
app.use(pathmend(${options()}));`,
      note: `Put it before your routes. It acts only when they answer 404. ${NEEDS_TOKENS}`,
    },
    {
      id: "next",
      title: "Next.js",
      code: `// app/[...missing]/page.js
import { createNextPathmend } from "pathmend-client/next";
export default createNextPathmend(${options()}).missingPage;

// app/not-found.js
import { DidYouMean } from "pathmend-client/next";
export default () => <DidYouMean ${props} />;`,
      note: NEEDS_TOKENS,
    },
    {
      id: "remix",
      title: "Remix",
      code: `// app/entry.server.tsx, in place of exporting handleRequest itself
import { withPathmend } from "pathmend-client/fetch";
export default withPathmend(handleRequest, ${options()});`,
      note: NEEDS_TOKENS,
    },
    {
      id: "workers",
      title: "Cloudflare Workers",
      code: `import { withPathmend } from "pathmend-client/fetch";
export default { fetch: withPathmend(handleRequest, (request, env) => (${options("env")})) };`,
      note: NEEDS_TOKENS,
    },
    {
      id: "hono",
      title: "Hono",
      code: `import { pathmend } from "pathmend-client/hono";
app.use(pathmend(${options()}));`,
      note: `Put it before your routes. ${NEEDS_TOKENS}`,
    },
    {
      id: "react-router",
      title: "React Router",
      code: `import { DidYouMean } from "pathmend-client/react-router";
<Route path="*" element={<DidYouMean ${props} />} />`,
      note: `${NEEDS_CLIENT} It runs in the browser and takes no token.`,
    },
  ];
}
