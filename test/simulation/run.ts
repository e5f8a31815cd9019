// One seed: the real notifier and SQLite storage on a simulated chain, under crashes and faults of every kind.

import { NodeError } from "../../chain/errors.ts";
import { createFailoverSource } from "../../chain/failover-source.ts";
import { createPollingSource } from "../../chain/polling-source.ts";
import { pause } from "../../chain/waiting.ts";
import { createDispatcher } from "../../notifier/delivery/dispatcher.ts";
import { createFollower } from "../../notifier/follow/follower.ts";
import { readCursor } from "../../storage/feeds.ts";
import { readHistory } from "../../storage/histories.ts";
import { openStore } from "../../storage/open.ts";
import { listProposals } from "../../storage/proposals.ts";
import { subscribe } from "../../storage/subscriptions.ts";
import { listVotes } from "../../storage/vote-lists.ts";
import { readVoteTotals } from "../../storage/votes.ts";
import { PLANS } from "../support/plans.ts";
import { createProvider } from "../support/provider.ts";
import { followed, networkOn, silent } from "../support/world.ts";
import { createChats, differences } from "./chats.ts";
import { inVirtualTime, type Random, seeded, wait } from "./clock.ts";
import { createHistory } from "./history.ts";
import { startLife } from "./life.ts";

/** A stream that drops now and then. */
function flaky(source, random: Random, faults: { share: number }) {
  return {
    name: "stream",
    async *follow(request) {
      for await (const message of source.follow(request)) {
        if (random.chance(faults.share)) throw new NodeError("The stream dropped");
        yield message;
      }
    },
  };
}

/** The limits that leave a DAO's whole story readable, so that the model still holds behind them. */
const PROVIDERS = ["laggingPathfinder", "laggingJuno", "alchemy", "infura", "quicknode", "drpc", "ankr"];

/** A second DAO on the same contract, with no chats. While `faults.neighbour` is set, its reads fail or hang. */
function neighbourOf(dao, chain, faults, signal: AbortSignal) {
  const neighbour = followed(dao, chain, "neighbour");
  const { read } = neighbour.governor;
  neighbour.governor.read = async (reading) => {
    if (!faults.neighbour) return read(reading);
    if (faults.neighbour === "hangs") await pause(60_000, signal);
    throw new NodeError("The node refuses this contract");
  };
  return neighbour;
}

function boot({ store, dao, platforms, random, faults, transport, onCrash, log }) {
  const { life, alive, crash, mortal } = startLife({ store, random, faults, onCrash });
  const chain = dao.node.chain({ signal: life.signal, transport });
  const [network, daos] = [networkOn(chain), [followed(dao, chain), neighbourOf(dao, chain, faults, life.signal)]];
  const polling = () => createPollingSource({ chain, pollMs: 1500, log });
  const source = createFailoverSource({ primary: flaky(polling(), random, faults), fallback: polling(), log });
  const dispatchers = platforms.map((platform) =>
    createDispatcher({
      store: mortal,
      daos,
      networks: [network],
      log,
      sender: platform.sender(alive),
      pollMs: 3000,
      drainMs: 0,
    }),
  );
  const onNews = () => dispatchers.map((dispatcher) => dispatcher.wake());
  const { signal } = life;
  const ended = Promise.all([
    createFollower({ store: mortal, network, source, daos, log, signal, onNews }).run(),
    ...dispatchers.map((dispatcher) => dispatcher.run(signal)),
  ]);
  return { crash, ended };
}

async function summaryOf(store, dao: string) {
  const proposals = await listProposals(store, dao);
  return proposals.map(({ id, status, tally }) => `#${id} ${status} ${tally.for}:${tally.against}`).join(", ");
}

/** The stored votes must be those of the chain as it ended up, with none left over from an orphaned block. */
async function wrongVotes({ db }, dao: string, expected): Promise<string[]> {
  const problems = [];
  for (const { id, voters } of expected) {
    const stored = (await listVotes(db, dao, String(id), { limit: 100 })).map(({ voter }) => voter);
    const { count } = await readVoteTotals(db, dao, String(id));
    if (String(stored.toSorted()) !== String(voters.toSorted()) || count !== voters.length)
      problems.push(`${dao} holds ${count} votes on #${id}, by ${stored}, and not those of ${voters}`);
  }
  const rows = await db.selectFrom("votes").select("voter").where("dao", "=", dao).execute();
  if (rows.length !== expected.flatMap(({ voters }) => voters).length) problems.push(`${dao} holds orphaned votes`);
  return problems;
}

