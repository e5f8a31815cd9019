// The real notifier, storage, commands and platform libraries, in this process, on a simulated Konoha chain.
//
//   const world = await createWorld();        // stopped after the test
//   const chat = await world.subscribedChat();
//   await world.start();                      // resolves once the history is synced
//   world.dao.propose();
//   await world.settled();                    // at the head, with nothing left to deliver
//   world.texts(chat);                        // or world.server.say(chat, "/proposals")

import { setMaxListeners } from "node:events";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import { createDiscord } from "../../bot/discord/platform.ts";
import { createTelegram } from "../../bot/telegram/platform.ts";
import { createPollingSource } from "../../chain/polling-source.ts";
import { compileStarknetWatch } from "../../chain/starknet/abi/watch.ts";
import { createInbox } from "../../commands/inbox.ts";
import { createDispatcher } from "../../notifier/delivery/dispatcher.ts";
import { runScheduler } from "../../notifier/delivery/scheduler.ts";
import { runNetwork } from "../../notifier/follow/network.ts";
import { readCursors, watchFeedId } from "../../storage/feeds.ts";
import { readHistories } from "../../storage/histories.ts";
import { openStore } from "../../storage/open.ts";
import { subscribe } from "../../storage/subscriptions.ts";
import { watchesOn } from "../../storage/watches.ts";
import { newDatabase } from "./database.ts";
import { startDiscordServer } from "./discord-server.ts";
import { until } from "./govcrier.ts";
import { createKonohaChain } from "./konoha-chain.ts";
import { startTelegramServer } from "./telegram-server.ts";

export const silent = pino({ level: "silent" });

export function networkOn(chain, id = "sim") {
  return { id, chain, compileWatch: (spec) => compileStarknetWatch(chain, spec) };
}

export function followed(dao, chain, id = "konoha") {
  const { address, fromBlock } = dao;
  const governor = dao.governor(chain);
  const firstBlock = async () => fromBlock;
  return {
    id,
    name: "Konoha",
    network: "sim",
    kind: "konoha",
    address,
    chain,
    governor,
    labels: {},
    ownChats: [],
    firstBlock,
  };
}

async function startPlatform(platform = "telegram", settings = {}) {
  const server = await (platform === "telegram" ? startTelegramServer : startDiscordServer)(settings);
  const create = platform === "telegram" ? createTelegram : createDiscord;
  const bot = create({ token: server.token, apiRoot: server.apiRoot, log: silent });
  // Pacing is for the tests that turn the server's limits on.
  return { server, bot: settings.limits ? bot : { ...bot, limits: { perSecond: Infinity, perChat: () => [] } } };
}

export async function createWorld(options = {}) {
  const { platform = "telegram", dao = createKonohaChain(options), publicUrl, log = silent } = options;
  const store = await openStore(options.database ?? (await newDatabase()));
  const { server, bot } = await startPlatform(platform, options.server);
  const chain = dao.node.chain(options.transport && { transport: options.transport });
  const network = networkOn(chain);
  const daos = [followed(dao, chain)];
  const shared = { store, daos, networks: [network], publicUrl, log };
  const dispatcher = createDispatcher({ ...shared, sender: bot, pollMs: 20, retryMs: 10, drainMs: 0 });
  const inbox = createInbox(
    { ...shared, senders: { [platform]: bot }, wakeOutbox: dispatcher.wake, watchChats: options.watchChats },
    options.rateLimit ? {} : { rateLimit: false },
  );
  let running: { stop: AbortController; done: Promise<unknown> } | undefined;

  const world = {
    dao,
    store,
    server,
    bot,
    daos,
    network,
    texts: (chat: string) => server.messages(chat).map((message) => message.text),
    titles: (chat: string) => world.texts(chat).map((text) => text.split("\n")[0]),

    async subscribedChat(kind?) {
      const chat = server.createChat(kind);
      for (const { id } of daos) await subscribe(store, { platform, chat }, id);
      return chat;
    },

    /** `overrides` are options of `runNetwork`. With `wait: false` it does not wait for the history. */
    async start({ wait = true, ...overrides } = {}) {
      const stop = new AbortController();
      const { signal } = stop;
      setMaxListeners(0, signal);
      const source = createPollingSource({ chain, pollMs: 5, log });
      const timing = { retryMs: 10, checkMs: 10, stallMs: 3_600_000, operatorChats: [] };
      const following = runNetwork({
        store,
        network,
        source,
        daos,
        log,
        signal,
        wakeOutbox: dispatcher.wake,
        ...timing,
        ...overrides,
      });
      const scheduling = runScheduler({ ...shared, wakeOutbox: dispatcher.wake, checkMs: 50 }, signal);
      running = { stop, done: Promise.all([following, scheduling, dispatcher.run(signal), bot.listen(inbox, signal)]) };
      await server.listening();
      if (wait) await world.synced();
    },

    async stop() {
      running?.stop.abort();
      await running?.done;
      running = undefined;
    },

    synced: () =>
      until(async () => {
        const watching = (await watchesOn(store.db, network.id)).length > 0 ? [watchFeedId(network.id)] : [];
        const ids = [...daos.map(({ id }) => id), ...watching];
        const { number, hash } = dao.node.head();
        const atHead = (cursor) => cursor.block === number && (cursor.hash ?? hash) === hash && !cursor.unsettled;
        // A feed and its history are created together, so a history is known to be missing only once the feed is there.
        if ((await readCursors(store, ids)).length < ids.length) return false;
        if ((await readHistories(store.db, ids)).some(({ state }) => state === "reading")) return false;
        return (await readCursors(store, ids)).filter(atHead).length === ids.length;
      }, "the cursors to reach the head"),

    /** A paused chat, and an announcement for later, do not count. */
    async settled() {
      await world.synced();
      const due = store.db.selectFrom("deliveries").innerJoin("chats", "chats.id", "chat_id").select("deliveries.id");
      const waiting = () =>
        due
          .where("state", "=", "pending")
          .where("status", "=", "active")
          .where("deliveries.due_at", "<=", Date.now())
          .execute();
      await until(async () => (await waiting()).length === 0, "the outbox to empty");
    },

    /** Does something on the chain, and waits for all that follows from it. */
    async after<T>(action: () => T) {
      const result = action();
      await world.settled();
      return result;
    },
  };
  onTestFinished(async () => {
    await world.stop();
    await server.close();
    await store.close();
  });
  return world;
}
