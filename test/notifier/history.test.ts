import { describe, expect, it } from "vitest";
import { ContractError } from "../../chain/errors.ts";
import { createPollingSource } from "../../chain/polling-source.ts";
import { syncOnce } from "../../notifier/follow/follower.ts";
import { daoStatuses } from "../../notifier/follow/status.ts";
import { readHistory } from "../../storage/histories.ts";
import { openStore } from "../../storage/open.ts";
import { listProposals } from "../../storage/proposals.ts";
import { until } from "../support/govcrier.ts";
import { ALICE, BOB, CAROL, createKonohaChain, DAY, TOKEN } from "../support/konoha-chain.ts";
import { PLANS } from "../support/plans.ts";
import { createProvider } from "../support/provider.ts";
import { createWorld, followed, networkOn, silent } from "../support/world.ts";

/** Two finished proposals, then one that is open, each 150 blocks before the next. */
async function oldDao(plan = {}, governor = {}) {
  const dao = createKonohaChain();
  for (const text of ["First", "Second", "Open"]) {
    const id = dao.propose({ text });
    if (text !== "Open") dao.passDeadline(id);
    dao.node.mineEmpty(150);
  }
  const provider = createProvider(dao.node.transport, plan);
  const world = await createWorld({ dao, transport: provider.transport });
  Object.assign(world.daos[0].governor, governor);
  const chat = await world.subscribedChat();
  const listed = async () =>
    (await listProposals(world.store, "konoha")).map(({ number, title }) => `${number} ${title}`);
  return { ...world, provider, chat, listed };
}

/** Lets the search of old logs take `allow()` steps of 100 blocks, and holds it there. */
function throttleSearch({ network: { chain } }) {
  const original = chain.pastEvents;
  const searched = [];
  let allowed = 0;
  chain.pastEvents = async (filters, from, to) => {
    if (searched.length >= allowed) throw new Error("Not yet");
    searched.push(to);
    return original(filters, Math.max(from, to - 99), to);
  };
  return { searched, allow: (steps) => (allowed = steps) };
}

/** A governor whose ids are hashes, and that cannot list or recover them. */
const OPAQUE = { sequentialIds: false, proposalIds: undefined, recover: undefined };

it("announces news and lists the open proposal before any old log is read", async () => {
  const world = await oldDao();
  const search = throttleSearch(world);
  await world.start({ wait: false });
  await until(async () => (await world.listed()).length === 1);
  const [open] = await listProposals(world.store, "konoha");
  world.dao.vote("2", ALICE, "yes");
  world.dao.propose({ text: "New" });
  await world.server.waitForMessages(world.chat, 2);
  expect(await world.listed()).toEqual(["3 New", "2 Open"]);
  expect((await world.server.say(world.server.createChat(), "/status")).text).toContain("Reading its history");

  search.allow(100);
  await world.settled();
  expect(await world.listed()).toEqual(["3 New", "2 Open", "1 Second", "0 First"]);
  expect(world.titles(world.chat)).toEqual(["#2 Quorum reached: Open", "#3 New proposal: New"]);
  const completed = (await listProposals(world.store, "konoha"))[1];
  expect([open.partial, completed.partial]).toEqual([true, undefined]);
  expect(completed).toMatchObject({ key: open.key, proposer: ALICE, tally: { for: 400n * TOKEN } });
});

it("fetches a proposal that it first hears of through a vote", async () => {
  const world = await oldDao({}, { proposalIds: undefined });
  throttleSearch(world);
  await world.start({ wait: false });
  await until(() => readHistory(world.store.db, "konoha"));
  world.dao.vote("2", ALICE, "yes");
  await world.server.waitForMessages(world.chat, 1);
  expect(world.titles(world.chat)).toEqual(["#2 Quorum reached: Open"]);
});

it("keeps a vote on an unknown proposal until history finds it, and then tells what came of it", async () => {
  const world = await oldDao({}, { proposalIds: undefined, recover: undefined });
  const search = throttleSearch(world);
  await world.start({ wait: false });
  await until(() => readHistory(world.store.db, "konoha"));
  world.dao.vote("2", ALICE, "yes");
  world.dao.passDeadline("2");
  await until(
    async () => (await daoStatuses(world.store, ["konoha"])).get("konoha").block === world.dao.node.head().number,
  );
  search.allow(100);
  await world.server.waitForMessages(world.chat, 2);
  expect(world.titles(world.chat)).toEqual(["#2 Quorum reached: Open", "#2 Passed: Open"]);
});

it("resumes its search where it stopped", async () => {
  const world = await oldDao();
  const search = throttleSearch(world);
  const head = world.dao.node.head().number;
  search.allow(2);
  await world.start({ wait: false });
  await until(async () => (await readHistory(world.store.db, "konoha"))?.reached === head - 199);
  expect((await daoStatuses(world.store, ["konoha"])).get("konoha").history).toMatchObject({
    state: "reading",
    percent: 43,
  });
  await world.stop();
  search.allow(100);
  await world.start();
  expect(search.searched).toEqual([0, 100, 200, 300, 400].map((back) => head - back));
  expect(world.titles(world.chat)).toEqual([]);
});

