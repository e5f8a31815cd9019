import { expect, it } from "vitest";
import { createHub } from "../../governors/snapshot/hub.ts";
import { createSnapshotSource } from "../../governors/snapshot/source.ts";
import { readCursor } from "../../storage/feeds.ts";
import { subscribe } from "../../storage/subscriptions.ts";
import { closing, log } from "../cli/stage.ts";
import { until } from "../support/govcrier.ts";
import { createHubWorld } from "../support/snapshot-world.ts";

const DAY = 86_400;
const SPACE = "dao.eth";
const [ALICE, BOB] = ["0x00000000000000000000000000000000000a11ce", "0x0000000000000000000000000000000000000b0b"];

async function started() {
  const world = await createHubWorld();
  await world.start();
  const { hub } = world;
  const propose = (fields = {}) => world.after(() => hub.propose(SPACE, fields));
  const finish = (id, fields = {}) =>
    world.after(() => {
      hub.change(id, { end: hub.now() - 1 });
      hub.finalize(id, fields);
    });
  return { world, hub, propose, finish };
}

const labelsOf = (post) => post.buttons.flat().map(({ label }) => label);

it("keeps the past silent, and announces a proposal that was signed six days ago", async () => {
  const world = await createHubWorld();
  const { hub } = world;
  // More than a poll's first page, all newer than the one to come.
  for (let count = 0; count < 40; count++) hub.propose(SPACE, { start: 1, end: 2, scores_state: "final" });
  await world.start();
  const id = await world.after(() => hub.propose(SPACE, { title: "Slow signer", created: hub.now() - 6 * DAY }));
  expect(world.titles()).toEqual(["#41 New proposal: Slow signer"]);
  expect(world.posts()[0].text).toContain("Off-chain poll");
  expect(world.posts()[0].buttons.flat()[0]).toMatchObject({
    label: "Vote on Snapshot",
    url: `https://snapshot.box/#/s:${SPACE}/proposal/${id}`,
  });
});

it("tells no result before the scores are final, and asks the hub for them", async () => {
  const { world, hub, propose } = await started();
  const id = await propose({ title: "Fund it", quorum: 10 });
  await world.after(() => hub.vote(id, ALICE, 1, 20));
  hub.faults.countsOnRequest = false;
  await world.after(() => hub.change(id, { end: hub.now() - 100 }));
  expect(world.titles()).toEqual(["#1 New proposal: Fund it", "#1 Quorum reached: Fund it"]);
  expect(world.posts()[0].text).toContain("still counting");
  await until(() => hub.requests.some(({ name }) => name === `/api/scores/${id}`), "the request for a count");
  await world.after(() => hub.finalize(id, { scores: [20, 30, 0] }));
  expect(world.titles().at(-1)).toBe("#1 Rejected: Fund it");
});

it("judges basic proposals by Snapshot's rules", async () => {
  const world = await createHubWorld();
  const cases = [
    [{ scores: [5, 4, 1], quorum: 10 }, "passed", "passed"],
    [{ scores: [5, 4], quorum: 10, choices: ["Yes", "No"] }, "rejected", "no quorum"],
    [{ scores: [5, 5, 0] }, "rejected", "tie"],
    [{ scores: [0, 10, 0], quorum: 10, quorumType: "rejection" }, "passed", "passed"],
    [{ scores: [50, 11, 0], quorum: 10, quorumType: "rejection" }, "rejected", "rejected"],
    [{ scores: [9, 0, 0], scores_state: "invalid" }, "closed", null],
  ];
  for (const [index, [fields]] of cases.entries()) {
    const total = fields.scores.reduce((sum, score) => sum + score);
    world.hub.propose(SPACE, {
      created: 100 - index,
      start: 1,
      end: 2,
      scores_state: "final",
      scores_total: total,
      ...fields,
    });
  }
  await world.poller.syncOnce();
  const listed = await world.json("proposals", { all: "true" });
  expect(listed.map(({ status, reason }) => [status, reason])).toEqual(cases.map(([, ...verdict]) => verdict));
});

