// One seed of a bot that follows a Snapshot X space and a Snapshot space, under crashes, reorgs, late documents and a
// hub that fails. Chat 1 of each platform follows the first, and chat 2 the second.
import { createPollingSource } from "../../chain/polling-source.ts";
import { createDispatcher } from "../../notifier/delivery/dispatcher.ts";
import { runNetwork } from "../../notifier/follow/network.ts";
import { createPoller } from "../../notifier/off-chain/poller.ts";
import { readCursor } from "../../storage/feeds.ts";
import { readHistory } from "../../storage/histories.ts";
import { openStore } from "../../storage/open.ts";
import { listProposals } from "../../storage/proposals.ts";
import { subscribe } from "../../storage/subscriptions.ts";
import { connectHub } from "../support/snapshot-world.ts";
import { followed, networkOn, silent } from "../support/world.ts";
import { createChats } from "./chats.ts";
import { inVirtualTime, seeded, wait } from "./clock.ts";
import { startLife } from "./life.ts";
import { createHubHistory, createSpaceHistory } from "./snapshot-histories.ts";

const SPACE = "dao.eth";
const TOLD = /^(New proposal|Passed|Rejected|Closed|Canceled|Deleted)/;

function boot({ store, dao, hub, platforms, random, faults, onCrash, log }) {
  const { life, alive, crash, mortal } = startLife({ store, random, faults, onCrash });
  const { signal } = life;
  const chain = dao.node.chain({ signal });
  const [network, onChain] = [networkOn(chain), followed(dao, chain, "x")];
  const { source, spaceDao } = connectHub({ transport: hub.transport, signal });
  const offChain = spaceDao("polls", SPACE);
  const dispatchers = platforms.map((platform) =>
    createDispatcher({
      store: mortal,
      daos: [onChain, offChain],
      networks: [network],
      log,
      sender: platform.sender(alive),
      pollMs: 3000,
      drainMs: 0,
    }),
  );
  const shared = { store: mortal, log, signal, wakeOutbox: () => dispatchers.map((dispatcher) => dispatcher.wake()) };
  const blocks = createPollingSource({ chain, pollMs: 1500, log });
  const ended = Promise.all([
    runNetwork({
      ...shared,
      network,
      source: blocks,
      daos: [onChain],
      stallMs: 3_600_000,
      operatorChats: [],
      checkMs: 3000,
    }),
    createPoller({ ...shared, network: "snapshot", source, daos: [offChain], pollMs: 3000 }).run(),
    ...dispatchers.map((dispatcher) => dispatcher.run(signal)),
  ]);
  return { crash, ended };
}

/** What still stands in a chat, in order. Of a post that was repeated, the last copy is the one that the bot knows. */
function itemsIn(posts) {
  return posts
    .filter((post) => posts.findLast(({ nonce }) => nonce === post.nonce) === post)
    .flatMap(({ text }) => {
      const [title, ...lines] = text.split("\n");
      return title.includes("missed alert") ? lines.map((head) => ({ head })) : [{ head: title, text }];
    })
    .flatMap(({ head, text }) => {
      const [, number, rest] = /^#(\d+) (.*)/.exec(head) ?? [];
      return number && !rest.includes("reorg")
        ? [{ number: Number(number), says: TOLD.exec(rest)?.[1], head, text }]
        : [];
    });
}

function differences(items, expected) {
  const problems = items
    .filter(({ number }) => !expected.some((one) => one.number === number))
    .map(({ head }) => `${head} is told of, and does not exist`);
  for (const { number, title, ending, leader, yes, no, flagged, deleted, type = "basic" } of expected) {
    const own = items.filter((item) => item.number === number);
    const told = own.flatMap(({ says }) => says ?? []).join();
    const card = own.find(({ says }) => says === "New proposal")?.text;
    const result = own.find(({ says }) => says === "Closed")?.text;
    // A proposal can be deleted before the bot has seen it, and a deletion after the end has no post.
    const allowed = flagged
      ? [""]
      : deleted
        ? ["", "New proposal", "New proposal,Deleted"]
        : [["New proposal", ending ?? []].flat().join()];
    const wrong = [
      !allowed.includes(told) && `told [${told}], not [${allowed.at(-1)}]`,
      card && deleted && !card.includes("deleted") && "its card does not say that it was deleted",
      card && !deleted && !card.includes(title) && `its card lacks the title ${title}`,
      card &&
        !deleted &&
        type === "basic" &&
        yes + no > 0 &&
        !card.includes(`For ${yes} · Against ${no} `) &&
        `its card does not show ${yes}:${no}`,
      result && leader && !result.includes(`“${leader}” leads`) && `its result does not name ${leader}`,
    ];
    problems.push(...wrong.filter(Boolean).map((problem) => `#${number}: ${problem}`));
  }
  return problems;
}

