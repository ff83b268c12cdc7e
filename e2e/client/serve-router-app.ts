import { join } from "node:path";
import { build } from "esbuild";
import { root } from "../../test/support/shared";
import { pageWith } from "./site";

/** Serves router-app.jsx on the site, built with the React and React Router that are installed in a folder. */
export async function serveRouterApp(site, settings, { folder = root, router = "react-router-dom" } = {}) {
  const { outputFiles } = await build({
    entryPoints: [join(root, "e2e/client/router-app.jsx")],
    // An alias is looked up from the working folder.
    absWorkingDir: folder,
    alias: { react: "react", "react-dom": "react-dom", "react-router": "react-router", "react-router-dom": router },
    plugins: [{ name: "client", setup: resolveClient }],
    bundle: true,
    write: false,
    jsx: "automatic",
    logLevel: "error",
  });
  site.files["/app.js"] = outputFiles[0].text;
  site.notFound = pageWith(
    `<main></main><script>settings = ${JSON.stringify(settings)}</script><script src="/app.js"></script>`,
  );
}

/** From inside the client's folder, its own name leads through its `exports`. */
function resolveClient({ onResolve, resolve }) {
  const resolveDir = join(root, "client");
  onResolve({ filter: /^pathmend-client/ }, ({ path, kind, pluginData }) =>
    pluginData ? undefined : resolve(path, { kind, resolveDir, pluginData: true }),
  );
}
