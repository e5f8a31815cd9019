import { describe, expect, test } from "vitest";
import { ContractError } from "../../../chain/errors.ts";
import type { Transport } from "../../../chain/rpc/http.ts";
import { withPriority } from "../../../chain/rpc/priority.ts";
import { createRangeLimit, HISTORY_ALLOWANCE } from "../../../chain/rpc/range-limit.ts";
import type { QuotaChange } from "../../../chain/types.ts";
import { PLANS, type Plan } from "../../support/plans.ts";
import { createProvider } from "../../support/provider.ts";
import { createStarknetNode, revert } from "../../support/starknet-node.ts";
import { ownClock } from "../clock.ts";
import { DAO, FILTERS } from "../reader.ts";

/** One provider for each plan, all in front of one node. */
function behind(...plans: Plan[]) {
  const node = createStarknetNode();
  const functions = { count: (state) => [state.load("count")], limited: () => revert("RateLimited: rate limit hit") };
  node.mine((block) => block.deploy(DAO, { abi: [], functions }));
  const providers = plans.map((plan) => createProvider(node.transport, plan));
  const transport: Transport = (request) => providers[Number(request.url.port) - 1].transport(request);
  const rpc = plans.map((_, index) => `http://127.0.0.1:${index + 1}/`);
  const chain = node.chain({ rpc, transport, cacheReads: true });
  const headers = (count: number) => Promise.all(Array.from({ length: count }, () => chain.header(1)));
  return { node, chain, providers, provider: providers[0], headers, clock: ownClock() };
}

describe("the rate", () => {
  test.each([
    ["quicknode", 15],
    ["alchemy", 25],
    ["infura", 6.25],
    ["ankr", 30],
  ])("of %s is learned, and each call reaches the node once", async (name, perSecond) => {
    const { node, provider, headers, clock } = behind({ ...PLANS[name], latencyMs: 80 });
    const calls = name === "ankr" ? 2_400 : 600;
    const startedAt = Date.now();
    expect(await clock.finish(headers(calls))).toHaveLength(calls);
    expect(node.requests.starknet_getBlockWithTxHashes).toBe(calls);
    expect(Date.now() - startedAt).toBeLessThan((2_000 * calls) / perSecond);

    const refused = provider.refused.rate;
    await clock.finish(headers(200));
    expect(provider.refused.rate - refused).toBeLessThan(20);
  });

  test.each([
    ["seconds", () => "7"],
    ["a date", () => new Date(Date.now() + 8_000).toUTCString()],
  ])("waits for Retry-After in %s", async (_, retryAfter) => {
    const node = createStarknetNode();
    const clock = ownClock();
    const sentAt: number[] = [];
    const transport: Transport = async (request) =>
      sentAt.push(Date.now()) > 1
        ? node.transport(request)
        : { status: 429, headers: { "retry-after": retryAfter() }, body: "" };
    await clock.finish(node.chain({ transport }).head());
    expect(sentAt).toHaveLength(2);
    expect(sentAt[1] - sentAt[0]).toBeGreaterThanOrEqual(7_000);
  });

  test("a long Retry-After fails calls at once, and is kept to", async () => {
    const refusal = { code: 429, message: "Slow down", status: 429, retryAfter: 120 };
    const { chain, provider, clock } = behind({ rate: { calls: 0, perMs: 1, refusal } });
    for (const _ of [1, 2]) await expect(clock.finish(chain.head())).rejects.toThrow("is limiting our requests");
    expect(provider.totalCalls()).toBe(1);
    provider.plan.rate = undefined;
    await clock.pass(120_000);
    expect(await clock.finish(chain.head())).toMatchObject({ number: 1 });
  });

  test("a rate that the node has named is not tried again, since a refusal would hold up alerts", async () => {
    const { provider, headers, clock } = behind({ ...PLANS.quicknode, latencyMs: 80 });
    const history = withPriority("history", () => headers(2_500));
    await clock.pass(10_000);
    const refused = provider.refused.rate;
    await clock.finish(history);
    expect(provider.refused.rate).toBe(refused);
  });

  test("alerts go first, then people, then history", async () => {
    const { headers, clock } = behind({ ...PLANS.quicknode, latencyMs: 80 });
    const history = withPriority("history", () => headers(900));
    await clock.pass(10_000);
    const startedAt = Date.now();
    const timed = (priority, count) => withPriority(priority, () => headers(count)).then(() => Date.now() - startedAt);
    const [people, live] = await clock.finish(Promise.all([timed("people", 30), timed("live", 3)]));
    expect(live).toBeLessThan(100);
    expect(people).toBeLessThan(5_000);
    expect(await clock.finish(history)).toHaveLength(900);
  });
});

