import { createHmac } from "node:crypto";
import type { Logger } from "pino";
import type { ChatPlatform, Inbox } from "../commands/core/types.ts";
import type { Config } from "../config/load.ts";

export const TOKEN_NAMES: Record<string, string> = { telegram: "TELEGRAM_BOT_TOKEN", discord: "DISCORD_BOT_TOKEN" };

export interface Platform extends ChatPlatform {
  /** Present where it receives by webhook. */
  webhook?(request: Request, inbox: Inbox): Promise<Response>;
}

/** Creates each platform whose token is set. The others' libraries are never loaded. */
export async function createPlatforms({ secrets, telegram, discord, web }: Config, log: Logger): Promise<Platform[]> {
  const platforms: Platform[] = [];
  if (secrets.TELEGRAM_BOT_TOKEN) {
    const token = secrets.TELEGRAM_BOT_TOKEN;
    // Derived from the token, so that replicas agree on it with nothing more to configure.
    const secret = secrets.TELEGRAM_WEBHOOK_SECRET ?? createHmac("sha256", token).update("webhook").digest("hex");
    const webhook = telegram.webhook ? { url: `${web?.public_url}/telegram`, secret } : undefined;
    const { createTelegram } = await import("../bot/telegram/platform.ts");
    const platform = createTelegram({ token, apiRoot: telegram.api_root, webhook, log });
    platforms.push({ ...platform, webhook: webhook && platform.handleWebhook });
  }
  if (secrets.DISCORD_BOT_TOKEN) {
    const { createDiscord } = await import("../bot/discord/platform.ts");
    platforms.push(createDiscord({ token: secrets.DISCORD_BOT_TOKEN, apiRoot: discord.api_root, log }));
  }
  return platforms;
}
