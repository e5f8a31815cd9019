// The proposals that people have asked to be reminded of, with a card's "Remind me" button.
import { sql } from "kysely";
import type { Db, Store } from "./store.ts";

export function addProposalReminder(store: Store, person: string, dao: string, key: string): Promise<void> {
  return store.write(async (db) => {
    await db
      .insertInto("proposal_reminders")
      .values({ person, dao, proposal_key: key })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  });
}

export function remindedProposals(db: Db): Promise<{ dao: string; key: string }[]> {
  return db.selectFrom("proposal_reminders").select(["dao", "proposal_key as key"]).distinct().execute();
}

/** Who asked about a proposal and has no address linked on its network. Those who have get the usual reminder. */
export function unlinkedAskers(
  db: Db,
  dao: { id: string; network: string },
  key: string,
): Promise<{ person: string; chatId: number }[]> {
  return db
    .selectFrom("proposal_reminders")
    .innerJoin("reminded", "reminded.person", "proposal_reminders.person")
    .select(["reminded.person", "chat_id as chatId"])
    .where((row) => row.and({ dao: dao.id, proposal_key: key }))
    .where(sql<boolean>`not exists (select 1 from links
      where links.person = reminded.person and network = ${dao.network} and relation = 'own')`)
    .execute();
}

export function forgetProposalReminders(store: Store, dao: string, key: string): Promise<void> {
  return store.write(async (db) => {
    await db
      .deleteFrom("proposal_reminders")
      .where((row) => row.and({ dao, proposal_key: key }))
      .execute();
  });
}
