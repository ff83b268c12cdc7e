import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import ts from "typescript-eslint";

export default defineConfig(
  {
    ignores: ["build", "data", "app/base/db/generated", "client/dist", "**/.next", "**/next-env.d.ts", "test-results"],
  },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["{app,client/src,bench,scripts}/**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { "react-hooks": reactHooks },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "react-hooks/rules-of-hooks": "error",
      "react-hooks/exhaustive-deps": "error",
      eqeqeq: "error",
    },
  },
  {
    // .dependency-cruiser.js checks the engine's imports; these reach the outside with none.
    files: ["app/engine/**"],
    rules: { "no-restricted-globals": ["error", "fetch", "process", "console", "WebSocket", "XMLHttpRequest"] },
  },
);
