// `govcrier start` on Anvil's own WebSocket, and what commands cost the node.
import { expect, onTestFinished, test } from "vitest";
import { deployDao, startAnvil } from "../support/anvil.ts";
import { launch, run, until, workspace } from "../support/govcrier.ts";
import { startProvider } from "../support/provider.ts";
import { startTelegramServer } from "../support/telegram-server.ts";

async function stage(rpcOf: (anvil, provider) => string) {
  const [anvil, telegram] = await Promise.all([startAnvil(), startTelegramServer()]);
  const provider = await startProvider(anvil.url);
  onTestFinished(async () => void (await Promise.all([provider.close(), anvil.stop(), telegram.close()])));
  const dao = await deployDao(anvil, { governor: "openzeppelin" });
  const chat = telegram.createChat("private");
  const address = dao.governor.address;
  const folder = workspace({
    // With an hour between polls, only a subscription can bring a block.
    networks: { anvil: { kind: "evm", rpc: [rpcOf(anvil, provider)], poll_ms: 3_600_000 } },
    daos: { acme: { network: "anvil", governor: "openzeppelin", address, chats: [`telegram:${chat}`] } },
    telegram: { api_root: telegram.apiRoot },
  });
  const bot = launch(folder, ["start"], { TELEGRAM_BOT_TOKEN: telegram.token });
  await Promise.all([bot.logged("Following the chain"), telegram.listening()]);
  const posted = (words: RegExp) =>
    until(() => telegram.messages(chat).find(({ text }) => words.test(text)), `${words}`);
  return { dao, bot, folder, provider, telegram, posted };
}

test("a subscription brings a proposal and its deadline, and the socket keeps no command from ending", async () => {
  const { dao, bot, folder, posted } = await stage((anvil) => anvil.url.replace("http", "ws"));
  const id = await dao.propose("# Pay Bob");
  await posted(/New proposal: Pay Bob/);
  await dao.openVoting(id);
  await posted(/Voting is open/);
  expect(await run(folder, ["proposals"])).toMatchObject({ code: 0, stdout: expect.stringContaining("Pay Bob") });
  expect(await bot.stop("SIGTERM")).toMatchObject({ code: 0, stderr: expect.not.stringContaining('"level":"warn"') });
});

test("a second /preview of the same block reads no contract", async () => {
  const { dao, provider, telegram, posted } = await stage((_, provider) => provider.socketUrl);
  await dao.propose("# Pay Bob");
  await posted(/New proposal: Pay Bob/);
  const desk = telegram.createChat("private", "777");
  const reads = () => Object.entries(provider.calls).filter(([method]) => !/Block|Logs|subscribe/.test(method));
  const first = await telegram.say(desk, "/preview 1");
  const before = reads();
  expect((await telegram.say(desk, "/preview 1")).text).toBe(first.text);
  expect(reads()).toEqual(before);
  expect(first.text).toContain("Send 10 GOV");
});
