// What voters and the operator hear from `govcrier start` about governors that are out of the ordinary.
import { expect, onTestFinished, test } from "vitest";
import { type Anvil, deployDao, startAnvil } from "../../support/anvil.ts";
import { launch, until, workspace } from "../../support/govcrier.ts";
import { startTelegramServer } from "../../support/telegram-server.ts";

async function startBot(anvil: Anvil, addresses: Record<string, string>) {
  const telegram = await startTelegramServer();
  onTestFinished(() => telegram.close());
  const [voters, operator] = [telegram.createChat("private", "1"), telegram.createChat("private", "2")];
  const daos = Object.entries(addresses).map(([key, address]) => [
    key,
    { network: "anvil", governor: "auto", address, chats: `telegram:${voters}` },
  ]);
  const folder = workspace({
    operator_chats: `telegram:${operator}`,
    networks: { anvil: { kind: "evm", rpc: [anvil.url], poll_ms: 50 } },
    daos: Object.fromEntries(daos),
    telegram: { api_root: telegram.apiRoot },
  });
  const bot = launch(folder, ["start"], { TELEGRAM_BOT_TOKEN: telegram.token });
  await bot.logged("Following the chain");
  const heard = (chat: string, words: RegExp, count = 1) =>
    until(() => telegram.messages(chat).filter(({ text }) => words.test(text)).length === count, String(words));
  return { voters, operator, heard, bot };
}

test("a late quorum is announced and reminded of, and a misreading reaches the operator", async () => {
  const anvil = await startAnvil();
  onTestFinished(() => anvil.stop());
  // Voting lasts 10 hours, and a late quorum leaves 5 more.
  const late = await deployDao(anvil, { governor: "openzeppelin", timelock: "none", clock: "seconds", period: 3000 });
  const strict = await deployDao(anvil, { governor: "openzeppelin", extension: ["StricterGovernor"] });
  const unannounced = await anvil.deploy("Unannounced");
  const addresses = { late: late.governor.address, strict: strict.governor.address, odd: unannounced.address };
  const { voters, operator, heard, bot } = await startBot(anvil, addresses);

  const id = await late.propose("# Late");
  await heard(voters, /New proposal: Late/);
  await anvil.passTime(9.5 * 3600);
  await heard(voters, /ends in 1 hour/);
  await late.vote(id, late.alice, "yes");
  await heard(voters, /Voting extended: Late/);
  await anvil.passTime(4.5 * 3600);
  await heard(voters, /ends in 1 hour/, 2);

  const close = await strict.propose("# Close");
  await strict.openVoting(close);
  await strict.vote(close, strict.alice, "yes");
  await strict.vote(close, strict.bob, "no");
  await strict.closeVoting(close);
  await heard(voters, /^#1 Rejected: Close.*votes seem to pass it/s);
  await heard(operator, /Close.*votes seem to pass it/s);

  await unannounced.send(late.alice, "castVote", 2n ** 200n, 1);
  await heard(operator, /odd.*creation/s);
  expect(await bot.stop("SIGTERM")).toMatchObject({ code: 0 });
});
