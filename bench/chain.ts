import { createKonohaChain } from "../test/support/konoha-chain.ts";
import { createStarknetNode } from "../test/support/starknet-node.ts";
import { cleanUp, closing, count, daoTables, type Row, start, startBot } from "./harness.ts";

async function syncOf(proposals: number, votes: number) {
  const dao = createKonohaChain();
  dao.populate({ proposals, votes });
  const { url } = closing(await dao.node.listen());
  const page = async () => (await start("page-events", { url, address: dao.address }).next()).ms;
  // The first pass warms up the node for both.
  await page();
  const pagingMs = await page();
  const [before, pagesBefore] = [dao.node.totalRequests(), dao.node.requests.starknet_getEvents];
  const bot = await startBot({ networks: { sim: { kind: "starknet", rpc: [url] } }, daos: daoTables([dao]) });
  const pages = dao.node.requests.starknet_getEvents - pagesBefore;
  const result = {
    ms: bot.syncMs,
    pagingMs,
    pages,
    calls: dao.node.totalRequests() - before - pages,
    memory: bot.peakMemory(),
  };
  await cleanUp();
  return result;
}

export async function firstSync(scale: number): Promise<Row[]> {
  const [proposals, votes] = [1000 * scale, 100_000 * scale];
  const [full, sparse] = [await syncOf(proposals, votes), await syncOf(proposals, votes / 2)];
  return [
    {
      what: `First sync of ${count(proposals)} proposals and ${count(votes)} votes (goal: 2×)`,
      measured: `${count(full.ms)} ms, ${(full.ms / full.pagingMs).toFixed(1)}×; ${full.memory} MB`,
      baseline: `${count(full.pagingMs)} ms`,
      met: full.ms <= 2 * full.pagingMs,
    },
    {
      what: "Its node calls besides pages of events (goal: not more for more votes)",
      measured: `${count(full.calls)}, and ${count(full.pages)} pages`,
      baseline: `${count(sparse.calls)} with half the votes`,
      met: full.calls <= 1.1 * sparse.calls,
    },
  ];
}

/** An hour of the chain's clock in quiet blocks, so that the hourly re-read of live proposals is counted. */
async function idleCallsOf(size: number) {
  const node = createStarknetNode();
  const daos = Array.from({ length: size }, (_, index) =>
    createKonohaChain({ node, address: `0xda${(0x1000 + index).toString(16)}` }),
  );
  for (const dao of daos) dao.propose();
  const { url } = closing(await node.listen());
  await startBot({ networks: { sim: { kind: "starknet", rpc: [url], poll_ms: 1 } }, daos: daoTables(daos) });
  // The chain's pace is sped up: as on Starknet with the default poll, every second poll finds a block.
  const before = node.totalRequests();
  let polls = 0;
  const calls = await new Promise<number>((resolve) => {
    node.faults.before = (method, params) => {
      if (method !== "starknet_getBlockWithTxHashes" || params.block_id !== "latest") return;
      if (++polls % 2 === 0) node.mine();
      if (polls === 3604) resolve(node.totalRequests() - before);
    };
  });
  await cleanUp();
  return calls;
}

export async function idle(scale: number): Promise<Row[]> {
  const [one, many] = [await idleCallsOf(1), await idleCallsOf(100 * scale)];
  const what = `Node calls in an idle hour, ${count(100 * scale)} DAOs with a live proposal each (goal: 1.5×)`;
  return [
    {
      what,
      measured: `${count(many)}, ${(many / one).toFixed(2)}×`,
      baseline: `${count(one)} for one DAO`,
      met: many <= 1.5 * one,
    },
  ];
}
