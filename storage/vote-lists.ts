// The queries over stored votes. Each reads a page of an index, so none grows with the number of votes.
import { type SqlBool, sql } from "kysely";
import type { Vote } from "../governance/model.ts";
import { fromDocument } from "./document.ts";
import { type Db, inBatches } from "./store.ts";
import { type StoredVote, storedVote } from "./votes.ts";

export interface Range {
  offset?: number;
  limit: number;
}

/** The votes of one stretch of a proposal's life, in base units and only as exact as a chart needs. */
export interface VoteStep {
  /** The last block of the stretch with a vote or, off chain, that vote's time. */
  moment: number;
  for: number;
  against: number;
  abstain: number;
}

// Written out, so that the partial index applies.
const isLacking = sql<SqlBool>`lacking > 0`;

function votesOn(db: Db, dao: string, proposalId: string) {
  return db.selectFrom("votes").where("dao", "=", dao).where("proposal_id", "=", proposalId);
}

/** The largest first, and those with no known weight last. */
export async function listVotes(
  db: Db,
  dao: string,
  proposalId: string,
  { offset = 0, limit }: Range,
): Promise<Vote[]> {
  const rows = await votesOn(db, dao, proposalId)
    .select("document")
    .orderBy("size", "desc")
    .orderBy("voter")
    .orderBy("block")
    .orderBy("nth")
    .limit(limit)
    .offset(offset)
    .execute();
  return rows.map(({ document }) => fromDocument<Vote>(document));
}

/** The votes of these voters on these proposals, in the order that they were cast. */
export async function votesBy(db: Db, dao: string, voters: string[], proposalIds: string[]): Promise<StoredVote[]> {
  if (proposalIds.length === 0) return [];
  const found: StoredVote[] = [];
  for (const batch of inBatches(voters)) {
    const rows = await db
      .selectFrom("votes")
      .selectAll()
      .where("dao", "=", dao)
      .where("proposal_id", "in", proposalIds)
      .where("voter", "in", batch)
      .execute();
    found.push(...rows.map(storedVote));
  }
  return found.sort((a, b) => a.block - b.block || a.nth - b.nth);
}

/** A proposal's votes, summed over at most `count` equal stretches from the first vote to the last. */
export async function voteSteps(db: Db, dao: string, proposalId: string, count: number): Promise<VoteStep[]> {
  const edge = (order: "asc" | "desc") =>
    votesOn(db, dao, proposalId).select("moment").orderBy("moment", order).limit(1).executeTakeFirst();
  const [first, last] = [await edge("asc"), await edge("desc")];
  if (!first || !last) return [];
  const width = Math.ceil((last.moment - first.moment + 1) / count);
  const firstFrom = async (moment: number): Promise<number | undefined> => {
    const later = votesOn(db, dao, proposalId).select("moment").where("moment", ">=", moment);
    return (await later.orderBy("moment").limit(1).executeTakeFirst())?.moment;
  };
  const steps: VoteStep[] = [];
  // One query for each stretch spares the database from sorting every vote into groups.
  for (let from: number | undefined = first.moment; from !== undefined; ) {
    const sums: { moment: number; all: number; for: number; against: number } = await votesOn(db, dao, proposalId)
      .select([
        sql<number>`max(moment)`.as("moment"),
        sql<number>`sum(size)`.as("all"),
        sql<number>`sum(size_for)`.as("for"),
        sql<number>`sum(size_against)`.as("against"),
      ])
      .where("moment", ">=", from)
      .where("moment", "<", from + width)
      .executeTakeFirstOrThrow();
    const { all, ...step } = sums;
    steps.push({ ...step, abstain: Math.max(0, all - step.for - step.against) });
    from = await firstFrom(from + width);
  }
  return steps;
}

/** A proposal's votes whose weight or reason is still unknown, those that have not been tried first. */
export async function lackingVotesOn(db: Db, dao: string, proposalId: string, limit: number): Promise<StoredVote[]> {
  const query = votesOn(db, dao, proposalId).selectAll().where(isLacking).orderBy("lacking").orderBy("size", "desc");
  return (await query.limit(limit).execute()).map(storedVote);
}

/** A DAO's newest votes after a block whose weight or reason has not been looked for. */
export async function untriedVotes(db: Db, dao: string, after: number, limit: number): Promise<StoredVote[]> {
  const query = db.selectFrom("votes").selectAll().where("dao", "=", dao).where(sql<SqlBool>`lacking = 1`);
  return (await query.where("block", ">", after).orderBy("block", "desc").limit(limit).execute()).map(storedVote);
}

/** The DAOs of a network that have a live proposal. */
export function daosWithLiveProposals(db: Db, network: string): Promise<{ id: string }[]> {
  return db
    .selectFrom("feeds")
    .select("id")
    .where("network", "=", network)
    .where(sql<SqlBool>`exists (select 1 from proposals where dao = feeds.id and live = 1)`)
    .execute();
}

/** The DAOs of a network with untried votes that were cast since they went live, each with the last block before that. */
export function daosWithNewUntriedVotes(db: Db, network: string): Promise<{ id: string; after: number }[]> {
  return db
    .selectFrom("feeds")
    .select(["id", "silent_through as after"])
    .where("network", "=", network)
    .where(
      sql<SqlBool>`exists (select 1 from votes where dao = feeds.id and lacking = 1 and votes.block > silent_through)`,
    )
    .execute();
}

export interface ProposalHeading {
  id: string;
  key: string;
  number: number;
  title: string;
  live: number;
}

/** The newest proposals that can be, or could be, voted on to their end. */
export function votableProposals(db: Db, dao: string, limit: number): Promise<ProposalHeading[]> {
  return db
    .selectFrom("proposals")
    .select(["id", "key", "number", "title", "live"])
    .where("dao", "=", dao)
    .where("status", "not in", ["pending", "canceled"])
    .orderBy("number", "desc")
    .limit(limit)
    .execute();
}
