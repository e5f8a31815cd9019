// One seed of a DAO that is added, dropped, removed and added again, under crashes and reorgs. Chat 2 of each platform
// comes and goes. The config has the same contract under another key, and the two must end up storing the same.
import { createPollingSource } from "../../chain/polling-source.ts";
import { createDispatcher } from "../../notifier/delivery/dispatcher.ts";
import { createFollower } from "../../notifier/follow/follower.ts";
import { createRegistry, removeDao } from "../../notifier/registry.ts";
import { insertDao, readDaos, restoreDao } from "../../storage/daos.ts";
import { readCursor } from "../../storage/feeds.ts";
import { readHistory } from "../../storage/histories.ts";
import { openStore } from "../../storage/open.ts";
import { listProposals } from "../../storage/proposals.ts";
import { addSubscription, unsubscribe } from "../../storage/subscriptions.ts";
import { followed, networkOn, silent } from "../support/world.ts";
import { createChats } from "./chats.ts";
import { inVirtualTime, seeded, wait } from "./clock.ts";
import { createHistory } from "./history.ts";
import { startLife } from "./life.ts";

const ADDED = "added";

function boot({ store, dao, platforms, random, faults, onCrash, log }) {
  const { life, alive, crash, mortal } = startLife({ store, random, faults, onCrash });
  const { signal } = life;
  const chain = dao.node.chain({ signal });
  const network = networkOn(chain);
  const registry = createRegistry({
    store: mortal,
    log,
    configured: [followed(dao, chain)],
    build: ({ id }) => followed(dao, chain, id),
  });
  const shared = { store: mortal, daos: registry.daos, refreshDaos: registry.refresh, networks: [network], log };
  const dispatchers = platforms.map((platform) =>
    createDispatcher({ ...shared, sender: platform.sender(alive), pollMs: 3000, drainMs: 0 }),
  );

  async function run() {
    await registry.refresh();
    const daos = registry.activeOn(network.id);
    const source = createPollingSource({ chain, pollMs: 1500, log });
    const onNews = () => dispatchers.map((dispatcher) => dispatcher.wake());
    const follower = createFollower({ store: mortal, network, source, daos, log, signal, onNews });
    await Promise.all([
      follower.run(),
      registry.run(signal),
      registry.steer(network.id, { ...follower, head: () => chain.head() }, daos, signal),
      ...dispatchers.map((dispatcher) => dispatcher.run(signal)),
    ]);
  }
  const ended = run().catch((error) => {
    if (!signal.aborted) throw error;
  });
  const follows = (id: string) => !signal.aborted && registry.activeOn(network.id).some((one) => one.id === id);
  return { crash, ended, follows };
}

