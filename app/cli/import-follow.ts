import { resolve } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { readEnv } from "~/base/env.server";
import { UserError } from "~/base/errors";
import { describeImport } from "~/steps/intake/describe-import";
import { destinationsFor } from "~/steps/intake/destinations.server";
import { followLog, type SendPart } from "~/steps/intake/follow/follow.server";
import { remoteUploader } from "~/steps/intake/follow/remote.server";
import { stateFile } from "~/steps/intake/follow/state.server";
import { importStream } from "~/steps/intake/import.server";
import type { ImportResult } from "~/steps/intake/import-result";
import { printResult, warn, withDb } from "./command";
import type { ImportFlags } from "./import-flags";

/** A busy log has a part every second. Only those with news are printed, and each warning once. */
function partPrinter(flags: ImportFlags): (result: ImportResult) => void {
  const warned = new Set<string>();
  return (result) => {
    const warnings = result.warnings.filter((warning) => !warned.has(warning) && warned.add(warning));
    const hasNews = result.misses + result.pages + result.ruleHits + Object.keys(result.skipped).length > 0;
    if (hasNews || warnings.length > 0) printResult(flags, { ...result, warnings }, describeImport);
  };
}

async function followAll(files: string[], flags: ImportFlags, senderFor: (name: string) => SendPart): Promise<void> {
  const stopping = new AbortController();
  const stop = () => stopping.abort();
  process.once("SIGINT", stop).once("SIGTERM", stop);
  const { PATHMEND_DATA } = readEnv();
  const followers = [...new Set(files.map((file) => resolve(file)))].map((path) => {
    warn(`Following ${path}. Press Ctrl+C to stop.`);
    const state = stateFile(PATHMEND_DATA, [path, flags.remote, flags.site, flags.logFormat]);
    const onPart = partPrinter(flags);
    return followLog({ path, stateFile: state, send: senderFor(path), signal: stopping.signal, onPart, warn }).finally(
      stop,
    );
  });
  await Promise.allSettled(followers);
  await Promise.all(followers);
}

export function follow(files: string[], flags: ImportFlags): Promise<void> {
  if (files.includes("-"))
    throw new UserError("invalid_input", "--follow takes files. `import -` reads a pipe until it closes.");
  if (flags.remote !== undefined) {
    const upload = remoteUploader(flags);
    return followAll(
      files,
      flags,
      (name) => (part, hosts, bookmark) =>
        upload(Readable.from([gzipSync(part, { level: 1 })]), { name, follows: hosts.join(), bookmark }),
    );
  }
  return withDb({ create: true }, (db, env) =>
    followAll(files, flags, (name) => async (part, earlierHosts, bookmark) => {
      const options = { name, logFormat: flags.logFormat, server: flags.server, isPart: true, earlierHosts, bookmark };
      // Sites and their settings may change while a log is followed.
      return importStream(db, env, {
        ...options,
        ...(await destinationsFor(db, flags.site)),
        stream: Readable.from([part]),
      });
    }),
  );
}
