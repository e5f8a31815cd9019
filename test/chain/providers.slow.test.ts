// Both kinds of chain, behind every node and plan that the loopback provider plays.
import { toEventSelector } from "viem";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { PrunedHistoryError, PrunedStateError } from "../../chain/errors.ts";
import { createEvmChain } from "../../chain/evm/chain.ts";
import { createPollingSource } from "../../chain/polling-source.ts";
import type { Transport } from "../../chain/rpc/http.ts";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import type { ChainEvent } from "../../chain/types.ts";
import { startAnvil } from "../support/anvil.ts";
import { PLANS, type Plan } from "../support/plans.ts";
import { createProvider, startProvider } from "../support/provider.ts";
import { createStarknetNode } from "../support/starknet-node.ts";
import { closing, DAO, eventually, FILTERS, log, propose, startReader } from "./reader.ts";

async function starknet() {
  const node = createStarknetNode();
  node.mine((block) => block.deploy(DAO, { abi: [], functions: {} }));
  return {
    ...(await node.listen()),
    filters: FILTERS,
    create: createStarknetChain,
    emit: async () => propose(node, 1).number,
    mine: async (blocks: number) => void node.mineEmpty(blocks),
    readState: (chain, block: number) => chain.classHashAt(DAO, block),
  };
}

async function evm() {
  const anvil = await startAnvil();
  const [owner, other] = anvil.accounts;
  const token = await anvil.deploy("NamedToken", "T", owner);
  const transfer = toEventSelector("Transfer(address,address,uint256)");
  return {
    url: anvil.url,
    close: anvil.stop,
    filters: [{ address: token.address, keys: [[transfer]] }],
    create: createEvmChain,
    emit: async () => (await token.send(owner, "transfer", other, 1)).block,
    mine: anvil.mine,
    readState: (chain, block: number) => chain.code(token.address, block),
  };
}

const blocksOf = (events: ChainEvent[]) => events.map(({ blockNumber }) => blockNumber);

/** A provider's rate would only make these slow. test/chain/rpc/budget.test.ts has the rates, on a clock of its own. */
const plans: [string, Plan][] = [
  ...Object.entries(PLANS).map(([name, plan]): [string, Plan] => [name, { ...plan, rate: undefined }]),
  ["a server that clips searches", { lag: { blocks: 3, every: 2 } }],
];

