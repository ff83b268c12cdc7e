import { setFlagsFromString } from "node:v8";

/** For work that may run on a small server. It holds for every thread of the process. */
export function spareMemory(): void {
  // V8 would let a heap grow to four times what is in use before it collects again.
  setFlagsFromString("--heap-growing-percent=20");
  // Optimising Prisma's WebAssembly takes 60 MB and half a second a thread, and the bulk work is raw SQL.
  setFlagsFromString("--no-wasm-dynamic-tiering");
  setFlagsFromString("--no-wasm-tier-up");
}
