// `govcrier start`, except that it reports when it reaches the head, and can ignore the platforms' limits.
import { once } from "node:events";
import { runBot } from "../../dist/app/bot.js";
import "../../dist/app/networks/starknet.js";
import { createLog } from "../../dist/app/log.js";
import { createPlatforms } from "../../dist/app/platforms.js";
import { loadConfig } from "../../dist/config/load.js";
import { openStore } from "../../dist/storage/open.js";

const [{ path, liftLimits }] = await once(process, "message");
const [config, log] = [loadConfig(path), createLog("error")];
const lifted = liftLimits && { limits: { perSecond: Number.POSITIVE_INFINITY, perChat: () => [] } };
const platforms = (await createPlatforms(config, log)).map((platform) => ({ ...platform, ...lifted }));
const store = await openStore(config.database);
let started = performance.now();

function onProgress(_network, { block, head }) {
  if (block < head || started === undefined) return;
  process.send({ syncMs: performance.now() - started });
  started = undefined;
}

// A profile is written only at a proper exit.
process.on("SIGTERM", () => process.exit());
await runBot({ config, store, platforms, log, signal: new AbortController().signal, onProgress });
