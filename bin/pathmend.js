#!/usr/bin/env node
import { existsSync } from "node:fs";
import { createRequire } from "node:module";

if (!existsSync(new URL("../build/node/cli.cjs", import.meta.url))) await import("../scripts/setup.js");
createRequire(import.meta.url)("../build/node/cli.cjs");
