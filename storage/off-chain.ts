// Stores what polls of an off-chain source find. Such a feed has no blocks: its cursor is the time of its last poll.

import { sql } from "kysely";
import type { Vote } from "../governance/model.ts";
import { addAlerts, type NewAlert, revise, reviseCards, type Timing } from "./alerts.ts";
import { setSourceFlag } from "./cards.ts";
import { type Cursor, CursorMoved, readCursor } from "./feeds.ts";
import { numberOf } from "./proposal-numbers.ts";
import { putProposal, type TrackedProposal, trackedProposals } from "./proposals.ts";
import { type Db, inBatches, type Store } from "./store.ts";
import { saveOffChainVotes } from "./votes.ts";

export interface PolledChange {
  before?: TrackedProposal;
  after: TrackedProposal;
  votes?: Vote[];
}

/** Whether posts other than its cards show something that has changed: its title, its flag, or that it is there. */
function changesEveryPost({ before, after: { proposal } }: PolledChange): boolean {
  const { title, offChain } = before?.proposal ?? proposal;
  const { flagged, deleted } = proposal.offChain ?? {};
  return title !== proposal.title || offChain?.flagged !== flagged || offChain?.deleted !== deleted;
}

async function saveChanges(db: Db, dao: string, changes: PolledChange[]): Promise<Map<string, number>> {
  const numbers = new Map<string, number>();
  for (const { before, after, votes = [] } of changes) {
    const { id, key, offChain } = after.proposal;
    const number = await numberOf(db, dao, id, "newest");
    await putProposal(db, dao, after, number);
    await saveOffChainVotes(db, dao, id, votes);
    if (offChain?.flagged !== before?.proposal.offChain?.flagged) await setSourceFlag(db, dao, key, offChain?.flagged);
    numbers.set(id, number);
  }
  return numbers;
}

/** All of a DAO's proposals, a few at a time, since a space can have thousands of long ones. */
export async function* allTrackedProposals(store: Store, dao: string): AsyncGenerator<TrackedProposal> {
  const rows = await store.db.selectFrom("proposals").select("id").where("dao", "=", dao).orderBy("number").execute();
  for (const ids of inBatches(
    rows.map(({ id }) => id),
    100,
  ))
    yield* await trackedProposals(store.db, dao, ids);
}

/** Starts a feed with all its past proposals, oldest first, unless another process just has. */
export function startPolledFeed(
  store: Store,
  feed: Pick<Cursor, "id" | "network" | "identity" | "timestamp">,
  proposals: TrackedProposal[],
): Promise<void> {
  const noBlocks = { origin: 0, block: 0, head: 0, silent_through: -1, unsettled: 0 };
  return store.write(async (db) => {
    if (await readCursor(db, feed.id)) return;
    await db
      .insertInto("feeds")
      .values({ ...feed, ...noBlocks, version: 0, updated_at: Date.now() })
      .execute();
    await saveChanges(
      db,
      feed.id,
      proposals.map((after) => ({ after })),
    );
  });
}

/**
 * Stores a poll's cursor, proposals and outbox rows in one transaction. Throws `CursorMoved` if another process has
 * written first.
 */
export function commitPoll(
  store: Store,
  cursor: Cursor,
  {
    timestamp,
    changes,
    alerts,
    late,
  }: { timestamp: number; changes: PolledChange[]; alerts: NewAlert[]; late: boolean },
): Promise<void> {
  const { id, version } = cursor;
  return store.write(async (db) => {
    const timing: Timing = { now: Date.now(), late };
    const { numUpdatedRows } = await db
      .updateTable("feeds")
      .set({ timestamp, version: version + 1, updated_at: timing.now })
      .where((row) => row.and({ id, version }))
      .executeTakeFirst();
    if (Number(numUpdatedRows) === 0) throw new CursorMoved();

    const numbers = await saveChanges(db, id, changes);
    const keysOf = (some: PolledChange[]): string[] => some.map(({ after }) => after.proposal.key);
    await reviseCards(db, id, keysOf(changes), timing);
    for (const key of keysOf(changes.filter(changesEveryPost)))
      await revise(db, sql`proposal_key = ${key} and feed = ${id}`, timing);
    const numbered = alerts.map((entry) =>
      "proposal" in entry.alert ? { ...entry, number: numbers.get(entry.alert.proposal.id) } : entry,
    );
    await addAlerts(db, numbered, timing);
  });
}

/** Records a poll that found nothing new for these feeds. */
export function markPolled(store: Store, ids: string[], timestamp: number): Promise<void> {
  return store.write(async (db) => {
    for (const batch of inBatches(ids)) {
      await db.updateTable("feeds").set({ timestamp, updated_at: Date.now() }).where("id", "in", batch).execute();
    }
  });
}
