import { sql } from "kysely";
import { isLive, type Proposal } from "../governance/model.ts";
import { isIncomplete } from "../governance/preview.ts";
import { fromDocument, toDocument } from "./document.ts";
import { rememberKey } from "./former-keys.ts";
import { numberOf } from "./proposal-numbers.ts";
import { type Db, inBatches, type Store } from "./store.ts";
import { applyPatch, type Patch, patchBetween } from "./undo-patch.ts";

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
  /** How often its author has replaced its calls. Absent means never. */
  edits?: number;
  /** The side that was last ahead. */
  leader?: "for" | "against";
  final: boolean;
}

type Row = { number: number; document: string };

function numbered(row: Row): NumberedProposal {
  return { ...fromDocument<TrackedProposal>(row.document).proposal, number: row.number };
}

/** The columns that repeat parts of the document. PostgreSQL's text cannot hold a zero byte. */
function searchColumns({ status, title }: Proposal): { status: string; title: string } {
  return { status, title: title.replaceAll("\0", "") };
}

function ofDao(db: Db, dao: string) {
  return db.selectFrom("proposals").select(["number", "document"]).where("dao", "=", dao);
}

/** Lists proposals: the live ones first, then the newest first. */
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

/** Finds a proposal by its contract's own id or, failing that, by the number that the bot gave it. */
export async function findProposal(
  store: Store,
  dao: string,
  reference: bigint | string,
): Promise<NumberedProposal | undefined> {
  // Off chain an id is text: a hash with all its 64 digits, or a CID.
  const ids =
    typeof reference === "string" ? [reference] : [String(reference), `0x${reference.toString(16).padStart(64, "0")}`];
  const byId = await ofDao(store.db, dao).where("id", "in", ids).executeTakeFirst();
  if (byId || typeof reference === "string" || reference > Number.MAX_SAFE_INTEGER) return byId && numbered(byId);
  const byNumber = await ofDao(store.db, dao).where("number", "=", Number(reference)).executeTakeFirst();
  return byNumber && numbered(byNumber);
}

export async function proposalByKey(db: Db, dao: string, key: string): Promise<NumberedProposal | undefined> {
  const row = await ofDao(db, dao).where("key", "=", key).executeTakeFirst();
  return row && numbered(row);
}

/** The proposals that can still change, or those with these ids. */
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

/** The ids of a DAO's proposals, oldest first, each with whether it was read without its creation event. */
export async function storedIds(db: Db, dao: string): Promise<Map<string, { partial: boolean }>> {
  const rows = await db
    .selectFrom("proposals")
    .select(["id", sql<number>`case when document like '%"partial":true%' then 1 else 0 end`.as("partial")])
    .where("dao", "=", dao)
    .orderBy("number")
    .execute();
  return new Map(rows.map(({ id, partial }) => [id, { partial: partial === 1 }]));
}

/** The proposals with a call whose preview missed its deadline. */
export async function withIncompletePreviews(db: Db, dao: string): Promise<NumberedProposal[]> {
  const rows = await ofDao(db, dao)
    .where("document", "like", '%"incomplete":true%')
    .orderBy("number", "desc")
    .execute();
  return rows.map(numbered).filter(({ preview }) => isIncomplete(preview));
}

function proposalRow(dao: string, tracked: TrackedProposal, number: number) {
  const { proposal } = tracked;
  return {
    dao,
    id: proposal.id,
    key: proposal.key,
    number,
    live: Number(isLive(proposal)),
    final: Number(tracked.final),
    ...searchColumns(proposal),
    document: toDocument(tracked),
  };
}

/** Writes a proposal as it is, with no entry in the undo log. */
export async function putProposal(db: Db, dao: string, tracked: TrackedProposal, number: number): Promise<void> {
  const row = proposalRow(dao, tracked, number);
  await db
    .insertInto("proposals")
    .values(row)
    .onConflict((conflict) => conflict.columns(["dao", "id"]).doUpdateSet(row))
    .execute();
}

function storedRow(db: Db, dao: string, id: string): Promise<Row | undefined> {
  return ofDao(db, dao).where("id", "=", id).executeTakeFirst();
}

/** An entry of the undo log: a patch, or as version 0.1.0 wrote it, the whole row. */
type UndoEntry = { patch: Patch } | { document: string };

/** The document before the entry's blocks; undefined if they created the proposal. */
function undo(document: string | undefined, entry: string | null): string | undefined {
  if (entry === null) return undefined;
  const parsed: UndoEntry = JSON.parse(entry);
  if ("document" in parsed) return parsed.document;
  return document && JSON.stringify(applyPatch(JSON.parse(document), parsed.patch));
}

async function logUndo(
  db: Db,
  dao: string,
  after: TrackedProposal,
  before: string | undefined,
  blocks: { from: number; to: number },
): Promise<void> {
  const place = { dao, id: after.proposal.id, to_block: blocks.to };
  // A proposal can be written twice at one block, and one entry then takes back both.
  const earlier = await db
    .deleteFrom("proposal_undo")
    .where((row) => row.and(place))
    .returningAll()
    .executeTakeFirst();
  const original = earlier ? undo(before, earlier.previous) : before;
  const patch = original && patchBetween(JSON.parse(toDocument(after)), JSON.parse(original));
  const from_block = Math.min(blocks.from, earlier?.from_block ?? blocks.from);
  await db
    .insertInto("proposal_undo")
    .values({ ...place, from_block, previous: patch ? JSON.stringify({ patch }) : null })
    .execute();
}

