import { defineConfig, mergeConfig } from "vitest/config";
import viteConfig from "./vite.config";

// `*.slow.test.ts` need real servers, other packages, or many starts of the program. They run with `--mode slow`, and both kinds with `--mode all`.
const SLOW = "test/**/*.slow.test.{ts,tsx}";

export default defineConfig(({ mode }) =>
  mergeConfig(viteConfig, {
    test: {
      include: [mode === "slow" ? SLOW : "test/**/*.test.{ts,tsx}"],
      exclude: ["**/node_modules/**", ...(mode === "test" ? [SLOW] : [])],
      testTimeout: 120_000,
      hookTimeout: 120_000,
      maxWorkers: 3,
      // Loading the modules afresh for each file would take longer than most of the tests.
      isolate: false,
    },
  }),
);
