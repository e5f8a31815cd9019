// How soon a DAO is live, what its past costs, and what other DAOs cost it.
import { setTimeout as sleep } from "node:timers/promises";
import { MULTICALL3 } from "../chain/evm/multicall.ts";
import { deployDao, startAnvil } from "../test/support/anvil.ts";
import { createKonohaChain } from "../test/support/konoha-chain.ts";
import { PLANS } from "../test/support/plans.ts";
import { startProvider } from "../test/support/provider.ts";
import { createStarknetNode, refuse } from "../test/support/starknet-node.ts";
import { startTelegramServer } from "../test/support/telegram-server.ts";
import { cleanUp, closing, count, daoTables, percentile, type Row, spread, startBot } from "./harness.ts";

/** The refusal names the rate, and the bot believes it. */
function planOf(calls: number, latencyMs: number) {
  const refusal = { ...PLANS.quicknode.rate.refusal, message: `${calls}/second request limit reached` };
  return { latencyMs, rate: { calls, perMs: 1000, refusal } };
}

const [NEIGHBOURS, SAMPLES] = [20, 100];

const addressOf = (index: number) => `0xda${(0x1000 + index).toString(16)}`;

/** Resolves at the time of the server's next new post. */
function nextPost(server): Promise<number> {
  return new Promise((resolve) => {
    server.settings.onMessage = (_, action) => action === "send" && resolve(performance.now());
  });
}

async function startOf(proposals: number) {
  const dao = createKonohaChain();
  dao.populate({ proposals, votes: 3 * proposals });
  // Both chains are as long, so that only the DAO's past differs.
  dao.node.mineEmpty(5000 - dao.node.head().number);
  const provider = closing(await startProvider(dao.node.transport, planOf(25, 80)));
  const server = closing(await startTelegramServer());
  const chats = [`telegram:${server.createChat("private")}`];
  const daos = { dao: { network: "sim", governor: "konoha", address: dao.address, chats } };
  const began = performance.now();
  const config = { networks: { sim: { kind: "starknet", rpc: [provider.url], poll_ms: 1000 } }, daos };
  const { callsToLive } = await startBot(config, { server, waitForHistory: false, countCalls: provider.totalCalls });
  const posted = nextPost(server);
  dao.propose({ text: "News" });
  const seconds = ((await posted) - began) / 1000;
  await cleanUp();
  return { seconds, calls: callsToLive };
}

/** From the launch of the process to the alert of a proposal that is made as soon as it is live. */
export async function timeToLive(): Promise<Row[]> {
  const rows = [];
  for (const proposals of [10, 1000]) {
    const { seconds, calls } = await startOf(proposals);
    rows.push({
      what: `Start to a live alert at 25 calls a second and 80 ms, ${count(proposals)} old proposals (goal: 10 s, 100 calls)`,
      measured: `${seconds.toFixed(1)} s, live after ${calls} calls`,
      met: seconds <= 10 && calls <= 100,
    });
  }
  return rows;
}

/** Half of the neighbours cannot be read, and the others have more history than the run has time for. */
async function alertTimes(neighbours: number) {
  const node = createStarknetNode();
  const daos = Array.from({ length: 1 + neighbours }, (_, index) =>
    createKonohaChain({ node, address: addressOf(index) }),
  );
  const [healthy, ...others] = daos;
  const failing = others.slice(0, neighbours / 2);
  for (const dao of others.slice(neighbours / 2)) dao.populate({ proposals: 300, votes: 300 });
  const provider = closing(await startProvider(node.transport, planOf(200, 20)));
  const server = closing(await startTelegramServer());
  const chat = `telegram:${server.createChat("private")}`;
  const networks = { sim: { kind: "starknet", rpc: [provider.url], poll_ms: 50 } };
  await startBot(
    { networks, daos: daoTables(daos, (index) => (index === 0 ? [chat] : [])) },
    { server, liftLimits: true, waitForHistory: false },
  );
  await sleep(5000);
  node.faults.before = (method, params) => {
    const refused =
      method === "starknet_call" && failing.some(({ address }) => address === params.request.contract_address);
    if (refused) refuse(-32000, "Refused");
  };
  for (const dao of failing) dao.propose();
  await sleep(3000);
  const samples = [];
  for (let made = 0; made < SAMPLES; made++) {
    await sleep(200);
    const posted = nextPost(server);
    healthy.propose({ text: `Idea ${made}` });
    const proposedAt = performance.now();
    samples.push((await posted) - proposedAt);
  }
  await cleanUp();
  return samples;
}

