// How real nodes and providers' free plans limit their users, for provider.ts to play. The figures, codes and quoted
// words are from the nodes' source, the vendors' documentation and users' reports of 2025 and 2026. No live service was
// asked. Where only part of an error is known, the rest is made up and the comment says so.

export interface Refusal {
  code: number;
  message: string;
  data?: unknown;
  /** The HTTP status of a call sent alone. In a batch it is 200, unless `wholeBatch` refuses all of it. */
  status?: number;
  wholeBatch?: boolean;
  retryAfter?: number;
}

/** It holds the last `keep` blocks, or those from `from` on. On Starknet the refusal is error 24, unless it is `sold`. */
interface Depth {
  keep?: number;
  from?: number;
  sold?: boolean;
  refusal(block: number, oldest: number): Refusal;
}

export interface Plan {
  latencyMs?: number;
  rate?:
    | { calls: number; perMs: number; refusal: Refusal }
    | { unitsPerSecond: number; bucket: number; price(method: string): number; refusal: Refusal };
  /** What every call gets while `spent` is set. */
  quota?: Refusal;
  spent?: boolean;
  /** With `each`, every call of a batch that is too long gets the refusal. */
  batch?: { calls: number; each?: boolean; refusal: Refusal };
  range?: { blocks: number; refusal(from: number, to: number): Refusal };
  results?: { logs: number; refusal: Refusal };
  needsAddress?: Refusal;
  state?: Depth;
  /** With `scan`, a Starknet search starts at the oldest block and covers that many, as on a pruned Pathfinder. */
  history?: Depth & { keepsHeaders?: boolean; scan?: number };
  /**
   * One request in `every`, at random, goes to a server that is `blocks` behind. It clips a search, or gives `refusal`. With
   * `logsOnly`, logs are that many blocks behind the headers.
   */
  lag?: { blocks: number; every: number; pathfinder?: boolean; refusal?: Refusal; logsOnly?: number };
  /** When it returns true, a Starknet listing loses its last event and its token. */
  endsEarly?(): boolean;
}

const hex = (number: number) => `0x${number.toString(16)}`;
const says = (code: number, message: string, status?: number, wholeBatch?: boolean) => (): Refusal => ({
  code,
  message,
  status,
  wholeBatch,
});
const noBlock = says(24, "Block not found");
const archiveOnly = says(-32602, "Archive requests require a personal token", 403, true);
const tooManyLogs = (logs: number) => ({ logs, refusal: says(-32005, `query returned more than ${logs} results`)() });

const alchemyPrices: Record<string, number> = { eth_getLogs: 60, eth_call: 26, eth_blockNumber: 10, eth_chainId: 0 };
const infuraPrices: Record<string, number> = { eth_getLogs: 255, starknet_getEvents: 200 };

export const PLANS = {
  laggingPathfinder: { lag: { blocks: 1, every: 3, pathfinder: true } },
  laggingJuno: { lag: { blocks: 2, every: 3 } },
  prunedPathfinder: {
    state: { keep: 100, refusal: noBlock },
    history: { keep: 100, scan: 81_920, refusal: noBlock },
  },
  /** It keeps more than one scan, which is 81,920 blocks on a real one, and so repeats its token. */
  longPrunedPathfinder: {
    state: { keep: 100, refusal: noBlock },
    history: { keep: 100, scan: 8, refusal: noBlock },
  },
  prunedJuno: { state: { keep: 128, refusal: noBlock }, history: { keep: 128, refusal: noBlock } },

  geth: {
    state: { keep: 128, refusal: says(-32000, "missing trie node 1a2b (path ) state 0x1a2b is not available") },
    batch: { calls: 1_000, refusal: says(-32600, "batch too large")() },
  },
  /** The real cut-offs are at blocks 15,537,393 and 22,431,084. */
  expiredGeth: {
    state: { keep: 128, refusal: says(-32000, "historical state 1a2b is not available") },
    history: { from: 12, refusal: says(4444, "pruned history unavailable") },
  },
  laggingGeth: {
    lag: { blocks: 1, every: 3, refusal: says(-32602, "block range extends beyond current head block")() },
  },
  /** A real one keeps 10,064 blocks. */
  reth: {
    range: { blocks: 100_000, refusal: says(-32602, "query exceeds max block range 100000") },
    results: tooManyLogs(20_000),
    state: { keep: 100, refusal: (block) => says(-32603, `state at block #${block} is pruned`)() },
    history: {
      keep: 100,
      keepsHeaders: true,
      refusal: (block, oldest) =>
        says(4444, `pruned history unavailable: requested ${block}, earliest available ${oldest}`)(),
    },
  },
  erigon: {
    range: { blocks: 1_000, refusal: says(-32602, "query block range exceeds server limit, narrow your filter: 1000") },
    results: tooManyLogs(20_000),
    history: {
      keep: 100,
      keepsHeaders: true,
      refusal: (block, oldest) =>
        says(
          -32000,
          `old data not available due to pruning: requested block ${block}, history is available from block ${oldest}`,
        )(),
    },
  },

  alchemy: {
    range: {
      blocks: 10,
      refusal: (from) =>
        says(
          -32600,
          `You can make eth_getLogs requests with up to a 10 block range. Based on your parameters, this block range should work: [${hex(from)}, ${hex(from + 9)}]`,
          400,
        )(),
    },
    rate: {
      unitsPerSecond: 500,
      bucket: 5_000,
      price: (method) => alchemyPrices[method] ?? 20,
      refusal: says(429, "Your app has exceeded its compute units per second capacity", 429)(),
    },
    quota: says(-32600, "Monthly capacity limit exceeded", 403, true)(),
  },
  /** The words of the last two refusals are made up. */
  infura: {
    range: { blocks: 10_000, refusal: (from, to) => says(-32602, `range ${to - from} exceeds limit of 10000`)() },
    results: tooManyLogs(10_000),
    rate: {
      unitsPerSecond: 500,
      bucket: 500,
      price: (method) => infuraPrices[method] ?? 80,
      refusal: { code: -32005, message: "Too Many Requests", status: 429 },
    },
    quota: says(-32005, "Try again tomorrow", 402, true)(),
  },
  quicknode: {
    range: { blocks: 5, refusal: says(-32615, "eth_getLogs is limited to a 5 range") },
    rate: { calls: 15, perMs: 1_000, refusal: says(-32007, "15/second request limit reached")() },
  },
  paidQuicknode: {
    range: { blocks: 10_000, refusal: says(-32614, "eth_getLogs is limited to a 10,000 range", 413, true) },
  },
  /** The words of the batch's refusal are made up. */
  drpc: {
    range: { blocks: 10_000, refusal: says(35, "ranges over 10000 blocks are not supported on freetier", 400) },
    batch: { calls: 3, each: true, refusal: says(31, "Batch of more than 3 requests are not allowed", 500)() },
  },
  publicNode: {
    state: { keep: 100, sold: true, refusal: archiveOnly },
    history: { keep: 100, sold: true, keepsHeaders: true, refusal: archiveOnly },
  },
  /** The refusals of the batch and the rate are made up. */
  ankr: {
    range: { blocks: 1_000, refusal: says(-32600, "block range is too wide") },
    batch: { calls: 10, refusal: says(-32600, "Invalid request", 413)() },
    rate: {
      calls: 1_800,
      perMs: 60_000,
      refusal: { code: -32090, message: "Slow down", status: 429, wholeBatch: true },
    },
  },
} satisfies Record<string, Plan>;