async function story(seed: number, store, log) {
  const random = seeded(seed);
  const [onChain, offChain] = [createSpaceHistory(random), createHubHistory(random, SPACE)];
  const [{ dao }, { hub }] = [onChain, offChain];
  dao.node.mineEmpty(2);
  const faults = { share: 0, crash: 0 };
  const platforms = [createChats("telegram", random, faults), createChats("discord", random, faults)];
  for (const { name: platform } of platforms) {
    await subscribe(store, { platform, chat: "1" }, "x");
    await subscribe(store, { platform, chat: "2" }, "polls");
  }
  const counts = { crashes: 0, reorgs: 0, hubFailures: 0 };
  const onCrash = () => {
    counts.crashes++;
    for (const { forgive } of platforms) forgive();
  };
  let [finished, process] = [false, undefined];
  const supervisor = (async () => {
    while (!finished) {
      process = boot({ store, dao, hub, platforms, random, faults, onCrash, log });
      await process.ended;
      await wait(random.pick([500, 2000, 2000, 70_000]));
    }
  })();

  async function atRest() {
    const [cursor, polled] = [await readCursor(store.db, "x"), await readCursor(store.db, "polls")];
    const pending = await store.db
      .selectFrom("deliveries")
      .select("id")
      .where("state", "=", "pending")
      .limit(1)
      .execute();
    const isRead =
      cursor?.hash === dao.node.head().hash &&
      !cursor.unsettled &&
      (await readHistory(store.db, "x"))?.state === "complete";
    const all = [...(await listProposals(store, "x")), ...(await listProposals(store, "polls"))];
    const isOwed = ({ incomplete, offChain, outcome, status }) =>
      incomplete || (offChain && !outcome && status !== "canceled");
    return isRead && polled?.timestamp > hub.now() - 10 && pending.length === 0 && !all.some(isOwed);
  }
  while (!(await atRest())) await wait(500);

  const miscounting = setInterval(offChain.miscount, 1000);
  Object.assign(faults, { share: random.pick([0, 0.05, 0.3]), crash: random.pick([0, 0.001, 0.005]) });
  for (let steps = 25; steps > 0; steps--) {
    onChain.step();
    offChain.step();
    const event = random.below(100);
    if (event < 8) {
      onChain.reorg(1 + random.below(6));
      counts.reorgs++;
    } else if (event < 20) {
      hub.failNext(random.pick([500, 200, 502, "garbage"]), 1 + random.below(3));
      counts.hubFailures++;
    } else if (event < 28) dao.node.failNext(random.pick([429, 503, "garbage"]), { times: 1 + random.below(4) });
    else if (event < 31) process.crash();
    await wait(random.pick([0, 30, 700, 2000, 4000, 9000]));
  }

  Object.assign(faults, { share: 0, crash: 0 });
  dao.gateway.release();
  dao.node.mineEmpty(8);
  await wait(15_000);
  while (!(await atRest())) await wait(5000);
  const numbers = new Map((await listProposals(store, "polls")).map(({ id, number }) => [id, number]));
  clearInterval(miscounting);
  finished = true;
  process.crash();
  await supervisor;

  const expected = {
    1: onChain.expected().map((one) => ({ ...one, number: one.id })),
    2: offChain.expected().map((one) => ({ ...one, number: numbers.get(one.id) })),
  };
  const problems = platforms.flatMap(({ name, chats, breaches }) => [
    ...breaches,
    ...[...chats].flatMap(([chat, posts]) =>
      differences(itemsIn(posts), expected[chat]).map((problem) => `${name} ${chat}: ${problem}`),
    ),
  ]);
  if (hub.busiestMinute() > 75) problems.push(`The hub had ${hub.busiestMinute()} requests in a minute`);
  const results = Object.values(expected)
    .flat()
    .filter(({ ending }) => ending).length;
  return { problems, counts: { ...counts, ...onChain.counts, crashes: counts.crashes - 1, results }, platforms };
}

export async function simulateSnapshot(seed: number, log = silent) {
  const store = await openStore(":memory:");
  return inVirtualTime(() => story(seed, store, log), 3 * 3_600_000).finally(store.close);
}
