import { fileURLToPath } from "node:url";
import { vitePlugin as remix } from "@remix-run/dev";
import { defineConfig } from "vite";
import remixConfig from "./remix.config.js";

const folder = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  plugins: process.env.VITEST ? [] : [remix(remixConfig)],
  resolve: { alias: { "~client": folder("client/src"), "~": folder("app") } },
  // Scripts find each other by relative addresses, so that one build serves under any path.
  experimental: { renderBuiltUrl: (_file, { ssr }) => ({ relative: !ssr }) },
  build: {
    // The content security policy allows no inlined assets.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // A route with no page has nothing for the browser, which is no fault.
    rollupOptions: { onwarn: (warning, warn) => (warning.code === "EMPTY_BUNDLE" ? undefined : warn(warning)) },
  },
});
