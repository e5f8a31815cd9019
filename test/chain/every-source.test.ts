import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createFailoverSource } from "../../chain/failover-source.ts";
import { createPollingSource } from "../../chain/polling-source.ts";
import { createApibaraSource } from "../../chain/starknet/apibara-source.ts";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { selectorOf } from "../../chain/starknet/felt.ts";
import { createSqdSource } from "../../chain/starknet/sqd-source.ts";
import type { BlockSource, Chain } from "../../chain/types.ts";
import { type DnaServer, startDnaServer } from "../support/dna-server.ts";
import { startSqdServer } from "../support/sqd-server.ts";
import { closing, collect, DAO, labelsOf, listeningNode, log, propose, startReader } from "./reader.ts";

const polling = (chain: Chain) => createPollingSource({ chain, pollMs: 10, log });

const apibara =
  (faults: Partial<DnaServer["faults"]> = {}) =>
  async (chain: Chain, rpc: string) => {
    const dna = closing(await startDnaServer({ rpc, pollMs: 10, heartbeatMs: 50 }));
    Object.assign(dna.faults, faults);
    return createApibaraSource({ url: dna.url, chain, log, quietMs: 200 });
  };

const sources: Record<string, (chain: Chain, rpc: string) => Promise<BlockSource>> = {
  RPC: async (chain) => polling(chain),
  Apibara: apibara(),
  "Apibara with no status, no empty blocks and all labelled live": apibara({
    noStatus: true,
    skipEmpty: true,
    production: "live",
  }),
  "Apibara with no invalidate and all labelled backfill": apibara({ noInvalidate: true, production: "backfill" }),
  "Apibara with RPC to fall back on": async (chain, rpc) =>
    createFailoverSource({ primary: await apibara()(chain, rpc), fallback: polling(chain), log }),
  async SQD(chain, rpc) {
    const sqd = closing(await startSqdServer({ rpc, behind: 2, pageBlocks: 8 }));
    return createSqdSource({ url: sqd.url, chain, live: polling(chain), log });
  },
};

