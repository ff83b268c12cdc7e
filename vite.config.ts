import { fileURLToPath } from "node:url";
import { vitePlugin as remix } from "@remix-run/dev";
import { defineConfig } from "vite";
import remixConfig from "./remix.config.js";

const folder = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  plugins: process.env.VITEST ? [] : [remix(remixConfig)],
  resolve: { alias: { "~client": folder("client/src"), "~": folder("app") } },
  // The content security policy allows no inlined fonts or scripts.
  build: { assetsInlineLimit: 0, reportCompressedSize: false },
});
