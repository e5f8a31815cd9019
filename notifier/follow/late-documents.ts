// Completes the proposals and votes whose documents had not arrived when they were read, and has their posts edited.
// It does not wait for a block, since a quiet chain would then leave a proposal without its title.
import { sql } from "kysely";
import { mapConcurrently } from "../../chain/waiting.ts";
import type { Alert } from "../../governance/alerts.ts";
import type { Proposal } from "../../governance/model.ts";
import { voteReason } from "../../governance/proposal-text.ts";
import { revise } from "../../storage/alerts.ts";
import { fromDocument, toDocument } from "../../storage/document.ts";
import { invalidateCursor } from "../../storage/feeds.ts";
import { putProposal, type TrackedProposal, trackedProposals } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import type { FollowedDao } from "./cursors.ts";

const MAX_CONCURRENT_PROPOSALS = 50;
const MAX_CONCURRENT_REASONS = 4;

/**
 * Stores a completed proposal. False if the stored one has changed meanwhile; it is then tried again from its new
 * state.
 */
function storeCompleted(
  store: Store,
  dao: FollowedDao,
  number: number,
  before: Proposal,
  after: Proposal,
): Promise<boolean> {
  return store.write(async (db) => {
    const [tracked] = await trackedProposals(db, dao.id, [before.id]);
    if (!tracked || toDocument(tracked.proposal) !== toDocument(before)) return false;
    await putProposal(db, dao.id, { ...tracked, proposal: after, final: dao.governor.isFinal(after) }, number);
    // Every post about it shows its title.
    await revise(db, sql`proposal_key = ${after.key} and feed = ${dao.id} and state = 'standing'`, { now: Date.now() });
    await invalidateCursor(db, dao.id);
    return true;
  });
}

/** Tries each `incomplete` proposal once, the newest first, and calls `onEdit` after each that it stores.
 * After `signal` it stores nothing, so a stop need not wait for a gateway. */
export async function completeProposals(
  store: Store,
  dao: FollowedDao,
  signal: AbortSignal,
  onEdit?: () => void,
): Promise<void> {
  const { complete } = dao.governor;
  if (!complete) return;
  const rows = await store.db
    .selectFrom("proposals")
    .select(["number", "document"])
    .where("dao", "=", dao.id)
    .where("document", "like", '%"incomplete":true%')
    .orderBy("number", "desc")
    .execute();
  await mapConcurrently(rows, MAX_CONCURRENT_PROPOSALS, async ({ number, document }) => {
    const { proposal } = fromDocument<TrackedProposal>(document);
    if (!proposal.incomplete) return;
    const completed = await complete(proposal);
    if (signal.aborted || toDocument(completed) === toDocument(proposal)) return;
    if (await storeCompleted(store, dao, number, proposal, completed)) onEdit?.();
  });
}

/** Likewise for the alerts about a vote whose reason is on IPFS. The reason takes the place of its URI in the alert. */
export async function completeReasons(
  store: Store,
  dao: FollowedDao,
  signal: AbortSignal,
  onEdit?: () => void,
): Promise<void> {
  const rows = await store.db
    .selectFrom("alerts")
    .select(["id", "document"])
    .where((row) => row.and({ feed: dao.id, state: "standing" }))
    .where("kind", "in", ["large-vote", "followed-vote"])
    .where("document", "like", '%"reasonUri":%')
    .orderBy("id", "desc")
    .execute();
  await mapConcurrently(rows, MAX_CONCURRENT_REASONS, async ({ id, document }) => {
    const alert = fromDocument<Alert>(document);
    if (!("vote" in alert) || !alert.vote || signal.aborted) return;
    const text = await dao.governor.voteReason?.(alert.vote);
    if (text === undefined || signal.aborted) return;
    const vote = { ...alert.vote, reasonUri: undefined, ...voteReason(text) };
    await store.write(async (db) => {
      // A reorg may have undone or replaced the alert meanwhile.
      const { numUpdatedRows } = await db
        .updateTable("alerts")
        .set({ document: toDocument({ ...alert, vote }) })
        .where((row) => row.and({ id, document, state: "standing" }))
        .executeTakeFirst();
      if (numUpdatedRows > 0n && vote.reason) await revise(db, sql`alerts.id = ${id}`, { now: Date.now() });
    });
    onEdit?.();
  });
}
