import { expect, it, onTestFinished } from "vitest";
import { freePort, launch, until, workspace } from "../support/govcrier.ts";
import { createSnapshotHub } from "../support/snapshot-hub.ts";
import { createSpaceChain } from "../support/snapshot-x-chain.ts";
import { startTelegramServer } from "../support/telegram-server.ts";

it("follows a DAO's space and its governor in one chat, and tells the poll from the binding vote", async () => {
  const [hub, dao, telegram] = [
    createSnapshotHub({ apiKey: "hub-secret-1" }),
    createSpaceChain(),
    await startTelegramServer(),
  ];
  hub.addSpace("dao.eth");
  hub.propose("dao.eth", { title: "Before the bot" });
  const servers = await Promise.all([hub, dao.node, dao.gateway].map((one) => one.listen()));
  onTestFinished(() => Promise.all([telegram, ...servers].map((server) => server.close())));
  const [chat, port] = [telegram.createChat("private"), await freePort()];
  const chats = [`telegram:${chat}`];
  const folder = workspace({
    ipfs: [servers[2].url],
    telegram: { api_root: telegram.apiRoot },
    web: { listen: port },
    networks: {
      snapshot: { kind: "snapshot", hub: servers[0].url, poll_ms: 50 },
      main: { kind: "starknet", rpc: servers[1].url, poll_ms: 50 },
    },
    daos: {
      polls: { network: "snapshot", governor: "snapshot", space: "dao.eth", chats },
      typo: { network: "snapshot", governor: "snapshot", space: "typo.eth" },
      votes: { network: "main", governor: "snapshot-x", address: dao.address, chats },
    },
  });
  const bot = launch(folder, ["start"], { TELEGRAM_BOT_TOKEN: telegram.token, SNAPSHOT_API_KEY: "hub-secret-1" });
  await bot.logged("Following Snapshot");
  await bot.logged("Following the chain");
  const health = await (await fetch(`http://127.0.0.1:${port}/healthz`)).json();
  expect(health).toMatchObject({ state: "ready", daos: { polls: { state: "live" }, typo: { state: "disabled" } } });

  hub.propose("dao.eth", { title: "Should we?" });
  dao.propose({ title: "Do it" });
  const postOf = (title: string) =>
    until(() => telegram.messages(chat).find(({ text }) => text.includes(title)), title);
  expect((await postOf("Should we?")).text).toContain("Off-chain poll");
  expect((await postOf("Do it")).text).toContain("Binding on-chain vote");
  expect(telegram.messages(chat)).toHaveLength(2);
  expect((await telegram.say(chat, "/status polls")).text).not.toContain("block");

  const { code, stderr } = await bot.stop("SIGTERM");
  expect(code).toBe(0);
  expect(stderr).not.toMatch(/hub-secret-1|MaxListeners/);
});
