// Keeps each replica's list of DAOs in step with the `daos` table, and each network's feeds in step with that list.
import { EventEmitter, once } from "node:events";
import PQueue from "p-queue";
import type { Logger } from "pino";
import { reasonOf } from "../chain/errors.ts";
import type { BlockHeader } from "../chain/types.ts";
import { pause } from "../chain/waiting.ts";
import type { Dao } from "../governance/governor.ts";
import type { Problems } from "../governance/problems.ts";
import type { RegisteredDao } from "../governance/registry.ts";
import {
  addedDaoStates,
  type DaoState,
  markRemoved,
  pauseDao,
  readDaos,
  resumeDao,
  type StoredDao,
} from "../storage/daos.ts";
import type { Store } from "../storage/store.ts";
import { tellChats } from "./alerts/operator.ts";

/** How soon a change by another process is noticed. */
const REFRESH_EVERY_MS = 1000;
/** The problems that a running feed reports, and that end when it stops. */
const FEED_TOPICS = ["failing", "history", "disabled"];

export interface RegistryOptions {
  store: Store;
  log: Logger;
  problems?: Problems;
  configured: Dao[];
  /** Builds a DAO from its row, with no node call. Undefined if the config no longer has the DAO's network. */
  build(stored: StoredDao): (Dao & { shortName?: string }) | undefined;
}

/** A network's follower or poller. */
interface Feeds {
  add(dao: Dao): void;
  remove(id: string): Promise<void> | void;
  /** Absent for a network that has no blocks. */
  head?(): Promise<BlockHeader>;
}

export interface Registry {
  /** Every DAO, the config's first. It is one array that changes in place, so whoever holds it is always current. */
  daos: RegisteredDao[];
  /** Reads the table again. */
  refresh(): Promise<void>;
  /** Refreshes until `signal` aborts. */
  run(signal: AbortSignal): Promise<void>;
  /** The DAOs whose feeds should be running on a network. */
  activeOn(network: string): Dao[];
  /** For a network's leader, whose feeds began with `started`: starts and stops feeds until `signal` aborts. */
  steer(network: string, feeds: Feeds, started: Dao[], signal: AbortSignal): Promise<void>;
}

/** Keeps the list of DAOs in step with the database, and starts and stops their feeds as it changes. */
export function createRegistry({ store, log, problems, configured, build }: RegistryOptions): Registry {
  const daos: RegisteredDao[] = [...configured];
  const configuredIds = new Set(configured.map(({ id }) => id));
  const built = new Map<string, ReturnType<typeof build>>();
  let states = new Map<string, DaoState>();
  let refreshes = 0;
  const queue = new PQueue({ concurrency: 1 });
  const events = new EventEmitter().setMaxListeners(0);

  async function load(): Promise<void> {
    const rows = (await addedDaoStates(store.db)).filter(({ id }) => !configuredIds.has(id));
    const unknown = rows.map(({ id }) => id).filter((id) => !built.has(id));
    for (const stored of await readDaos(store.db, unknown)) {
      const dao = build(stored);
      built.set(stored.id, dao);
      if (dao) continue;
      const text = `${stored.settings.name} is not followed, because the config no longer has its network, "${stored.network}". Restore that, or run: govcrier daos remove ${stored.id}`;
      if (rows.some(({ id, followed }) => id === stored.id && followed))
        void problems?.report({ dao: stored.id }, "disabled", text);
    }
    states = new Map(rows.map((row) => [row.id, row]));
    daos.length = configured.length;
    for (const [id, dao] of built) {
      const state = states.get(id);
      if (!dao || !state) continue;
      const by = state.origin === "chat" ? "chat" : "operator";
      daos.push(Object.assign(dao, { added: { by, followed: state.followed, shortName: dao.shortName } as const }));
    }
    refreshes++;
    events.emit("refresh");
  }

  const refresh = (): Promise<void> => queue.add(load);

  function activeOn(network: string): Dao[] {
    const isActive = ({ id, added }: RegisteredDao): boolean =>
      !added || (added.followed && states.get(id)?.state === "active");
    return daos.filter((dao) => dao.network === network && isActive(dao));
  }

  function idsWhere(network: string, state: DaoState["state"], followed: boolean): string[] {
    const fits = ({ id, added }: RegisteredDao): boolean =>
      added?.followed === followed && states.get(id)?.state === state;
    return daos.filter((dao) => dao.network === network && fits(dao)).map(({ id }) => id);
  }

  async function adjust(network: string, feeds: Feeds, running: Set<string>): Promise<void> {
    const wanted = new Map(activeOn(network).map((dao) => [dao.id, dao]));
    const stopping = [...running].filter((id) => !wanted.has(id));
    for (const id of new Set([...stopping, ...idsWhere(network, "active", false)])) {
      await feeds.remove(id);
      if (running.delete(id)) log.info({ dao: id }, "No longer following a DAO");
      await pauseDao(store, id);
      for (const topic of FEED_TOPICS) await problems?.resolve({ dao: id }, topic);
    }
    for (const dao of activeOn(network).filter(({ id }) => !running.has(id))) {
      running.add(dao.id);
      feeds.add(dao);
      log.info({ dao: dao.id }, "Following a DAO");
    }
    const resuming = idsWhere(network, "paused", true);
    if (resuming.length === 0) return;
    const head = await feeds.head?.();
    for (const id of resuming) await resumeDao(store, id, head);
    await refresh();
  }

  return {
    daos,
    refresh,
    activeOn,
    async run(signal) {
      for (await pause(REFRESH_EVERY_MS, signal); !signal.aborted; await pause(REFRESH_EVERY_MS, signal)) {
        await refresh().catch((error: unknown) =>
          log.warn({ reason: reasonOf(error) }, "Cannot read the list of DAOs"),
        );
      }
    },
    async steer(network, feeds, started, signal) {
      const running = new Set(started.map(({ id }) => id));
      while (!signal.aborted) {
        const seen = refreshes;
        await adjust(network, feeds, running).catch((error: unknown) => {
          if (!signal.aborted)
            log.warn({ network, reason: reasonOf(error) }, "Cannot start or stop a DAO; will try again");
        });
        // The only rejection is the signal's.
        if (refreshes === seen) await once(events, "refresh", { signal }).catch(() => {});
      }
    },
  };
}

/** Removes a DAO that was added from a chat, and tells its chats. Returns their number; undefined if it is no such DAO. */
export function removeDao(store: Store, id: string): Promise<number | undefined> {
  return store.write(async (db) => {
    const [dao] = await readDaos(db, [id]);
    const chats = await markRemoved(db, id);
    if (!dao || !chats) return undefined;
    const title = `Alerts for ${dao.settings.name} have stopped`;
    const text = "The person who runs this bot has removed this DAO from it, so this chat is no longer subscribed.";
    await tellChats(db, chats, { type: "problem", title, text, resolved: false });
    return chats.length;
  });
}
