// `govcrier start`, except that it reports when it reaches the head and when it has all history, and can ignore the platforms' limits.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { runBot } from "../../dist/app/bot.js";
import "../../dist/app/networks/starknet.js";
import { createLog } from "../../dist/app/log.js";
import { skipWasmOptimisation } from "../../dist/app/memory.js";
import { createPlatforms } from "../../dist/app/platforms.js";
import { loadConfig } from "../../dist/config/load.js";
import { openStore } from "../../dist/storage/open.js";

skipWasmOptimisation();
const [{ path, liftLimits, waitForHistory }] = await once(process, "message");
const [config, log] = [loadConfig(path), createLog("error")];
const lifted = liftLimits && { limits: { perSecond: Number.POSITIVE_INFINITY, perChat: () => [] } };
const platforms = (await createPlatforms(config, log)).map((platform) => ({ ...platform, ...lifted }));
const store = await openStore(config.database);
const started = performance.now();
let live = false;

async function reportHistory() {
  const done = store.db.selectFrom("histories").select("dao").where("state", "<>", "reading");
  do await sleep(25);
  while ((await done.execute()).length < Object.keys(config.daos).length);
  process.send({ syncMs: performance.now() - started });
}

function onProgress(_network, { block, head }) {
  if (block < head || live) return;
  live = true;
  process.send({ live });
  if (waitForHistory) void reportHistory();
}

// A profile is written only at a proper exit.
process.on("SIGTERM", () => process.exit());
await runBot({ config, store, platforms, log, signal: new AbortController().signal, onProgress });
