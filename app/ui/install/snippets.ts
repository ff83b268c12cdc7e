import { addressOf } from "~/base/address";

export interface Snippet {
  id: string;
  title: string;
  code: string;
  note: string;
  /** It reports from the visitor's browser, and takes no token. */
  isInBrowser?: true;
}

const attribute = (text: string): string => `"${text.replace(/["&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}"`;

/** What to paste into a site: the not-found tag first, then each adapter of pathmend-client. */
export function installSnippets({ origin, host }: { origin: string; host: string }): Snippet[] {
  const props = `server=${attribute(origin)} site=${attribute(host)}`;
  const options = (env = "process.env"): string => `{
  server: ${JSON.stringify(origin)}, site: ${JSON.stringify(host)},
  token: ${env}.PATHMEND_TOKEN,
}`;

  return [
    {
      id: "script",
      title: "Any site, by a script tag",
      code: `<script src=${attribute(addressOf(origin, "/pathmend.js"))} data-site=${attribute(host)} defer></script>`,
      note: "Put it on the 404 page only, where the suggestions should appear.",
      isInBrowser: true,
    },
    {
      id: "express",
      title: "Express and Connect",
      code: `import { pathmend } from "pathmend-client/express";
app.use(pathmend(${options()}));`,
      note: "Put this before your routes. It acts only when they answer 404.",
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
      note: "Add these two files.",
    },
    {
      id: "remix",
      title: "Remix",
      code: `// app/entry.server.tsx, in place of exporting handleRequest itself
import { withPathmend } from "pathmend-client/fetch";
export default withPathmend(handleRequest, ${options()});`,
      note: "Wrap the function that renders a page.",
    },
    {
      id: "workers",
      title: "Cloudflare Workers",
      code: `import { withPathmend } from "pathmend-client/fetch";
export default { fetch: withPathmend(handleRequest, (request, env) => (${options("env")})) };`,
      note: "Wrap the Worker's handler.",
    },
    {
      id: "hono",
      title: "Hono",
      code: `import { pathmend } from "pathmend-client/hono";
app.use(pathmend(${options()}));`,
      note: "Put this before your routes. It acts only when they answer 404.",
    },
    {
      id: "react-router",
      title: "React Router",
      code: `import { DidYouMean } from "pathmend-client/react-router";
<Route path="*" element={<DidYouMean ${props} />} />`,
      note: "Add this as the last route.",
      isInBrowser: true,
    },
  ];
}
