import type { Logger } from "pino";
import { runBot } from "../app/bot.ts";
import { openDatabase } from "../app/database.ts";
import { createPlatforms, TOKEN_NAMES } from "../app/platforms.ts";
import { reasonOf } from "../chain/errors.ts";
import { TemporaryError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { inviteFirstOperator } from "./operator.ts";

/** The platforms that the config names chats on, and that have no token. */
export function platformsWithoutToken({ daos, watches, operator_chats, secrets }: Config): string[] {
  const chats = [...[...Object.values(daos), ...watches].flatMap((entry) => entry.chats), ...operator_chats];
  const tokens: Record<string, string | undefined> = secrets;
  return [...new Set(chats.map((chat) => chat.platform))].filter((platform) => !tokens[TOKEN_NAMES[platform] ?? ""]);
}

export async function start(config: Config, log: Logger, signal: AbortSignal): Promise<void> {
  const store = await openDatabase(config.database, config.path);
  try {
    if (store.dialect === "sqlite" && !(await store.tryLock("start"))) {
      throw new TemporaryError(
        `Another govcrier is already running on ${config.database}. Stop it first; to run several, use PostgreSQL.`,
      );
    }
    const platforms = await createPlatforms(config, log);
    const unserved = platformsWithoutToken(config);
    for (const platform of unserved) {
      log.warn(`${TOKEN_NAMES[platform]} is not set, so alerts for the ${platform} chats in the config will wait`);
    }
    if (platforms.length + unserved.length === 0)
      log.warn("Set TELEGRAM_BOT_TOKEN or DISCORD_BOT_TOKEN to reach a chat");
    log.info({ daos: Object.keys(config.daos), platforms: platforms.map(({ name }) => name) }, "Starting");
    const onStart = (): void =>
      void inviteFirstOperator(config, store, platforms).catch((error: unknown) =>
        log.warn({ reason: reasonOf(error) }, "Cannot print the operator's link. `govcrier operator` prints one"),
      );
    await runBot({ config, store, platforms, log, signal, onStart });
    log.info("Stopped");
  } finally {
    await store.close();
  }
}
