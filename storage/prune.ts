import { sql } from "kysely";
import { REORG_HORIZON } from "./feeds.ts";
import type { Store } from "./store.ts";

const DAY_MS = 86_400_000;
/** How long the record of a post is kept. It stays longer while its proposal is live or a reorg could reach it. */
const KEEP_MS = 30 * DAY_MS;
/** Rows deleted per transaction, so that a prune never holds up an alert for long. */
const MAX_ROWS_PER_WRITE = 5000;

/** Deletes what can no longer matter: finished outbox rows, old block hashes, and undo steps past any reorg. */
export async function prune(store: Store, now = Date.now()): Promise<void> {
  await store.write(async (db) => {
    // The newest block past the horizon stays, as the last resort for a rewind.
    await sql`
      delete from blocks where number < (
        select max(old.number) from blocks as old where old.network = blocks.network
          and old.number <= (select max(block) from feeds where feeds.network = blocks.network) - ${REORG_HORIZON})
    `.execute(db);
    await sql`
      delete from proposal_undo where to_block < (select block from feeds where feeds.id = dao) - ${2 * REORG_HORIZON}
    `.execute(db);
  });

  const finished = sql`
    select id from alerts where created_at < ${now - KEEP_MS} and state <> 'doubted'
      and not exists (select 1 from feeds
        where feeds.id = feed and anchor in ('block', 'result') and feeds.block - ${REORG_HORIZON} <= alerts.block)
      and not exists (select 1 from proposals where proposals.key = proposal_key and live = 1)`;
  // A digest that is still to be sent needs its members.
  const stale = sql`
    select id from deliveries where alert_id in (${finished}) 
      and (state <> 'pending' or (select status from chats where chats.id = chat_id) = 'gone')
      and not exists (select 1 from deliveries as digest
        where digest.alert_id = deliveries.digest_id and digest.state = 'pending')
    limit ${MAX_ROWS_PER_WRITE}`;
  for (let deleted = MAX_ROWS_PER_WRITE; deleted === MAX_ROWS_PER_WRITE; await new Promise(setImmediate)) {
    const result = await store.write((db) => sql`delete from deliveries where id in (${stale})`.execute(db));
    deleted = Number(result.numAffectedRows);
  }
  await store.write((db) =>
    sql`delete from alerts where id in (${finished})
      and not exists (select 1 from deliveries where alert_id = alerts.id)`.execute(db),
  );
}