describe("ids that are hashes", () => {
  it("are numbered from 1 when the past is counted in time", async () => {
    const world = await oldDao({}, OPAQUE);
    await world.start();
    await world.after(() => world.dao.propose({ text: "New" }));
    expect(await world.listed()).toEqual(["4 New", "3 Open", "2 Second", "1 First"]);
  });

  it("keep their order and their numbers when the past turns up later", async () => {
    const world = await oldDao(PLANS.prunedJuno, OPAQUE);
    await world.start();
    await world.after(() => world.dao.propose({ text: "New" }));
    await world.stop();
    Object.assign(world.provider.plan, { state: undefined, history: undefined });
    Object.assign(world.network.chain, world.dao.node.chain());
    await world.start();
    await until(async () => (await world.listed()).length === 4);
    expect(await world.listed()).toEqual(["1001 New", "1000 Open", "999 Second", "998 First"]);
    expect(world.titles(world.chat)).toEqual(["#1001 New proposal: New"]);
  });
});

it("keeps what a pruned node can tell, says from when that is complete, and fills in the rest from a better one", async () => {
  const world = await oldDao(PLANS.prunedJuno);
  await world.start();
  const partial = async () => (await listProposals(world.store, "konoha")).map((proposal) => proposal.partial);
  expect(await world.listed()).toEqual(["2 Open", "1 Second", "0 First"]);
  expect(await partial()).toEqual([true, true, true]);
  const block = world.dao.node.head().number - 128;
  expect((await world.server.say(world.server.createChat(), "/status")).text).toContain(
    `block ${block}: the node keeps nothing older`,
  );

  await world.stop();
  Object.assign(world.network.chain, world.dao.node.chain());
  await world.start();
  await until(async () => (await readHistory(world.store.db, "konoha")).state === "complete");
  expect(await partial()).toEqual([undefined, undefined, undefined]);
  expect(world.titles(world.chat)).toEqual([]);
});

it("recovers from the contract after more downtime than the node remembers, and tells the operator", async () => {
  const world = await oldDao(PLANS.prunedJuno);
  const operator = world.server.createChat("private");
  await world.start();
  await world.stop();
  world.dao.vote("2", ALICE, "yes");
  world.dao.passDeadline("2");
  world.dao.propose({ text: "Missed" });
  world.dao.node.mineEmpty(400);
  await world.start({ operatorChats: [{ platform: "telegram", chat: operator }] });
  await world.server.waitForMessages(operator, 1);
  await world.settled();
  expect(world.titles(world.chat)).toEqual(["#2 Passed: Open", "#3 New proposal: Missed"]);
  expect(world.texts(operator)).toEqual([
    expect.stringMatching(/no longer has blocks \d+ to \d+.*may have been missed\./),
  ]);
});

it("warns that new proposals may have been missed too, if this contract of its family keeps no list", async () => {
  const world = await oldDao(PLANS.prunedJuno, { ...OPAQUE, proposalIds: async () => undefined });
  const operator = world.server.createChat("private");
  await world.start();
  await world.stop();
  world.dao.node.mineEmpty(400);
  await world.start({ operatorChats: [{ platform: "telegram", chat: operator }] });
  await world.server.waitForMessages(operator, 1);
  expect(world.texts(operator)).toEqual([expect.stringContaining("and so may new proposals")]);
});

describe("a proposal that a node leaves out", () => {
  const dropEvents = (method, result) => (method === "starknet_getEvents" ? { events: [] } : result);

  it("is found by the contract's own list, with no later event to hint at it", async () => {
    const world = await oldDao();
    await world.start({ pollMs: 1 });
    world.dao.node.faults.tamper = dropEvents;
    world.dao.propose({ text: "Dropped" });
    await world.server.waitForMessages(world.chat, 1);
    world.dao.node.faults.tamper = undefined;
    await world.after(() => world.dao.vote("3", ALICE, "yes"));
    expect(world.titles(world.chat)).toEqual(["#3 New proposal: Dropped", "#3 Quorum reached: Dropped"]);
  });

  it("is found by a vote on it where the contract has no list", async () => {
    const world = await oldDao({}, OPAQUE);
    await world.start();
    world.dao.node.faults.tamper = dropEvents;
    await world.after(() => world.dao.propose({ text: "Dropped" }));
    world.dao.node.faults.tamper = undefined;
    world.dao.vote("3", ALICE, "yes");
    await world.server.waitForMessages(world.chat, 2);
    expect(world.titles(world.chat)).toEqual(["#4 New proposal: Dropped", "#4 Quorum reached: Dropped"]);
  });

  it("is found in history too", async () => {
    const world = await oldDao();
    const { chain } = world.network;
    const honest = chain.pastEvents;
    chain.pastEvents = async (...range) => {
      chain.pastEvents = honest;
      const answer = await honest(...range);
      return { ...answer, events: answer.events.filter(({ data }) => data[0] !== "0x1") };
    };
    await world.start();
    expect(await world.listed()).toEqual(["2 Open", "1 Second", "0 First"]);
    expect((await listProposals(world.store, "konoha")).filter(({ partial }) => partial)).toEqual([]);
  });
});