describe.each([
  ["Starknet", starknet],
  ["EVM", evm],
])("%s", (kind, start) => {
  let world: Awaited<ReturnType<typeof start>>;
  beforeAll(async () => {
    world = await start();
    for (let count = 0; count < 15; count++) await world.emit().then(() => world.mine(9));
  });
  afterAll(() => world.close());

  async function connect(plan: Plan, url: "url" | "socketUrl" = "url") {
    const provider = closing(await startProvider(world.url, plan));
    const stop = new AbortController();
    onTestFinished(() => stop.abort());
    const chain = world.create({ rpc: [provider[url]], log, signal: stop.signal, retryDelaysMs: [1, 1, 1, 1] });
    return { provider, chain, direct: world.create({ rpc: [world.url], log }) };
  }

  test.each(plans)("behind %s, the past is read as far as it is held, and no new event is lost", async (_, plan) => {
    const { provider, chain, direct } = await connect(plan);
    const head = await direct.head();
    const last = head.number - 5;
    const oldest = plan.history ? (plan.history.from ?? head.number - plan.history.keep) : 0;

    const past: ChainEvent[] = [];
    let reached = last + 1;
    const walkBack = async () => {
      while (reached > 0) {
        const { from, events } = await chain.pastEvents(world.filters, 0, reached - 1);
        past.unshift(...events);
        reached = from;
      }
    };
    if (plan.history)
      await expect(walkBack()).rejects.toMatchObject({ name: "PrunedHistoryError", availableFrom: oldest });
    else await walkBack();
    expect(reached).toBe(oldest);
    expect(past).toEqual(await direct.events(world.filters, oldest, await direct.header(last)));
    expect(past.length).toBeGreaterThan(5);
    if (plan.state) await expect(world.readState(chain, 2)).rejects.toThrow(PrunedStateError);

    const reader = startReader(createPollingSource({ chain, pollMs: 2, log }), {
      filters: world.filters,
      known: [head],
    });
    const emitted: number[] = [];
    for (const gap of [0, 1, 12, 0]) {
      await world.mine(gap);
      emitted.push(await world.emit());
      await reader.reaches(await direct.head());
    }
    // A head that dips makes the reader read some older blocks again.
    expect(blocksOf(reader.events).filter((block) => block > head.number)).toEqual(emitted);
    expect(reader.errors.filter((error) => error instanceof PrunedHistoryError)).toEqual([]);
    expect(provider.refused.range ?? 0).toBeLessThan(3);
  });

  test.each([1, 2, 5])(
    "a server one block behind never passes for one that has no event in %i blocks",
    async (blocks) => {
      const { chain, direct, provider } = await connect({});
      await world.mine(blocks - 1);
      const emitted = await world.emit();
      const [first, head] = [await direct.header(emitted - blocks + 1), await chain.head()];
      provider.plan.lag = { blocks: 1, every: 1, pathfinder: true };
      for (const from of [first, first.number]) {
        await expect(chain.events(world.filters, from, head)).rejects.toThrow(/does not have block/);
      }
    },
  );

  test("a pruned node's history is read from an archive behind it", async () => {
    const { provider, direct } = await connect(PLANS.publicNode);
    const both = world.create({ rpc: [provider.url, world.url], log });
    expect(await both.pastEvents(world.filters, 0, 30)).toEqual(await direct.pastEvents(world.filters, 0, 30));
  });

  if (kind === "EVM") {
    test("logs that lag behind their header are not taken for none", async () => {
      const { chain, provider } = await connect({ lag: { blocks: 0, every: 1, logsOnly: 1 } });
      await world.mine(2);
      const emitted = await world.emit();
      const read = async () => blocksOf(await chain.events(world.filters, emitted - 2, await chain.head()));
      await expect(read()).rejects.toThrow(/does not have block/);
      provider.plan.lag = undefined;
      expect(await read()).toEqual([emitted]);
    });

    test.each([
      ["takes no batches", { batch: { calls: 1, refusal: { code: -32600, message: "No batches" } } }],
      ["refuses the search alone for its rate", {}],
    ])("no log is lost to a server that is behind, on a node that %s", async (_, plan) => {
      const [current, behind] = [plan, { lag: { blocks: 3, every: 1 } }].map((one) => createProvider(world.url, one));
      // A search of a range is refused in a batch, and alone it reaches the server that is behind.
      const transport: Transport = async (request) => {
        const sent = JSON.parse(request.body);
        if (sent.params?.[0]?.fromBlock) return behind.transport(request);
        const reply = await current.transport(request);
        const answers = JSON.parse(reply.body);
        if (!Array.isArray(answers)) return reply;
        const error = { code: 429, message: "Too many requests" };
        const limited = sent.map(({ id, params }, index) => (params[0]?.fromBlock ? { id, error } : answers[index]));
        return { ...reply, body: JSON.stringify(limited) };
      };
      const chain = world.create({ rpc: [world.url], log, transport });
      await world.mine(1);
      const emitted = await world.emit();
      await world.mine(1);
      expect(blocksOf(await chain.events(world.filters, emitted - 1, await chain.head()))).toEqual([emitted]);
    });

    test.each([
      [undefined, 1],
      [{ code: -32701, message: "Please specify an address" }, 11],
    ])("1,000 contracts take one search, unless the node wants addresses (%#)", async (needsAddress, searches) => {
      const { chain, provider } = await connect({ needsAddress });
      const others = Array.from({ length: 1_000 }, (_, n) => `0x${String(n).padStart(40, "a")}`);
      const filters = [...world.filters, ...others.map((address) => ({ ...world.filters[0], address }))];
      await world.mine(2);
      const emitted = await world.emit();
      const read = async () => blocksOf(await chain.events(filters, emitted - 2, await chain.head()));
      expect(await read()).toEqual([emitted]);
      const before = provider.calls.eth_getLogs;
      await read();
      expect(provider.calls.eth_getLogs - before).toBe(searches);
    });
  }

  describe("over a WebSocket", () => {
    /** With an hour between polls, only a notice can bring a block. */
    async function subscribed(pollMs = 3_600_000, prepare = (_sockets) => {}) {
      const { provider, chain, direct } = await connect({}, "socketUrl");
      prepare(provider.sockets);
      const known = [await direct.head()];
      const reader = startReader(createPollingSource({ chain, pollMs, log }), { filters: world.filters, known });
      const emitted: number[] = [];
      async function emit() {
        emitted.push(await world.emit());
        await eventually(() => expect(blocksOf(reader.events)).toEqual(emitted));
      }
      const isOpen = () => eventually(() => expect(provider.sockets.subscriptions).toBe(1));
      return { provider, reader, emit, isOpen };
    }

    test.each([true, false])("a notice brings its block (the node has notices of events: %s)", async (events) => {
      const { emit, isOpen, reader } = await subscribed(undefined, (sockets) => Object.assign(sockets, { events }));
      await isOpen();
      await emit();
      await world.mine(3);
      await emit();
      expect(reader.errors).toEqual([]);
    });

    test("what came while the socket was down is read when it is back", async () => {
      const { provider, emit, isOpen } = await subscribed();
      await isOpen();
      provider.sockets.drop();
      await emit();
      await isOpen();
      await emit();
    });

    test.each([{ accepting: false }, { silent: true }])(
      "polling goes on with no gap when the socket is %j",
      async (fault) => {
        const { provider, emit, isOpen } = await subscribed(20);
        await isOpen();
        await emit();
        Object.assign(provider.sockets, fault).drop();
        await emit();
        await emit();
      },
    );
  });
});