it("names who leads under each of the other voting types, on cards, in lists, on the page and in JSON", async () => {
  const { world, hub } = await started();
  const choices = Array.from({ length: 300 }, (_, index) => `Option <${index + 1}>`);
  const scores = choices.map((_, index) => (index === 199 ? 1234.5 : index));
  const types = ["single-choice", "approval", "ranked-choice", "copeland", "weighted", "quadratic"];
  const ids = await world.after(() =>
    types.map((type, index) => hub.propose(SPACE, { type, title: type, choices, created: hub.now() + index })),
  );
  await world.after(() => ids.map((id) => hub.finalize(id, { end: hub.now() - 1, scores, scores_total: 2000 })));
  for (const [index, method] of types.entries()) {
    const [card, result] = world.posts().filter(({ text }) => text.startsWith(`#${index + 1} `));
    expect(card.text).toMatch(/Option <200>: 1,234.5 .*…and 290 more choices/s);
    expect(result.text).toContain("Closed, “Option <200>” leads");
    expect(card.text + result.text).not.toMatch(/passed|rejected/i);
    const json = await world.json("proposal", { id: String(index + 1) });
    expect(json).toMatchObject({
      id: ids[index],
      method,
      status: "closed",
      choices: choices.map((label, at) => ({ label, score: scores[at] })),
    });
  }
  expect((await world.page("/polls~2~view")).match(/Option &lt;\d+&gt;<\/bdi>/g)).toHaveLength(300);
  expect(await world.page("/daos/polls")).toContain("“Option &lt;200&gt;” leads");
  expect(world.server.stats.invalid).toEqual([]);
});

it("shows no tally of shielded votes until they are revealed", async () => {
  const { world, hub, propose, finish } = await started();
  const [id, lost] = [await propose({ privacy: "shutter" }), await propose({ privacy: "shutter" })];
  await world.after(() => [id, lost].map((one) => hub.vote(one, ALICE, 1, 77)));
  for (const text of [world.posts()[0].text, await world.page("/polls~1~view")]) {
    expect(text).toMatch(/shielded.*1 voter, with 77 GOV/s);
    expect(text).not.toMatch(/For 77|No votes|\d% for/);
  }
  expect((await world.json("votingpower", { address: ALICE })).ballots).toMatchObject([
    { state: "voted", choice: undefined },
    { state: "voted" },
  ]);
  await finish(id);
  await finish(lost, { undecryptable: true });
  expect(world.posts().map(({ text }) => /Passed.*For 77|could not reveal/s.exec(text)?.[0].slice(0, 6))).toEqual([
    "Passed",
    "could ",
    "Passed",
  ]);
});

