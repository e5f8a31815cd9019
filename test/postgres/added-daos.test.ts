import { expect, it, onTestFinished } from "vitest";
import { newPostgresDatabase } from "../support/database.ts";
import { launch, readJson, until, workspace } from "../support/govcrier.ts";
import { createKonohaChain } from "../support/konoha-chain.ts";
import { startTelegramServer } from "../support/telegram-server.ts";

it("follows a DAO that another replica added, and goes on when its leader is killed", async () => {
  const dao = createKonohaChain();
  const [telegram, node] = await Promise.all([startTelegramServer(), dao.node.listen()]);
  onTestFinished(async () => void (await Promise.all([telegram.close(), node.close()])));
  const folder = workspace({
    database: await newPostgresDatabase(),
    networks: { sim: { kind: "starknet", rpc: [node.url], poll_ms: 50 } },
    telegram: { api_root: telegram.apiRoot },
  });
  // With no token, the first leads the network and leaves the chats to the second.
  const reader = launch(folder, ["start"]);
  await reader.logged("Following the chain");
  const talker = launch(folder, ["start"], { TELEGRAM_BOT_TOKEN: telegram.token });
  const link = await until(() => /https:\S+/.exec(talker.output.stdout)?.[0], "the operator's link");
  await telegram.listening();
  await telegram.open(link, { user: "42" });
  expect(talker.output.stderr).not.toContain(link.split("=")[1]);

  dao.propose({ text: "Open" });
  const heard = (words: string) => until(() => telegram.messages("42").some(({ text }) => text.includes(words)), words);
  expect((await telegram.say("42", "/subscribe 0xda0", { user: "42" })).text).toMatch(/^Subscribed to veKON/);
  await until(async () => (await telegram.say("42", "/proposals", { user: "42" })).text.includes("Open"));
  dao.propose({ text: "First" });
  await heard("New proposal: First");
  await reader.stop("SIGKILL");
  dao.propose({ text: "Second" });
  await heard("New proposal: Second");

  const [{ key }] = await readJson(folder, "daos");
  expect(await readJson(folder, "proposals", "--dao", key)).toHaveLength(3);
});