async function story(seed: number, store, log) {
  const random = seeded(seed);
  const history = createHistory(random);
  const { dao } = history;
  const faults = { share: 0, crash: 0, neighbour: random.pick([undefined, "fails", "hangs"]) };
  const plan = random.chance(0.5) ? PLANS[random.pick(PROVIDERS)] : {};
  const provider = createProvider(dao.node.transport, plan);
  const platforms = [createChats("telegram", random, faults), createChats("discord", random, faults)];
  for (const { name, chats } of platforms)
    for (const chat of chats.keys()) await subscribe(store, { platform: name, chat }, "konoha");
  const counts = { crashes: 0, reorgs: 0, deepest: 0, posts: 0, digests: 0, undone: 0, repeats: 0 };
  const lostAnswers = new Set();
  const said = () =>
    history.expected().flatMap(({ id, name, alerts }) => alerts.map(({ says }) => `${id} ${name} ${says}`));

  if (random.chance(0.3)) for (let steps = random.below(8); steps > 0; steps--) history.step();
  // If every server that the bot asks at its start is behind, it cannot tell the blocks that they lack from news.
  if (plan.lag) history.mineEmpty(plan.lag.blocks);
  const firstBlock = dao.fromBlock + 1;
  const [past, reordered] = [new Set(said()), new Set()];

  let downMs = 0;
  let finished = false;
  let process;
  const onCrash = () => {
    counts.crashes++;
    for (const { chats, forgive } of platforms) {
      forgive();
      // Each chat's last post may have been answered and not yet recorded.
      for (const posts of chats.values()) lostAnswers.add(posts.at(-1));
    }
  };
  const supervisor = (async () => {
    while (!finished) {
      process = boot({ store, dao, platforms, random, faults, transport: provider.transport, onCrash, log });
      await process.ended;
      await wait(downMs + random.below(2000));
      downMs = 0;
    }
  })();
  const atRest = async (id = "konoha") => {
    const cursor = await readCursor(store.db, id);
    const pending = await store.db
      .selectFrom("deliveries")
      .select("id")
      .where("state", "=", "pending")
      .limit(1)
      .execute();
    if ((await readHistory(store.db, id))?.state !== "complete") return false;
    return cursor?.hash === dao.node.head().hash && !cursor.unsettled && pending.length === 0;
  };
  while (!(await atRest())) await wait(500);
  if (platforms[0].chats.get("1").length > 0) throw new Error("History was announced");

  Object.assign(faults, { share: random.pick([0, 0.05, 0.3]), crash: random.pick([0, 0.001, 0.01]) });
  let returning = [];
  for (let steps = 25; steps > 0 || returning.length > 0; steps--) {
    (returning.shift() ?? history.step)();
    const event = random.below(100);
    if (event < 8 && steps > 0) {
      const deep = random.chance(0.1);
      if (deep) history.mineEmpty(1990);
      if (deep) await wait(random.below(6000));
      const head = dao.node.head().number;
      const keep = Math.max(firstBlock, head - (deep ? 2000 : 1 + random.below(6)));
      const before = said();
      returning = history.reorg(keep);
      const after = said();
      for (const alert of before)
        if (!after.includes(alert) && !alert.endsWith("proposed")) reordered.add(alert.split(" ", 2).join(" "));
      // The new branch may be the shorter for a while, or overtake at once.
      if (deep || random.chance(0.5)) history.mineEmpty(head - keep + 1);
      Object.assign(counts, { reorgs: counts.reorgs + 1, deepest: Math.max(counts.deepest, head - keep) });
    } else if (event < 14) dao.node.faults.lag = random.pick([0, 0, 1, 3]);
    else if (event < 22)
      dao.node.failNext(random.pick([429, 503, "garbage", "drop", { code: -32603, message: "Internal error" }]), {
        times: 1 + random.below(4),
      });
    else if (event < 25) {
      downMs = random.pick([5000, 40_000]);
      process.crash();
    } else if (event < 31) faults.neighbour = random.pick([undefined, "fails", "hangs"]);
    await wait(random.pick([0, 0, 30, 700, 2000, 4000]));
  }

  Object.assign(faults, { share: 0, crash: 0 });
  dao.node.faults.lag = 0;
  history.mineEmpty(8);
  while (!(await atRest())) await wait(2000);
  // The healthy DAO got there whatever its neighbour did. Once that works again, it must learn all the same.
  faults.neighbour = undefined;
  // A head that dipped earlier may still make the follower read its last blocks again, so rest must last.
  for (let rests = 0; rests < 2; rests = (await atRest("neighbour")) && (await atRest()) ? rests + 1 : 0)
    await wait(2000);
  const [own, neighbours] = await Promise.all(["konoha", "neighbour"].map((id) => summaryOf(store, id)));
  const votes = await Promise.all(["konoha", "neighbour"].map((id) => wrongVotes(store, id, history.expected())));
  finished = true;
  process.crash();
  counts.crashes--;
  await supervisor;

  const problems = platforms.flatMap(({ name, chats, breaches }) => [
    ...breaches,
    ...[...chats].flatMap(([chat, posts]) =>
      differences(name, posts, history.expected(), { history: past, lostAnswers, reordered }).map(
        (problem) => `${name} ${chat}: ${problem}`,
      ),
    ),
  ]);
  problems.push(...votes.flat());
  if (own !== neighbours) problems.push(`The neighbour holds ${neighbours}, and not ${own}`);
  counts.refusals = Object.values(provider.refused).reduce((sum, count) => sum + count, 0);
  for (const posts of platforms.flatMap(({ chats }) => [...chats.values()])) {
    counts.posts += posts.length;
    counts.digests += posts.filter(({ text }) => text.includes("missed alert")).length;
    counts.undone += posts.filter(({ wasUndone }) => wasUndone).length;
    counts.repeats += posts.length - new Set(posts.map(({ nonce }) => nonce)).size;
  }
  return { problems, counts, platforms, expected: history.expected() };
}

export async function simulate(seed: number, log = silent) {
  const store = await openStore(":memory:");
  return inVirtualTime(() => story(seed, store, log), 3 * 3_600_000).finally(store.close);
}
