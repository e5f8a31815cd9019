// The real poller, storage, commands, pages and Telegram library, in this process, on the loopback hub.
//
//   const world = await createHubWorld();   // follows dao.eth as "polls", and is stopped after the test
//   await world.start();
//   await world.after(() => world.hub.propose("dao.eth"));
//   world.posts();                          // or await world.ask("/proposals")
import { onTestFinished } from "vitest";
import { createTelegram } from "../../bot/telegram/platform.ts";
import { NO_EVM_NODES } from "../../chain/evm/no-node.ts";
import { createInbox } from "../../commands/inbox.ts";
import { runRead } from "../../commands/read.ts";
import { voterDirectory } from "../../governors/snapshot/addresses.ts";
import { createSnapshotSpace } from "../../governors/snapshot/governor.ts";
import { createHub } from "../../governors/snapshot/hub.ts";
import { createSnapshotSource } from "../../governors/snapshot/source.ts";
import { createDispatcher } from "../../notifier/delivery/dispatcher.ts";
import { createPoller } from "../../notifier/off-chain/poller.ts";
import { createRemotePreviewer } from "../../previews/evm/remote.ts";
import { openStore } from "../../storage/open.ts";
import { subscribe } from "../../storage/subscriptions.ts";
import { createWebApp } from "../../web/app.ts";
import { newDatabase } from "./database.ts";
import { until } from "./govcrier.ts";
import { createSnapshotHub } from "./snapshot-hub.ts";
import { startTelegramServer } from "./telegram-server.ts";
import { silent as log } from "./world.ts";

/** `options` are those of `createHub`. */
export function connectHub(options) {
  const hub = createHub({ url: "http://127.0.0.1", ...options });
  const previewer = createRemotePreviewer({ nodes: NO_EVM_NODES, settings: { labels: {}, tokens: [] }, log });
  const chain = voterDirectory(NO_EVM_NODES);
  return {
    source: createSnapshotSource({ hub, previewerOf: () => previewer, log }),
    spaceDao: (id: string, space: string) => ({
      id,
      name: "The DAO",
      network: "snapshot",
      address: space,
      chain,
      labels: {},
      ownChats: [],
      governor: createSnapshotSpace({ hub, space, previewer }),
    }),
  };
}

export async function createHubWorld({ space = "dao.eth", hub = createSnapshotHub({ perMinute: Infinity }) } = {}) {
  hub.addSpace(space);
  const [store, server, listener] = await Promise.all([
    newDatabase().then(openStore),
    startTelegramServer(),
    hub.listen(),
  ]);
  const stop = new AbortController();
  const { signal } = stop;
  const { source, spaceDao } = connectHub({ url: listener.url, paced: false, signal });
  const daos = [spaceDao("polls", space)];
  const telegram = createTelegram({ token: server.token, apiRoot: server.apiRoot, log });
  const bot = { ...telegram, limits: { perSecond: Infinity, perChat: () => [] } };
  const shared = { store, daos, networks: [], publicUrl: "https://vote.example.org", log };
  const dispatcher = createDispatcher({ ...shared, sender: bot, pollMs: 20, retryMs: 10, drainMs: 0 });
  const context = { ...shared, senders: { telegram: bot }, wakeOutbox: dispatcher.wake };
  let polls = 0;
  const failures = [];
  const poller = createPoller({
    store,
    network: "snapshot",
    source,
    daos,
    log,
    signal,
    pollMs: 25,
    wakeOutbox: dispatcher.wake,
    onPoll: () => polls++,
    onDaoFailure: (dao, error) => failures.push(`${dao.id}: ${error.message}`),
  });
  const chat = server.createChat();
  await subscribe(store, { platform: "telegram", chat }, "polls");
  const app = createWebApp({
    ...shared,
    clientScript: "",
    health: async () => ({ state: "ready", networks: {}, daos: {} }),
  });
  let running;

  const world = {
    hub,
    store,
    server,
    chat,
    poller,
    spaceDao,
    failures,
    posts: () => server.messages(chat),
    titles: () => world.posts().map(({ text }) => text.split("\n")[0]),
    json: async (name: string, args = {}) => (await runRead(context, name, args)).json,
    page: async (path: string) => (await app.request(path)).text(),
    async start() {
      running = Promise.all([
        poller.run(),
        dispatcher.run(signal),
        bot.listen(createInbox(context, { rateLimit: false }), signal),
      ]);
      await server.listening();
      await world.after(() => {});
    },
    /** Does something on the hub, and waits for a whole poll after it and for all its posts. */
    async after<T>(action: () => T) {
      const [result, before] = [action(), polls];
      await until(() => polls > before + 1, "a poll");
      const pending = () => store.db.selectFrom("deliveries").select("id").where("state", "=", "pending").execute();
      await until(async () => (await pending()).length === 0, "the outbox to empty");
      return result;
    },
  };
  onTestFinished(async () => {
    stop.abort();
    await running;
    await Promise.all([server.close(), listener.close(), store.close()]);
  });
  return world;
}
