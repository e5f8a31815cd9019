// Follows all the DAOs of one off-chain source with one poll. A new DAO's past is imported beside the polling, so it
// delays no other, and DAOs may join and leave at any time.

import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import { withPriority } from "../../chain/rpc/priority.ts";
import { backoff, pause } from "../../chain/waiting.ts";
import type { Dao } from "../../governance/governor.ts";
import type { OffChainSource } from "../../governance/off-chain.ts";
import type { Problems } from "../../governance/problems.ts";
import { type Cursor, CursorMoved, readCursors, renameFeed } from "../../storage/feeds.ts";
import { markPolled } from "../../storage/off-chain.ts";
import type { Store } from "../../storage/store.ts";
import { nextUnlisted } from "../../storage/votes.ts";
import { createPersonalReminders, type PersonalReminders } from "../alerts/personal.ts";
import { MismatchError } from "../follow/cursors.ts";
import { fetchAllVotes } from "../votes/complete-votes.ts";
import { checkSpaceIdentity, importHistory, openSpaceFeed, type SpaceFeed, unknownSpace } from "./space-feed.ts";

const DEFAULT_POLL_MS = 10_000;
const MAX_RETRY_MS = 30_000;
/** Spaces whose pasts are imported together. They are held in memory until they are stored. */
const MAX_SPACES_PER_IMPORT = 10;
const SWITCHED_OFF_RETRY_MS = 300_000;
/** How often each space's whole list is compared with ours, for a change to an old proposal. */
const FULL_CHECK_EVERY_MS = 6 * 3_600_000;
/** What a poll finds after a gap of this many seconds, beyond the usual one, counts as missed. */
const DOWNTIME_SECONDS = 60;
const CHECK_EVERY_MS = 1000;
/** One proposal's past votes are fetched after this many polls, which leaves the hub's limit to the polls. */
const POLLS_BETWEEN_VOTE_LISTS = 3;

export interface PollerOptions {
  store: Store;
  /** Its key in the config. */
  network: string;
  source: OffChainSource;
  daos: Dao[];
  log: Logger;
  signal: AbortSignal;
  pollMs?: number;
  /** With no answer for this long, the operator is told. */
  stallMs?: number;
  problems?: Problems;
  wakeOutbox?(): void;
  /** After each poll that leaves no DAO waiting for its import. */
  onPoll?(): void;
  /** A `MismatchError` means that the DAO's config is wrong. */
  onDaoFailure?(dao: Dao, error: unknown): void;
}

export interface Poller {
  /** Polls until `signal` aborts, through any failure. */
  run(): Promise<void>;
  /** Brings every DAO up to date once. It queues their alerts like `run`, and may run beside it. */
  syncOnce(): Promise<void>;
  add(dao: Dao): void;
  remove(id: string): void;
}

interface PolledDao {
  dao: Dao;
  feed?: SpaceFeed;
  reminders: PersonalReminders;
  checkedInFullAt: number;
  /** In seconds, for a DAO that joined after the start. What is proposed later is news, however long its import waits. */
  joinedAt?: number;
  /** Set while its config is wrong. It is not tried before this time. */
  retryAt?: number;
}

const nowSeconds = (): number => Math.floor(Date.now() / 1000);

