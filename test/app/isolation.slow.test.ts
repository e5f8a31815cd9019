// `govcrier start` and a read command, with one wrong address among two DAOs.
import { expect, onTestFinished, test } from "vitest";
import { freePort, launch, run, until, workspace } from "../support/govcrier.ts";
import { createKonohaChain } from "../support/konoha-chain.ts";
import { startTelegramServer } from "../support/telegram-server.ts";

test("a wrong address disables its DAO alone, and is named everywhere", async () => {
  const dao = createKonohaChain();
  const [node, telegram] = await Promise.all([dao.node.listen(), startTelegramServer()]);
  onTestFinished(async () => void (await Promise.all([node.close(), telegram.close()])));
  const [chat, operator] = [telegram.createChat("private", "501"), telegram.createChat("private", "502")];
  const [port, metricsPort] = [await freePort(), await freePort()];
  const konoha = { network: "main", governor: "konoha" };
  const folder = workspace({
    operator_chats: [`telegram:${operator}`],
    telegram: { api_root: telegram.apiRoot },
    web: { listen: port, metrics_listen: metricsPort },
    networks: { main: { kind: "starknet", rpc: [node.url], poll_ms: 50 } },
    daos: {
      good: { ...konoha, address: dao.address, chats: [`telegram:${chat}`] },
      typo: { ...konoha, address: "0xbad" },
    },
  });
  const bot = launch(folder, ["start"], { TELEGRAM_BOT_TOKEN: telegram.token });
  const cause = "daos.typo.address has no contract";
  await Promise.all([bot.logged("Following the chain"), bot.logged(cause), telegram.listening()]);
  dao.propose({ text: "Carry on" });
  await until(() => telegram.messages(chat).length > 0 && telegram.messages(operator).length > 0);
  expect(telegram.messages(operator)[0].text).toContain(cause);
  expect((await telegram.say(telegram.createChat(), "/status typo")).text).toContain(cause);

  const get = (at: number, path: string) => fetch(`http://127.0.0.1:${at}${path}`);
  expect(await (await get(port, "/readyz")).json()).toMatchObject({
    state: "ready",
    daos: { good: { state: "live" }, typo: { state: "disabled", problems: [expect.stringContaining(cause)] } },
  });
  expect((await get(port, "/metrics")).status).toBe(404);
  expect(await (await get(metricsPort, "/metrics")).text()).toContain('govcrier_dao_live{dao="typo"} 0');

  const read = await run(folder, ["proposals", "--json"]);
  expect([read.code, JSON.parse(read.stdout).length]).toEqual([0, 1]);
  expect(read.stderr).toContain(cause);
  const { code, stderr } = await bot.stop("SIGTERM");
  expect([code, stderr.includes("Warning")]).toEqual([0, false]);
});