test.each(["drpc", "ankr"])("the batches of %s are learned", async (name) => {
  const { chain, provider, headers, clock } = behind(PLANS[name]);
  await clock.finish(headers(50));
  const refused = provider.refused.batch;
  await clock.finish(headers(200));
  expect([provider.refused.batch, provider.totalCalls()]).toEqual([refused, 250]);
  expect(chain.nodes.limits().callsPerBatch).toBe(name === "drpc" ? 3 : 6);
});

describe("the range", () => {
  test.each(["alchemy", "quicknode"])(
    "that %s names is taken at the first refusal, and is no refused batch",
    async (name) => {
      const { node, chain, provider, clock } = behind({ range: PLANS[name].range });
      const head = node.mineEmpty(400);
      await clock.finish(Promise.all([chain.events(FILTERS, node.header(1), head), chain.head()]));
      expect(provider.refused).toEqual({ range: 1 });
      expect(chain.nodes.limits()).toEqual({ blocksPerSearch: PLANS[name].range.blocks });
    },
  );

  test.each([
    { code: 30, message: "Request timeout on the free tier", status: 408 },
    { code: -32011, message: "no backend is currently healthy to serve traffic", status: 503 },
    { code: -32603, message: "Upstream timed out" },
  ])("shrinks when a provider gives up on a long search with %j", async (refusal) => {
    const { node, chain, clock } = behind({ range: { blocks: 2_500, refusal: () => refusal } });
    const head = node.mineEmpty(8_000);
    const search = () => clock.finish(chain.pastEvents(FILTERS, 1, head.number));
    expect(await search().catch(search)).toEqual({ from: head.number - 1_999, events: [] });
  });

  test("history on a short range is rationed, and on a long one is not", () => {
    ownClock();
    const [short, long] = [10, 10_000].map((blocks) => {
      const range = createRangeLimit();
      range.noteWorked(blocks, { kind: "range", blocks });
      const { atOnce, perDay } = HISTORY_ALLOWANCE;
      return Array.from({ length: atOnce + perDay }, range.bookHistory);
    });
    expect([short[HISTORY_ALLOWANCE.atOnce - 1], short.at(-1), long.at(-1)]).toEqual([0, 86_400_000, 0]);
  });
});

test.each(["alchemy", "infura"])("a spent quota at %s fails over, and is reported once each way", async (name) => {
  const { chain, providers, headers, clock } = behind({ quota: PLANS[name].quota }, {});
  const changes: QuotaChange[] = [];
  chain.onQuota((change) => changes.push(change));
  await clock.finish(headers(1));
  providers[0].plan.spent = true;
  for (let second = 0; second < 600; second += 5) await Promise.all([clock.finish(headers(1)), clock.pass(5_000)]);
  expect(changes).toMatchObject([{ host: "127.0.0.1:1", state: "spent", hasSpare: true }]);
  expect(providers[0].refused.quota).toBeLessThan(25);

  providers[0].plan.spent = false;
  await clock.pass(61_000);
  await clock.finish(headers(1));
  expect(changes.map(({ state }) => state)).toEqual(["spent", "restored"]);
});

test("a revert that speaks of a rate limit is asked once, of one node", async () => {
  const { node, chain, clock } = behind({}, {});
  await expect(clock.finish(chain.call(DAO, "limited", [], 1))).rejects.toThrow(ContractError);
  node.failNext({ code: 40, message: "Contract error: rate limit hit" });
  await expect(clock.finish(chain.call(DAO, "count", [], 1))).rejects.toThrow(ContractError);
  expect(node.requests.starknet_call).toBe(2);
});

test("people's reads are shared until the next head, and the follower's are not", async () => {
  const { node, chain, clock } = behind({});
  const follow = () => clock.finish(withPriority("live", () => chain.head()));
  const read = (name = "count") => clock.finish(chain.call(DAO, name, [], "latest")).catch((error) => error.message);
  await follow();
  expect([await read(), await read(), await read("limited"), await read("limited")]).toEqual([
    [0n],
    [0n],
    "RateLimited: rate limit hit",
    "RateLimited: rate limit hit",
  ]);
  expect(node.requests.starknet_call).toBe(2);

  node.mine((block) => block.at(DAO).store("count", [], 1));
  expect(await withPriority("live", read)).toEqual([1n]);
  await follow();
  expect(await read()).toEqual([1n]);
  node.mine((block) => block.at(DAO).store("count", [], 2));
  await clock.pass(16_000);
  expect(await read()).toEqual([2n]);
});

test("history's reads share a call while it is under way, and never hold up a live one", async () => {
  const { node, chain, clock } = behind({ latencyMs: 80 });
  const read = (priority) => withPriority(priority, () => chain.call(DAO, "count", [], 1));
  await clock.finish(Promise.all([read("history"), read("history"), read("history"), read("live")]));
  expect(node.requests.starknet_call).toBe(2);
  await clock.finish(read("history"));
  expect(node.requests.starknet_call).toBe(3);
});
