// Follows one DAO at the head: works out what each range of blocks did to its proposals, and what to announce.

import type { Logger } from "pino";
import { NodeError, PrunedHistoryError, reasonOf } from "../../chain/errors.ts";
import { currentPriority, withPriority } from "../../chain/rpc/priority.ts";
import type { ChainEvent, EventFilter } from "../../chain/types.ts";
import { mapConcurrently } from "../../chain/waiting.ts";
import type { Fact } from "../../governance/governor.ts";
import type { Proposal } from "../../governance/model.ts";
import { isIncomplete } from "../../governance/preview.ts";
import type { Problems } from "../../governance/problems.ts";
import type { NewAlert } from "../../storage/alerts.ts";
import { toDocument } from "../../storage/document.ts";
import { type Cursor, REORG_HORIZON, silenceThrough } from "../../storage/feeds.ts";
import { startHistory } from "../../storage/histories.ts";
import { addPendingFacts, dropPendingFacts, markNews, readyNews } from "../../storage/pending-facts.ts";
import { listProposals, newestProposal, type TrackedProposal, trackedProposals } from "../../storage/proposals.ts";
import type { Db, Store } from "../../storage/store.ts";
import { saveVotes } from "../../storage/votes.ts";
import { followedVoteAlerts, noticeAlert, proposalAlert } from "../alerts/dao-alerts.ts";
import { reminderTimes } from "../alerts/rules.ts";
import type { FollowedDao } from "./cursors.ts";
import { decodeEvents, groupByProposal, isProposalFact, loadRetries, type Retries, remainingRetries } from "./facts.ts";
import { type Examined, eventNames, type Feed, type FeedRange } from "./feed.ts";
import { type Headers, hasReached } from "./headers.ts";
import { type NewestProposal, type Reconciled, reconcile } from "./reconcile.ts";
import { createStateReader } from "./state-reader.ts";
import {
  comingChange,
  followProposal,
  mayHaveMoved,
  type ProposalUpdate,
  type RangeContext,
  withReading,
} from "./timeline.ts";

/** Proposals read at once. Their node calls travel in batches. */
const CONCURRENCY = 100;

export interface DaoFeedOptions {
  store: Store;
  dao: FollowedDao;
  filters: EventFilter[];
  log: Logger;
  problems?: Problems;
  /** Set by the follower when it is this DAO's turn to be compared with its contract's list, and cleared here. */
  turn: { reconcile: boolean };
  /** Resolves when a new proposal can be given its number. */
  beforeNumbering(): Promise<void>;
  /** History has something new to look for. */
  onHistoryWork(): void;
  onIncompletePreview(): void;
}

/** What came of reading the proposals that a range touches. */
interface Readings {
  updates: ProposalUpdate[];
  before: Map<string, TrackedProposal>;
  /** The ids that the contract would not answer for. */
  failed: string[];
  /** The ids that have facts, but are neither stored nor created by them. */
  unknown: string[];
}

/** Whether a reading found nothing new. It then needs no row in the undo log, and no post is checked for an edit. */
function isSame(after: TrackedProposal, before: TrackedProposal | undefined): boolean {
  return (
    before !== undefined &&
    toDocument({ ...after, proposal: { ...after.proposal, asOf: before.proposal.asOf } }) === toDocument(before)
  );
}

function eventsOf(facts: Fact[], kind: Fact["kind"]): ChainEvent[] {
  return facts.flatMap((fact) => (fact.kind === kind ? [fact.event] : []));
}

