// Each vote that was cast, and each proposal's running totals. Rows are only added, and a reorg deletes its own.
import { type Selectable, sql } from "kysely";
import type { Tally, Vote } from "../governance/model.ts";
import { fromDocument, toDocument } from "./document.ts";
import type { ProposalFact } from "./pending-facts.ts";
import type { Schema } from "./schema.ts";
import { type Db, inBatches } from "./store.ts";

type VoteRow = Schema["votes"];

export interface VoteTotals {
  count: number;
  /** How many of them have no known weight, and so are not in `tally`. */
  unweighed: number;
  tally: Required<Tally>;
  /** Votes before this block were cast on an earlier proposal with the same id. */
  since: number;
}

/** A vote with all that tells it from the others. */
export interface StoredVote extends Pick<VoteRow, "dao" | "proposal_id" | "block" | "nth"> {
  vote: Vote;
}

/** The values of `votes.lacking`. */
const LACKING = { nothing: 0, untried: 1, tried: 2 } as const;

const KEY = ["dao", "proposal_id", "voter", "block", "nth"] as const;

/** What a vote adds to each side. */
function sidesOf({ choice, weight = 0n, split }: Vote): Required<Tally> {
  const on = (side: Vote["choice"]): bigint => (choice === side ? weight : 0n);
  return split ?? { for: on("yes"), against: on("no"), abstain: on("abstain") };
}

function isLacking({ weight, reason, reasonUri }: Vote): boolean {
  return weight === undefined || (reasonUri !== undefined && reason === undefined);
}

function rowOf({ dao, proposal_id, block, nth, vote }: StoredVote, lacking: number = LACKING.untried): VoteRow {
  const sides = sidesOf(vote);
  return {
    dao,
    proposal_id,
    block,
    nth,
    voter: vote.voter,
    moment: vote.castAt ?? block,
    size: Number(vote.weight ?? -1),
    size_for: Number(sides.for),
    size_against: Number(sides.against),
    lacking: isLacking(vote) ? lacking : LACKING.nothing,
    document: toDocument(vote),
  };
}

export function storedVote({ dao, proposal_id, block, nth, document }: Selectable<VoteRow>): StoredVote {
  return { dao, proposal_id, block, nth, vote: fromDocument<Vote>(document) };
}

export async function readVoteTotals(db: Db, dao: string, proposalId: string): Promise<VoteTotals> {
  const row = await db
    .selectFrom("vote_totals")
    .select("document")
    .where((totals) => totals.and({ dao, proposal_id: proposalId }))
    .executeTakeFirst();
  const none = { count: 0, unweighed: 0, tally: { for: 0n, against: 0n, abstain: 0n }, since: 0 };
  return row ? fromDocument<VoteTotals>(row.document) : none;
}

async function writeTotals(db: Db, dao: string, proposal_id: string, totals: VoteTotals): Promise<void> {
  const document = toDocument(totals);
  await db
    .insertInto("vote_totals")
    .values({ dao, proposal_id, listed: 0, document })
    .onConflict((conflict) => conflict.columns(["dao", "proposal_id"]).doUpdateSet({ document }))
    .execute();
}

/** Adds rows to the totals, or with a `sign` of -1 takes them out. */
function tallyRows(totals: VoteTotals, rows: { document: string }[], sign: 1 | -1): void {
  for (const vote of rows.map(({ document }) => fromDocument<Vote>(document))) {
    const sides = sidesOf(vote);
    totals.count += sign;
    if (vote.weight === undefined) totals.unweighed += sign;
    for (const side of ["for", "against", "abstain"] as const) totals.tally[side] += BigInt(sign) * sides[side];
  }
}

/** Inserts the rows that are not there yet, and counts them. */
async function insertRows(db: Db, totals: VoteTotals, rows: VoteRow[]): Promise<void> {
  for (const batch of inBatches(rows)) {
    const added = await db
      .insertInto("votes")
      .values(batch)
      .onConflict((conflict) => conflict.columns(KEY).doNothing())
      .returning("document")
      .execute();
    tallyRows(totals, added, 1);
  }
}

function deleteOn(db: Db, dao: string, proposal_id: string) {
  return db
    .deleteFrom("votes")
    .where((row) => row.and({ dao, proposal_id }))
    .returning("document");
}

async function saveOwnVotes(db: Db, dao: string, proposal_id: string, facts: ProposalFact[]): Promise<void> {
  if (facts.every(({ kind }) => kind === "updated")) return;
  const totals = await readVoteTotals(db, dao, proposal_id);
  const created = facts.findLast(({ kind }) => kind === "proposed")?.event.blockNumber ?? 0;
  if (created > totals.since) {
    totals.since = created;
    if (totals.count > 0)
      tallyRows(totals, await deleteOn(db, dao, proposal_id).where("block", "<", created).execute(), -1);
  }
  const seen = new Map<string, number>();
  const rows = facts.flatMap((fact) => {
    const block = fact.event.blockNumber;
    if (fact.kind !== "voted" || block < totals.since) return [];
    const nth = seen.get(`${fact.vote.voter} ${block}`) ?? 0;
    seen.set(`${fact.vote.voter} ${block}`, nth + 1);
    return [rowOf({ dao, proposal_id, block, nth, vote: fact.vote })];
  });
  await insertRows(db, totals, rows);
  await writeTotals(db, dao, proposal_id, totals);
}

