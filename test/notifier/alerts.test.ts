import { describe, expect, it } from "vitest";
import { createPollingSource } from "../../chain/polling-source.ts";
import { syncOnce } from "../../notifier/follow/follower.ts";
import { listProposals } from "../../storage/proposals.ts";
import { until } from "../support/govcrier.ts";
import { ALICE, BOB, CAROL, createKonohaChain, DAY, TOKEN } from "../support/konoha-chain.ts";
import { revert } from "../support/starknet-node.ts";
import { createWorld, followed, silent } from "../support/world.ts";

async function started(options = {}) {
  const world = await createWorld(options);
  const chat = await world.subscribedChat();
  await world.start();
  return { ...world, chat, news: () => world.titles(chat).map((title) => title.split(":")[0]) };
}

async function secondsLeft({ store, dao }, id: string, seconds: number) {
  const { endsAt } = (await listProposals(store, "konoha")).find((proposal) => proposal.id === id);
  dao.node.mine(undefined, { timestamp: endsAt - seconds });
}

describe.for(["telegram", "discord"])("on %s", (platform) => {
  it("tells a proposal's whole life, edits the first post, and replies to it", async () => {
    const world = await started({ platform });
    const { dao, after, server, chat } = world;
    const id = await after(() => dao.propose({ type: 3, payload: 0xabcn }));
    await after(() => dao.vote(id, ALICE, "yes"));
    for (const left of [DAY - 60, 3000]) {
      await secondsLeft(world, id, left);
      await world.settled();
    }
    await after(() => dao.passDeadline(id));
    await after(() => dao.pass(DAY));
    await after(() => dao.apply(id));

    expect(world.news()).toEqual([
      "#0 New proposal",
      "#0 Quorum reached",
      "#0 Voting ends in 24 hours or less",
      "#0 Voting ends in 1 hour or less",
      "#0 Passed",
      "#0 Still not executed",
      "#0 Executed",
    ]);
    const [first, ...later] = server.messages(chat);
    expect(first.text).toMatch(/Executed[\s\S]*For 400/);
    expect(new Set(later.map((post) => post.replyTo))).toEqual(new Set([first.id]));
  });

  it("marks an orphaned post, and restores it in place when the proposal comes back", async () => {
    const { dao, after, server, chat } = await started({ platform });
    const fork = dao.node.head().number;
    await after(() => dao.propose({ text: "Back again" }));
    await after(() => dao.reorg(fork) ?? dao.node.mineEmpty(2));
    expect(server.messages(chat)).toMatchObject([{ text: expect.stringContaining("reorg"), buttons: [] }]);
    await after(() => dao.propose({ text: "Back again" }));
    expect(server.messages(chat)).toMatchObject([
      { text: expect.stringMatching(/^#0 New proposal: Back again/), edits: 2 },
    ]);
  });
});

it("keeps history silent, reminders that were already due included", async () => {
  const world = await createWorld();
  const chat = await world.subscribedChat();
  const { dao } = world;
  const id = dao.propose({ type: 3, payload: 1n });
  dao.vote(id, ALICE, "yes");
  dao.passDeadline(id);
  dao.pass(2 * DAY);
  await world.start();
  await world.after(() => dao.pass(60));
  expect(world.titles(chat)).toEqual([]);
  await world.after(() => dao.apply(id));
  expect(world.titles(chat)).toEqual([expect.stringMatching(/^#0 Executed/)]);
});

it("sends what it missed in order, without the reminders that no longer apply", async () => {
  const world = await started();
  await world.stop();
  const id = world.dao.propose();
  world.dao.vote(id, BOB, "no");
  world.dao.pass(2 * DAY);
  world.dao.passDeadline(id);
  await world.start();
  await world.settled();
  expect(world.news()).toEqual(["#0 New proposal", "#0 Quorum reached", "#0 Rejected"]);
});

it("makes one digest of more than five missed alerts, and corrects it after a reorg", async () => {
  const world = await started();
  await world.stop();
  for (let made = 0; made < 6; made++) world.dao.propose({ text: `Idea ${made}` });
  await world.start();
  await world.settled();
  expect(world.titles(world.chat)).toEqual(["Konoha: 6 missed alerts"]);
  expect(world.texts(world.chat)[0].match(/Idea \d/g)).toEqual([0, 1, 2, 3, 4, 5].map((n) => `Idea ${n}`));

  await world.after(() => world.dao.reorg(world.dao.node.head().number - 1) ?? world.dao.node.mineEmpty(2));
  expect(world.texts(world.chat).map((text) => text.match(/#\d Undone/g))).toEqual([["#5 Undone"]]);
});

it("undoes the reminder of a proposal that one reorg moved to a later block, and a second took away", async () => {
  const world = await started();
  const { dao, after, news } = world;
  const fork = dao.node.head().number;
  const id = await after(() => dao.propose({ text: "Restless" }));
  await secondsLeft(world, id, 7200);
  await world.settled();
  await after(() => dao.reorg(fork) ?? dao.node.mineEmpty(4));
  await after(() => dao.propose({ text: "Restless" }));
  expect(news()).toEqual(["#0 New proposal", "#0 Voting ends in 24 hours or less"]);
  await after(() => dao.reorg(fork + 4) ?? dao.node.mineEmpty(2));
  expect(news()).toEqual(["#0 Undone by a reorg", "#0 Undone by a reorg"]);
});

describe("a reminder to execute", () => {
  async function overdue(prepare = (_world) => {}) {
    const world = await started();
    const { dao, after } = world;
    prepare(world);
    const id = await after(() => dao.propose({ type: 3, payload: 0xabcn }));
    await after(() => dao.vote(id, ALICE, "yes"));
    const beforeResult = dao.node.head().number;
    await after(() => dao.passDeadline(id));
    const beforeReminder = dao.node.head().number;
    await after(() => dao.pass(DAY));
    return { ...world, id, beforeResult, beforeReminder };
  }

  it("falls with the result that a reorg takes away", async () => {
    const { dao, after, news, id, beforeResult } = await overdue();
    await after(() => {
      dao.reorg(beforeResult);
      for (const voter of [BOB, CAROL]) dao.vote(id, voter, "no");
      dao.passDeadline(id);
    });
    expect(news().slice(2)).toEqual(["#0 Undone by a reorg", "#0 Undone by a reorg", "#0 Rejected"]);
  });

  it("stands through a reorg that leaves the result alone", async () => {
    const { dao, after, news, id, beforeReminder } = await overdue();
    await after(() => dao.reorg(beforeReminder) ?? dao.apply(id) ?? dao.node.mineEmpty(2));
    expect(news().slice(2)).toEqual(["#0 Passed", "#0 Still not executed", "#0 Executed"]);
  });

  it("waits behind its result when a reorg has moved both", async () => {
    const world = await overdue(({ server, chat }) => server.revokeRights(chat, { silently: true }));
    const { dao, after, news, id, beforeResult, server, chat } = world;
    await after(() => {
      dao.reorg(beforeResult);
      dao.node.mineEmpty(3);
      dao.passDeadline(id);
      dao.pass(DAY);
    });
    server.restore(chat, { silently: true });
    await server.waitForMessages(chat, 4);
    expect(news()).toEqual(["#0 New proposal", "#0 Quorum reached", "#0 Passed", "#0 Still not executed"]);
  });
});

it("posts each of many alerts from one live block", async () => {
  const { dao, after, news } = await started();
  await after(() => dao.block(() => Array.from({ length: 7 }, (_, n) => dao.propose({ text: `Idea ${n}` }))));
  expect(news()).toHaveLength(7);
});

it("tells when an unexecuted result flips, and when it flips back", async () => {
  const { dao, after, news } = await started();
  const id = await after(() => dao.propose({ type: 3, payload: 1n }));
  await after(() => dao.vote(id, CAROL, "yes"));
  await after(() => dao.passDeadline(id));
  await after(() => dao.mint(BOB, 5000n * TOKEN));
  await after(() => dao.burn(BOB, 5000n * TOKEN));
  expect(news().slice(2)).toEqual(["#0 Passed", "#0 Result flipped", "#0 Result flipped"]);
});

it("sends the optional alerts only to chats that ask, and nothing to a muted one", async () => {
  const world = await started();
  const { dao, after, server } = world;
  const [keen, muted] = [await world.subscribedChat(), await world.subscribedChat()];
  for (const kind of ["lead-changed", "large-vote", "near-early-pass"])
    await server.say(keen, `/settings ${kind} on`, { admin: true });
  await server.say(muted, "/settings mute on", { admin: true });
  const id = await after(() => dao.propose());
  await after(() => dao.vote(id, CAROL, "no"));
  await after(() => dao.vote(id, ALICE, "yes"));

  const alertsIn = (chat) =>
    world
      .titles(chat)
      .filter((title) => title.startsWith("#"))
      .map((title) => title.slice(3).split(":")[0]);
  expect(alertsIn(world.chat)).toEqual(["New proposal", "Quorum reached"]);
  expect(alertsIn(keen)).toEqual([
    "New proposal",
    "Large vote",
    "Quorum reached",
    "Large vote",
    "Lead changed",
    "Close to an early pass",
  ]);
  expect(alertsIn(muted)).toEqual([]);
});

it("finds a proposal whose event a node left out, by the gap in the ids", async () => {
  const { dao, after, news } = await started();
  await after(() => dao.propose({ text: "First" }));
  dao.node.faults.tamper = (method, result) => (method === "starknet_getEvents" ? { events: [] } : result);
  await after(() => dao.propose({ text: "Dropped" }));
  dao.node.faults.tamper = undefined;
  await after(() => dao.propose({ text: "Third" }));
  expect(news()).toEqual(["#0 New proposal", "#1 New proposal", "#2 New proposal"]);
});

it("skips an event that cannot be decoded, and goes on", async () => {
  const { dao, after, news } = await started();
  await after(() => dao.block((block) => block.at(dao.address).emit(["ProposalsEvent", "Proposed"], [])));
  await after(() => dao.propose());
  expect(news()).toEqual(["#0 New proposal"]);
});

it("loses no alert to a sync that runs beside the bot, or in its absence", async () => {
  const world = await started();
  const { dao, store, network, daos } = world;
  const source = createPollingSource({ chain: network.chain, pollMs: 5, log: silent });
  const sync = () => syncOnce({ store, network, source, daos, log: silent, signal: new AbortController().signal });
  for (let made = 0; made < 5; made++) {
    dao.propose({ text: `Idea ${made}` });
    await sync();
  }
  await world.settled();
  await world.stop();
  dao.propose({ text: "While away" });
  await sync();
  await world.start();
  await world.settled();
  expect(world.news()).toEqual([0, 1, 2, 3, 4, 5].map((n) => `#${n} New proposal`));
});

it("takes in a DAO that is added later without announcing its past, then reads both with one stream", async () => {
  const world = await started();
  const second = createKonohaChain({ node: world.dao.node, address: "0xda1" });
  second.propose({ text: "Old news" });
  await world.settled();
  await world.stop();
  world.dao.propose({ text: "Missed" });
  world.daos.push(followed(second, world.network.chain, "second"));
  const both = await world.subscribedChat();
  await world.start();
  await world.settled();

  const before = world.dao.node.requests.starknet_getEvents;
  await world.after(() => second.propose({ text: "Fresh" }));
  expect(world.titles(both)).toEqual(["#0 New proposal: Missed", "#1 New proposal: Fresh"]);
  expect(world.dao.node.requests.starknet_getEvents - before).toBeLessThanOrEqual(2);
});

it("makes node calls for proposals, not for votes, in a first sync", async () => {
  const callsFor = async (votes: number) => {
    const world = await createWorld();
    world.dao.populate({ proposals: 10, votes });
    await world.start();
    return world.dao.node.requests.starknet_call;
  };
  expect(await callsFor(2000)).toBeLessThanOrEqual((await callsFor(20)) * 1.2);
});

it("tells the operator when the feed stalls and when it recovers", async () => {
  const world = await createWorld();
  const chat = world.server.createChat("private");
  await world.start({ stallMs: 500, operatorChats: [{ platform: "telegram", chat }] });
  await world.server.waitForMessages(chat, 1);
  world.dao.pass(10);
  await world.server.waitForMessages(chat, 2);
  expect(world.titles(chat).slice(0, 2)).toEqual(["sim has stalled", "sim has recovered"]);
});

it("makes no digest of quick blocks while it is running", async () => {
  const { dao, after, news } = await started();
  await after(() => Array.from({ length: 7 }, (_, n) => dao.propose({ text: `Idea ${n}` })));
  expect(news()).toHaveLength(7);
});

it("never calls a post undone because a node's head wavers", async () => {
  const { dao, after, server, chat, settled } = await started();
  await after(() => dao.propose());
  const lags = [1, 0, 1, 1, 1, 0];
  dao.node.faults.before = (method, params) => {
    if (method === "starknet_getBlockWithTxHashes" && params.block_id === "latest")
      dao.node.faults.lag = lags.shift() ?? 0;
  };
  await until(() => lags.length === 0);
  await after(() => dao.pass(1));
  await settled();
  expect(server.messages(chat)).toMatchObject([{ edits: 0 }]);
});

it("keeps history silent through a reorg, and tells what happens anew after it", async () => {
  const world = await createWorld();
  const chat = await world.subscribedChat();
  const { dao, after } = world;
  const [settledLongAgo, undone] = [dao.propose({ text: "Done" }), dao.propose({ text: "Undone" })];
  dao.vote(undone, ALICE, "yes");
  for (const voter of [ALICE, BOB]) dao.vote(settledLongAgo, voter, "yes");
  const fork = dao.node.head().number;
  dao.vote(undone, BOB, "yes");
  dao.node.mineEmpty(4);
  await world.start();
  await after(() => dao.reorg(fork) ?? dao.node.mineEmpty(7));
  expect(world.titles(chat)).toEqual([]);
  await after(() => dao.vote(undone, CAROL, "yes"));
  expect(world.titles(chat)).toEqual(["#1 Passed early: Undone"]);
});

it("comes back to a proposal that the contract would not answer for", async () => {
  const { dao, after, news } = await started();
  dao.node.faults.before = (method) => method === "starknet_call" && revert("not now");
  await after(() => dao.propose());
  dao.node.faults.before = undefined;
  expect(news()).toEqual([]);
  await after(() => dao.pass(1));
  expect(news()).toEqual(["#0 New proposal"]);
});

it("drops a queued reminder whose vote ended while the bot was down", async () => {
  const world = await started();
  const { dao, store, network, daos } = world;
  const id = await world.after(() => dao.propose());
  await world.stop();
  await secondsLeft(world, id, 600);
  const source = createPollingSource({ chain: network.chain, pollMs: 5, log: silent });
  await syncOnce({ store, network, source, daos, log: silent, signal: new AbortController().signal });
  const anHourAgo = Date.now() - 3_600_000;
  await store.db.updateTable("deliveries").set({ due_at: anHourAgo }).execute();
  await store.db.updateTable("feeds").set({ updated_at: anHourAgo }).execute();
  dao.passDeadline(id);
  await world.start();
  await world.settled();
  expect(world.news()).toEqual(["#0 New proposal", "#0 Rejected (no quorum)"]);
});

it("writes nothing for a proposal that it polls and finds unchanged", async () => {
  const { dao, after, store } = await started({ shape: "flat" });
  const id = await after(() => dao.propose({ type: 3, payload: 1n }));
  await after(() => dao.vote(id, ALICE, "yes"));
  await after(() => dao.passDeadline(id));
  const steps = async () => (await store.db.selectFrom("proposal_undo").select("id").execute()).length;
  const before = await steps();
  for (let block = 0; block < 3; block++) await after(() => dao.pass(2));
  expect(await steps()).toBe(before);
});

it("shows a call raw when the node keeps refusing its code, and goes on to the next proposal", async () => {
  const { dao, after, texts, chat } = await started();
  const classHash = await after(() => dao.block((block) => block.declare({ abi: [], functions: {} })));
  dao.node.failNext({ code: -32603, message: "Internal error" }, { method: "starknet_getClass", times: 1000 });
  await after(() => dao.propose({ type: 6, payload: BigInt(classHash) }));
  await after(() => dao.propose({ text: "Innocent" }));
  expect(texts(chat)).toEqual([expect.stringContaining("could not be decoded"), expect.stringContaining("Innocent")]);
});

it("makes no first sync from a node that is still syncing", async () => {
  const { store, network, daos, dao } = await createWorld();
  dao.node.faults.tamper = (method, result) => (method === "starknet_syncing" ? { highest_block_num: 5000 } : result);
  const source = createPollingSource({ chain: network.chain, pollMs: 5, log: silent });
  const sync = syncOnce({ store, network, source, daos, log: silent, signal: new AbortController().signal });
  await expect(sync).rejects.toThrow("still syncing: block 1 of 5000");
});
