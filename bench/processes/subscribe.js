// Fills a database with subscriptions, as /subscribe would have.
import { once } from "node:events";
import { sql } from "kysely";
import { loadConfig } from "../../dist/config/load.js";
import { openStore } from "../../dist/storage/open.js";
import { subscribe } from "../../dist/storage/subscriptions.js";

const [{ path, platform, chats, unreached }] = await once(process, "message");
const store = await openStore(loadConfig(path).database);
await store.write(async (db) => {
  const inOneTransaction = { write: (work) => work(db) };
  const isSupergroup = platform === "telegram";
  for (const chat of chats) await subscribe(inOneTransaction, { platform, chat, isSupergroup }, "dao0");
  // Copies of the first, for chats so far down the queue that a benchmark ends before their turn.
  if (unreached === 0) return;
  await sql`with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < ${unreached})
    insert into chats (platform, chat, status, busy_until, failures, recent)
    select platform, '-9' || n, status, 0, 0, recent from numbers, (select * from chats limit 1)`.execute(db);
  await sql`insert into subscriptions (chat_id, topic, dao, standing, turned_on, turned_off, muted, threads)
    select id, topic, dao, standing, turned_on, turned_off, muted, threads
    from chats, (select * from subscriptions limit 1) where id > ${chats.length}`.execute(db);
});
await store.close();
process.send({});