it("edits the posts of a proposal that is edited, and says when one is deleted", async () => {
  const { world, hub, propose, finish } = await started();
  const id = await propose({ title: "Draft", start: hub.now() + DAY });
  await world.after(() => hub.edit(id, { title: "Final", type: "approval", choices: ["Red", "Blue"] }));
  expect(world.posts()).toMatchObject([{ text: expect.stringMatching(/^#1 New proposal: Final.*Red.*Blue/s) }]);
  const ended = await propose({ title: "Over" });
  await finish(ended);
  await world.after(() => [id, ended].map(hub.remove));
  expect(world.titles()).toEqual([
    "#1 New proposal: Final",
    "#2 New proposal: Over",
    "#2 Rejected: Over",
    "#1 Deleted: Final",
  ]);
  for (const post of world.posts())
    expect([post.text.includes("deleted from Snapshot"), labelsOf(post)]).toEqual([true, []]);
});

it("does not announce a flagged proposal, and takes the buttons from one that is flagged later", async () => {
  const { world, hub, propose } = await started();
  const [spam, later] = [
    await propose({ title: "Claim", flagged: true, flagCode: 1 }),
    await propose({ title: "Fine" }),
  ];
  await world.after(() => hub.change(later, { flagged: true, flagCode: 1 }));
  expect(world.posts()).toMatchObject([{ text: expect.stringMatching(/^#2 .*Flagged.*malicious/s), buttons: [] }]);
  await expect(world.json("vote", { id: "1", choice: "yes" })).rejects.toThrow("flagged");
  expect(await world.page("/polls~1~yes")).not.toContain("snapshot.box");
  await world.after(() => [spam, later].map((id) => hub.change(id, { flagged: false })));
  expect(world.titles()).toEqual(["#2 New proposal: Fine", "#1 New proposal: Claim"]);
  expect(labelsOf(world.posts()[0])).toContain("Vote on Snapshot");
});

it("gives voting power, reminds only those who can still vote, and tells a followed vote with its reason", async () => {
  const { world, hub, propose } = await started();
  const { server } = world;
  const [alice, bob] = [server.createChat("private"), server.createChat("private")];
  for (const [chat, commands] of [
    [alice, [`/link ${ALICE}`, `/link follow ${BOB}`]],
    [bob, [`/link ${BOB}`]],
  ]) {
    for (const command of [...commands, "/remindme on"]) await server.say(chat, command);
  }
  hub.setPower(ALICE, SPACE, 5, 1.5);
  hub.setPower(BOB, SPACE, 9);
  const id = await propose({
    type: "weighted",
    choices: ["Red", "Blue"],
    start: hub.now() - 2 * DAY,
    end: hub.now() + 2 * DAY,
  });
  hub.setPower(ALICE, id, 4);
  await world.after(() => hub.vote(id, BOB, { 1: 1, 2: 3 }, 9, { reason: "Blue is calmer" }));
  expect(await world.json("votingpower", { address: ALICE })).toMatchObject({
    power: "6500000000000000000",
    ballots: [{ state: "can-vote", weight: "4000000000000000000" }],
  });
  expect(server.messages(alice).at(-1).text).toContain("voted Red (25%), Blue (75%) with 9 GOV: “Blue is calmer”");

  await world.after(() => hub.edit(id, { end: hub.now() + 1800 }));
  expect(world.titles().at(-1)).toContain("Voting ends in 1 hour or less");
  await until(() => server.messages(alice).some(({ text }) => text.includes("You have not voted yet")), "the reminder");
  expect(server.messages(bob).filter(({ text }) => text.includes("not voted"))).toEqual([]);
});

it("previews the call that SafeSnap would run, and not what its author says of it", async () => {
  const { world, propose } = await started();
  const data = `0xa9059cbb${BOB.slice(2).padStart(64, "0")}${(250_000_000_000).toString(16).padStart(64, "0")}`;
  const mainTransaction = {
    to: "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48",
    value: "0",
    data,
    operation: "0",
    amount: "1",
    recipient: ALICE,
  };
  await propose({ plugins: { safeSnap: { safes: [{ network: "1", txs: [{ mainTransaction }] }] } } });
  expect(world.posts()[0].text).toMatch(/250,000 USDC .*0x0000…0b0b/);
  expect((await world.json("preview", { id: "1" })).calls).toMatchObject([{ function: "transfer" }]);
});

it("alerts when an edit changes the transactions", async () => {
  const { world, hub, propose } = await started();
  const paying = (ether: string) => ({
    plugins: { safeSnap: { safes: [{ network: "1", txs: [[{ to: BOB, value: `${ether}${"0".repeat(18)}` }]] }] } },
  });
  const id = await propose({ title: "Pay", start: hub.now() + DAY, ...paying("1") });
  await world.after(() => hub.edit(id, { title: "Pay Bob", ...paying("100") }));
  expect(world.titles()).toEqual(["#1 New proposal: Pay Bob", "#1 Calls changed: Pay Bob"]);
  expect(world.posts()[1].text).toContain("100 ETH");
});

it("gives a proposal whose preview fails, with a warning, and does not fail the poll", async () => {
  const { hub } = await createHubWorld();
  hub.propose(SPACE, { plugins: { safeSnap: { txs: [[{ to: BOB, value: "1" }]] } } });
  const { url } = await closing(hub.listen());
  const broken = { calls: () => Promise.reject(new RangeError("A decoder's fault")) };
  const source = createSnapshotSource({ hub: createHub({ url, paced: false }), previewerOf: () => broken, log });
  const [{ proposals }] = await source.poll([{ space: SPACE, since: 0, known: new Map(), load: async () => [] }]);
  expect(proposals).toMatchObject([{ preview: [{ warnings: [expect.stringContaining("could not decode")] }] }]);
});

it("leads a vote to Snapshot, and finds a proposal by the hub's id", async () => {
  const { world, propose } = await started();
  for (const id of [
    await propose(),
    await propose({ id: "QmWbpCtwdLzxuLKnMW4Vv4MPFd2pdPX71YBKPasfZxqLUS", type: "approval" }),
  ]) {
    expect(await world.json("vote", { id, choice: "yes" })).toMatchObject({
      id,
      url: expect.stringContaining(id),
      call: null,
    });
  }
  expect(await world.page("/polls~1~yes")).toMatch(/Vote on snapshot\.box/);
});

it("lets spaces join and leave while it runs, and switches off only one that does not exist", async () => {
  const { world, hub, propose } = await started();
  hub.addSpace("other.eth");
  hub.propose("other.eth", { title: "Before it joined" });
  await subscribe(world.store, { platform: "telegram", chat: world.chat }, "other");
  world.poller.add(world.spaceDao("other", "other.eth"));
  world.poller.add(world.spaceDao("typo", "typo.eth"));
  await until(() => readCursor(world.store.db, "other"), "its import");
  await world.after(() => hub.propose("other.eth", { title: "After it joined" }));
  world.poller.remove("other");
  hub.propose("other.eth", { title: "After it left" });
  hub.failNext(500);
  await propose({ title: "Still here" });
  expect(world.titles()).toEqual(["#2 New proposal: After it joined", "#1 New proposal: Still here"]);
  expect(world.failures).toEqual([expect.stringContaining('no space "typo.eth"')]);
});
