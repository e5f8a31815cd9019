import { expect, test } from "vitest";
import type { EvmChain } from "../../../chain/evm/types.ts";
import { createClocks, type Earlier } from "../../../governors/evm/common/clock.ts";

/** Chains with millions of blocks, which Anvil cannot mine in a test. */
function chainWith(timeOf: (block: number) => number, seen = (block: number) => block) {
  const header = (number: number) => ({ number, hash: "", parentHash: "", timestamp: timeOf(number) });
  const chain: Partial<EvmChain> = {
    header: async (number) => header(number),
    numberSeenByContracts: async ({ number }) => seen(number),
  };
  const clockAt = createClocks(chain as EvmChain);
  return (block: number) => clockAt("blocks", header(block));
}

test("an estimate moves seldom, stays in the future, and ends exact", async () => {
  const start = 20_000_000;
  // Slots of 12 seconds: one in 97 is missed, and from some point on one in 20 more.
  const timeOf = (block: number) =>
    12 * (block + Math.floor(block / 97) + Math.floor(Math.max(0, block - start - 20_000) / 20));
  const clockAt = chainWith(timeOf);
  const deadline = start + 40_000;
  const estimates = new Set<number>();
  let before: Earlier | undefined;
  for (let block = start; block < deadline; block += 10) {
    before = { time: await (await clockAt(block)).timeOf(deadline, before), block };
    expect(before.time).toBeGreaterThan(timeOf(block));
    estimates.add(before.time);
  }
  expect(estimates.size).toBeLessThan(8);
  expect(Math.abs(Number(before?.time) - timeOf(deadline))).toBeLessThan(90);
  expect(await (await clockAt(deadline + 5)).timeOf(deadline, before)).toBe(timeOf(deadline));
});

test("on Arbitrum the clock counts Ethereum's blocks", async () => {
  const timeOf = (block: number) => Math.floor(block / 4);
  const clock = await chainWith(timeOf, (block) => Math.floor(timeOf(block) / 12))(480_000_000);
  expect(clock.now).toBe(10_000_000);
  expect(await clock.timeOf(10_000_100)).toBe(120_001_200);
  expect(clock.momentOf(10_000_100)).toEqual({ timestamp: 120_000_600 });
});
