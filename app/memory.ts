import { setFlagsFromString } from "node:v8";

/** Has V8 favour memory over speed, as a small server needs. Call it before the first request. */
export function saveMemory(): void {
  // Left alone, the heap may grow to four times its live data between two collections.
  setFlagsFromString("--heap-growing-percent=50");
  // The HTTP client's parser is WebAssembly, and optimising it takes about 25 MB that the process never gives back.
  setFlagsFromString("--no-wasm-dynamic-tiering");
  setFlagsFromString("--no-wasm-tier-up");
}
