import { setMaxListeners } from "node:events";
import type { Logger } from "pino";
import { reasonOf } from "../chain/errors.ts";
import { pause } from "../chain/waiting.ts";
import type { Inbox } from "../commands/core/types.ts";
import { createInbox } from "../commands/inbox.ts";
import { ConfigError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import type { Dao } from "../governance/governor.ts";
import { compileRoot, type Watch, WatchError } from "../governance/watch.ts";
import { TokenError } from "../messages/platform.ts";
import { finishFanOuts } from "../notifier/alerts/fan-out.ts";
import { createProblems } from "../notifier/alerts/operator.ts";
import { createDispatcher, type Dispatcher } from "../notifier/delivery/dispatcher.ts";
import { runScheduler } from "../notifier/delivery/scheduler.ts";
import { type FollowedDao, MismatchError } from "../notifier/follow/cursors.ts";
import type { Progress } from "../notifier/follow/follower.ts";
import { runNetwork } from "../notifier/follow/network.ts";
import { whileLeading } from "../notifier/leadership.ts";
import { createPoller } from "../notifier/off-chain/poller.ts";
import { addedDaoStates } from "../storage/daos.ts";
import { prune } from "../storage/prune.ts";
import type { Store } from "../storage/store.ts";
import { applyConfiguredWatches } from "../storage/watches.ts";
import { createDaoFinder } from "./dao-finder.ts";
import { connectChains, disableDao } from "./daos.ts";
import { subscribeConfiguredChats } from "./database.ts";
import { createHealthTracker } from "./health.ts";
import { limitHeapGrowth } from "./memory.ts";
import type { Metrics } from "./metrics.ts";
import type { NetworkAdapter } from "./networks/adapter.ts";
import type { HubAdapter } from "./networks/snapshot.ts";
import type { Platform } from "./platforms.ts";
import { openRegistry } from "./registry.ts";

const PRUNE_EVERY_MS = 3_600_000;
/** After a stop, commands under way have this long to hear from a node. */
const NODE_GRACE_MS = 1500;

export interface BotOptions {
  config: Config;
  store: Store;
  platforms: Platform[];
  log: Logger;
  signal: AbortSignal;
  /** The config has been accepted, and every part is about to run. */
  onStart?(): void;
  onProgress?(network: string, progress: Progress): void;
}

function watchOf({ address, event, where, name, factory }: Config["watches"][number]): Watch {
  return { address, event, where, name, factory };
}

/**
 * Checks a watch from the config. Only a `WatchError` counts as a failure, since a node that is down proves nothing.
 */
export async function checkWatch(config: Config, index: number, adapters: NetworkAdapter[]): Promise<void> {
  const entry = config.watches[index];
  const adapter = adapters.find(({ id }) => id === entry?.network);
  if (!entry || !adapter) return;
  await compileRoot(adapter, watchOf(entry)).catch((error: unknown) => {
    throw error instanceof WatchError ? new MismatchError(`watches[${index}]: ${error.message}`) : error;
  });
}

function counted(inbox: Inbox, metrics: Metrics | undefined): Inbox {
  const names = new Set(inbox.commands.map(({ name }) => name));
  return {
    ...inbox,
    handle(request) {
      if (names.has(request.name)) metrics?.command(request.from.platform, request.name);
      return inbox.handle(request);
    },
  };
}

/** Runs the whole bot, until `signal` aborts or a part fails for good. Then every part stops, and the outbox drains. */
export async function runBot({ config, store, platforms, log, onProgress, ...options }: BotOptions): Promise<void> {
  limitHeapGrowth(Object.keys(config.daos).length + (await addedDaoStates(store.db)).length);
  const failed = new AbortController();
  const signal = AbortSignal.any([options.signal, failed.signal]);
  const hangUp = new AbortController();
  // Every part waits on this signal, so many listeners are no sign of a leak.
  setMaxListeners(0, signal);
  signal.addEventListener("abort", () => setTimeout(() => hangUp.abort(), NODE_GRACE_MS).unref());

  const health = createHealthTracker(store, config, (network) => registry.activeOn(network).map(({ id }) => id));
  const metrics = config.web && (await import("./metrics.ts")).createMetrics(store, health);
  const dispatchers: Dispatcher[] = [];
  const wakeOutbox = (): void => {
    for (const dispatcher of dispatchers) dispatcher.wake();
  };
  const problems = createProblems({ store, operatorChats: config.operator_chats, log, wakeOutbox });
  const chains = await connectChains(config, {
    problems,
    log,
    signal: hangUp.signal,
    onRequest: metrics?.nodeRequest,
  });
  const { adapters, hubs } = chains;
  const registry = await openRegistry(config, chains, { store, log, problems });
  const { daos, refresh } = registry;
  await subscribeConfiguredChats(store, config, true);
  await applyConfiguredWatches(
    store,
    config.watches.flatMap((entry) =>
      entry.chats.map((place) => ({ place, network: entry.network ?? "", watch: watchOf(entry) })),
    ),
  );

  const shared = { store, daos, refreshDaos: refresh, networks: adapters, publicUrl: config.web?.public_url, log };
  for (const sender of platforms) {
    dispatchers.push(
      createDispatcher({ ...shared, sender, onAttempt: (attempt) => metrics?.delivery(sender.name, attempt) }),
    );
  }
  const senders = Object.fromEntries(platforms.map((platform) => [platform.name, platform]));
  const watchChats = { admins: undefined, operators: config.operator_chats, nobody: [] }[config.add_watches];
  const adding = {
    finder: createDaoFinder(config, [...adapters, ...hubs]),
    addDaos: config.add_daos,
    operatorChats: config.operator_chats,
    refresh,
  };
  const inbox = counted(createInbox({ ...shared, senders, watchChats, registry: adding, wakeOutbox }), metrics);

  const webhook = platforms.find((platform) => platform.webhook)?.webhook;
  const web =
    config.web &&
    metrics &&
    (await (
      await import("./web.ts")
    ).startWeb(config, config.web, {
      store,
      daos,
      log,
      health: health.report,
      metrics: metrics.read,
      telegramWebhook: webhook && ((request) => webhook(request, inbox)),
    }));

  const lead = (role: string, work: (signal: AbortSignal) => Promise<void>): Promise<void> =>
    whileLeading({ store, log, signal }, role, work);

  const disabled = new Set<string>();

  /** A wrong address switches off its DAO. If that is so of the config's DAOs and there are no others, the bot stops. */
  function onDaoFailure({ id }: Dao, error: unknown): void {
    if (!(error instanceof MismatchError)) return;
    for (const dao of daos)
      if (dao.id === id && !hubs.some((hub) => hub.id === dao.network)) disableDao(dao as FollowedDao);
    disabled.add(id);
    if (daos.every((dao) => !dao.added && disabled.has(dao.id))) failed.abort(error);
  }

  async function followNetwork(adapter: NetworkAdapter, leading: AbortSignal): Promise<void> {
    const settings = config.networks[adapter.id];
    // Every DAO on a chain was built to be followed.
    const started = registry.activeOn(adapter.id) as FollowedDao[];
    let steering: Promise<void> | undefined;
    await runNetwork({
      store,
      log,
      problems,
      onDaoFailure,
      archive: settings?.sqd || settings?.apibara ? await adapter.source(true) : undefined,
      pollMs: settings?.poll_ms,
      network: adapter,
      source: await adapter.source(true),
      daos: started,
      onStart({ add, remove }) {
        steering = registry.steer(adapter.id, { add, remove, head: () => adapter.chain.head() }, started, leading);
      },
      stallMs: (settings?.stall_seconds ?? 0) * 1000,
      operatorChats: config.operator_chats,
      signal: leading,
      wakeOutbox,
      onProgress(progress) {
        health.note(adapter.id, progress);
        onProgress?.(adapter.id, progress);
      },
    });
    await steering;
  }

  async function pollHub({ id, source }: HubAdapter, leading: AbortSignal): Promise<void> {
    const settings = config.networks[id];
    const started = registry.activeOn(id);
    const poller = createPoller({
      store,
      log,
      problems,
      onDaoFailure,
      network: id,
      source,
      daos: started,
      pollMs: settings?.poll_ms,
      stallMs: (settings?.stall_seconds ?? 0) * 1000,
      signal: leading,
      wakeOutbox,
      onPoll: () => health.notePoll(id),
    });
    await Promise.all([poller.run(), registry.steer(id, poller, started, leading)]);
  }

  async function listen(platform: Platform, leading: AbortSignal): Promise<void> {
    await platform.listen(inbox, leading).catch((error: unknown) => {
      throw error instanceof TokenError ? new ConfigError(error.message) : error;
    });
  }

  async function pruneHourly(leading: AbortSignal): Promise<void> {
    while (!leading.aborted) {
      await prune(store).catch((error: unknown) => log.warn({ reason: reasonOf(error) }, "Cannot prune the database"));
      await pause(PRUNE_EVERY_MS, leading);
    }
  }

  options.onStart?.();
  const parts = [
    ...adapters.map((adapter) => lead(`network ${adapter.id}`, (leading) => followNetwork(adapter, leading))),
    ...hubs.map((hub) => lead(`network ${hub.id}`, (leading) => pollHub(hub, leading))),
    ...platforms.map((platform) => lead(`platform ${platform.name}`, (leading) => listen(platform, leading))),
    ...dispatchers.map((dispatcher) => dispatcher.run(signal)),
    ...config.watches.map((_, index) =>
      checkWatch(config, index, adapters).catch((error: unknown) => {
        if (error instanceof MismatchError) throw error;
      }),
    ),
    registry.run(signal),
    lead("scheduler", (leading) => runScheduler({ ...shared, wakeOutbox }, leading)),
    lead("fan-out", (leading) => finishFanOuts({ store, log, wakeOutbox }, leading)),
    lead("pruning", pruneHourly),
  ];
  await Promise.all(parts.map((part) => part.catch((error: unknown) => failed.abort(error))));
  await web?.close();
  hangUp.abort();
  const { aborted, reason } = failed.signal;
  if (aborted) throw reason instanceof MismatchError ? new ConfigError(`${config.path}: ${reason.message}`) : reason;
}
