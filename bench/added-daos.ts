// How fast commands answer when the bot has 1,000 DAOs, of which half are the config's and half were added by chats.
import { setTimeout as sleep } from "node:timers/promises";
import { createKonohaChain } from "../test/support/konoha-chain.ts";
import { createStarknetNode } from "../test/support/starknet-node.ts";
import { startTelegramServer } from "../test/support/telegram-server.ts";
import { closing, count, daoTables, percentile, type Row, spread, startBot } from "./harness.ts";

const ADDING_AT_ONCE = 10;
const COMMANDS = [
  "/proposals",
  "/proposal 0",
  "/status",
  "/subscribe",
  "/subscribe page=3",
  "/subscribe ao1",
  "/daos",
  "/proposals dao7",
];

export async function addedDaos(scale: number): Promise<Row[]> {
  const node = createStarknetNode();
  const half = Math.ceil(500 * scale);
  const daos = Array.from({ length: 2 * half }, (_, index) =>
    createKonohaChain({ node, address: `0xda${(0x1000 + index).toString(16)}` }),
  );
  for (const dao of daos) dao.propose();
  const { url } = closing(await node.listen());
  const server = closing(await startTelegramServer());
  const networks = { sim: { kind: "starknet", rpc: [url], poll_ms: 500 } };
  await startBot({ add_daos: "admins", networks, daos: daoTables(daos.slice(0, half)) }, { server, liftLimits: true });

  // Each command comes from a new person, so that none meets the limit on commands.
  let askers = 5000;
  async function timed(chat: string, text: string, expected = /./): Promise<number> {
    const asked = performance.now();
    const answer = await server.say(chat, text, { user: String(askers++) });
    if (!expected.test(answer.text)) throw new Error(`${text}: ${answer.text}`);
    return performance.now() - asked;
  }

  const chats = daos.slice(half).map(({ address }) => ({ address, chat: server.createChat("private") }));
  const adding: number[] = [];
  for (let from = 0; from < half; from += ADDING_AT_ONCE) {
    const some = chats.slice(from, from + ADDING_AT_ONCE);
    adding.push(
      ...(await Promise.all(
        some.map(({ chat, address }) => timed(chat, `/subscribe ${address}`, /1 proposal is live/)),
      )),
    );
  }

  const mining = setInterval(() => node.mine(), 2000);
  closing({ close: () => clearInterval(mining) });
  const answers: number[] = [];
  for (let index = 0; index < 2 * half; index++) {
    answers.push(
      await timed(chats[index % half].chat, COMMANDS[index % COMMANDS.length], /^(?!Too many|Something|There is no)/),
    );
    await sleep(20);
  }
  return [
    {
      what: `Commands with ${count(daos.length)} DAOs, p99 (goal: 50 ms)`,
      measured: spread(answers),
      met: percentile(answers, 0.99) <= 50,
    },
    { what: "From /subscribe ADDRESS to the answer with its live proposal, p99", measured: spread(adding) },
  ];
}
