import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { CompiledSierra } from "starknet";

interface ReleasedClass {
  contract: CompiledSierra;
  classHash: string;
  compiledClassHash: string;
}

/** The four classes that `govcrier deploy` 0.1.0 deployed, from contracts/classes at d8c16a4. */
export function releasedClasses(): Record<"VotingToken" | "FloatingToken" | "Treasury" | "Governance", ReleasedClass> {
  return JSON.parse(gunzipSync(readFileSync(new URL("released/0.1.0-classes.json.gz", import.meta.url))).toString());
}
