import { Status } from "nice-grpc";
import { pino } from "pino";
import { describe, expect, test } from "vitest";
import { createFailoverSource } from "../../../chain/failover-source.ts";
import { createPollingSource } from "../../../chain/polling-source.ts";
import { checkApibara, createApibaraSource } from "../../../chain/starknet/apibara-source.ts";
import type { BlockSource } from "../../../chain/types.ts";
import { startDnaServer } from "../../support/dna-server.ts";
import { closing, collect, eventually, listeningNode, log, propose, requestOf, startReader } from "../reader.ts";

const token = "dna_secret";
/** So long that only the stream can have delivered a block. */
const NEVER = 3_600_000;

async function setUp(options: Partial<Parameters<typeof createApibaraSource>[0]> = {}, heartbeatMs = 20) {
  const node = await listeningNode();
  propose(node, 1);
  const dna = closing(await startDnaServer({ rpc: node.url, token, pollMs: 0, heartbeatMs }));
  const calls: string[] = [];
  const chain = node.chain({ onRequest: (method) => calls.push(method) });
  const source = createApibaraSource({ url: dna.url, token, chain, log, quietMs: NEVER, ...options });
  async function stream(label: number) {
    const header = propose(node, label);
    await dna.sync();
    return header;
  }
  return { node, dna, chain, calls, source, stream };
}

describe("the stream", () => {
  test("delivers blocks and reorgs with no call to the node, past heartbeats, finalize and notices", async () => {
    const lines: string[] = [];
    const { node, dna, calls, source, stream } = await setUp({ log: pino({}, { write: (line) => lines.push(line) }) });
    const reader = startReader(source);
    await reader.reaches(node.head());
    calls.length = 0;
    await eventually(() => expect(dna.stats.heartbeats).toBeGreaterThan(0));
    dna.finalize(1);
    dna.notice(`Welcome, ${token}`);
    await reader.reaches(await stream(2));
    expect(calls).toEqual([]);
    expect(lines.join()).toContain("Welcome, [hidden]");

    node.reorg(1);
    await reader.reaches(await stream(20));
    expect([reader.labels(), reader.rewinds(), reader.errors]).toEqual([[1, 20], [1], []]);
    await reader.stop();
    await eventually(() => expect(dna.openStreams()).toBe(0));
  });

  test("a quiet stream at the head is checked against the node only now and then", async () => {
    const { node, calls, source } = await setUp({ quietMs: 100 });
    const reader = startReader(source);
    await reader.reaches(node.head());
    await reader.idles();
    calls.length = 0;
    const startedAt = Date.now();
    for (let spells = 0; spells < 8; spells++) await reader.idles();
    expect(calls.length).toBeLessThanOrEqual(1 + (Date.now() - startedAt) / 600);
  });

  test("an invalidate inside a range rewinds to a block whose hash the reader has", async () => {
    const { node, dna, source, stream } = await setUp();
    const known = [node.mineEmpty(3), node.header(1)];
    await dna.sync();
    const messages = collect(source, { after: known[0], knownBlocks: async () => known });
    await eventually(() => expect(dna.openStreams()).toBe(1));
    node.reorg(3);
    await stream(40);
    expect(await messages).toEqual([{ type: "rewind", to: 1 }]);
  });

  test.each(["INTERNAL", "UNAVAILABLE", "RESOURCE_EXHAUSTED", "OK"] as const)("resumes after %s", async (status) => {
    const { node, dna, source, stream } = await setUp();
    const reader = startReader(source);
    await reader.reaches(node.head());
    dna.drop(Status[status]);
    await reader.reaches(await stream(2));
    expect(reader.labels()).toEqual([1, 2]);
    expect(reader.errors[0]?.message).toContain(status === "OK" ? "ended the stream" : status);
  });

  test("gives up on total silence, and closes the call", async () => {
    const { node, dna, source } = await setUp({ silenceMs: 200 }, NEVER);
    await expect(collect(source, { after: node.head() })).rejects.toThrow("sent nothing for 0.2 s");
    await eventually(() => expect(dna.openStreams()).toBe(0));
  });

  test.each([false, true])("names a refused token without showing it (no status: %s)", async (noStatus) => {
    const { dna, source } = await setUp({ token: "wrong" });
    dna.faults.noStatus = noStatus;
    await expect(collect(source, {})).rejects.toThrow(/^127\.0\.0\.1:\d+ refused the token in DNA_TOKEN$/);
    await expect(checkApibara({ url: dna.url })).rejects.toThrow("needs a token: set DNA_TOKEN");
    expect(await checkApibara({ url: `${dna.url}/`, token })).toEqual({ head: noStatus ? undefined : 1 });
  });

  test("rewinds from a hash that the server does not know, even if the node is behind it", async () => {
    const { node, dna, source } = await setUp();
    const known = [propose(node, 2), node.header(1)];
    node.reorg(1);
    node.mineEmpty(3);
    await dna.sync();
    node.faults.stuckAt = 1;
    expect(await collect(source, { after: known[0], knownBlocks: async () => known })).toEqual([
      { type: "rewind", to: 1 },
    ]);
  });

  test("runs ahead of the node, and waits for a server that is just behind the cursor", async () => {
    const { node, dna, source, stream } = await setUp({ quietMs: 100, stuckMs: NEVER });
    const reader = startReader(source, { known: [propose(node, 2)] });
    await eventually(() => expect(node.requests.starknet_getBlockWithTxHashes).toBe(2));
    expect(dna.stats.opened).toBe(0);
    const head = await stream(3);
    node.faults.stuckAt = 2;
    await reader.reaches(head);
    await reader.idles();
    expect([reader.labels(), reader.rewinds(), reader.errors]).toEqual([[3], [], []]);
  });

  test("gathers history into ranges, and holds the server back for a slow reader", async () => {
    const { node, dna, source } = await setUp();
    for (let number = 2; number <= 600; number++) {
      node.mine((block) => {
        const dao = block.at("0xda0");
        for (let vote = 0; vote < 50; vote++) dao.emit(["Voted"]);
      });
    }
    await dna.sync();
    const sizes: number[] = [];
    for await (const message of source.follow(requestOf({ until: 600 }))) {
      if (message.type === "range") sizes.push(message.events.length);
      if (sizes.length > 1) continue;
      await eventually(() => expect(dna.stats.blocksSent).toBeGreaterThan(190));
      await new Promise((resume) => setTimeout(resume, 500));
    }
    expect(sizes.reduce((a, b) => a + b)).toBe(599 * 50 + 1);
    expect(sizes.length).toBeLessThan(300);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(10_050);
  });
});

