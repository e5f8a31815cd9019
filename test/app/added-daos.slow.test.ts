// `govcrier start` with an EVM network and no DAO, as an operator on Discord meets it.
import { expect, onTestFinished, test } from "vitest";
import { deployDao, startAnvil } from "../support/anvil.ts";
import { startDiscordServer } from "../support/discord-server.ts";
import { launch, readJson, run, until, workspace } from "../support/govcrier.ts";

test("the operator adds a governor by its address, and removes it on the command line", async () => {
  const [anvil, discord] = await Promise.all([startAnvil(), startDiscordServer()]);
  onTestFinished(async () => void (await Promise.all([anvil.stop(), discord.close()])));
  const dao = await deployDao(anvil, { governor: "openzeppelin" });
  await dao.propose("# Already open");
  const { address } = dao.governor;
  const folder = workspace({
    networks: { anvil: { kind: "evm", rpc: [anvil.url], poll_ms: 50 } },
    discord: { api_root: discord.apiRoot },
  });
  const bot = launch(folder, ["start"], { DISCORD_BOT_TOKEN: discord.token });
  const claim = await until(() => /\/operator \w+/.exec(bot.output.stdout)?.[0], "the operator's code");
  await discord.listening();
  const channel = discord.createChat();
  const ask = async (text: string) => (await discord.say(channel, text, { admin: true })).text;
  const heard = (words: RegExp) =>
    until(() => discord.messages(channel).some(({ text }) => words.test(text)), `${words}`);

  expect(await ask(`/subscribe ${address}`)).toMatch(/^Only the bot's operator/);
  expect(await ask(claim)).toMatch(/^You are now this bot's operator/);
  expect(await ask(`/subscribe ${dao.token.address}`)).toContain("looks like a token");
  expect(await ask(`/subscribe 0x${"1".repeat(40)}`)).toMatch(/^There is no contract at 0x1111…1111 on anvil/);
  expect(await ask(`/subscribe https://etherscan.io/address/${address}`)).toContain("is on ethereum");
  const answer = await ask(`/subscribe https://www.tally.xyz/gov/x?govId=eip155:31337:${address}`);
  expect(answer).toMatch(/^Subscribed to .+ \(0x\w{4}…\w{4}\)\n+It is an OpenZeppelin governor on anvil/);
  await until(async () => (await readJson(folder, "proposals")).length === 1);
  await dao.propose("# Pay Bob");
  await heard(/^#2 New proposal: Pay Bob/);

  const [{ key }] = await readJson(folder, "daos");
  expect(await run(folder, ["daos", "remove", key])).toMatchObject({ code: 0 });
  await heard(/^Alerts for .* have stopped/);
  await bot.logged("No longer following a DAO");
  expect(await run(folder, ["daos", "remove", key])).toMatchObject({ code: 64 });
  expect(await bot.stop("SIGTERM")).toMatchObject({ code: 0 });
});
