// Keeps a network's delegations and votes up to date, at a pace that a free node plan can bear.
//
// A busy token has events in most blocks, so on the live stream it would keep a network from ever being idle. It is
// read on a timer instead: often for a DAO with a live proposal, and rarely, one DAO at a time, for the rest.
import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import type { Network } from "../../governance/watch.ts";
import { readHistories } from "../../storage/histories.ts";
import { countProposals } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import { daosWithLiveProposals, daosWithNewUntriedVotes, untriedVotes } from "../../storage/vote-lists.ts";
import { announcePowerShifts, learnDelegates } from "../alerts/delegate-alerts.ts";
import type { FollowedDao } from "../follow/cursors.ts";
import { completeVotes } from "./complete-votes.ts";
import { createDelegationReader, type DelegationReader } from "./delegation-reader.ts";

const [LIVE_EVERY_MS, IDLE_EVERY_MS] = [60_000, 600_000];
/** With a `poll_ms` this many times shorter than those, the reads come this many polls apart. */
const POLLS_BETWEEN_READS = 20;
const QUICK_POLL_MS = LIVE_EVERY_MS / POLLS_BETWEEN_READS;
/** An idle turn that takes the node more searches than this puts the next one off in proportion. */
const SEARCHES_PER_IDLE_TURN = 4;
/** After its proposals' history, a DAO gets this many steps into its past at once, and more for each proposal. */
const [FIRST_STEPS, STEPS_PER_PROPOSAL] = [50, 0.25];
const MAX_STEPS_PER_CHECK = 25;
const [PAST_VOTES_PER_STEP, NEW_VOTES_PER_STEP] = [2, 20];
const MAX_DAOS_PER_QUERY = 500;

export interface UpkeepOptions {
  store: Store;
  network: Network;
  log: Logger;
  signal: AbortSignal;
  pollMs?: number;
  daos(): FollowedDao[];
  wakeOutbox(): void;
}

interface Kept {
  dao: FollowedDao;
  reader: DelegationReader;
  /** The steps into its past that it may still take at once. Undefined until its proposals' history has been read. */
  allowance?: number;
  /** After a failure, it is left alone until this time. */
  restsUntil: number;
  lastTurnAt: number;
}

/** Returns a function that does whatever is due. Call it about once a second, and never twice at once. */
export function createUpkeep(options: UpkeepOptions): () => Promise<void> {
  const { store, network, log, signal, pollMs = QUICK_POLL_MS, wakeOutbox } = options;
  const [liveMs, idleMs] =
    pollMs < QUICK_POLL_MS
      ? [pollMs * POLLS_BETWEEN_READS, pollMs * POLLS_BETWEEN_READS]
      : [LIVE_EVERY_MS, IDLE_EVERY_MS];
  const known = new WeakMap<FollowedDao, Kept>();
  let [liveDueAt, idleDueAt] = [Date.now() + liveMs, Date.now() + idleMs];

  function keptOf(dao: FollowedDao): Kept {
    const kept = known.get(dao) ?? {
      dao,
      reader: createDelegationReader(store, dao, log),
      restsUntil: 0,
      lastTurnAt: 0,
    };
    known.set(dao, kept);
    return kept;
  }

  async function attempt(kept: Kept | undefined, work: (kept: Kept) => Promise<void>): Promise<void> {
    if (!kept || signal.aborted) return;
    try {
      await work(kept);
    } catch (error) {
      kept.restsUntil = Date.now() + idleMs;
      const reason = reasonOf(error);
      if (!signal.aborted) log.warn({ dao: kept.dao.id, reason }, "Cannot read votes or delegations; will try again");
    }
  }

  /** False if the past holds nothing more to read. */
  async function stepIntoPast({ dao, reader }: Kept): Promise<boolean> {
    if (await reader.readOld()) return true;
    const votes = await untriedVotes(store.db, dao.id, -1, PAST_VOTES_PER_STEP);
    await completeVotes(store, dao, votes);
    return votes.length > 0;
  }

  async function spendAllowance(kept: Kept): Promise<void> {
    if (kept.allowance === undefined) {
      await kept.reader.readNew();
      kept.allowance = FIRST_STEPS + STEPS_PER_PROPOSAL * (await countProposals(store, kept.dao.id)).total;
    }
    for (let steps = 0; steps < MAX_STEPS_PER_CHECK && kept.allowance > 0 && !signal.aborted; steps++)
      kept.allowance = (await stepIntoPast(kept)) ? kept.allowance - 1 : 0;
  }

  async function withAllowance(all: Kept[]): Promise<Kept[]> {
    const waiting = all.filter(({ allowance = 1 }) => allowance > 0).slice(0, MAX_DAOS_PER_QUERY);
    const ids = waiting.map(({ dao }) => dao.id);
    const read = (await readHistories(store.db, ids)).flatMap(({ dao, state }) => (state === "reading" ? [] : [dao]));
    return waiting.filter(({ dao }) => read.includes(dao.id)).slice(0, MAX_STEPS_PER_CHECK);
  }

  async function liveTurn({ dao, reader }: Kept): Promise<void> {
    for (let more = true; more && !signal.aborted; ) ({ more } = await reader.readNew());
    await announcePowerShifts(store, dao);
    await learnDelegates(store, dao);
  }

  async function idleTurn(kept: Kept): Promise<void> {
    kept.lastTurnAt = Date.now();
    idleDueAt = Date.now() + idleMs;
    const { blocks } = await kept.reader.readNew();
    wakeOutbox();
    const searches = blocks / (network.chain.nodes?.limits().blocksPerSearch ?? Number.POSITIVE_INFINITY);
    idleDueAt = Date.now() + idleMs * Math.max(1, searches / SEARCHES_PER_IDLE_TURN);
    if (kept.allowance !== undefined) await stepIntoPast(kept);
  }

  return async () => {
    const all = options
      .daos()
      .map(keptOf)
      .filter(({ restsUntil }) => restsUntil <= Date.now());
    const byId = new Map(all.map((kept) => [kept.dao.id, kept]));
    for (const { id, after } of await daosWithNewUntriedVotes(store.db, network.id)) {
      const votes = await untriedVotes(store.db, id, after, NEW_VOTES_PER_STEP);
      await attempt(byId.get(id), ({ dao }) => completeVotes(store, dao, votes));
    }
    if (Date.now() >= liveDueAt) {
      liveDueAt = Date.now() + liveMs;
      for (const { id } of await daosWithLiveProposals(store.db, network.id)) await attempt(byId.get(id), liveTurn);
      wakeOutbox();
    }
    if (Date.now() >= idleDueAt) await attempt(all.toSorted((a, b) => a.lastTurnAt - b.lastTurnAt)[0], idleTurn);
    for (const kept of await withAllowance(all)) await attempt(kept, spendAllowance);
  };
}
