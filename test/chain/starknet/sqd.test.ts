import { expect, test } from "vitest";
import { createPollingSource } from "../../../chain/polling-source.ts";
import { checkSqd, createSqdSource } from "../../../chain/starknet/sqd-source.ts";
import { startSqdServer } from "../../support/sqd-server.ts";
import { createStarknetNode } from "../../support/starknet-node.ts";
import { closing, collect, labelsOf, listeningNode, log, propose } from "../reader.ts";

const LABELS = Array.from({ length: 30 }, (_, index) => index + 1);

/** Thirty blocks with one event each, of which the gateway has 25. */
async function setUp(apiKey = "sqd_secret") {
  const node = await listeningNode();
  for (const label of LABELS) propose(node, label);
  const sqd = closing(await startSqdServer({ rpc: node.url, apiKey: "sqd_secret", behind: 5, pageBlocks: 10 }));
  const chain = node.chain();
  const live = createPollingSource({ chain, pollMs: 5, log });
  const source = createSqdSource({ url: sqd.url, apiKey, chain, live, log, retryDelaysMs: [1, 1, 1] });
  async function read() {
    const ranges = (await collect(source, { until: 30 })).filter((message) => message.type === "range");
    expect(sqd.violations).toEqual([]);
    return { ends: ranges.map(({ to }) => to.number), labels: labelsOf(ranges.flatMap(({ events }) => events)) };
  }
  return { node, sqd, chain, read };
}

test("reads as far as the gateway's height, and the node does the rest", async () => {
  const { node, sqd, read } = await setUp();
  expect(await read()).toEqual({ ends: [9, 19, 25, 30], labels: LABELS });
  expect([sqd.stats, node.requests.starknet_getEvents]).toEqual([{ heights: 1, routes: 3, queries: 3 }, 1]);
});

test("tries again, with a fresh worker, when the gateway is busy", async () => {
  const { sqd, read } = await setUp();
  sqd.faults.router = [429, 200, 503];
  sqd.faults.worker = [502, 200, 524];
  expect(await read()).toEqual({ ends: [9, 19, 25, 30], labels: LABELS });
});

test("the node goes on from where the gateway failed, which is then left alone", async () => {
  const { sqd, read } = await setUp();
  sqd.faults.worker = [200, 503, 503, 503, 503];
  expect(await read()).toEqual({ ends: [9, 30], labels: LABELS });
  expect(await read()).toEqual({ ends: [30], labels: LABELS });
  expect(sqd.stats.heights).toBe(1);
});

test("the node does the work if the gateway refuses the key or is gone", async () => {
  expect(await (await setUp("wrong")).read()).toEqual({ ends: [30], labels: LABELS });
  const { sqd, read } = await setUp();
  await sqd.close();
  expect(await read()).toEqual({ ends: [30], labels: LABELS });
});

test("takes nothing from a branch that the gateway kept after a reorg", async () => {
  const { node, sqd, read } = await setUp();
  sqd.faults.frozen = true;
  node.reorg(15);
  node.mineEmpty(15);
  expect(await read()).toEqual({ ends: [9, 30], labels: LABELS.slice(0, 15) });
});

test("the check names a refused key, a missing one and another chain", async () => {
  const { sqd, chain } = await setUp();
  const options = { url: `${sqd.url}/`, apiKey: "sqd_secret" };
  expect(await checkSqd({ ...options, chain })).toEqual({ height: 25 });
  await expect(checkSqd({ ...options, apiKey: "wrong" })).rejects.toThrow(/^[\d.:]+ refused the key in SQD_API_KEY$/);
  await expect(checkSqd({ url: sqd.url })).rejects.toThrow("needs a key: set SQD_API_KEY");
  const other = createStarknetNode();
  other.mineEmpty(30);
  await expect(checkSqd({ ...options, chain: other.chain() })).rejects.toThrow("another chain");
});
