// Fills in one DAO's past, in short steps that each commit, so that it resumes after a restart and shares the workers.
//
// First the contract is asked for the proposals that are still open. Then the logs are searched backwards. Their facts
// wait in the database until the search reaches a proposal's creation, when it has all that it needs to be read.

import { PrunedHistoryError } from "../../chain/errors.ts";
import { isLive, type Proposal } from "../../governance/model.ts";
import { readCursor } from "../../storage/feeds.ts";
import { confirmHistory, type History, readHistory, startHistory, updateHistory } from "../../storage/histories.ts";
import {
  addPendingFacts,
  dropPendingFacts,
  type ProposalFact,
  pendingCreations,
  unknownProposals,
} from "../../storage/pending-facts.ts";
import { numberFromOne, numberRange } from "../../storage/proposal-numbers.ts";
import { storedIds, trackedProposals } from "../../storage/proposals.ts";
import { inBatches } from "../../storage/store.ts";
import { saveVotes } from "../../storage/votes.ts";
import { decodeEvents, groupByProposal, isProposalFact } from "./facts.ts";
import type { PastEventReader } from "./past-events.ts";
import {
  MAX_PROPOSALS_A_WRITE,
  openPastProposals,
  type PastProposalOptions,
  type PastProposals,
} from "./past-proposals.ts";

/** Proposals read and committed in one step. */
const BATCH = 50;
/** The search for open proposals ends after this many finished ones in a row. */
const MAX_FINISHED_IN_A_ROW = 5;
/** `Governor.proposalIds` may have cut a list of this length. */
const MAX_LISTED = 200;

export interface HistoryOptions extends PastProposalOptions {
  pastEvents: PastEventReader;
  /** Whether people are waiting for the open proposals. If not, the search goes first, which gives exact results. */
  openFirst: boolean;
  /** Whether proposals whose ids are hashes must be shown now, before the search has counted them. */
  cannotWaitForCount(): boolean;
  /** Tells the operator. */
  announce(text: string): void;
}

/** One pass over a history, from its start or from where an earlier process left it. */
interface Pass {
  version: number;
  proposals: PastProposals;
  /** The contract's own list, once it has been asked. */
  listed?: { ids?: string[] };
  /** The ids that the contract has been asked for. */
  asked: Set<string>;
  /** The nodes have nothing older than the search has reached. */
  pruned: boolean;
  foundOpen: boolean;
  /** The search has ended, and any count of the past has been made. */
  numbered: boolean;
  done: boolean;
}