/** Stores the votes among facts that are in chain order. Storing them again changes nothing. */
export async function saveVotes(db: Db, dao: string, facts: ProposalFact[]): Promise<void> {
  const byProposal = new Map<string, ProposalFact[]>(facts.map(({ proposalId }) => [proposalId, []]));
  for (const fact of facts) byProposal.get(fact.proposalId)?.push(fact);
  for (const [id, own] of byProposal) await saveOwnVotes(db, dao, id, own);
}

/** Stores votes that were cast off chain, where a voter's later vote takes the place of the earlier one. */
export async function saveOffChainVotes(db: Db, dao: string, proposal_id: string, votes: Vote[]): Promise<void> {
  if (votes.length === 0) return;
  const totals = await readVoteTotals(db, dao, proposal_id);
  const oldestFirst = votes.toSorted((a, b) => (a.castAt ?? 0) - (b.castAt ?? 0));
  const latest = new Map(oldestFirst.map((vote) => [vote.voter, vote]));
  for (const voters of inBatches([...latest.keys()]))
    tallyRows(totals, await deleteOn(db, dao, proposal_id).where("voter", "in", voters).execute(), -1);
  const rows = [...latest.values()].map((vote) => rowOf({ dao, proposal_id, block: 0, nth: 0, vote }));
  await insertRows(db, totals, rows);
  await writeTotals(db, dao, proposal_id, totals);
}

/** Records that all of an off-chain proposal's votes have been fetched, for now or, if it is `final`, for good. */
export async function markListed(db: Db, dao: string, proposal_id: string, final: boolean): Promise<void> {
  await writeTotals(db, dao, proposal_id, await readVoteTotals(db, dao, proposal_id));
  await db
    .updateTable("vote_totals")
    .set({ listed: final ? 2 : 1 })
    .where((row) => row.and({ dao, proposal_id }))
    .execute();
}

/** Whether the votes of all these off-chain proposals have been fetched. */
export async function areListed(db: Db, dao: string, ids: string[]): Promise<boolean> {
  if (ids.length === 0) return true;
  const listed = db.selectFrom("vote_totals").select("proposal_id").where("dao", "=", dao).where("listed", ">", 0);
  return (await listed.where("proposal_id", "in", ids).execute()).length === ids.length;
}

/** The newest off-chain proposal of these DAOs whose votes have not been fetched in full since it opened or ended. */
export function nextUnlisted(db: Db, daos: string[]): Promise<{ dao: string; id: string } | undefined> {
  return db
    .selectFrom("proposals")
    .leftJoin("vote_totals", (join) =>
      join.onRef("vote_totals.dao", "=", "proposals.dao").onRef("proposal_id", "=", "proposals.id"),
    )
    .select(["proposals.dao", "proposals.id"])
    .where("proposals.dao", "in", daos)
    .where(sql<number>`coalesce(listed, 0)`, "<=", sql.ref<number>("final"))
    .orderBy("live", "desc")
    .orderBy("number", "desc")
    .limit(1)
    .executeTakeFirst();
}

/** Stores what has been found out about a vote since, unless a reorg has removed it meanwhile. */
export async function updateVote(db: Db, before: StoredVote, vote: Vote): Promise<void> {
  const { dao, proposal_id, block, nth } = before;
  const removed = await deleteOn(db, dao, proposal_id)
    .where((row) => row.and({ voter: vote.voter, block, nth, document: toDocument(before.vote) }))
    .execute();
  if (removed.length === 0) return;
  const totals = await readVoteTotals(db, dao, proposal_id);
  tallyRows(totals, removed, -1);
  await insertRows(db, totals, [rowOf({ ...before, vote }, LACKING.tried)]);
  await writeTotals(db, dao, proposal_id, totals);
}

/** Deletes the votes of the blocks after `block`. */
export async function undoVotes(db: Db, dao: string, block: number): Promise<void> {
  const removed = await db
    .deleteFrom("votes")
    .where("dao", "=", dao)
    .where("block", ">", block)
    .returning(["proposal_id", "document"])
    .execute();
  const all = await db.selectFrom("vote_totals").selectAll().where("dao", "=", dao).execute();
  for (const { proposal_id, document } of all) {
    const totals = fromDocument<VoteTotals>(document);
    const own = removed.filter((row) => row.proposal_id === proposal_id);
    if (own.length === 0 && totals.since <= block) continue;
    tallyRows(totals, own, -1);
    await writeTotals(db, dao, proposal_id, { ...totals, since: totals.since > block ? 0 : totals.since });
  }
}
