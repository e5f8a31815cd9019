// Reads proposals from a DAO's past and stores them without announcing them.
import type { Logger } from "pino";
import { NodeError, PrunedHistoryError, reasonOf } from "../../chain/errors.ts";
import type { BlockHeader, EventFilter } from "../../chain/types.ts";
import { mapConcurrently } from "../../chain/waiting.ts";
import type { Proposal } from "../../governance/model.ts";
import { isIncomplete } from "../../governance/preview.ts";
import { addAlerts, reviseCards } from "../../storage/alerts.ts";
import { toDocument } from "../../storage/document.ts";
import { invalidateCursor, REORG_HORIZON, readCursor } from "../../storage/feeds.ts";
import { type FormerKey, forgetFormerKey, formerKeys } from "../../storage/former-keys.ts";
import { confirmHistory, type History } from "../../storage/histories.ts";
import { dropPendingFacts, markNews, pendingFactsOf, readyNews } from "../../storage/pending-facts.ts";
import { lastDeadline, savePastProposal, type TrackedProposal, trackedProposals } from "../../storage/proposals.ts";
import { type Db, inBatches, type Store } from "../../storage/store.ts";
import { proposalAlert } from "../alerts/dao-alerts.ts";
import type { FollowedDao } from "./cursors.ts";
import { withFormerKey } from "./former-keys.ts";
import { createHeaders } from "./headers.ts";
import { isOlderThan } from "./reconcile.ts";
import { createStateReader, isPruned } from "./state-reader.ts";
import { followProposal, type ProposalUpdate, type RangeContext, withReading, withReminder } from "./timeline.ts";

/** Proposals read at once. Their node calls travel in batches. */
const CONCURRENCY = 50;
/** The most past proposals in one transaction. An alert may have to wait for it, so it should take milliseconds. */
export const MAX_PROPOSALS_A_WRITE = 10;
/** A result is settled this many chain seconds after its deadline. A reorg checks the time that it goes back to. */
const SETTLED_AFTER = 2 * 86_400;

export interface PastProposalOptions {
  store: Store;
  dao: FollowedDao;
  log: Logger;
  filters(): Promise<EventFilter[]>;
  /** The live feed has proposals or news to take in. */
  onHandOver(): void;
  onIncompletePreview(): void;
}

export interface PastProposals {
  /** Reads and stores the proposals whose creation is among the pending facts. */
  readCreated(ids: string[]): Promise<void>;
  /** The ids whose creation was found, but which the contract would not answer for. */
  unreadable: Set<string>;
  /** Asks the contract. Undefined if it cannot tell, or has no such proposal. */
  list(): Promise<string[] | undefined>;
  recover(id: string): Promise<Proposal | undefined>;
  storeRecovered(proposals: Proposal[]): Promise<void>;
  /** Stores a recovered proposal that has votes, and announces it if it was made after the DAO went live. */
  storeVotedOn(proposal: Proposal): Promise<void>;
}

/** What to do with one proposal's pending facts. With no `update`, they are only dropped. */
interface PastEntry {
  id: string;
  update?: ProposalUpdate;
  /** The stored proposal, as it was when this was read. */
  replaces?: TrackedProposal;
  lastFactBlock?: number;
  /** It was created after the DAO went live, so it must be announced. With no `update`, the live feed does that. */
  isNews?: boolean;
  /** It was stored once before, and has been deleted to be read again. */
  former?: FormerKey;
}

