import { setTimeout as sleep } from "node:timers/promises";
import { startDnaServer } from "../test/support/dna-server.ts";
import { createKonohaChain } from "../test/support/konoha-chain.ts";
import { createStarknetNode } from "../test/support/starknet-node.ts";
import { startTelegramServer } from "../test/support/telegram-server.ts";
import { closing, daoTables, percentile, type Row, spread, start, startBot } from "./harness.ts";

const [WARM_UP, SAMPLES] = [30, 300];

/** From a block entering the stream to Telegram accepting its alert. */
export async function latency(): Promise<Row[]> {
  const node = createStarknetNode();
  // A chat takes one message a second, so ten DAOs take turns, each with a chat of its own.
  const daos = Array.from({ length: 10 }, (_, index) => createKonohaChain({ node, address: `0xda${index}` }));
  const { url } = closing(await node.listen());
  const dna = closing(await startDnaServer({ rpc: url, pollMs: 0 }));
  const server = closing(await startTelegramServer());
  const chats = daos.map(() => server.createChat("private"));

  async function sample() {
    const samples = [];
    for (let made = -WARM_UP; made < SAMPLES; made++) {
      await sleep(110);
      const accepted = new Promise<number>((resolve) => {
        server.settings.onMessage = (_, action) => action === "send" && resolve(performance.now());
      });
      daos.at(made % daos.length).propose({ text: `Idea ${made}` });
      await dna.sync();
      const available = performance.now();
      const ms = (await accepted) - available;
      if (made >= 0) samples.push(ms);
    }
    return samples;
  }

  const networks = { sim: { kind: "starknet", rpc: [url], apibara: dna.url } };
  const bot = await startBot({ networks, daos: daoTables(daos, (index) => [`telegram:${chats[index]}`]) }, { server });
  const ours = await sample();
  const memory = bot.peakMemory();
  await bot.close();

  const sendUrl = `${server.apiRoot}/bot${server.token}/sendMessage`;
  const addresses = daos.map((dao) => dao.address);
  await start("relay", { dna: dna.url, addresses, after: node.head().number, sendUrl, chat: chats[0] }).next();
  const bare = await sample();

  const [p99, ratio] = [percentile(ours, 0.99), percentile(ours, 0.99) / percentile(bare, 0.99)];
  return [
    { what: "Block to first message, p99 (goal: 50 ms)", measured: spread(ours), met: p99 <= 50 },
    {
      what: "The same against a bare relay (goal: 3×)",
      measured: `${ratio.toFixed(1)}×`,
      baseline: spread(bare),
      met: ratio <= 3,
    },
    { what: "Memory in that run: ten DAOs, Apibara, Telegram", measured: `${memory} MB` },
  ];
}
