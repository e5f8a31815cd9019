import { expect } from "vitest";
import { renderDiscord } from "../../bot/discord/render.ts";
import { renderTelegram } from "../../bot/telegram/render.ts";
import type { Message } from "../../messages/message.ts";
import { checkDiscordMessage } from "../support/discord-rules.ts";
import { checkTelegramMessage } from "../support/telegram-rules.ts";

/** What each platform shows of a message. Fails unless both take it, with all its buttons and no pings. */
export function onBothPlatforms(message: Message) {
  const shown = [
    checkTelegramMessage(renderTelegram(message) as never),
    checkDiscordMessage(renderDiscord(message) as never),
  ];
  for (const { buttons, pings } of shown) {
    expect(buttons.flat()).toHaveLength(message.buttons?.flat().length ?? 0);
    expect(pings).toEqual([]);
  }
  return shown;
}
