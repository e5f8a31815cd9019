import { readFileSync } from "node:fs";
import type { CairoAssembly, CompiledSierra } from "starknet";
import { packagePath } from "../../app/package-path.ts";

export const CLASS_NAMES = [
  "Governance",
  "Treasury",
  "VotingToken",
  "FloatingToken",
  "Distributor",
  "DistributionProposal",
  "OptionDeployer",
  "OptionToken",
  "ExampleAmm",
  "ExampleLendingMarket",
] as const;

export type ClassName = (typeof CLASS_NAMES)[number];

function read<T>(file: string): T {
  return JSON.parse(readFileSync(packagePath(`contracts/classes/${file}`), "utf8"));
}

/** A class's hash as the build recorded it, since hashing a class takes seconds. */
export function classHashOf(name: ClassName): string {
  return read<Record<ClassName, string>>("hashes.json")[name];
}

export function loadClass(name: ClassName): { contract: CompiledSierra; casm: CairoAssembly } {
  return { contract: read(`${name}.json`), casm: read(`${name}.casm.json`) };
}
