import { describe, expect, test } from "vitest";
import { createPollingSource } from "../../chain/polling-source.ts";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { selectorOf } from "../../chain/starknet/felt.ts";
import { createStarknetNode, type StarknetNode } from "../support/starknet-node.ts";
import { collect, DAO, FILTERS, labelsOf, listeningNode, log, propose, requestOf, startReader } from "./reader.ts";

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
const polling = (node: StarknetNode) => createPollingSource({ chain: node.chain(), pollMs: 2, log });

function withProposals<T extends StarknetNode>(node: T, count: number) {
  for (const label of upTo(count)) propose(node, label);
  return node;
}

describe("events", () => {
  test("pages through empty pages, at the size that the node allows", async () => {
    const node = createStarknetNode();
    node.mineEmpty(50);
    Object.assign(withProposals(node, 30).faults, { scan: 8, maxPage: 3 });
    expect(labelsOf(await node.chain().events(FILTERS, 0, node.head()))).toEqual(upTo(30));
  });

  test("a node that is behind is not trusted for the range", async () => {
    const [behind, current] = [withProposals(await listeningNode(), 5), withProposals(await listeningNode(), 5)];
    behind.faults.lag = 2;
    await expect(behind.chain().events(FILTERS, 0, current.head())).rejects.toThrow("does not have block 5");
    const chain = createStarknetChain({ rpc: [behind.url, current.url], log });
    expect(labelsOf(await chain.events(FILTERS, 0, current.head()))).toEqual(upTo(5));
  });

  let token = 0;
  test.each<[string, (page: { events: object[] }) => object]>([
    ["repeated a page token", () => ({ events: [], continuation_token: "1-0" })],
    ["sent endless empty pages", () => ({ events: [], continuation_token: `1-${token++}` })],
    ["repeated an event", ({ events }) => ({ events: [events[0], ...events] })],
    ["lost their order", ({ events }) => ({ events: events.toReversed() })],
    ["mixed two branches", ({ events }) => ({ events: events.map((event) => ({ ...event, block_hash: "0x1" })) })],
    ["malformed answer", ({ events }) => ({ events: events.map((event) => ({ ...event, data: [null] })) })],
  ])("is a fault: %s", async (fault, lie) => {
    const node = withProposals(createStarknetNode(), 3);
    node.faults.tamper = (method, page) => (method === "starknet_getBlockWithTxHashes" ? page : lie(page));
    await expect(node.chain().events(FILTERS, 0, node.head())).rejects.toThrow(fault);
  });

  test("a listing that stops at a full page with no token is read again in parts", async () => {
    const node = withProposals(createStarknetNode(), 30);
    node.faults.maxPage = 7;
    node.faults.tamper = (_, result) => ({ ...result, continuation_token: undefined });
    expect(labelsOf(await node.chain().events(FILTERS, 0, node.head()))).toEqual(upTo(30));
  });

  test("drops what was not asked for", async () => {
    const node = withProposals(createStarknetNode(), 5);
    node.faults.before = (_, { filter }) => {
      Object.assign(filter ?? {}, { address: [], keys: [], from_block: undefined, to_block: "latest" });
    };
    expect(labelsOf(await node.chain().events(FILTERS, 2, node.header(4)))).toEqual([2, 3, 4]);
  });

  test.each([false, true])("keeps chain order over 100 contracts (before RPC 0.10: %s)", async (oldSpec) => {
    const node = createStarknetNode();
    node.faults.oldSpec = oldSpec;
    const nameOf = (n: number) => (n % 2 ? "Proposed" : "ProposalCreated");
    const filters = upTo(100).map((n) => ({ address: `0xa${n}`, keys: [[selectorOf(nameOf(n))]] }));
    node.mineEmpty(500);
    const head = node.mine((block) => {
      for (const n of upTo(100).reverse()) block.at(`0xa${n}`).emit([nameOf(n)], [101 - n]);
      block.at("0xa2").emit(["Proposed"], [999]);
      block.at("0xb").emit(["Proposed"], [999]);
    });
    const chain = node.chain();
    expect(labelsOf(await chain.events(filters, 0, head))).toEqual(upTo(100));
    const history = node.totalRequests();
    expect(history).toBe(oldSpec ? 104 : 3);
    expect(labelsOf(await chain.events(filters, head.number, head))).toEqual(upTo(100));
    expect(node.totalRequests()).toBe(history + 1);
  });
});