export function createPoller(options: PollerOptions): Poller {
  const {
    store,
    network,
    source,
    log,
    signal,
    problems,
    pollMs = DEFAULT_POLL_MS,
    stallMs = Number.POSITIVE_INFINITY,
  } = options;
  const members = new Map<string, PolledDao>();

  function add(dao: Dao, joinedAt?: number): void {
    members.set(dao.id, {
      dao,
      reminders: createPersonalReminders(store, dao, log),
      checkedInFullAt: Date.now(),
      joinedAt,
    });
  }
  for (const dao of options.daos) add(dao);

  async function switchOff(member: PolledDao, error: MismatchError): Promise<void> {
    member.retryAt = Date.now() + SWITCHED_OFF_RETRY_MS;
    await problems?.report({ dao: member.dao.id }, "disabled", error.message);
    options.onDaoFailure?.(member.dao, error);
  }

  /** Sorts the DAOs into those that have a cursor, and those whose past is still to be imported. */
  async function roll(): Promise<{ started: [PolledDao, Cursor][]; fresh: PolledDao[] }> {
    const due = [...members.values()].filter(({ retryAt = 0 }) => retryAt <= Date.now());
    const cursors = new Map(
      (
        await readCursors(
          store,
          due.map(({ dao }) => dao.id),
        )
      ).map((cursor) => [cursor.id, cursor]),
    );
    const started: [PolledDao, Cursor][] = [];
    for (const member of due) {
      const cursor = cursors.get(member.dao.id);
      if (!cursor) continue;
      try {
        checkSpaceIdentity(member.dao, cursor);
        if (cursor.network !== network) await renameFeed(store, cursor.id, { network, identity: cursor.identity });
        started.push([member, cursor]);
      } catch (error) {
        if (!(error instanceof MismatchError)) throw error;
        await switchOff(member, error);
      }
    }
    return { started, fresh: due.filter(({ dao }) => !cursors.has(dao.id)) };
  }

  async function importSome(fresh: PolledDao[]): Promise<void> {
    const batch = fresh.slice(0, MAX_SPACES_PER_IMPORT);
    const timestamp = nowSeconds();
    const histories = await source.history([...new Set(batch.map(({ dao }) => dao.address))]);
    for (const member of batch) {
      const { dao, joinedAt = Number.POSITIVE_INFINITY } = member;
      const past = histories.get(dao.address)?.filter(({ created }) => created.timestamp <= joinedAt);
      if (past) await importHistory(store, source, dao, past, Math.min(timestamp, joinedAt));
      else await switchOff(member, unknownSpace(member.dao));
    }
  }

  async function feedOf(member: PolledDao, cursor: Cursor): Promise<SpaceFeed> {
    if (!member.feed) for (const topic of ["disabled", "failing"]) await problems?.resolve({ dao: cursor.id }, topic);
    if (member.feed?.version !== cursor.version) member.feed = await openSpaceFeed(store, source, member.dao, cursor);
    return member.feed;
  }

  /** Handles a commit that failed. Another process's write is no failure: the next poll starts from it. */
  async function noteFailedCommit(member: PolledDao, error: unknown): Promise<void> {
    if (error instanceof CursorMoved || signal.aborted) return;
    member.feed = undefined;
    options.onDaoFailure?.(member.dao, error);
    await problems?.report(
      { dao: member.dao.id },
      "failing",
      `${member.dao.name}'s changes cannot be stored: ${reasonOf(error)}`,
    );
  }

  async function poll(started: [PolledDao, Cursor][], { inFull }: { inFull: boolean }): Promise<void> {
    if (started.length === 0) return;
    const polled: { member: PolledDao; cursor: Cursor; feed: SpaceFeed }[] = [];
    for (const [member, cursor] of started) polled.push({ member, cursor, feed: await feedOf(member, cursor) });
    const timestamp = nowSeconds();
    const found = await source.poll(polled.map(({ feed, cursor }) => feed.request(inFull ? 0 : cursor.timestamp)));
    const unchanged: string[] = [];
    for (const [index, { member, cursor, feed }] of polled.entries()) {
      const changes = found[index];
      if (!changes || members.get(cursor.id) !== member) continue;
      for (const { id, offChain } of changes.proposals.filter(({ offChain }) => offChain?.flagged)) {
        log.warn({ dao: cursor.id, proposal: id, reason: offChain?.flagged }, "A flagged proposal is not announced");
      }
      const late = timestamp - cursor.timestamp > DOWNTIME_SECONDS + pollMs / 1000;
      try {
        if (await feed.commit(cursor, changes, { timestamp, late })) options.wakeOutbox?.();
        else unchanged.push(cursor.id);
      } catch (error) {
        await noteFailedCommit(member, error);
      }
    }
    await markPolled(store, unchanged, timestamp);
  }

  let hasFollowed = false;

  async function pollAll(): Promise<void> {
    const { started, fresh } = await roll();
    await poll(started, { inFull: false });
    if (fresh.length > 0) return;
    if (!hasFollowed) log.info({ network }, "Following Snapshot");
    hasFollowed = true;
    options.onPoll?.();
    const [member] = started.find(([{ checkedInFullAt }]) => Date.now() - checkedInFullAt > FULL_CHECK_EVERY_MS) ?? [];
    if (!member) return;
    member.checkedInFullAt = Date.now();
    await poll(
      (await roll()).started.filter(([one]) => one === member),
      { inFull: true },
    );
  }

  /** Repeats `work` until `signal` aborts. If it keeps failing, the operator is told under `topic`. */
  async function repeat(topic: string, everyMs: () => number, work: () => Promise<void>): Promise<void> {
    let [failures, workedAt] = [0, Date.now()];
    while (!signal.aborted) {
      try {
        await work();
        [failures, workedAt] = [0, Date.now()];
        await problems?.resolve({ network }, topic);
      } catch (error) {
        if (signal.aborted) return;
        failures++;
        log.warn({ network, reason: reasonOf(error) }, "Cannot read Snapshot; will try again");
        const text = `Snapshot cannot be read: ${reasonOf(error)}. Missed alerts will follow once it can.`;
        if (Date.now() - workedAt > stallMs) await problems?.report({ network }, topic, text);
      }
      await pause(failures > 0 ? backoff(failures - 1, CHECK_EVERY_MS, MAX_RETRY_MS) : everyMs(), signal);
    }
  }

  async function importNew(): Promise<void> {
    if ([...members.values()].every(({ feed }) => feed)) return;
    const { fresh } = await roll();
    if (fresh.length > 0) await importSome(fresh);
  }

  async function remind(): Promise<void> {
    for (const { feed, reminders } of [...members.values()]) {
      if (feed && (await reminders.check())) options.wakeOutbox?.();
    }
  }

  async function listPastVotes(): Promise<void> {
    const started = [...members.values()].flatMap(({ dao, feed }) => (feed ? [dao.id] : []));
    const next = started.length > 0 ? await nextUnlisted(store.db, started) : undefined;
    const dao = next && members.get(next.dao)?.dao;
    if (next && dao) await fetchAllVotes(store, dao, next.id);
  }

  return {
    add: (dao) => add(dao, nowSeconds()),
    remove: (id) => void members.delete(id),
    async run() {
      await Promise.all([
        // Until the first imports are done, the next poll comes soon, so that the bot is ready soon.
        withPriority("live", () =>
          repeat("polling", () => (hasFollowed ? pollMs : Math.min(pollMs, CHECK_EVERY_MS)), pollAll),
        ),
        withPriority("history", () => repeat("importing", () => CHECK_EVERY_MS, importNew)),
        withPriority("history", () => repeat("reminding", () => Math.max(pollMs, CHECK_EVERY_MS), remind)),
        withPriority("history", () =>
          repeat("listing votes", () => POLLS_BETWEEN_VOTE_LISTS * Math.max(pollMs, CHECK_EVERY_MS), listPastVotes),
        ),
      ]);
    },
    async syncOnce() {
      const { started, fresh } = await roll();
      await poll(started, { inFull: true });
      for (let from = 0; from < fresh.length; from += MAX_SPACES_PER_IMPORT) await importSome(fresh.slice(from));
    },
  };
}
