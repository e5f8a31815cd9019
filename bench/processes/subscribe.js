// Fills a database with subscriptions, as /subscribe would have.
import { once } from "node:events";
import { loadConfig } from "../../dist/config/load.js";
import { openStore } from "../../dist/storage/open.js";
import { subscribe } from "../../dist/storage/subscriptions.js";

const [{ path, platform, chats }] = await once(process, "message");
const store = await openStore(loadConfig(path).database);
await store.write(async (db) => {
  const inOneTransaction = { write: (work) => work(db) };
  for (const chat of chats) await subscribe(inOneTransaction, { platform, chat }, "dao0");
});
await store.close();
process.send({});
