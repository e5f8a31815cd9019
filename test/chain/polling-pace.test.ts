// How often the node is asked at the defaults, on a clock of the test's own.
import { expect, onTestFinished, test } from "vitest";
import { createPollingSource } from "../../chain/polling-source.ts";
import { withPriority } from "../../chain/rpc/priority.ts";
import type { Deadline, FollowRequest } from "../../chain/types.ts";
import { dailyCalls } from "../../cli/doctor/estimates.ts";
import { PLANS, type Plan } from "../support/plans.ts";
import { createProvider } from "../support/provider.ts";
import { createStarknetNode } from "../support/starknet-node.ts";
import { ownClock } from "./clock.ts";
import { FILTERS, log, propose, requestOf } from "./reader.ts";

const MINUTE = 60_000;

async function following(blockMs: number, request: Partial<FollowRequest> = {}, plan: Plan = {}, pollMs?: number) {
  const clock = ownClock();
  const now = () => Math.floor(Date.now() / 1000);
  const node = createStarknetNode({ startTime: now() - 1_000, blockSeconds: 1 });
  node.mineEmpty(1_000);
  const provider = createProvider(node.transport, plan);
  const chain = node.chain({ transport: provider.transport });
  const stop = new AbortController();
  onTestFinished(() => stop.abort());

  /** When each block was mined, and when it was read. */
  const [minedAt, readAt] = [new Map<number, number>(), new Map<number, number>()];
  const proposals: number[] = [];
  let proposing = false;
  function mine() {
    const { number } = proposing ? propose(node, 1) : node.mine(undefined, { timestamp: now() });
    if (proposing) proposals.push(number);
    proposing = false;
    minedAt.set(number, Date.now());
    setTimeout(mine, blockMs);
  }
  setTimeout(mine, blockMs);

  const source = createPollingSource({ chain, log, pollMs });
  const errors: unknown[] = [];
  withPriority("live", async () => {
    const follow = requestOf({ after: node.head(), signal: stop.signal, isIdle: () => true, ...request });
    for await (const message of source.follow(follow)) {
      if (message.type !== "range") continue;
      for (let block = message.from; block <= message.to.number; block++) readAt.set(block, Date.now());
    }
  }).catch((error) => errors.push(error));
  await clock.pass(2 * MINUTE);

  return {
    node,
    chain,
    clock,
    errors,
    delayOf: (block: number) => readAt.get(block) - minedAt.get(block),
    async callsADay(minutes = 15) {
      const before = provider.totalCalls();
      await clock.pass(minutes * MINUTE);
      return ((provider.totalCalls() - before) * 1_440) / minutes;
    },
    /** The longest delay of proposals made at every phase of the polling. */
    async worstDelay() {
      for (let count = 0; count < 12; count++) {
        proposing = true;
        await clock.pass(49_000);
      }
      return Math.max(...proposals.map(this.delayOf));
    },
  };
}

const thousandDaos = [...FILTERS, ...Array.from({ length: 2_000 }, (_, n) => ({ address: `0xa${n}`, keys: [] }))];

test.each([
  [12_000, FILTERS],
  [2_000, FILTERS],
  [250, FILTERS],
  [250, thousandDaos],
])(
  "with blocks of %i ms, an idle day costs what doctor says, and an alert takes under 20 s (%#)",
  async (blockMs, filters) => {
    const chain = await following(blockMs, { filters });
    const calls = await chain.callsADay();
    expect(calls).toBeLessThan(16_000);
    expect(calls / dailyCalls("starknet", { blockSeconds: blockMs / 1000 }).idle).toBeCloseTo(1, 1);
    expect(await chain.worstDelay()).toBeLessThan(16_000);
    expect(chain.errors).toEqual([]);
  },
);

test.each(["publicNode", "alchemy"])("no block goes unread for longer than %s can search", async (name) => {
  const chain = await following(name === "alchemy" ? 2_000 : 250, {}, PLANS[name]);
  expect(await chain.worstDelay()).toBeLessThan(16_000);
  expect(chain.errors).toEqual([]);
});

test.each([
  ["a time", 12_000],
  ["a time", 250],
  ["a block", 12_000],
  ["a block", 2_000],
])("%s that is a deadline is read within a second, with blocks of %i ms", async (kind, blockMs) => {
  const deadlines: Deadline[] = [];
  const chain = await following(blockMs, { isIdle: () => false, deadlines: () => deadlines });
  const head = chain.node.head();
  const block = head.number + 204_000 / blockMs;
  deadlines.push(kind === "a block" ? { block } : { timestamp: head.timestamp + 204 });
  expect(await chain.callsADay(10)).toBeLessThan(24_000);
  expect(chain.delayOf(block)).toBeLessThan(1_100);
});

test("someone who waits gets fast polling at once, but not all day", async () => {
  const { chain, node, clock, delayOf, callsADay } = await following(2_000);
  chain.pace.hurry(10_000);
  await clock.pass(6_000);
  expect(delayOf(node.head().number - 1)).toBeLessThan(1_100);

  const hurry = () => {
    chain.pace.hurry(10_000);
    setTimeout(hurry, 5_000);
  };
  hurry();
  await clock.pass(32 * MINUTE);
  expect(await callsADay()).toBeLessThan(16_000);
});

test("poll_ms is kept to, whoever waits", async () => {
  const { chain, callsADay } = await following(12_000, { deadlines: () => [{ block: 1_020 }] }, {}, 60_000);
  chain.pace.hurry(10 * MINUTE);
  expect(await callsADay()).toBe(dailyCalls("starknet", { blockSeconds: 12 }, 60_000).idle);
});

test("a tiny poll_ms leaves calls for history on a node that limits its rate", async () => {
  const { chain, clock, errors } = await following(12_000, {}, { rate: PLANS.quicknode.rate, latencyMs: 20 }, 1);
  let answered = 0;
  for (let block = 1; block <= 100; block++)
    void withPriority("history", () => chain.header(block)).then(() => answered++);
  await clock.pass(MINUTE);
  expect([answered, errors]).toEqual([100, []]);
});
