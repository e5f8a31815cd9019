import { sql } from "kysely";
import type { Db } from "../store.ts";
import type { Migration } from "./index.ts";

/** A hash is never this short, so such ids count up. */
const MAX_COUNTED_DIGITS = 9;

/** The DAOs that were numbered from 1 although all their ids count up. */
async function misnumberedDaos(db: Db): Promise<string[]> {
  const rows = await db
    .selectFrom("proposal_numbers")
    .innerJoin("feeds", "feeds.id", "proposal_numbers.dao")
    .where("feeds.identity", "like", "openzeppelin at %")
    .select("dao")
    .groupBy("dao")
    .having(sql<number>`max(length(proposal_numbers.id))`, "<=", MAX_COUNTED_DIGITS)
    .execute();
  return rows.map(({ dao }) => dao);
}

async function renumber(db: Db, dao: string): Promise<void> {
  await sql`update proposals set number = cast(id as bigint) where dao = ${dao}`.execute(db);
  await sql`update alerts set number = (
      select cast(former.id as bigint) from proposal_numbers as former
      where former.dao = ${dao} and former.number = alerts.number)
    where feed = ${dao} and number in (select number from proposal_numbers where dao = ${dao})`.execute(db);

  // A reorg puts these rows back whole.
  const steps = await db
    .selectFrom("proposal_undo")
    .select(["id", "to_block", "previous"])
    .where("dao", "=", dao)
    .execute();
  for (const { id, to_block, previous } of steps) {
    if (previous === null) continue;
    await db
      .updateTable("proposal_undo")
      .set({ previous: JSON.stringify({ ...JSON.parse(previous), number: Number(id) }) })
      .where((where) => where.and({ dao, id, to_block }))
      .execute();
  }
}

/**
 * The last release followed Agora's governors without seeing their proposals, so their past is read again, silently.
 * They are the EVM DAOs with nothing stored, and Optimism, whose first proposals had OpenZeppelin's event.
 */
async function rereadMissedHistories(db: Db): Promise<void> {
  const missed = sql`identity like ${`openzeppelin at 0x${"_".repeat(40)} on chain %`}
    and id not in (select dao from histories)
    and (id not in (select dao from proposals) or identity like '% on chain 0xa')`;
  await sql`update feeds set silent_through = block where silent_through < block and ${missed}`.execute(db);
  await sql`insert into histories (dao, first_block, last_block, reached, state, version)
    select id, origin + 1, block, block + 1, 'reading', 0 from feeds where ${missed}`.execute(db);
}

/**
 * Gives proposals their contract's own ids as numbers, where an OpenZeppelin governor's ids count up. The old numbers
 * stay in `proposal_numbers`, so that links and buttons already posted still find their proposals.
 */
export const contractNumbers: Migration = {
  name: "0005-contract-numbers",
  statements: () => [],
  async fill(db) {
    for (const dao of await misnumberedDaos(db)) await renumber(db, dao);
    await rereadMissedHistories(db);
  },
};
