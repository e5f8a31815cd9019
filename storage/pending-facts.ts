// Facts about proposals that are not stored yet. History is read newest first, so votes are found before their proposal.
import { type Expression, type SqlBool, sql } from "kysely";
import type { Fact } from "../governance/governor.ts";
import { fromDocument, toDocument } from "./document.ts";
import { type Db, inBatches } from "./store.ts";

export type ProposalFact = Extract<Fact, { proposalId: string }>;

// Written out, so that the partial indexes apply.
const isNews = sql<SqlBool>`news = 1`;
const isCreation = sql<SqlBool>`creation > 0`;
const isStored = sql<SqlBool>`exists (
  select 1 from proposals where proposals.dao = pending_facts.dao and proposals.id = proposal_id)`;

function ofDao(db: Db, dao: string) {
  return db.selectFrom("pending_facts").where("dao", "=", dao);
}

/**
 * Keeps facts until their proposal is known. `facts` are in chain order, and hold all of a block or none of it. `news`
 * marks those that are to be announced.
 */
export async function addPendingFacts(db: Db, dao: string, facts: ProposalFact[], news: boolean): Promise<void> {
  const groups = new Map<string, { proposal_id: string; block: number; creation: number; facts: Fact[] }>();
  for (const [index, fact] of facts.entries()) {
    const key = `${fact.proposalId} ${fact.event.blockNumber}`;
    const group = groups.get(key) ?? {
      proposal_id: fact.proposalId,
      block: fact.event.blockNumber,
      creation: 0,
      facts: [],
    };
    group.facts.push(fact);
    if (fact.kind === "proposed") group.creation = index + 1;
    groups.set(key, group);
  }
  for (const batch of inBatches([...groups.values()], 100)) {
    await db
      .insertInto("pending_facts")
      .values(batch.map(({ facts: own, ...row }) => ({ ...row, dao, news: Number(news), document: toDocument(own) })))
      .onConflict((conflict) =>
        conflict.columns(["dao", "proposal_id", "block"]).doUpdateSet({
          document: sql`excluded.document`,
          creation: sql`excluded.creation`,
          ...(news && { news: 1 }),
        }),
      )
      .execute();
  }
}

/** The proposals whose creation is pending, at or after a block, newest first. */
export async function pendingCreations(db: Db, dao: string, from: number, limit = 1_000_000): Promise<string[]> {
  const rows = await ofDao(db, dao)
    .select("proposal_id")
    .where(isCreation)
    .where("news", "=", 0)
    .where("block", ">=", from)
    .orderBy("block", "desc")
    .orderBy("creation", "desc")
    .limit(limit)
    .execute();
  return [...new Set(rows.map((row) => row.proposal_id))];
}

async function factsWhere(db: Db, dao: string, condition: Expression<SqlBool>): Promise<ProposalFact[]> {
  const rows = await ofDao(db, dao).select("document").where(condition).orderBy("block").orderBy("creation").execute();
  return rows.flatMap((row) => fromDocument<ProposalFact[]>(row.document));
}

/** One proposal's facts, in chain order. */
export function pendingFactsOf(db: Db, dao: string, id: string): Promise<ProposalFact[]> {
  return factsWhere(db, dao, sql`proposal_id = ${id}`);
}

/** The facts that are still to be announced, of the proposals that can now take them in. */
export function readyNews(db: Db, dao: string): Promise<ProposalFact[]> {
  const created = ofDao(db, dao).select("proposal_id").where(isNews).where(isCreation);
  return factsWhere(db, dao, sql`${isNews} and (${isStored} or proposal_id in ${created})`);
}

/** The proposals that have news, although they are not stored and their creation has not been found. */
export async function unknownProposals(db: Db, dao: string): Promise<string[]> {
  const created = ofDao(db, dao).select("proposal_id").where(isCreation);
  const rows = await ofDao(db, dao)
    .select("proposal_id")
    .distinct()
    .where(sql<SqlBool>`${isNews} and not ${isStored} and proposal_id not in ${created}`)
    .execute();
  return rows.map((row) => row.proposal_id);
}

/** Marks all the facts of these proposals as still to be announced, or as announced. */
export async function markNews(db: Db, dao: string, ids: string[], news: boolean): Promise<void> {
  for (const batch of inBatches(ids)) {
    await db
      .updateTable("pending_facts")
      .set({ news: Number(news) })
      .where("dao", "=", dao)
      .where("proposal_id", "in", batch)
      .execute();
  }
}

/** Deletes a DAO's pending facts: those of some proposals, and those in a span of blocks. */
export async function dropPendingFacts(
  db: Db,
  dao: string,
  {
    ids,
    after = -1,
    through = Number.MAX_SAFE_INTEGER,
    keepNews = false,
  }: { ids?: string[]; after?: number; through?: number; keepNews?: boolean },
): Promise<void> {
  const query = db
    .deleteFrom("pending_facts")
    .where("dao", "=", dao)
    .where("block", ">", after)
    .where("block", "<=", through)
    .$if(keepNews, (rows) => rows.where("news", "=", 0));
  if (!ids) await query.execute();
  for (const batch of inBatches(ids ?? [])) await query.where("proposal_id", "in", batch).execute();
}
