#!/usr/bin/env node
import { existsSync } from "node:fs";

const cli = new URL("../build/node/cli.js", import.meta.url);
if (!existsSync(cli)) await import("../scripts/setup.js");
await import(cli.href);
