// Counts the node calls of a network with no live proposal, at the default polling. The clock is simulated, so an
// hour takes seconds.
import { mock } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { pino } from "pino";
import { createEvmChain } from "../chain/evm/chain.ts";
import { createPollingSource } from "../chain/polling-source.ts";
import type { Transport } from "../chain/rpc/http.ts";
import { createFollower } from "../notifier/follow/follower.ts";
import { openStore } from "../storage/open.ts";
import { createKonohaChain } from "../test/support/konoha-chain.ts";
import { createStarknetNode } from "../test/support/starknet-node.ts";
import { count, type Row } from "./harness.ts";

const GOAL = 18_000;
const STEP_MS = 250;
const HOUR_MS = 3_600_000;
const log = pino({ enabled: false });
const now = () => Math.floor(Date.now() / 1000);

interface Network {
  mine(): void;
  calls(): number;
  isReady(): boolean;
  /** How many blocks the bot has yet to read. */
  behind(): number;
  ended: Promise<unknown>;
}

/** The whole follower, with its reconciling, on simulated Konoha governors. */
async function starknet(size: number, signal: AbortSignal): Promise<Network> {
  const node = createStarknetNode({ startTime: now() - 100_000 });
  const chain = node.chain({ signal });
  const daos = Array.from({ length: size }, (_, index) => {
    const { address, fromBlock, governor } = createKonohaChain({
      node,
      address: `0xda${(0x1000 + index).toString(16)}`,
    });
    const names = { id: `dao${index}`, name: `DAO ${index}`, network: "sim", kind: "konoha", labels: {}, ownChats: [] };
    return { ...names, address, chain, governor: governor(chain), firstBlock: async () => fromBlock };
  });
  const store = await openStore(":memory:");
  let read = 0;
  const follower = createFollower({
    store,
    network: { id: "sim", chain },
    source: createPollingSource({ chain, log }),
    daos,
    log,
    signal,
    onProgress({ block }) {
      read = block;
    },
  });
  const start = node.head().number;
  return {
    mine: () => node.mine(undefined, { timestamp: now() }),
    calls: node.totalRequests,
    isReady: () => follower.isComplete(start),
    behind: () => node.head().number - read,
    ended: follower.run().finally(() => store.close()),
  };
}

/** The block source alone, with the filters of a governor and a timelock for each DAO, on a chain of empty blocks. */
async function evm(size: number, signal: AbortSignal): Promise<Network> {
  const word = (value: number, digits = 64) => `0x${value.toString(16).padStart(digits, "0")}`;
  let [head, read, calls] = [1_000, 1_000, 0];
  const header = (number: number) => ({
    number: word(number, 1),
    hash: word(number),
    parentHash: word(number - 1),
    timestamp: word(now(), 1),
    // A full bloom is the worst case: it makes the bot ask twice for the last block of each range.
    logsBloom: `0x${"f".repeat(512)}`,
  });
  function answer({ id, method, params: [first] }) {
    calls++;
    if (method === "eth_getLogs") return { id, result: [] };
    if (method !== "eth_getBlockByNumber") throw new Error(`An idle source asked for ${method}`);
    return { id, result: header(first === "latest" ? head : Number(first)) };
  }
  const transport: Transport = async ({ body }) => {
    const asked = JSON.parse(body);
    return { status: 200, headers: {}, body: JSON.stringify(Array.isArray(asked) ? asked.map(answer) : answer(asked)) };
  };
  const chain = createEvmChain({ rpc: ["http://127.0.0.1/in-process"], log, transport, signal });
  const filters = Array.from({ length: 2 * size }, (_, n) => ({ address: word(n, 40), keys: [[word(n % 2)]] }));
  const after = { number: head, hash: word(head) };
  async function follow() {
    const request = { after, filters, signal, isIdle: () => true, knownBlocks: async () => [] };
    for await (const message of createPollingSource({ chain, log }).follow(request)) {
      if (message.type === "range") read = message.to.number;
    }
  }
  return { mine: () => head++, calls: () => calls, isReady: () => true, behind: () => head - read, ended: follow() };
}

async function callsADay(start: typeof starknet, size: number, blockMs: number): Promise<number> {
  mock.timers.enable({ apis: ["Date", "setTimeout"], now: Date.now() });
  const stop = new AbortController();
  const network = await start(size, stop.signal);
  let elapsed = 0;
  async function pass(ms: number) {
    for (const end = elapsed + ms; elapsed < end; elapsed += STEP_MS) {
      if (elapsed % blockMs === 0) network.mine();
      mock.timers.tick(STEP_MS);
      // The node answers within one step, however many round trips a poll takes.
      for (let quietTurns = 0, calls = -1; quietTurns < 4; await turn()) {
        [quietTurns, calls] = [calls === network.calls() ? quietTurns + 1 : 0, network.calls()];
      }
    }
  }
  while (!network.isReady()) await pass(1_000);
  await pass(300_000);
  const before = network.calls();
  await pass(HOUR_MS);
  const calls = (network.calls() - before) * 24;
  if (network.behind() * blockMs > 60_000) throw new Error("The bot did not keep up with the chain");
  stop.abort();
  await pass(5_000);
  mock.timers.reset();
  await network.ended;
  return calls;
}

export async function idleDay(scale: number): Promise<Row[]> {
  const many = Math.round(1_000 * scale);
  const rows: Row[] = [];
  for (const [name, start] of Object.entries({ Starknet: starknet, "EVM, the source alone": evm })) {
    for (const blockMs of [12_000, 250]) {
      const [one, all] = [await callsADay(start, 1, blockMs), await callsADay(start, many, blockMs)];
      rows.push({
        what: `Idle calls a day, ${count(many)} DAOs, ${blockMs / 1000} s blocks, ${name} (goal: ${count(GOAL)})`,
        measured: count(all),
        baseline: `${count(one)} for one DAO`,
        met: Math.max(one, all) <= GOAL,
      });
    }
  }
  return rows;
}