/**
 * Whether a proposal's id serves as its number. A governor whose ids count up may still hold proposals with hashes for
 * ids, from before an upgrade.
 */
function isOwnNumber(id: string, sequentialIds: boolean): boolean {
  return sequentialIds && Number.isSafeInteger(Number(id));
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
  for (const tracked of changed) {
    const { id } = tracked.proposal;
    const before = await storedRow(db, dao, id);
    const number =
      before?.number ?? (isOwnNumber(id, sequentialIds) ? Number(id) : await numberOf(db, dao, id, "newest"));
    await logUndo(db, dao, tracked, before?.document, blocks);
    await putProposal(db, dao, tracked, number);
    numbers.set(id, number);
  }
  return numbers;
}

/** Has a reorg that replaces `block` delete the proposal, so that history reads it again. */
async function forgetOnReorg(db: Db, dao: string, id: string, block: number): Promise<void> {
  await db
    .insertInto("proposal_undo")
    .values({ dao, id, from_block: block + 1, to_block: block, previous: null })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/**
 * Saves a proposal from the DAO's past. Its earlier states are not known, so a reorg that reaches `lastBlock`, the
 * last block that can have changed it, deletes it, and history reads it again.
 */
export async function savePastProposal(
  db: Db,
  { dao, sequentialIds }: Omit<ProposalChanges, "changed">,
  tracked: TrackedProposal,
  lastBlock: number,
): Promise<number> {
  const { id, created } = tracked.proposal;
  const before = await storedRow(db, dao, id);
  const place = async (): Promise<"newest" | "oldest"> => {
    const newest = await ofDao(db, dao).orderBy("number", "desc").limit(1).executeTakeFirst();
    return newest && numbered(newest).created.block < created.block ? "newest" : "oldest";
  };
  const number =
    before?.number ?? (isOwnNumber(id, sequentialIds) ? Number(id) : await numberOf(db, dao, id, await place()));
  if (before) await db.deleteFrom("proposal_undo").where("dao", "=", dao).where("id", "=", id).execute();
  await forgetOnReorg(db, dao, id, lastBlock);
  await putProposal(db, dao, tracked, number);
  return number;
}

/** When a proposal's last deadline passes, in chain seconds. */
export function lastDeadline({ endsAt, expiresAt }: Proposal): number {
  return Math.max(endsAt, expiresAt ?? 0);
}

/**
 * Marks the finished proposals whose deadline had not passed by `time` as changed in `block`. History takes old results
 * as settled, but a reorg back to that time undoes them too.
 */
export async function unsettleProposals(db: Db, dao: string, time: number, block: number): Promise<void> {
  const finished = await ofDao(db, dao).where("final", "=", 1).execute();
  const unsettled = finished.map(numbered).filter((proposal) => lastDeadline(proposal) >= time);
  for (const { id } of unsettled) await forgetOnReorg(db, dao, id, block);
}

/** Deletes the proposals that can still change, so that history reads them again. Their numbers and keys are kept. */
export async function forgetUnfinished(db: Db, dao: string): Promise<void> {
  for (const { proposal } of await trackedProposals(db, dao)) await rememberKey(db, dao, proposal);
  const unfinished = db.selectFrom("proposals").select("id").where("dao", "=", dao).where("final", "=", 0);
  await db.deleteFrom("proposal_undo").where("dao", "=", dao).where("id", "in", unfinished).execute();
  await db.deleteFrom("proposals").where("dao", "=", dao).where("final", "=", 0).execute();
}

export interface Undone {
  /** The block that the proposals now stand at. A range is undone whole, so it may be earlier than was asked. */
  block: number;
  /** The keys of the proposals that went back to an earlier state. */
  reverted: string[];
  /** The keys of those that are no longer stored. */
  gone: string[];
  /** The earliest block in which one of those was created. */
  goneFrom: number;
}

/** Undoes every range that reaches past block `to`. */
export async function undoProposals(db: Db, dao: string, to: number): Promise<Undone> {
  const entries = new Map<string, (string | null)[]>();
  let block = to;
  // Going back to where one range began can cut through another.
  for (let done = Number.POSITIVE_INFINITY; block < done; ) {
    done = block;
    const steps = await db
      .deleteFrom("proposal_undo")
      .where("dao", "=", dao)
      .where("to_block", ">", done)
      .returningAll()
      .execute();
    for (const step of steps.sort((a, b) => b.to_block - a.to_block)) {
      entries.set(step.id, [...(entries.get(step.id) ?? []), step.previous]);
      block = Math.min(block, step.from_block - 1);
    }
  }
  const undone: Undone = { block, reverted: [], gone: [], goneFrom: Number.POSITIVE_INFINITY };
  for (const [id, newestFirst] of entries) {
    const row = await storedRow(db, dao, id);
    if (!row) continue;
    const { key, created } = numbered(row);
    const document = newestFirst.reduce(undo, row.document as string | undefined);
    const tracked = document === undefined ? undefined : fromDocument<TrackedProposal>(document);
    if (tracked) {
      await putProposal(db, dao, tracked, row.number);
      undone.reverted.push(tracked.proposal.key);
    } else {
      await db.deleteFrom("proposals").where("dao", "=", dao).where("id", "=", id).execute();
      undone.goneFrom = Math.min(undone.goneFrom, created.block);
    }
    if (tracked?.proposal.key !== key) undone.gone.push(key);
  }
  return undone;
}
