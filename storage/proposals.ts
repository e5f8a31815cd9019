import { sql } from "kysely";
import { isLive, type Proposal } from "../governance/model.ts";
import { fromDocument, toDocument } from "./document.ts";
import { type Db, inBatches, type Store } from "./store.ts";

export interface NumberedProposal extends Proposal {
  /** What people call it: `#N`. */
  number: number;
}

/** A proposal with what the notifier remembers of it. */
export interface TrackedProposal {
  proposal: Proposal;
  /** The reminders that have fallen due. */
  reminded: string[];
  /** How often its recomputed result has changed. */
  flips: number;
  /** The side that was last ahead. */
  leader?: "for" | "against";
  final: boolean;
}

type Row = { number: number; document: string };

function numbered(row: Row): NumberedProposal {
  return { ...fromDocument<TrackedProposal>(row.document).proposal, number: row.number };
}

/** The columns that repeat parts of the document. PostgreSQL's text cannot hold a zero byte. */
export function searchColumns({ status, title }: Proposal): { status: string; title: string } {
  return { status, title: title.replaceAll("\0", "") };
}

function ofDao(db: Db, dao: string) {
  return db.selectFrom("proposals").select(["number", "document"]).where("dao", "=", dao);
}

/** Live ones first, then the newest first. */
export async function listProposals(
  store: Store,
  dao: string,
  page: { liveOnly?: boolean; offset?: number; limit?: number } = {},
): Promise<NumberedProposal[]> {
  const rows = await ofDao(store.db, dao)
    .$if(page.liveOnly === true, (query) => query.where("live", "=", 1))
    .orderBy("live", "desc")
    .orderBy("number", "desc")
    .limit(page.limit ?? 1_000_000_000)
    .offset(page.offset ?? 0)
    .execute();
  return rows.map(numbered);
}

export function countProposals(store: Store, dao: string): Promise<{ total: number; live: number }> {
  return store.db
    .selectFrom("proposals")
    .select([sql<number>`count(*)`.as("total"), sql<number>`coalesce(sum(live), 0)`.as("live")])
    .where("dao", "=", dao)
    .executeTakeFirstOrThrow();
}

/** By its number, or failing that by its full id. */
export async function findProposal(
  store: Store,
  dao: string,
  reference: bigint,
): Promise<NumberedProposal | undefined> {
  const byNumber =
    reference <= Number.MAX_SAFE_INTEGER &&
    (await ofDao(store.db, dao).where("number", "=", Number(reference)).executeTakeFirst());
  const row = byNumber || (await ofDao(store.db, dao).where("id", "=", reference.toString()).executeTakeFirst());
  return row && numbered(row);
}

export async function proposalByKey(db: Db, dao: string, key: string): Promise<NumberedProposal | undefined> {
  const row = await ofDao(db, dao).where("key", "=", key).executeTakeFirst();
  return row && numbered(row);
}

/** Those that can still change, or those with these ids. */
export async function trackedProposals(db: Db, dao: string, ids?: string[]): Promise<TrackedProposal[]> {
  const queries = ids
    ? [...inBatches(ids)].map((batch) => ofDao(db, dao).where("id", "in", batch))
    : [ofDao(db, dao).where("final", "=", 0).orderBy("number")];
  const rows: Row[][] = [];
  for (const query of queries) rows.push(await query.execute());
  return rows.flat().map((row) => fromDocument<TrackedProposal>(row.document));
}

export async function newestProposal(store: Store, dao: string): Promise<NumberedProposal | undefined> {
  const row = await ofDao(store.db, dao).orderBy("number", "desc").limit(1).executeTakeFirst();
  return row && numbered(row);
}

/** Long ids are numbered from 1 in the order they first appear. */
async function shortNumber(db: Db, dao: string, id: string): Promise<number> {
  const numbers = db.selectFrom("proposal_numbers").where("dao", "=", dao);
  const known = await numbers.select("number").where("id", "=", id).executeTakeFirst();
  if (known) return known.number;
  const { number } = await numbers
    .select(sql<number>`coalesce(max(number), 0) + 1`.as("number"))
    .executeTakeFirstOrThrow();
  await db.insertInto("proposal_numbers").values({ dao, id, number }).execute();
  return number;
}

export interface ProposalChanges {
  dao: string;
  sequentialIds: boolean;
  /** In order of creation. */
  changed: TrackedProposal[];
}

/** Saves what the blocks `from` to `to` did, with a way to undo it. Returns each proposal's number by id. */
export async function saveProposals(
  db: Db,
  { dao, sequentialIds, changed }: ProposalChanges,
  blocks: { from: number; to: number },
): Promise<Map<string, number>> {
  const numbers = new Map<string, number>();
  for (const batch of inBatches(changed)) {
    const ids = batch.map(({ proposal }) => proposal.id);
    const before = await db.selectFrom("proposals").selectAll().where("dao", "=", dao).where("id", "in", ids).execute();
    const previous = new Map(before.map((row) => [row.id, row]));
    for (const id of ids) {
      numbers.set(id, previous.get(id)?.number ?? (sequentialIds ? Number(id) : await shortNumber(db, dao, id)));
    }
    const undo = ids.map((id) => ({
      dao,
      id,
      from_block: blocks.from,
      to_block: blocks.to,
      previous: previous.has(id) ? JSON.stringify(previous.get(id)) : null,
    }));
    await db.insertInto("proposal_undo").values(undo).execute();
    if (before.length > 0) await db.deleteFrom("proposals").where("dao", "=", dao).where("id", "in", ids).execute();
    const rows = batch.map((tracked) => ({
      dao,
      id: tracked.proposal.id,
      key: tracked.proposal.key,
      number: numbers.get(tracked.proposal.id) ?? 0,
      live: Number(isLive(tracked.proposal)),
      final: Number(tracked.final),
      ...searchColumns(tracked.proposal),
      document: toDocument(tracked),
    }));
    await db.insertInto("proposals").values(rows).execute();
  }
  return numbers;
}

/**
 * Undoes every range that reaches past block `to`. A range is undone whole, so the block that the proposals then
 * stand at may be earlier. Also returns the keys of the proposals that went back to an earlier state, or are gone.
 */
export async function undoProposals(
  db: Db,
  dao: string,
  to: number,
): Promise<{ block: number; reverted: string[]; gone: string[] }> {
  const steps = await db
    .deleteFrom("proposal_undo")
    .where("dao", "=", dao)
    .where("to_block", ">", to)
    .returningAll()
    .execute();
  // The earliest step of each proposal holds the row to go back to.
  const earliest = new Map(steps.sort((a, b) => b.to_block - a.to_block).map((step) => [step.id, step.previous]));
  const reverted: string[] = [];
  const gone = new Set<string>();
  for (const [id, previous] of earliest) {
    const deleted = await db
      .deleteFrom("proposals")
      .where("dao", "=", dao)
      .where("id", "=", id)
      .returning("key")
      .execute();
    for (const { key } of deleted) gone.add(key);
    if (previous === null) continue;
    const row = await db
      .insertInto("proposals")
      .values(JSON.parse(previous))
      .returning("key")
      .executeTakeFirstOrThrow();
    reverted.push(row.key);
    gone.delete(row.key);
  }
  const block = steps.reduce((lowest, step) => Math.min(lowest, step.from_block - 1), to);
  return { block, reverted, gone: [...gone] };
}