it("takes over a first sync that version 0.1.0 left unfinished", async () => {
  const world = await oldDao();
  const { store, dao } = world;
  const position = {
    origin: dao.fromBlock - 1,
    block: 5,
    timestamp: 1,
    head: 400,
    silent_through: dao.node.head().number,
  };
  const identity = `konoha at ${dao.address} on chain ${await world.network.chain.chainId()}`;
  const feed = { id: "konoha", network: "sim", identity, ...position, unsettled: 0, version: 3, updated_at: 1 };
  await store.write((db) => db.insertInto("feeds").values(feed).execute());
  dao.propose({ text: "Since" });
  await world.start();
  await world.settled();
  expect(await world.listed()).toEqual(["3 Since", "2 Open", "1 Second", "0 First"]);
  expect(world.titles(world.chat)).toEqual(["#3 New proposal: Since"]);
});

it.for(["components", "carmine", "master", "govcrier"])(
  "reads old %s proposals in one go as it would step by step",
  async (shape) => {
    const dao = createKonohaChain({ shape });
    const ballots = [
      {},
      { [ALICE]: "yes" },
      { [ALICE]: "no", [BOB]: "yes" },
      { [CAROL]: "no", [ALICE]: "yes", [BOB]: "yes" },
    ];
    for (const [index, votes] of [...ballots, ...ballots].entries()) {
      const id = dao.propose({ type: 3, payload: BigInt(index + 1) });
      for (const [voter, choice] of Object.entries(votes)) dao.vote(id, voter, choice);
      dao.mint(CAROL, 7n * TOKEN);
      dao.passDeadline(id);
      if (index === 1 || index === 3) dao.apply(id);
      dao.pass(DAY);
    }
    dao.mint(CAROL, 5000n * TOKEN);

    async function read(governor) {
      const [store, chain] = [await openStore(":memory:"), dao.node.chain()];
      const one = followed(dao, chain);
      Object.assign(one.governor, governor);
      const [source, before] = [createPollingSource({ chain, pollMs: 5, log: silent }), dao.node.totalRequests()];
      await syncOnce({
        store,
        network: networkOn(chain),
        source,
        daos: [one],
        log: silent,
        signal: new AbortController().signal,
      });
      const proposals = (await listProposals(store, "konoha").finally(store.close)).map(({ asOf, ...rest }) => rest);
      return { proposals, calls: dao.node.totalRequests() - before };
    }
    const [quick, slow] = [await read({}), await read({ readsPastAtOnce: false })];
    expect(quick.proposals).toEqual(slow.proposals);
    expect(quick.proposals).toHaveLength(8);
    expect(quick.calls).toBeLessThan(slow.calls);
  },
);

it("keeps the last block of history silent when a lagging node's head dips below it", async () => {
  const world = await oldDao({}, OPAQUE);
  world.dao.propose({ text: "Just before" });
  const search = throttleSearch(world);
  await world.start({ wait: false });
  await until(() => readHistory(world.store.db, "konoha"));
  const lags = [0, 1, 1, 0, 0, 0];
  world.dao.node.faults.before = (method, params) => {
    if (method === "starknet_getBlockWithTxHashes" && params.block_id === "latest")
      world.dao.node.faults.lag = lags.shift() ?? 0;
  };
  await until(() => lags.length === 0);
  search.allow(100);
  await world.after(() => world.dao.pass(1));
  expect(await world.listed()).toEqual(["4 Just before", "3 Open", "2 Second", "1 First"]);
  expect(world.titles(world.chat)).toEqual([]);
});

it("tells the operator of a past proposal that it could not read", async () => {
  const world = await oldDao({}, OPAQUE);
  const { governor } = world.daos[0];
  const { read } = governor;
  governor.read = (reading) =>
    reading.id === "1" ? Promise.reject(new ContractError("reverted", "Gone")) : read(reading);
  const operator = world.server.createChat("private");
  await world.start({ operatorChats: [{ platform: "telegram", chat: operator }] });
  const [told] = await world.server.waitForMessages(operator, 1);
  expect(told.text).toContain("Konoha's lists lack proposal 1, which could not be read.");
  expect(await world.listed()).toHaveLength(2);
});

it("reopens an old result when a reorg takes the chain back to before its deadline", async () => {
  const dao = createKonohaChain();
  dao.passDeadline(dao.propose({ text: "Long over" }));
  const id = dao.propose({ text: "Open again" });
  dao.node.mineEmpty(2);
  const fork = dao.node.head().number;
  dao.passDeadline(id);
  dao.pass(5 * DAY);
  const world = await createWorld({ dao });
  const chat = await world.subscribedChat();
  const statuses = async () => (await listProposals(world.store, "konoha")).map(({ status }) => status);
  await world.start();
  expect(await statuses()).toEqual(["rejected", "rejected"]);
  await world.after(() => dao.reorg(fork) ?? dao.node.mineEmpty(5));
  expect(await statuses()).toEqual(["active", "rejected"]);
  await world.after(() => dao.passDeadline(id));
  expect(world.titles(chat)).toEqual(["#1 Rejected (no quorum): Open again"]);
});