describe.each(Object.entries(sources))("%s", (_, create) => {
  async function setUp() {
    const node = await listeningNode();
    const chain = createStarknetChain({ rpc: [node.url], log, retryDelaysMs: [] });
    return { node, open: () => create(chain, node.url) };
  }

  test("gives history, tells when it has caught up, and goes on with new blocks", async () => {
    const { node, open } = await setUp();
    let transactionHash = "";
    node.mine((block) => {
      transactionHash = block.transaction();
      block.at(DAO).emit(["Voted", 0n, 7n], [1n, 0n, 2n ** 250n]);
    });
    node.mineEmpty(20);
    propose(node, 2);
    const head = node.mineEmpty(5);

    const reader = startReader(await open());
    await reader.reaches(head);
    expect(reader.events[0]).toEqual({
      address: DAO,
      keys: [selectorOf("Voted"), "0x0", "0x7"],
      data: ["0x1", "0x0", `0x4${"0".repeat(62)}`],
      blockNumber: 1,
      transactionHash,
    });
    for (const range of reader.ranges()) expect(range).toMatchObject({ to: node.header(range.to.number), head: 27 });
    await reader.idles();
    expect(reader.messages.at(-1)).toEqual({ type: "idle", head: 27 });

    await reader.reaches(propose(node, 3));
    await reader.reaches(node.mine());
    expect(reader.labels()).toEqual([1, 2, 3]);
    expect([reader.errors, reader.rewinds()]).toEqual([[], []]);
  });

  test.each([4, 7])("starts after the cursor and ends exactly at block %i", async (until) => {
    const { node, open } = await setUp();
    for (const label of [1, 2, 3, 4]) propose(node, label);
    node.mineEmpty(5);
    propose(node, 5);
    const source = await open();

    const ranges = (await collect(source, { after: node.header(2), until })).filter((m) => m.type === "range");
    expect(ranges[0]?.from).toBe(3);
    expect(ranges.at(-1)?.to).toEqual(node.header(until));
    expect(labelsOf(ranges.flatMap(({ events }) => events))).toEqual([3, 4]);
    expect(await collect(source, { after: node.header(until), until })).toEqual([]);
  });

  test("matches lists, wildcards and keys past the fourth exactly, each event once and in order", async () => {
    const { node, open } = await setUp();
    node.mine((block) => {
      block.at("0xb").emit([1, 2, 3, 4, 5], [1]);
      block.at("0xa").emit([1, 9, 3], [2]);
      block.at("0xb").emit([1, 2, 3, 4, 6], [999]);
      block.transaction();
      block.at("0xa").emit([1, 9], [999]);
      block.at("0xa").emit([2, 8, 3], [3]);
      block.at("0xc").emit([], [4]);
      block.at("0xb").emit([1, 2, 3, 4, 5, 6], [5]);
    });
    const head = node.mineEmpty(20);
    const filters = [
      { address: "0xa", keys: [["0x1", "0x2"], [], ["0x3"]] },
      { address: "0xa", keys: [["0x2"]] },
      { address: "0xb", keys: [["0x1"], [], [], [], ["0x5"]] },
      { address: "0xc", keys: [] },
    ];
    const reader = startReader(await open(), { filters });
    await reader.reaches(head);
    expect(reader.labels()).toEqual([1, 2, 3, 4, 5]);
  });

  test.each([
    ["shorter", 1],
    ["same-length", 3],
    ["longer", 6],
  ])("rewinds to the fork when a %s branch wins", async (_name, length) => {
    const { node, open } = await setUp();
    const reader = startReader(await open());
    for (const label of [1, 2, 3, 4, 5]) await reader.reaches(propose(node, label));
    node.reorg(2);
    propose(node, 30);
    await reader.reaches(node.mineEmpty(length - 1));
    expect(reader.labels()).toEqual([1, 2, 30]);
    expect(reader.rewinds()[0]).toBe(2);
  });

  test("finds a reorg that happened while it was stopped", async () => {
    const { node, open } = await setUp();
    const known = [1, 2, 3, 4, 5, 6].map((label) => propose(node, label)).reverse();
    node.reorg(3);
    propose(node, 40);
    const head = node.mineEmpty(20);

    const reader = startReader(await open(), { known });
    await reader.reaches(head);
    expect(reader.messages[0]).toEqual({ type: "rewind", to: 3 });
    expect(reader.labels()).toEqual([40]);
  });

  test("rewinds to before genesis when no known block is left", async () => {
    const { node, open } = await setUp();
    const orphan = propose(node, 1);
    node.reorg(0);
    node.mineEmpty(9);
    const messages = await collect(await open(), { after: orphan, knownBlocks: async () => [orphan] });
    expect(messages).toEqual([{ type: "rewind", to: -1 }]);
  });

  test("ends without an error at the signal, even while the node hangs", async () => {
    const { node, open } = await setUp();
    const source = await open();
    node.faults.down = "hang";
    expect(await collect(source, { signal: AbortSignal.timeout(50) })).toEqual([]);
  });

  test("ends with exactly the chain's events after random blocks and reorgs", async () => {
    const { node, open } = await setUp();
    const reader = startReader(await open());
    const step = fc.record({ undo: fc.oneof(fc.constant(0), fc.nat(6)), empty: fc.nat(2), waitMs: fc.nat(25) });
    let chain: { label: number; number: number }[] = [];
    for (const [label, { undo, empty, waitMs }] of fc.sample(step, { seed: 7, numRuns: 40 }).entries()) {
      node.reorg(Math.max(0, node.head().number - undo));
      chain = chain.filter(({ number }) => number <= node.head().number);
      chain.push({ label, number: propose(node, label).number });
      node.mineEmpty(empty);
      await new Promise((resume) => setTimeout(resume, waitMs));
    }
    await reader.reaches(node.mineEmpty(10));
    expect(reader.labels()).toEqual(chain.map(({ label }) => label));
  });
});