describe("polling", () => {
  test("reads history in few calls, and an idle poll costs one", async () => {
    const node = withProposals(createStarknetNode(), 50);
    const head = node.mineEmpty(50_000);
    const source = polling(node);
    expect((await collect(source, { until: head.number })).at(-1)).toMatchObject({ to: head });
    expect(node.totalRequests()).toBeLessThan(30);

    const before = node.totalRequests();
    let polls = 0;
    for await (const _ of source.follow(requestOf({ after: head }))) if (++polls === 5) break;
    expect(node.totalRequests()).toBe(before + 5);
  });

  test("cuts a crowded range short between blocks, without reading it twice", async () => {
    const node = createStarknetNode();
    node.mineEmpty(20);
    let label = 0;
    for (const votes of [11_000, ...upTo(30).map(() => 700)]) {
      node.mine((block) => {
        const dao = block.at(DAO);
        for (let vote = 0; vote < votes; vote++) dao.emit(["Voted"], [++label]);
        block.at("0xb").emit(["Other"], [++label]);
      });
    }
    const filters = [...FILTERS, { address: "0xb", keys: [] }];
    const messages = await collect(polling(node), { filters, after: node.header(20), until: 51 });
    const ranges = messages.filter((message) => message.type === "range");
    expect(ranges.map(({ to }) => to)).toEqual([21, 36, 50, 51].map(node.header));
    expect(labelsOf(ranges.flatMap(({ events }) => events))).toEqual(upTo(label));
    // Only the block that is over the limit by itself is read again.
    expect(node.requests.starknet_getEvents).toBeLessThan(55);
  });

  test.each(upTo(7))("a reorg just before call %i never mixes two branches", async (call) => {
    const node = withProposals(createStarknetNode(), 6);
    node.faults.scan = 2;
    const known = [node.header(2), node.header(1)];
    const replaced = new Promise<void>((done) => {
      node.faults.before = () => {
        if (node.totalRequests() !== call) return;
        node.reorg(1);
        for (const label of [20, 30, 40, 50, 60]) propose(node, label);
        done();
      };
    });
    const reader = startReader(polling(node), { known });
    await replaced;
    await reader.reaches(node.head());
    for (const { events } of reader.ranges()) expect(new Set(labelsOf(events).map((n) => n < 10)).size).toBe(1);
    expect([reader.labels(), reader.errors]).toEqual([[20, 30, 40, 50, 60], []]);
  });

  test("finds a fork 2,000 blocks deep in a few calls", async () => {
    const node = createStarknetNode();
    const known = upTo(3_000)
      .map(() => node.mine())
      .reverse();
    node.reorg(1_000);
    node.mineEmpty(2_100);
    const messages = await collect(polling(node), { after: known[0], knownBlocks: async () => known });
    expect(messages).toEqual([{ type: "rewind", to: 1_000 }]);
    expect(node.totalRequests()).toBeLessThan(20);
  });

  test("a head that dips is lag, and its blocks are read again when it recovers", async () => {
    const node = withProposals(createStarknetNode(), 6);
    const reader = startReader(polling(node));
    await reader.reaches(node.head());
    for (const lag of [3, 1]) {
      node.faults.lag = lag;
      await reader.idles();
      await reader.idles();
    }
    expect(reader.rewinds()).toEqual([]);
    node.faults.lag = 0;
    await reader.reaches(propose(node, 7));
    expect([reader.rewinds(), reader.labels()]).toEqual([[3], upTo(7)]);
  });

  test("a dip that hides a deeper fork rewinds to the fork", async () => {
    const node = withProposals(createStarknetNode(), 6);
    const reader = startReader(polling(node), { known: [node.header(6), node.header(1)] });
    node.reorg(2);
    node.mineEmpty(2);
    await reader.idles();
    await reader.reaches(node.mineEmpty(4));
    expect(reader.rewinds()).toEqual([1]);
  });

  test("leaves a first node that answers but is stuck", async () => {
    const [stuck, current] = [withProposals(await listeningNode(), 5), withProposals(await listeningNode(), 5)];
    stuck.faults.stuckAt = 3;
    const chain = createStarknetChain({ rpc: [stuck.url, current.url], log, compareEveryMs: 20, setAsideMs: 30 });
    const reader = startReader(createPollingSource({ chain, pollMs: 2, log }));
    await reader.reaches(current.head());
    // The stuck node gets its turn again meanwhile, and must not pass for a dip.
    for (const _ of upTo(20)) await reader.idles();
    expect([reader.labels(), reader.rewinds()]).toEqual([upTo(5), []]);
  });
});
