// Has V8 favour memory over speed where a small server needs that.
import { setFlagsFromString } from "node:v8";

/** With fewer DAOs the heap is small anyway, and collecting it more often would only slow a large fan-out. */
const MANY_DAOS = 200;

/**
 * Leaves the HTTP client's parser, which is WebAssembly, as it was first compiled. Optimising it takes about 25 MB that
 * the process never gives back. Call this before the first request.
 */
export function skipWasmOptimisation(): void {
  setFlagsFromString("--no-wasm-dynamic-tiering");
  setFlagsFromString("--no-wasm-tier-up");
}

/** Left alone, the heap may grow to four times its live data between two collections. */
export function limitHeapGrowth(daos: number): void {
  if (daos >= MANY_DAOS) setFlagsFromString("--heap-growing-percent=40");
}
