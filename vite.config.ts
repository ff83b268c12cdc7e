import { fileURLToPath } from "node:url";
import { vitePlugin as remix } from "@remix-run/dev";
import { defineConfig } from "vite";
import remixConfig from "./remix.config.js";

const folder = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  plugins: process.env.VITEST ? [] : [remix(remixConfig)],
  resolve: { alias: { "~client": folder("client/src"), "~": folder("app") } },
  build: {
    // The content security policy allows no inlined assets.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // A route with no page has nothing for the browser, which is no fault.
    rollupOptions: { onwarn: (warning, warn) => (warning.code === "EMPTY_BUNDLE" ? undefined : warn(warning)) },
  },
});