/** Returns a function that does the next step, and tells whether there is more to do. */
export function createHistoryReader(options: HistoryOptions): () => Promise<boolean> {
  const { store, dao, log } = options;
  const { db } = store;
  let pass: Pass | undefined;
  /** The ids for which the logs have been searched a second time. */
  const searchedAgain = new Set<string>();
  /** The ids that were recovered because of a vote, until the search has had its chance to find their creation. */
  const fetchedForVotes = new Set<string>();
  const reported = new Set<string>();

  async function listed(current: Pass): Promise<string[] | undefined> {
    current.listed ??= { ids: await current.proposals.list() };
    return current.listed.ids;
  }

  /** Open, or waiting to run. Without its calls, a passed proposal may be waiting although it offers no step. */
  function isUnderWay(proposal: Proposal): boolean {
    if (dao.governor.isFinal(proposal)) return false;
    const mayRun = proposal.preview.length > 0 && (proposal.status === "passed" || proposal.status === "queued");
    return isLive(proposal) || mayRun || proposal.actionableAt !== undefined;
  }

  async function findOpenProposals(current: Pass): Promise<void> {
    const ids = await listed(current);
    // A whole list counts the past as well as the search would.
    if (ids && ids.length < MAX_LISTED && !dao.governor.sequentialIds)
      await store.write((tx) => numberFromOne(tx, dao.id, ids));
    const stored = await storedIds(db, dao.id);
    let finished = 0;
    for (const id of ids?.toReversed() ?? []) {
      const proposal = stored.has(id) ? undefined : await current.proposals.recover(id);
      finished = proposal && isUnderWay(proposal) ? 0 : finished + 1;
      if (proposal && finished === 0) await current.proposals.storeRecovered([proposal]);
      if (finished === MAX_FINISHED_IN_A_ROW) break;
    }
    current.foundOpen = true;
  }

  /** Fetches the proposals that the live feed has seen votes on. Returns those that the contract cannot tell of. */
  async function fetchUnknown(current: Pass): Promise<string[]> {
    const unknown = await unknownProposals(db, dao.id);
    if (unknown.length === 0 || !(await mayNumber(current))) return unknown;
    for (const id of unknown.filter((one) => !current.asked.has(one))) {
      const proposal = await current.proposals.recover(id);
      if (proposal) await current.proposals.storeVotedOn(proposal);
      if (proposal?.partial) fetchedForVotes.add(id);
      current.asked.add(id);
    }
    return unknownProposals(db, dao.id);
  }

  async function mayNumber(current: Pass): Promise<boolean> {
    if (dao.governor.sequentialIds || current.numbered || current.done) return true;
    return options.cannotWaitForCount() || (await numberRange(db, dao.id)) !== undefined;
  }

  /** Stores votes in short transactions. If the step is cut off and repeated, storing them again changes nothing. */
  async function storeVotes(history: History, facts: ProposalFact[]): Promise<void> {
    for (const groups of inBatches([...groupByProposal(facts).values()], MAX_PROPOSALS_A_WRITE)) {
      await store.write(async (tx) => {
        await confirmHistory(tx, history);
        await saveVotes(tx, dao.id, groups.flat());
      });
    }
  }

  async function search(history: History, first: number, current: Pass): Promise<void> {
    const filters = await options.filters();
    try {
      const { from, events } = await options.pastEvents(filters, first, history.reached - 1);
      const facts = decodeEvents(dao, filters, events, log).filter(isProposalFact);
      await storeVotes(history, facts);
      await store.write(async (tx) => {
        await updateHistory(tx, history, { reached: from, state: "reading", reached_timestamp: null });
        await addPendingFacts(tx, dao.id, facts, false);
      });
    } catch (error) {
      if (!(error instanceof PrunedHistoryError)) throw error;
      current.pruned = true;
    }
  }

  /** Whether the search has found the creation of every proposal that the contract lists. */
  async function hasAllListed(history: History, current: Pass): Promise<boolean> {
    const ids = await listed(current);
    if (!ids || ids.length >= MAX_LISTED) return false;
    const [stored, created] = [
      await storedIds(db, dao.id),
      new Set(await pendingCreations(db, dao.id, history.reached)),
    ];
    return ids.every((id) => created.has(id) || stored.get(id)?.partial === false);
  }

  /** The ids that the contract lists, or that the numbering implies, and that are not stored. Newest first. */
  async function missingIds(current: Pass): Promise<string[]> {
    const stored = await storedIds(db, dao.id);
    const ids = (await listed(current)) ?? [];
    if (!dao.governor.sequentialIds) return ids.filter((id) => !stored.has(id)).reverse();
    const known = [...ids, ...stored.keys()].map(Number).filter((id) => id <= 1_000_000);
    const highest = known.reduce((most, id) => Math.max(most, id), -1);
    // A list that was cut goes on below its first id.
    const lowest = ids.length >= MAX_LISTED ? 0 : known.reduce((least, id) => Math.min(least, id), highest);
    const all = Array.from({ length: highest < 0 ? 0 : highest - lowest + 1 }, (_, index) => String(highest - index));
    return all.filter((id) => !stored.has(id));
  }

  /** Recovers a batch of the proposals whose creation the search did not find. False if there are no more. */
  async function recoverMissing(first: number, current: Pass): Promise<boolean> {
    const missing = (await missingIds(current)).filter((id) => !current.asked.has(id));
    const [oldest] = (await storedIds(db, dao.id)).keys();
    const order = (id: string): number =>
      dao.governor.sequentialIds ? Number(id) : (current.listed?.ids?.indexOf(id) ?? -1);
    const isBeforeAllStored = (id: string): boolean => oldest === undefined || order(id) < order(oldest);
    const found: Proposal[] = [];
    const asked: string[] = [];
    for (const id of missing.slice(0, BATCH)) {
      const proposal = await current.proposals.recover(id);
      // It is from before `from_block`, and so are the rest.
      const tooOld =
        !current.pruned && proposal !== undefined && proposal.created.block < first && isBeforeAllStored(id);
      if (proposal && !tooOld) found.push(proposal);
      asked.push(...(tooOld ? missing : [id]));
      if (tooOld) break;
    }
    await current.proposals.storeRecovered(found);
    for (const id of asked) current.asked.add(id);
    return missing.length > 0;
  }

  /** Starts a second search for ids whose creation a node may have left out, unless they have had one. */
  async function searchAgain(ids: string[], first: number, last: number): Promise<boolean> {
    if (ids.every((id) => searchedAgain.has(id))) return false;
    for (const id of ids) searchedAgain.add(id);
    await store.write((tx) => startHistory(tx, dao.id, first, last));
    return true;
  }

  async function finish(history: History, first: number, current: Pass): Promise<void> {
    const pruned = current.pruned && !(await hasAllListed(history, current));
    const partial = [...(await storedIds(db, dao.id))].flatMap(([id, stored]) =>
      stored.partial && current.asked.has(id) ? [id] : [],
    );
    if (!current.pruned && (await searchAgain(partial, first, history.last_block))) return;
    const oldest =
      pruned && history.reached_timestamp === null
        ? await dao.chain.header(history.reached).catch(() => undefined)
        : undefined;
    const reached_timestamp = oldest?.timestamp ?? history.reached_timestamp;
    await store.write(async (tx) => {
      await updateHistory(tx, history, { state: pruned ? "pruned" : "complete", reached_timestamp });
      // With a better node, the search goes on and needs them.
      if (!pruned) await dropPendingFacts(tx, dao.id, { keepNews: true });
    });
    current.done = true;
    await reportUnreadable(current);
  }

  async function reportUnreadable({ proposals }: Pass): Promise<void> {
    if (proposals.unreadable.size === 0) return;
    const stored = await storedIds(db, dao.id);
    const [first, ...others] = [...proposals.unreadable].filter((id) => !stored.has(id));
    if (first === undefined) return;
    const which = others.length > 0 ? `proposal ${first} and ${others.length} more` : `proposal ${first}`;
    options.announce(`${dao.name}'s lists lack ${which}, which could not be read. The log has the reason.`);
  }

  /**
   * Deals with proposals that have votes but were never found. With the past complete, news of an unknown proposal
   * means that a node lost its creation, or that it is too old.
   */
  async function explainUnknown(unknown: string[]): Promise<boolean> {
    const cursor = await readCursor(db, dao.id);
    if (!cursor || unknown.length + fetchedForVotes.size === 0) return false;
    if (await searchAgain(unknown, cursor.silentThrough + 1, cursor.block)) return true;
    const stored = await storedIds(db, dao.id);
    const uncreated = [...unknown, ...[...fetchedForVotes].filter((id) => stored.get(id)?.partial)];
    await store.write((tx) => dropPendingFacts(tx, dao.id, { ids: unknown }));
    fetchedForVotes.clear();
    for (const id of uncreated.filter((one) => !reported.has(one))) {
      reported.add(id);
      options.announce(
        `${dao.name} has votes on proposal ${id}, whose creation the bot never saw. The node may have lost it, ` +
          "from_block may be too late, or the governor announces proposals in a way that govcrier does not know.",
      );
    }
    return false;
  }

  /** Whether the search has gone back past every proposal, and so past every vote. */
  async function hasPassedAll(history: History, current: Pass): Promise<boolean> {
    if (!(await hasAllListed(history, current))) return false;
    const [oldest] = await trackedProposals(db, dao.id, [...(await storedIds(db, dao.id)).keys()].slice(0, 1));
    return !oldest || oldest.proposal.partial === true || oldest.proposal.created.block >= history.reached;
  }

  async function readNext(history: History, first: number, current: Pass): Promise<void> {
    const searched =
      history.reached <= first || current.pruned || (first === 0 && (await hasPassedAll(history, current)));
    if (searched && !current.numbered) {
      const counted = !dao.governor.sequentialIds && (!current.pruned || (await hasAllListed(history, current)));
      await store.write(async (tx) => {
        await confirmHistory(tx, history);
        if (counted) await numberFromOne(tx, dao.id, (await pendingCreations(tx, dao.id, history.reached)).reverse());
      });
      current.numbered = true;
    }
    const created = (await mayNumber(current)) ? await pendingCreations(db, dao.id, history.reached, BATCH) : [];
    if (created.length > 0) await current.proposals.readCreated(created);
    else if (!searched) await search(history, first, current);
    else if (!(await recoverMissing(first, current))) await finish(history, first, current);
  }

  /** A DAO from version 0.1.0 has no row, and nothing to read until a vote on an unknown proposal calls for it. */
  async function currentHistory(): Promise<History | undefined> {
    const stored = await readHistory(db, dao.id);
    if (stored) return stored;
    const cursor = await readCursor(db, dao.id);
    if (!cursor || (await unknownProposals(db, dao.id)).length === 0) return undefined;
    await store.write((tx) => startHistory(tx, dao.id, cursor.block + 1, cursor.block));
    return readHistory(db, dao.id);
  }

  return async () => {
    const history = await currentHistory();
    if (!history) return false;
    if (pass?.version !== history.version) {
      const fresh = {
        asked: new Set<string>(),
        pruned: false,
        foundOpen: false,
        numbered: false,
        done: history.state === "complete",
      };
      pass = { version: history.version, proposals: openPastProposals(options, history), ...fresh };
    }
    const current = pass;
    // The governor may not know its kind until it has given its filters.
    await options.filters();
    if (!current.done && options.openFirst && !current.foundOpen) await findOpenProposals(current);
    const unknown = await fetchUnknown(current);
    if (current.done) return history.state === "complete" && explainUnknown(unknown);
    if (history.first_block !== null) await readNext(history, history.first_block, current);
    else {
      const first_block = await dao.firstBlock();
      await store.write((tx) => updateHistory(tx, history, { first_block }));
    }
    return true;
  };
}