/** Reads proposals as they stood at the history's last block. */
export function openPastProposals(options: PastProposalOptions, history: History): PastProposals {
  const { store, dao, log } = options;
  const { chain, governor } = dao;
  let shared: RangeContext | undefined;
  const unreadable = new Set<string>();

  function contextAt(to: BlockHeader): RangeContext {
    const headers = createHeaders(chain, to);
    const range = { from: to.number, to, head: to.number };
    return { governor, range, headers, read: createStateReader(dao, headers), changedAt: [], silent: true };
  }

  async function liveHeader(): Promise<BlockHeader> {
    return chain.header((await readCursor(store.db, dao.id))?.block ?? history.last_block);
  }

  /** Asks at the last block or, once the nodes have pruned that, at the block that the live feed has reached. */
  async function inContext<T>(work: (context: RangeContext) => Promise<T>): Promise<T> {
    try {
      shared ??= contextAt(await chain.header(history.last_block));
      return await work(shared);
    } catch (error) {
      if (!isPruned(error)) throw error;
      shared = contextAt(await liveHeader());
      return work(shared);
    }
  }

  async function skipIfRefused<T>(id: string | undefined, work: Promise<T>): Promise<T | undefined> {
    try {
      return await work;
    } catch (error) {
      // What has been pruned will not come back by waiting, and must not hold up the rest.
      if (error instanceof NodeError && !(error instanceof PrunedHistoryError)) throw error;
      log.error(
        { dao: dao.id, proposal: id, reason: reasonOf(error) },
        "Skipped what cannot be read from the contract",
      );
      return undefined;
    }
  }

  function updateOf(proposal: Proposal, context: RangeContext): ProposalUpdate {
    return withReminder(withReading({}, { proposal, taken: [], block: proposal.asOf.block }, context), context);
  }

  async function readCreated(id: string, silentThrough: number): Promise<PastEntry> {
    const [stored] = await trackedProposals(store.db, dao.id, [id]);
    if (stored && !stored.proposal.partial) return { id, replaces: stored };
    const all = await pendingFactsOf(store.db, dao.id, id);
    const created = all.findLast((fact) => fact.kind === "proposed")?.event.blockNumber ?? 0;
    if (!stored && created > silentThrough) return { id, isNews: true };

    // A recovered proposal has been followed since, and must not go back in time.
    const through = Math.max(history.last_block, stored?.proposal.asOf.block ?? 0);
    const facts = all.filter(({ event }) => event.blockNumber <= through);
    const read = async (context: RangeContext): Promise<ProposalUpdate> => {
      const later = through > context.range.to.number ? contextAt(await chain.header(through)) : context;
      return followProposal(id, undefined, facts, later);
    };
    const update = await skipIfRefused(id, inContext(read));
    if (!update) unreadable.add(id);
    const lastFactBlock = facts.at(-1)?.event.blockNumber;
    if (!update || !stored) return { id, update, lastFactBlock, replaces: stored };
    // Posts, links and moderators' notes name it by the key that it was recovered with.
    const proposal = { ...update.tracked.proposal, key: stored.proposal.key };
    const tracked = { ...stored, proposal, final: update.tracked.final };
    return { id, update: { tracked, alerts: [], votes: [] }, lastFactBlock, replaces: stored };
  }

  /** The last block that can have changed a proposal. */
  function lastChange({ final, proposal }: TrackedProposal, lastFactBlock: number | undefined): number {
    const now = shared?.range.to.timestamp ?? 0;
    const settled = final && lastDeadline(proposal) < now - SETTLED_AFTER;
    return settled && lastFactBlock !== undefined ? lastFactBlock : proposal.asOf.block;
  }

  /** Stores what was read. Returns true if the live feed has to know. */
  async function save(db: Db, { id, update, replaces, lastFactBlock, isNews, former }: PastEntry): Promise<boolean> {
    const [current] = await trackedProposals(db, dao.id, [id]);
    // The live feed has changed it meanwhile. Its facts stay, and it is read again.
    if (toDocument(current ?? null) !== toDocument(replaces ?? null)) return false;
    if (isNews && !update) return markNews(db, dao.id, [id], true).then(() => true);
    if (!update) return dropPendingFacts(db, dao.id, { ids: [id], keepNews: current !== undefined }).then(() => false);

    const { tracked, alerts } = update;
    const { proposal } = tracked;
    const lastBlock = lastChange(tracked, lastFactBlock);
    const number = await savePastProposal(
      db,
      { dao: dao.id, sequentialIds: governor.sequentialIds },
      tracked,
      lastBlock,
    );
    if (lastFactBlock !== undefined) await dropPendingFacts(db, dao.id, { ids: [id], through: lastFactBlock });
    const now = Date.now();
    if (former) await forgetFormerKey(db, former);
    if (replaces || former) await reviseCards(db, dao.id, [proposal.key], { now });
    // Only what a reorg could replay needs remembering as told.
    if (lastBlock >= history.last_block - REORG_HORIZON) {
      const told = alerts.map((alert) => ({ ...proposalAlert(dao.id, alert), number }));
      if (isNews) await addAlerts(db, told.slice(0, 1), { now });
      await addAlerts(db, told, { now, silent: true });
    }
    return !tracked.final || replaces !== undefined;
  }

  /** Stores some readings in one transaction. Returns true if the live feed has to know. */
  function saveTogether(readings: PastEntry[]): Promise<boolean> {
    return store.write(async (db) => {
      await confirmHistory(db, history);
      let changed = false;
      for (const reading of readings) changed = (await save(db, reading)) || changed;
      changed ||= (await readyNews(db, dao.id)).length > 0;
      if (changed) await invalidateCursor(db, dao.id);
      return changed;
    });
  }

  async function withFormerKeys(readings: PastEntry[]): Promise<PastEntry[]> {
    const formers = await formerKeys(store.db, dao.id);
    return mapConcurrently(readings, CONCURRENCY, async (entry) => {
      const former = formers.find(({ id }) => id === entry.id);
      if (!former || !entry.update || entry.replaces) return entry;
      return { ...entry, former, update: await withFormerKey(options, entry.update, former) };
    });
  }

  async function saveAll(readings: PastEntry[]): Promise<void> {
    let handedOver = false;
    try {
      for (const some of inBatches(await withFormerKeys(readings), MAX_PROPOSALS_A_WRITE))
        handedOver = (await saveTogether(some)) || handedOver;
    } finally {
      // Also after a failure, since the earlier transactions stand.
      if (handedOver) options.onHandOver();
      if (readings.some(({ update }) => update && isIncomplete(update.tracked.proposal.preview)))
        options.onIncompletePreview();
    }
  }

  return {
    unreadable,
    async readCreated(ids) {
      const silentThrough = (await readCursor(store.db, dao.id))?.silentThrough ?? history.last_block;
      await saveAll(await mapConcurrently(ids, CONCURRENCY, (id) => readCreated(id, silentThrough)));
    },
    list: async () =>
      governor.proposalIds &&
      skipIfRefused(
        undefined,
        inContext(async ({ range }) => governor.proposalIds?.(range.to)),
      ),
    recover: async (id) =>
      governor.recover &&
      skipIfRefused(
        id,
        inContext(async ({ range }) => governor.recover?.(id, range.to)),
      ),
    async storeVotedOn(proposal) {
      if (!shared) return;
      const update = updateOf(proposal, shared);
      const silentThrough = (await readCursor(store.db, dao.id))?.silentThrough ?? history.last_block;
      const isNews = silentThrough < history.last_block && !(await isOlderThan(dao, proposal, silentThrough));
      await saveAll([{ id: proposal.id, update, isNews }]);
    },
    async storeRecovered(proposals) {
      if (proposals.length === 0 || !shared) return;
      const context = shared;
      await saveAll(proposals.map((proposal) => ({ id: proposal.id, update: updateOf(proposal, context) })));
    },
  };
}
