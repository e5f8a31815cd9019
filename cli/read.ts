import type { Logger } from "pino";
import { connectChains } from "../app/daos.ts";
import { openDatabase, subscribeStandingChats } from "../app/database.ts";
import { renderText } from "../bot/terminal/render.ts";
import { runRead } from "../commands/read.ts";
import { ConfigError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { MismatchError } from "../notifier/follow/cursors.ts";
import { syncOnce } from "../notifier/follow/follower.ts";
import { createSyncReporter } from "../notifier/follow/monitor.ts";

export interface ReadRequest {
  name: Parameters<typeof runRead>[1];
  args: Record<string, string>;
  json: boolean;
}

/** Syncs, then answers with the handler that the chats use. */
export async function read(
  config: Config,
  { name, args, json }: ReadRequest,
  log: Logger,
  signal: AbortSignal,
): Promise<string> {
  const store = await openDatabase(config.database, config.path);
  try {
    const { adapters, daos } = await connectChains(config, { log, signal });
    await subscribeStandingChats(store, config, false);
    for (const adapter of adapters) {
      const own = daos.filter((dao) => dao.network === adapter.id);
      if (own.length === 0) continue;
      const onProgress = createSyncReporter(
        adapter.id,
        log.child({}, { level: log.level === "warn" ? "info" : log.level }),
      );
      await syncOnce({
        store,
        network: adapter,
        source: await adapter.source(false),
        daos: own,
        log,
        signal,
        onProgress,
      });
    }
    if (signal.aborted) return "";
    const context = {
      store,
      daos,
      networks: adapters,
      senders: {},
      publicUrl: config.web?.public_url,
      log,
      wakeOutbox() {},
    };
    const answer = await runRead(context, name, args);
    const color = process.stdout.isTTY && !process.env.NO_COLOR;
    return json ? JSON.stringify(answer.json, null, 2) : renderText(answer.message, { color });
  } catch (error) {
    if (signal.aborted) return "";
    throw error instanceof MismatchError ? new ConfigError(`${config.path}: ${error.message}`) : error;
  } finally {
    await store.close();
  }
}
