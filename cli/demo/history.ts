import { readFileSync } from "node:fs";
import { packagePath } from "../../app/package-path.ts";

export const HISTORY_FILE = "cli/demo/history.json";

/** The node's answer to a call, as it gave it. */
export type Answer = { result: string[] } | { error: { code: number; message: string; data?: unknown } };

export interface RecordedEvent {
  from_address: string;
  keys: string[];
  data: string[];
  transaction_hash: string;
}

/** A block holds at most one transaction. */
interface RecordedBlock {
  block_hash: string;
  parent_hash: string;
  timestamp: number;
  events: RecordedEvent[];
}

/** What scripts/record-demo.ts saw on a devnet. */
export interface History {
  governance: string;
  /** The block that deployed it. */
  firstBlock: number;
  /** The head when the demo starts. What came before is synced in silence. */
  openingBlock: number;
  labels: Record<string, string>;
  /** The addresses worth a /votingpower. */
  examples: string[];
  /** An address that nothing ever touched. Its answers hold for any other such address. */
  stranger: string;
  /** By number. */
  blocks: RecordedBlock[];
  contracts: Record<string, { since: number; classHash: string }>;
  /** By hash, without their code. */
  classes: Record<string, { since: number; abi: string; selectors: string[] }>;
  /** By contract, function and comma-joined calldata: each answer, with the block from which it held. */
  calls: Record<string, Record<string, Record<string, [since: number, answer: Answer][]>>>;
}

export function loadHistory(): History {
  return JSON.parse(readFileSync(packagePath(HISTORY_FILE), "utf8"));
}
