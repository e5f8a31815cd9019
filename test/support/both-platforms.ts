import { renderDiscord } from "../../bot/discord/render.ts";
import { renderTelegram } from "../../bot/telegram/render.ts";
import type { Message } from "../../messages/message.ts";
import type { Seen } from "./chat-server.ts";
import { checkDiscordMessage } from "./discord-rules.ts";
import { checkTelegramMessage } from "./telegram-rules.ts";

/** What each platform's reader sees of a message. Throws if either would refuse it. */
export function seenOnBoth(message: Message): { telegram: Seen; discord: Seen } {
  return {
    telegram: checkTelegramMessage(renderTelegram(message)),
    discord: checkDiscordMessage(renderDiscord(message)),
  };
}