export async function openDaoFeed(options: DaoFeedOptions, start: Cursor): Promise<Feed> {
  const { store, dao, filters, log, problems, turn } = options;
  const { governor } = dao;
  /** The proposals that can still change, oldest first. */
  const open = new Map((await trackedProposals(store.db, dao.id)).map((tracked) => [tracked.proposal.id, tracked]));
  /** Facts that came before their proposal was known, and can now be announced. */
  let overdue: Fact[] = await readyNews(store.db, dao.id);
  const stored = await newestProposal(store, dao.id);
  if (stored) governor.resume?.(stored);
  let newest: NewestProposal = {
    id: stored?.id,
    block: stored && !stored.partial ? stored.created.block : start.silentThrough,
  };

  /**
   * Skips one proposal or event that the contract refuses to answer for, so that the rest go on. A node's failure is
   * still thrown.
   */
  async function skipIfRefused<T>(what: object, from: number, work: Promise<T>): Promise<T | undefined> {
    try {
      return await work;
    } catch (error) {
      // Waiting will not bring back a pruned block from before the range.
      const needsOldBlock = error instanceof PrunedHistoryError && error.availableFrom <= from;
      if (error instanceof NodeError && !needsOldBlock) throw error;
      log.error({ dao: dao.id, ...what, reason: reasonOf(error) }, "Skipped what cannot be read from the contract");
      return undefined;
    }
  }

  async function readProposals({ facts, recovered }: Reconciled, context: RangeContext): Promise<Readings> {
    const own = groupByProposal(facts);
    for (const { id } of recovered) own.delete(id);
    const moved = [...open].flatMap(([id, tracked]) => (own.has(id) || mayHaveMoved(tracked, context) ? [id] : []));
    const ids = [...new Set([...moved, ...own.keys()])];
    // From the database, where a late preview or text may have been filled in.
    const before = new Map((await trackedProposals(store.db, dao.id, ids)).map((one) => [one.proposal.id, one]));
    const isKnown = (id: string): boolean => before.has(id) || eventsOf(own.get(id) ?? [], "proposed").length > 0;
    const failed: string[] = [];
    const read = await mapConcurrently(ids.filter(isKnown), CONCURRENCY, async (id) => {
      const update = await skipIfRefused(
        { proposal: id },
        context.range.from,
        followProposal(id, before.get(id), own.get(id) ?? [], context),
      );
      if (!update) failed.push(id);
      return update ?? [];
    });
    const block = context.range.to.number;
    const announced = recovered.map((proposal) => withReading({}, { proposal, taken: [], block }, context));
    return { updates: [...read.flat(), ...announced], before, failed, unknown: ids.filter((id) => !isKnown(id)) };
  }

  async function noticeAlerts(events: ChainEvent[], updates: ProposalUpdate[]): Promise<NewAlert[]> {
    const proposals = async (): Promise<Proposal[]> => {
      const all = [...(await listProposals(store, dao.id)), ...updates.map((update) => update.tracked.proposal)];
      return [...new Map(all.map((proposal) => [proposal.id, proposal])).values()];
    };
    const names = eventNames(events);
    const alerts: NewAlert[] = [];
    for (const [index, event] of events.entries()) {
      const { transactionHash: transaction, blockNumber: block } = event;
      const notice =
        governor.notice && (await skipIfRefused({ transaction }, block, governor.notice(event, proposals)));
      if (notice) alerts.push(noticeAlert(dao.id, notice, { name: names[index] ?? "", transaction, block }));
    }
    return alerts;
  }

  async function filtersMoved(facts: Fact[], range: FeedRange): Promise<boolean> {
    if (!range.pruned && !facts.some((fact) => fact.kind === "changed" || fact.kind === "updated")) return false;
    return JSON.stringify(await governor.filters()) !== JSON.stringify(filters);
  }

  /** Keeps the facts that history will need: those of unknown proposals, and of ones still without their creation. */
  async function keepFacts(db: Db, facts: Fact[], { updates, unknown }: Readings): Promise<void> {
    const factsOf = (ids: string[]) => facts.filter(isProposalFact).filter((fact) => ids.includes(fact.proposalId));
    const partial = updates.flatMap(({ tracked }) => (tracked.proposal.partial ? [tracked.proposal.id] : []));
    const taken = [...groupByProposal(overdue).keys()].filter((id) => !partial.includes(id));
    await dropPendingFacts(db, dao.id, { ids: taken });
    await addPendingFacts(db, dao.id, factsOf(unknown), true);
    await addPendingFacts(db, dao.id, factsOf(partial), false);
    await markNews(db, dao.id, partial, false);
  }

  function reportReadings({ updates, before, failed }: Readings): void {
    if (failed.length > 0) {
      const text = `${dao.name}'s contract will not answer for proposal ${failed[0]}, so its alerts are missing. The log has the reason.`;
      void problems?.report({ dao: dao.id }, "proposal", text);
    } else if (updates.length > 0) void problems?.resolve({ dao: dao.id }, "proposal");
    for (const { proposal } of updates.map((update) => update.tracked)) {
      if (isIncomplete(proposal.preview)) options.onIncompletePreview();
      if (proposal.mismatch && !before.get(proposal.id)?.proposal.mismatch) {
        void problems?.announce({ dao: dao.id }, `${dao.name}, “${proposal.title}”: ${proposal.mismatch}`);
      }
    }
  }

  /** Whether nothing can have happened to the DAO in a range, as is so for most DAOs in most blocks. */
  function isQuiet(range: FeedRange, retries: Retries): boolean {
    if (range.events.length > 0 || range.pruned || turn.reconcile) return false;
    if (overdue.length > 0 || Object.keys(retries.tries).length > 0) return false;
    return ![...open.values()].some((tracked) => mayHaveMoved(tracked, { range, changedAt: [], silent: false }));
  }

  async function examine(range: FeedRange, cursor: Cursor, headers: Headers): Promise<Examined> {
    const retries = loadRetries(cursor);
    if (isQuiet(range, retries)) return { alerts: [], committed: () => false };
    const asked = turn.reconcile;
    const isStored = async (id: string): Promise<boolean> =>
      (await trackedProposals(store.db, dao.id, [id])).length > 0;
    const seen = [...retries.facts, ...overdue, ...decodeEvents(dao, filters, range.events, log)];
    const ask = asked || range.pruned === true;
    // A routine comparison can take dozens of calls, and no alert is known to wait for it.
    const isRoutine = asked && !range.pruned && seen.length === 0 && currentPriority() === "live";
    const reconciled = await withPriority(isRoutine ? "people" : currentPriority(), () =>
      reconcile(dao, { filters, facts: seen, range, cursor, newest, ask, isStored }, log),
    );
    const { facts } = reconciled;
    const context: RangeContext = {
      governor,
      range,
      headers,
      read: createStateReader(dao, headers),
      // Anything may have happened in blocks whose events are gone.
      changedAt: range.pruned ? [range.to.number] : eventsOf(facts, "changed").map((event) => event.blockNumber),
      silent: false,
    };
    const readings = await readProposals(reconciled, context);
    const { updates, before, failed, unknown } = readings;
    const alerts = [
      ...updates.flatMap((update) => update.alerts.map((alert) => proposalAlert(dao.id, alert))),
      ...(await noticeAlerts(eventsOf(facts, "notice"), updates)),
      ...(await followedVoteAlerts(
        store.db,
        dao,
        updates.flatMap((update) => update.votes),
      )),
    ];
    const read = updates.map((update) => update.tracked);
    const changed = read.filter((tracked) => !isSame(tracked, before.get(tracked.proposal.id)));
    if (!governor.sequentialIds && changed.some(({ proposal }) => !before.has(proposal.id)))
      await options.beforeNumbering();
    const needsNewFilters = await filtersMoved(facts, range);
    const searchFrom = range.pruned ? cursor.block + 1 : reconciled.searchFrom;

    return {
      proposals: changed.length > 0 ? { dao: dao.id, sequentialIds: governor.sequentialIds, changed } : undefined,
      alerts: alerts.sort((a, b) => a.block - b.block),
      isListed: reconciled.isListed,
      memory: remainingRetries(retries, facts, failed),
      since: facts.reduce(
        (first, { event }) => Math.max(Math.min(first, event.blockNumber), range.from - REORG_HORIZON),
        range.from,
      ),
      async write(db) {
        if (facts.length > 0) await keepFacts(db, facts, readings);
        await saveVotes(db, dao.id, facts.filter(isProposalFact));
        if (searchFrom !== undefined) await startHistory(db, dao.id, searchFrom, range.to.number);
        if (range.pruned) await silenceThrough(db, dao.id, range.to.number);
      },
      committed() {
        [newest, overdue] = [reconciled.newest, []];
        if (asked) turn.reconcile = false;
        for (const tracked of read) {
          if (tracked.final) open.delete(tracked.proposal.id);
          else open.set(tracked.proposal.id, tracked);
        }
        if (unknown.length > 0 || searchFrom !== undefined) options.onHistoryWork();
        reportReadings(readings);
        return needsNewFilters;
      },
    };
  }

  /** Whether history has handed over a proposal whose deadline the cursor has passed since. */
  function isBehind({ proposal }: TrackedProposal, cursor: Cursor): boolean {
    const change = comingChange(proposal);
    return change !== undefined && hasReached(change, cursor);
  }

  let examined = false;
  return {
    filters,
    async examine(range, cursor, headers) {
      const result = await examine(range, cursor, headers);
      examined = true;
      return result;
    },
    hasWork: (cursor) =>
      turn.reconcile || overdue.length > 0 || (!examined && [...open.values()].some((one) => isBehind(one, cursor))),
    deadlines: () =>
      [...open.values()].flatMap(({ proposal }) => {
        const change = proposal.polled ? { block: Number.MAX_SAFE_INTEGER } : comingChange(proposal);
        return [...(change ? [change] : []), ...reminderTimes(proposal).map((timestamp) => ({ timestamp }))];
      }),
  };
}
