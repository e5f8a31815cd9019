import { expect, test } from "vitest";
import { classifyRefusal } from "../../../chain/rpc/refusals.ts";

test.each<[number, number, string, object]>([
  [200, 3, "execution reverted: RateLimited: rate limit hit", { kind: "revert" }],
  [200, -32000, "execution reverted: monthly quota of this batch is pruned", { kind: "revert" }],
  [200, 40, "Contract error: too many requests", { kind: "revert" }],
  [200, -32015, "rate limit", { kind: "revert" }],

  [403, -32600, "Monthly capacity limit exceeded", { kind: "quota" }],
  [429, -32005, "daily request count exceeded, request rate limited", { kind: "quota" }],
  [402, Number.NaN, "", { kind: "quota" }],

  [429, Number.NaN, "", { kind: "rate" }],
  [200, 429, "Your app has exceeded its compute units per second capacity", { kind: "rate" }],
  [200, -32007, "15/second request limit reached", { kind: "rate", perSecond: 15 }],
  [200, -32005, "Rate limit exceeded", { kind: "rate" }],
  [429, -32000, "Quota of 25 requests per second exceeded", { kind: "rate", perSecond: 25 }],

  [500, 31, "Batch of more than 3 requests are not allowed", { kind: "batch", size: 3 }],
  [200, -32600, "batch too large", { kind: "batch" }],

  [
    400,
    -32600,
    "up to a 10 block range. This block range should work: [0x10, 0x19]",
    { kind: "range", blocks: 10, suggested: 10 },
  ],
  [200, -32602, "range 52000 exceeds limit of 10000", { kind: "range", blocks: 10_000 }],
  [200, -32615, "eth_getLogs is limited to a 5 range", { kind: "range", blocks: 5 }],
  [413, -32614, "eth_getLogs is limited to a 10,000 range", { kind: "range", blocks: 10_000 }],
  [400, 35, "ranges over 10000 blocks are not supported on freetier", { kind: "range", blocks: 10_000 }],
  [200, -32602, "query exceeds max block range 100000", { kind: "range", blocks: 100_000 }],
  [200, -32602, "query block range exceeds server limit, narrow your filter: 1000", { kind: "range", blocks: 1_000 }],
  [200, -32000, "too many blocks from 7 to 9000, maximum is set to 2048", { kind: "range", blocks: 2_048 }],
  [200, -32000, "range is too large, max is 10k blocks", { kind: "range", blocks: 10_000 }],
  [200, -32600, "block range is too wide", { kind: "range" }],
  [
    200,
    -32005,
    "query returned more than 10000 results. Try with this block range [0x1, 0x40].",
    { kind: "range", suggested: 64 },
  ],

  [200, 4444, "pruned history unavailable", { kind: "pruned" }],
  [
    200,
    4444,
    "pruned history unavailable: requested 7, earliest available 900",
    { kind: "pruned", availableFrom: 900 },
  ],
  [
    200,
    -32000,
    "old data not available due to pruning: requested block 7, history is available from block 900",
    { kind: "pruned", availableFrom: 900 },
  ],
  [403, -32602, "Archive requests require a personal token", { kind: "pruned" }],
  [200, -32000, "historical state 1a2b is not available", { kind: "pruned" }],

  [200, -32602, "block range extends beyond current head block", { kind: "other" }],
  [200, 31, "Requested page size is too big", { kind: "other" }],
  [403, -32600, "Invalid API key", { kind: "other" }],
])("HTTP %i, code %d, %j", (status, code, message, refusal) => {
  expect(classifyRefusal(status, code, message)).toEqual(refusal);
});