describe("failover", () => {
  const quick = { log, graceMs: 50, retryMs: 20 };

  async function setUpFailover(options: Parameters<typeof setUp>[0] = {}, timing = {}) {
    const parts = await setUp({ quietMs: 50, ...options });
    const fallback = createPollingSource({ chain: parts.chain, pollMs: 5, log });
    return { ...parts, source: createFailoverSource({ primary: parts.source, fallback, ...quick, ...timing }) };
  }

  test("RPC takes over from a killed server and hands back, with no gap and no repeat", async () => {
    const { node, dna, source } = await setUpFailover();
    const reader = startReader(source);
    await reader.reaches(node.head());
    expect(source.name).toBe("apibara");

    await dna.close();
    await eventually(() => expect(source.name).toBe("rpc"));
    await reader.reaches(propose(node, 2));

    const restarted = closing(await startDnaServer({ rpc: node.url, token, port: dna.port, pollMs: 5 }));
    propose(node, 3);
    await eventually(() => expect([source.name, restarted.openStreams()]).toEqual(["apibara", 1]));
    await reader.reaches(propose(node, 4));
    expect([reader.labels(), reader.errors]).toEqual([[1, 2, 3, 4], []]);
  });

  test("a brief drop does not wake the fallback", async () => {
    const { node, dna, source, stream } = await setUpFailover({}, { graceMs: 10_000 });
    const reader = startReader(source);
    await reader.reaches(node.head());
    await eventually(() => expect(dna.openStreams()).toBe(1));
    dna.drop();
    await eventually(() => expect(dna.stats.opened).toBe(2));
    await reader.reaches(await stream(2));
    expect([source.name, reader.labels(), reader.errors]).toEqual(["apibara", [1, 2], []]);
  });

  test("a stream that sends only heartbeats loses no block, and is replaced", async () => {
    const { node, dna, source } = await setUpFailover({ stuckMs: 50 }, { retryMs: NEVER });
    const reader = startReader(source);
    await reader.reaches(node.head());
    await reader.idles();
    dna.faults.stuck = true;
    await reader.reaches(propose(node, 2));
    await eventually(() => expect(source.name).toBe("rpc"));
    expect([reader.labels(), reader.errors]).toEqual([[1, 2], []]);
  });

  test("a primary that yields nothing is left, and stays left for the next stream", async () => {
    const { node, chain } = await setUp();
    let follows = 0;
    const primary: BlockSource = {
      name: "silent",
      follow() {
        follows++;
        return { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
      },
    };
    const fallback = createPollingSource({ chain, pollMs: 5, log });
    const source = createFailoverSource({ primary, fallback, ...quick, silenceMs: 60, retryMs: NEVER });
    const reader = startReader(source);
    await reader.reaches(node.head());
    node.reorg(0);
    await reader.reaches(propose(node, 10));
    expect([reader.labels(), follows, source.name]).toEqual([[10], 1, "rpc"]);
  });
});
