// Finds out what a vote's event left out: its weight, a reason that is kept elsewhere, or off chain the votes themselves.
import { LRUCache } from "lru-cache";
import { NodeError, PrunedHistoryError, PrunedStateError } from "../../chain/errors.ts";
import { mapConcurrently } from "../../chain/waiting.ts";
import type { Dao } from "../../governance/governor.ts";
import type { Proposal, Vote } from "../../governance/model.ts";
import { voteReason } from "../../governance/proposal-text.ts";
import { trackedProposals } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import { lackingVotesOn } from "../../storage/vote-lists.ts";
import { markListed, readVoteTotals, type StoredVote, saveOffChainVotes, updateVote } from "../../storage/votes.ts";

const CONCURRENCY = 10;
/** However many people ask, one proposal's gaps are looked into at most this often. */
const RETRY_AFTER_MS = 60_000;
const MAX_REMEMBERED_TRIES = 1000;

async function weightOf({ governor }: Dao, { proposal_id, vote, block }: StoredVote): Promise<bigint | undefined> {
  try {
    return vote.weight ?? (await governor.voteWeight?.(proposal_id, vote, block));
  } catch (error) {
    const isPruned = error instanceof PrunedStateError || error instanceof PrunedHistoryError;
    if (error instanceof NodeError && !isPruned) throw error;
    return undefined;
  }
}

async function reasonOf({ governor }: Dao, vote: Vote): Promise<Pick<Vote, "reason">> {
  if (vote.reason !== undefined || vote.reasonUri === undefined) return {};
  return voteReason((await governor.voteReason?.(vote).catch(() => undefined)) ?? "");
}

/** Looks for these votes' weights and reasons. Throws `NodeError` if trying again may help. */
export async function completeVotes(store: Store, dao: Dao, votes: StoredVote[]): Promise<void> {
  await mapConcurrently(votes, CONCURRENCY, async (stored) => {
    const [weight, reason] = await Promise.all([weightOf(dao, stored), reasonOf(dao, stored.vote)]);
    await store.write((db) => updateVote(db, stored, { ...stored.vote, weight, ...reason }));
  });
}

/** Fetches and stores all the votes of an off-chain proposal. */
export async function fetchAllVotes(store: Store, dao: Dao, id: string): Promise<void> {
  const [tracked] = await trackedProposals(store.db, dao.id, [id]);
  if (!tracked) return;
  for await (const page of dao.governor.allVotes?.(tracked.proposal) ?? [])
    await store.write((db) => saveOffChainVotes(db, dao.id, id, page));
  await store.write((db) => markListed(db, dao.id, id, tracked.final));
}

async function fillGaps(store: Store, dao: Dao, { id, offChain }: Proposal, limit: number): Promise<void> {
  if (!offChain) return completeVotes(store, dao, await lackingVotesOn(store.db, dao.id, id, limit));
  const { count } = await readVoteTotals(store.db, dao.id, id);
  if (count !== offChain.voters) await fetchAllVotes(store, dao, id);
}

const recentTries = new WeakMap<Dao, LRUCache<string, Promise<void>>>();

/** For someone who asks about a proposal: fills in at most `limit` of its votes, or off chain its whole list. */
export function fillVoteGaps(store: Store, dao: Dao, proposal: Proposal, limit: number): Promise<void> {
  const tries = recentTries.get(dao) ?? new LRUCache({ max: MAX_REMEMBERED_TRIES, ttl: RETRY_AFTER_MS });
  recentTries.set(dao, tries);
  const key = `${proposal.key} ${proposal.asOf.block}`;
  const work = tries.get(key) ?? fillGaps(store, dao, proposal, limit);
  if (!tries.has(key)) tries.set(key, work);
  return work;
}