export async function neighbours(): Promise<Row[]> {
  const [alone, crowded] = [await alertTimes(0), await alertTimes(NEIGHBOURS)];
  const ratio = percentile(crowded, 0.99) / percentile(alone, 0.99);
  return [
    {
      what: `A healthy DAO's alert beside ${NEIGHBOURS} failing or backfilling DAOs, p99 (goal: 1.5×)`,
      measured: `${ratio.toFixed(2)}×, ${spread(crowded)}`,
      baseline: spread(alone),
      met: ratio <= 1.5,
    },
  ];
}

async function historyRow(
  name: string,
  proposals: number,
  node: { kind: string; upstream },
  dao: object,
): Promise<Row> {
  const provider = closing(await startProvider(node.upstream));
  const bot = await startBot({
    networks: { sim: { kind: node.kind, rpc: [provider.url] } },
    daos: { dao: { network: "sim", ...dao } },
  });
  const each = provider.totalCalls() / proposals;
  await bot.close();
  return {
    what: `History of ${count(proposals)} proposals, ${name} (goal: 8 calls each)`,
    measured: `${each.toFixed(1)} calls each`,
    met: each <= 8,
  };
}

/** Every call from an empty database to a complete history, with no `from_block`. */
export async function history(scale: number): Promise<Row[]> {
  const proposals = 1000 * scale;
  const konoha = createKonohaChain();
  konoha.populate({ proposals, votes: 10 * proposals });
  const starknet = { kind: "starknet", upstream: konoha.node.transport };
  const rows = [await historyRow("Konoha", proposals, starknet, { governor: "konoha", address: konoha.address })];

  const anvil = await startAnvil();
  closing({ close: anvil.stop });
  const dao = await deployDao(anvil, { governor: "openzeppelin" });
  const ids = [];
  for (let made = 0; made < proposals; made++) {
    const payment = { target: dao.token.address, data: dao.token.data("transfer", dao.bob, BigInt(made + 1)) };
    ids.push(await dao.propose(`# Pay Bob, part ${made}`, [payment]));
    if (made >= 5) await dao.vote(ids[made - 5], dao.bob, made % 2 ? "yes" : "no");
  }
  await dao.closeVoting(ids.at(-1));
  const governor = { governor: "openzeppelin", address: dao.governor.address };
  const evm = { kind: "evm", upstream: anvil.url };
  rows.push(await historyRow("OpenZeppelin on Anvil", proposals, evm, governor));
  const { address } = await anvil.deploy("Aggregator");
  await anvil.rpc("anvil_setCode", MULTICALL3, await anvil.rpc("eth_getCode", address, "latest"));
  await anvil.mine(1);
  return [...rows, await historyRow("the same with Multicall3", proposals, evm, governor)];
}

/** Each DAO has one live proposal. The chain then makes a block a second for twenty seconds. */
export async function manyDaos(scale: number): Promise<Row[]> {
  const node = createStarknetNode();
  const daos = Array.from({ length: 1000 * scale }, (_, index) =>
    createKonohaChain({ node, address: addressOf(index) }),
  );
  for (const dao of daos) dao.propose();
  const { url } = closing(await node.listen());
  const server = closing(await startTelegramServer());
  const bot = await startBot(
    { networks: { sim: { kind: "starknet", rpc: [url], poll_ms: 500 } }, daos: daoTables(daos) },
    { server },
  );
  for (let block = 0; block < 20; block++) await sleep(1000, node.mine());
  const memory = bot.peakMemory();
  return [
    {
      what: `Memory, ${count(daos.length)} DAOs (goal: 300 MB)`,
      measured: `${memory} MB; all synced in ${count(bot.syncMs / 1000)} s`,
      met: memory <= 300,
    },
  ];
}
