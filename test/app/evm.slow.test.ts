// `govcrier start` on Anvil, as a voter and a moderator meet it in each platform.
import { parseEther } from "viem";
import { expect, onTestFinished, test } from "vitest";
import { deployDao, startAnvil } from "../support/anvil.ts";
import { startDiscordServer } from "../support/discord-server.ts";
import { launch, until, workspace } from "../support/govcrier.ts";
import { startTelegramServer } from "../support/telegram-server.ts";

const TRANSFER = "Transfer(address indexed from, address indexed to, uint256 value)";

test("commands answer for an EVM governor, and a reorg is repaired in the chats", async () => {
  const [anvil, telegram, discord] = await Promise.all([startAnvil(), startTelegramServer(), startDiscordServer()]);
  onTestFinished(async () => void (await Promise.all([anvil.stop(), telegram.close(), discord.close()])));
  const dao = await deployDao(anvil, { governor: "openzeppelin" });
  const [chat, channel] = [telegram.createChat("private"), discord.createChat()];
  const folder = workspace({
    networks: { anvil: { kind: "evm", rpc: [anvil.url], poll_ms: 50 } },
    daos: { acme: { network: "anvil", governor: "openzeppelin", address: dao.governor.address } },
    telegram: { api_root: telegram.apiRoot },
    discord: { api_root: discord.apiRoot },
  });
  const bot = launch(folder, ["start"], { TELEGRAM_BOT_TOKEN: telegram.token, DISCORD_BOT_TOKEN: discord.token });
  await Promise.all([bot.logged("Following the chain"), telegram.listening(), discord.listening()]);
  await Promise.all([telegram.say(chat, "/subscribe"), discord.say(channel, "/subscribe", { admin: true })]);
  const posted = (words: RegExp) =>
    Promise.all(
      [() => telegram.messages(chat), () => discord.messages(channel)].map((messages) =>
        until(() => messages().find(({ text }) => words.test(text)), String(words)),
      ),
    );

  const fork = await anvil.snapshot();
  await dao.propose("# Orphaned");
  const orphans = await posted(/^#1 New proposal: Orphaned/);
  await anvil.revert(fork);
  await anvil.passTime(100);
  const id = await dao.propose("# Pay Bob @everyone");
  expect(await posted(/^#1 Undone by a reorg: Orphaned/)).toMatchObject(orphans.map(({ id }) => ({ id, buttons: [] })));
  // A short number is never given twice.
  const cards = await posted(/^#2 New proposal: Pay Bob/);
  expect(cards.flatMap(({ pings }) => pings)).toEqual([]);

  // Alerts go to the other chat, so that none is taken for an answer.
  const desk = telegram.createChat("private", "777");
  const ask = async (text: string) => (await telegram.say(desk, text)).text;
  expect(await ask("/vote 2")).toMatch(/opens about/);
  await dao.openVoting(id);
  await dao.vote(id, dao.alice, "yes");
  await posted(/^#2 New proposal.*For 400/s);
  const token = dao.token.address;
  const pays = "Send 10 GOV (5% of the timelock's GOV) to 0x3c44…93bc";
  for (const [command, words] of [
    ["/proposals", "1 live"],
    ["/proposal 2", "Quorum of 100 GOV reached"],
    ["/preview 2", pays],
    ["/vote 2 no", `proposalId ${id}\nsupport 0`],
    [`/votingpower ${dao.alice}`, "has voted"],
    [`/link ${dao.dave}`, "Linked 0x15d3…6a65"],
    ["/votingpower", "cannot vote: it holds 150 GOV, not delegated"],
    ["/treasury", "10 ETH\n200 GOV"],
    [`/decode ${token} ${dao.token.data("transfer", dao.bob, parseEther("10"))}`, pays],
    [`/decode ${token} transfer ${dao.bob} ${parseEther("10")}`, pays],
    [`/decode ${token} transfer ${dao.bob} 10 0`, "transfer takes to, amount."],
    ["/propose", "transfer token=… to=… amount=… title=…"],
    [`/propose transfer token=GOV to=${dao.bob} amount=10 title=Pay again`, pays],
    [`/watch ${token} Transfer(address,address,uint256)`, "mark the indexed ones"],
    [`/watch ${token} ${TRANSFER} to=${dao.carol}`, "Watching Transfer on 0x5fbd…0aa3 to=0x90f7…b906"],
  ]) {
    expect(await ask(command), command).toContain(words);
  }
  expect((await discord.press(cards[1], "Abstain")).text).toContain("support 2");
  expect([telegram.stats.invalid, discord.stats.invalid]).toEqual([[], []]);
  expect(await bot.stop("SIGTERM")).toMatchObject({ code: 0, stderr: expect.not.stringContaining('"level":"error"') });
});
