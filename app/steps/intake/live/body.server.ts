import type { IncomingMessage } from "node:http";
import { Refusal } from "./refusal";

/** A JSON body under any content type: `sendBeacon` posts text/plain, which needs no preflight. */
export function readJson(request: IncomingMessage, maxBytes: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const tooLarge = () => reject(new Refusal("too_large", `The body may be at most ${maxBytes / 1024} KB.`));
    if (Number(request.headers["content-length"]) > maxBytes) return tooLarge();
    const brokenOff = () => reject(new Refusal("invalid", "The request broke off."));
    if (request.destroyed) return brokenOff();
    request.on("data", (chunk: Buffer) => {
      if (size > maxBytes) return;
      if ((size += chunk.length) > maxBytes) tooLarge();
      else chunks.push(chunk);
    });
    request.on("error", brokenOff);
    request.on("end", () => {
      try {
        const text = (chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)).toString();
        resolve(JSON.parse(text.startsWith("\uFEFF") ? text.slice(1) : text));
      } catch {
        reject(new Refusal("invalid", "The body is not JSON."));
      }
    });
  });
}
