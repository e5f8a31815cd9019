// The real bot against the real contracts: alerts, voting power, the treasury, reminders and reorgs.
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { FIELD_PRIME, toHex } from "../../chain/starknet/felt.ts";
import { startDnaServer } from "../support/dna-server.ts";
import { until } from "../support/govcrier.ts";
import { headline, startBot } from "./bot.ts";
import { DAY, type Devnet, KIND, startDevnet, tokens, u256 } from "./devnet.ts";

let devnet: Devnet;
beforeAll(async () => {
  devnet = await startDevnet();
});
afterAll(() => devnet?.stop());

test("tells a proposal's whole life, and its calls vote and execute", async () => {
  const bot = await startBot(devnet);
  const { dao, ask, sendAnswer } = bot;
  const chats = await bot.subscribe();
  const news = async () => (await chats.news()).map(headline);

  const text = { title: "Pay Bob for the audit 🌳", description: "He found three bugs." };
  const id = await dao.proposeCustom("send_tokens_to_address", [dao.bob, ...u256(tokens(5)), dao.floatingToken], text);
  const signal = await dao.propose(KIND.signal, 1, { title: "Meet on Mondays" });
  const [card, signalCard] = await chats.news();
  expect(headline(card)).toBe(`#0 New proposal: ${text.title}`);
  expect(bot.steady(card)).toContain("Send 5 ACN (<0.1% of the treasury's ACN) to <bob…>");
  expect(bot.steady(card)).toContain("By <alice…>");
  expect(headline(signalCard)).toBe("#1 New proposal: Meet on Mondays");
  expect((await ask("/preview 0")).text).toContain(text.description);

  await sendAnswer(dao.carol, "/vote 0 no");
  expect(await dao.read("get_vote_counts", id)).toEqual([0n, tokens(250)]);
  expect(await news()).toEqual([]);
  await sendAnswer(dao.bob, "/vote 0 yes");
  expect(await news()).toEqual([`#0 Quorum reached: ${text.title}`]);
  expect(await dao.read("get_vote_counts", id)).toEqual([tokens(350), tokens(250)]);
  await until(() => chats.posts().every(([first]) => first.text.includes("For 350 · Against 250")), "the tally");
  expect((await ask("/vote 0 abstain")).text).toContain("has no “abstain”");

  await devnet.passTime(6.5 * DAY);
  expect((await news()).join()).toMatch(/^#0 Voting ends in 24 hours.*,#1 Voting ends in 24 hours/);
  await devnet.passTime(DAY / 2 - 1800);
  expect((await news()).join()).toMatch(/^#0 Voting ends in 1 hour.*,#1 Voting ends in 1 hour/);
  await dao.closeVoting(signal);
  expect(await news()).toEqual([`#0 Passed: ${text.title}`, "#1 Rejected (no quorum): Meet on Mondays"]);
  expect(chats.posts()[0].at(-2).text).toMatch(/Scheduled: nothing has moved yet.*guardian can cancel it until/s);
  expect((await ask("/vote 1 yes")).text).toContain("Voting is closed");

  // Konoha would now read it as short of quorum.
  await dao.stake(dao.dave, tokens(1000), 365 * DAY);
  const [majority] = await chats.news();
  expect(bot.steady(majority)).toMatch(/^One address has a majority.*<dave…> now has 71.4% of the votes/s);
  await devnet.passTime(2 * DAY);
  expect(await news()).toEqual([]);
  await devnet.passTime(DAY + 60);
  expect(await news()).toEqual([`#0 Still not executed: ${text.title}`]);
  await sendAnswer(dao.dave, "/vote 0 execute");
  expect(await dao.balanceOf(dao.bob)).toBe(tokens(5));
  expect(await news()).toEqual([`#0 Executed: ${text.title}`]);

  const greedy = await dao.proposeCustom("send_tokens_to_address", [
    ...[dao.bob, ...u256(tokens(200_000)), dao.floatingToken],
  ]);
  for (const voter of [dao.dave, dao.alice, dao.bob, dao.carol]) await dao.vote(greedy, voter, "yes");
  expect((await news()).at(-1)).toMatch(/^#2 Passed early: Send 200,000 ACN/);
  await dao.waitOutDelay(greedy);
  expect((await ask("/preview 2")).text).toMatch(
    /Executing it now would fail: Treasury balance too low, Balance too low$/m,
  );
  await expect(sendAnswer(dao.dave, "/vote 2 execute")).rejects.toThrow("Treasury balance too low");
  await bot.finish();
});

test("shows the delay, a cancellation, an expiry and a scheduled payment", async () => {
  const bot = await startBot(devnet);
  const { dao, steady } = bot;
  const chats = await bot.subscribe();
  const transcript = [];
  const record = async (pattern: RegExp) =>
    transcript.push(...(await chats.news()).filter((post) => pattern.test(headline(post))).map(steady));
  const payment = [dao.bob, ...u256(tokens(5)), dao.floatingToken];
  const vetoed = await dao.proposeCustom("send_tokens_to_address", payment, { title: "Vetoed" });
  await record(/./);
  const forgotten = await dao.proposeCustom("remove_guardian", [dao.guardian], { title: "Forgotten" });
  const paid = await dao.proposeCalls([[dao.treasury, "add_transfer", ...payment]], { title: "Paid" });
  const withdrawn = await dao.propose(KIND.signal, 1, { title: "Withdrawn" });
  const signal = await dao.propose(KIND.signal, 2, { title: "Signal" });
  await dao.send(dao.alice, "cancel_proposal", withdrawn);
  for (const id of [vetoed, forgotten, paid, signal]) await dao.pass(id);
  await record(/Passed|Canceled/);
  await dao.send(dao.guardian, "cancel_proposal", vetoed);
  await dao.waitOutDelay(paid);
  await dao.apply(paid);
  await record(/./);
  await devnet.passTime(15 * DAY);
  await record(/./);
  expect((await bot.ask(`/vote ${forgotten} execute`)).text).not.toContain("apply_passed_proposal");

  // Alice gains a majority when Carol leaves, and is announced once.
  await dao.send(dao.carol, "unstake_airdrop", tokens(250));
  await dao.send(dao.bob, "delegate_vote", dao.alice, 0, tokens(1));
  await record(/./);
  await expect(`${transcript.join("\n\n")}\n`).toMatchFileSnapshot("snapshots/safeguards.txt");
  await bot.finish();
});

test("/votingpower gives what a vote then counts", async () => {
  const bot = await startBot(devnet);
  const { dao } = bot;
  const before = await dao.propose(KIND.signal, 1, { title: "Before" });
  await dao.stake(dao.dave, tokens(100), 90 * DAY);
  await dao.send(dao.bob, "delegate_vote", dao.guardian, 0, tokens(50));
  await dao.send(dao.carol, "delegate_vote", dao.guardian, 0, tokens(250));
  const after = await dao.propose(KIND.signal, 2, { title: "After" });
  await dao.stake(dao.dave, tokens(10), 30 * DAY);

  const transcript = [];
  const weights = { dave: [0, 120], bob: [350, 300], carol: [250, 0], guardian: [0, 300] };
  for (const [name, expected] of Object.entries(weights)) {
    transcript.push(bot.steady(await bot.ask(`/votingpower ${dao[name]}`)));
    for (const [index, id] of [before, after].entries()) {
      const [, earlier] = await dao.read("get_vote_counts", id);
      const voting = dao.vote(id, dao[name], "no");
      await (expected[index] === 0 ? expect(voting).rejects.toThrow("No power") : voting);
      expect((await dao.read("get_vote_counts", id))[1] - earlier).toBe(tokens(expected[index]));
    }
  }
  transcript.push(bot.steady(await bot.ask(`/votingpower ${dao.bob}`)));
  await expect(`${transcript.join("\n\n")}\n`).toMatchFileSnapshot("snapshots/votingpower.txt");
  await bot.finish();
});

test("follows the treasury's transfers, and reminds of a vote, a vesting and a stake", async () => {
  const bot = await startBot(devnet);
  const { dao, telegram, steady } = bot;
  const pay = async (amount: number) => {
    const id = await dao.proposeCustom("add_transfer", [dao.bob, ...u256(tokens(amount)), dao.floatingToken]);
    await dao.pass(id);
    return id;
  };
  const payments = [await pay(10), await pay(60_000)];
  await dao.waitOutDelay(payments[1]);
  await bot.caughtUp();
  const chats = await bot.subscribe("treasury");
  const transcript = [];
  const record = async () => {
    const notices = (await chats.news()).filter((post) => post.text.startsWith("Treasury"));
    transcript.push(...[...notices, await bot.ask("/treasury")].map(steady));
  };
  for (const id of payments) await dao.apply(id);
  await record();
  await devnet.send(dao.guardian, dao.treasury, "cancel_transfer", [1]);
  await devnet.passTime(2 * DAY);
  await record();
  await devnet.send(dao.dave, dao.treasury, "execute_pending_by_id", [0]);
  await record();

  const own = telegram.createChat("private");
  const vestsAt = (await devnet.head()).timestamp + 29 * DAY;
  await dao.enact(await dao.proposeCustom("add_vesting_milestone", [vestsAt, dao.dave, tokens(7)]));
  await dao.stake(dao.dave, tokens(100), 30 * DAY);
  await dao.propose(KIND.signal, 1, { title: "Meet on Mondays" });
  for (const command of [`/link ${dao.dave}`, "/remindme"]) await telegram.say(own, command);
  for (const [index, days] of [6.5, 14, 10].entries()) {
    await devnet.passTime(days * DAY);
    transcript.push(steady(await until(() => telegram.messages(own)[2 + index], "a reminder")));
  }
  // What it said can be collected, can.
  await dao.send(dao.dave, "vest", dao.dave, vestsAt);
  await dao.send(dao.dave, "unstake", 0);
  await expect(`${transcript.join("\n\n")}\n`).toMatchFileSnapshot("snapshots/treasury-and-reminders.txt");
  await bot.finish();
});

test("announces proposals whose calldata or text makes no sense, and goes on", async () => {
  const bot = await startBot(devnet);
  const { dao } = bot;
  const chats = await bot.subscribe();
  const largest = FIELD_PRIME - 1n;
  await dao.proposeCustom("add_transfer", [dao.bob]);
  await dao.proposeCustom("add_transfer", [largest, 1, 0, largest]);
  await dao.proposeCustom("add_transfer", [0, 1, 0, dao.bob]);
  await dao.proposeCustom("add_custom_proposal_config", [largest, largest, 0, 0]);
  await dao.proposeCustom("add_custom_proposal_config", [largest, largest, 1, 0]);
  await dao.proposeCustom("add_vesting_milestone", [2n ** 64n - 1n, dao.bob, 1]);
  await dao.proposeCustom("cancel_transfer", [9]);
  await dao.propose(KIND.governanceClass, 2n ** 251n - 1n);
  await dao.propose(KIND.arbitrary, 1);
  // A title that is not UTF-8.
  await dao.send(dao.alice, "submit_described_proposal", largest, KIND.signal, ...[0, 0xfffe41, 3], ...[0, 0, 0]);
  const posts = [...(await chats.news()), await bot.ask(`/propose upgrade ${toHex(largest)}`)];
  const transcript = posts.map((post) => bot.steady(post).split(/\n\n(No votes|Open the)/)[0]);
  await expect(`${transcript.join("\n\n")}\n`).toMatchFileSnapshot("snapshots/nonsense.txt");
  await bot.finish();
});

test.for(["RPC", "Apibara"])("repairs the chat after a reorg, reading from %s", async (source) => {
  const dna = source === "Apibara" ? await startDnaServer({ rpc: devnet.url, pollMs: 20 }) : undefined;
  onTestFinished(() => dna?.close());
  const bot = await startBot(devnet, { apibara: dna?.url });
  const { dao } = bot;
  const chats = await bot.subscribe();
  const kept = await dao.propose(KIND.signal, 1, { title: "Kept" });
  await chats.news();
  const { block } = await dao.vote(kept, dao.carol, "yes");
  await chats.news();
  await dao.propose(KIND.signal, 2, { title: "Orphaned" });
  await chats.news();
  await until(() => chats.posts().every(([card]) => card.text.includes("For 250")), "the tally");

  await devnet.abortFrom(block);
  // Empty blocks, since the devnet would give one with a transaction the aborted block's hash.
  await devnet.passTime(1);
  await devnet.passTime(1);
  await dao.propose(KIND.signal, 3, { title: "Replacement" });
  await devnet.passTime(1);
  await chats.news();
  await until(() => chats.posts().every(([card]) => card.text.includes("No votes yet")), "the tally's repair");
  for (const posts of chats.posts()) {
    expect(posts.map(headline)).toEqual([
      "#0 New proposal: Kept",
      "#0 Undone by a reorg: Kept",
      "#1 Undone by a reorg: Orphaned",
      "#1 New proposal: Replacement",
    ]);
    expect(posts[2].buttons).toEqual([]);
  }
  // News that comes true again takes its old post back.
  await bot.sendAnswer(dao.carol, "/vote 0 yes");
  await until(() => chats.posts().every((posts) => headline(posts[1]) === "#0 Quorum reached: Kept"), "the quorum");
  expect(await chats.news()).toEqual([]);
  await bot.finish();
});