async function story(seed: number, store, log) {
  const random = seeded(seed);
  const history = createHistory(random);
  const { dao } = history;
  const faults = { share: random.pick([0, 0.05]), crash: random.pick([0, 0.001, 0.005]) };
  const platforms = [createChats("telegram", random, faults), createChats("discord", random, faults)];
  const places = platforms.map(({ name }) => ({ platform: name, chat: "2" }));
  const counts = { crashes: 0, reorgs: 0, pauses: 0, removals: 0, announced: 0, withheld: 0 };
  const firstBlock = dao.fromBlock + 1;

  let finished = false;
  let process;
  const onCrash = () => {
    counts.crashes++;
    for (const { forgive } of platforms) forgive();
  };
  const supervisor = (async () => {
    while (!finished) {
      process = boot({ store, dao, platforms, random, faults, onCrash, log });
      await process.ended;
      await wait(random.below(2000));
    }
  })();

  const stateOf = async () => (await readDaos(store.db, [ADDED]))[0]?.state;
  async function atRest(id: string) {
    const [cursor, past] = [await readCursor(store.db, id), await readHistory(store.db, id)];
    const pending = await store.db.selectFrom("deliveries").select("id").where("state", "=", "pending").execute();
    return (
      past?.state === "complete" && cursor?.hash === dao.node.head().hash && !cursor.unsettled && pending.length === 0
    );
  }

  /** Whether chat 2 must, may or must never hear of each proposal. "owed" becomes "must" if it stays long enough. */
  const duties = new Map<string, "must" | "owed" | "may" | "never">();
  let duty: "owed" | "may" | "never" = "never";
  let subscribed = false;
  const ids = () => history.expected().map(({ id }) => String(id));
  const change = (from: string, to) => [...duties].map(([id, one]) => one === from && duties.set(id, to));

  async function settle() {
    dao.node.mine();
    if (subscribed) while ((await stateOf()) !== "active" || !(await atRest(ADDED))) await wait(1000);
    // A removal is stored at once, but the feed runs until the process has read it. A chat that is back by then hears.
    else while ((await stateOf()) === "active" || process.follows(ADDED)) await wait(1000);
    change("owed", "must");
    duty = subscribed ? "owed" : "never";
  }

  async function join() {
    await store.write(async (db) => {
      const [stored] = await readDaos(db, [ADDED]);
      const record = {
        id: ADDED,
        network: "sim",
        address: dao.address,
        settings: { name: "Konoha", governor: "konoha" },
      };
      if (!stored) await insertDao(db, record, "chat", 0);
      else if (stored.state === "removed") await restoreDao(db, ADDED);
      for (const place of places) await addSubscription(db, place, ADDED);
    });
  }

  async function leave() {
    change("owed", "may");
    const removes = random.chance(0.4);
    counts[removes ? "removals" : "pauses"]++;
    if (removes) await removeDao(store, ADDED);
    else for (const place of places) await unsubscribe(store, place, ADDED);
  }

  function reorg() {
    const head = dao.node.head().number;
    const keep = Math.max(firstBlock, head - 1 - random.below(6));
    const before = ids();
    history.reorg(keep);
    history.mineEmpty(head - keep + 1);
    for (const id of before.filter((one) => !ids().includes(one))) duties.set(id, "may");
    counts.reorgs++;
  }

  for (let steps = 40; steps > 0; steps--) {
    history.step();
    for (const id of ids()) if (!duties.has(id)) duties.set(id, duty);
    const event = random.below(100);
    if (event < 20) {
      await (subscribed ? leave : join)();
      [subscribed, duty] = [!subscribed, "may"];
      if (random.chance(0.8)) await settle();
    } else if (event < 35) await settle();
    else if (event < 41) reorg();
    else if (event < 44) process.crash();
    await wait(random.pick([0, 30, 700, 2000, 4000]));
  }

  Object.assign(faults, { share: 0, crash: 0 });
  if (!subscribed) await join();
  subscribed = true;
  await settle();
  while (!(await atRest("konoha"))) await wait(1000);
  const summaryOf = async (id: string) =>
    (await listProposals(store, id))
      .map(({ number, status, tally }) => `#${number} ${status} ${tally.for}:${tally.against}`)
      .join(", ");
  const [configured, added] = [await summaryOf("konoha"), await summaryOf(ADDED)];
  finished = true;
  process.crash();
  counts.crashes--;
  await supervisor;

  const problems = configured === added ? [] : [`The added DAO holds ${added}, and not ${configured}`];
  for (const { name, chats, breaches } of platforms) {
    problems.push(...breaches);
    if (chats.get("1").length > 0) problems.push(`${name} 1 never subscribed, and got posts`);
    const posted = chats
      .get("2")
      .map(({ text }) => text)
      .join("\n");
    for (const [id, owed] of duties) {
      const heard = new RegExp(`#${id}\\b.{0,20}New proposal`).test(posted);
      if (owed === "must" && !heard) problems.push(`${name} 2 never heard of #${id}`);
      if (owed === "never" && heard) problems.push(`${name} 2 heard of #${id}, made while it did not follow`);
      counts.announced += Number(owed === "must");
      counts.withheld += Number(owed === "never");
    }
  }
  return { problems, counts, platforms, expected: history.expected() };
}

export async function simulateRegistry(seed: number, log = silent) {
  const store = await openStore(":memory:");
  return inVirtualTime(() => story(seed, store, log), 3 * 3_600_000).finally(store.close);
}
