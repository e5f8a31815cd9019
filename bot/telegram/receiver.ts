import type { Logger } from "pino";
import type { Inbox } from "../../commands/core/types.ts";
import { createAnswers } from "./answers.ts";
import type { TelegramClient } from "./client.ts";
import { createLanes } from "./lanes.ts";
import type { TelegramSender } from "./sender.ts";
import { type BotUser, readChatEvent, readCommand, type Update } from "./updates.ts";

const CHATS_AT_ONCE = 100;
/** Commands beyond this are dropped, so that one flooded chat cannot fill the memory. */
const MAX_WAITING_PER_CHAT = 100;
const MAX_WAITING = 2000;
const REMEMBERED_UPDATES = 10_000;
const SHUTDOWN_GRACE_MS = 5000;

export interface Receiver {
  /** Queues the update at once, unless it was seen before, and resolves when it is dealt with. Never throws. */
  receive(update: Update, bot: BotUser, inbox: Inbox): Promise<void>;
  /** Resolves when there is room for more updates. */
  hasRoom(): Promise<void>;
  /** Finishes the answers under way, but for those that a long rate limit holds. */
  drain(): Promise<void>;
}

export function createReceiver(client: TelegramClient, sender: TelegramSender, log: Logger): Receiver {
  const lanes = createLanes(CHATS_AT_ONCE);
  const seen = new Set<number>();
  let patience = new AbortController();
  const answers = createAnswers({ client, sender, log, giveUp: () => patience.signal });

  function isRepeat(id: number): boolean {
    if (seen.has(id)) return true;
    seen.add(id);
    if (seen.size > REMEMBERED_UPDATES) seen.delete(seen.values().next().value ?? id);
    return false;
  }

  function queue(chat: number, task: () => Promise<void>): Promise<void> {
    return lanes.run(chat, () =>
      task().catch((error: unknown) => {
        log.warn({ chat, reason: client.explain(error).message }, "Could not answer in Telegram");
      }),
    );
  }

  const isFlooded = (chat: number): boolean => lanes.depth(chat) >= MAX_WAITING_PER_CHAT;

  return {
    async receive(update, bot, inbox) {
      if (isRepeat(update.update_id)) return;
      const event = readChatEvent(update);
      // A migration goes in the new chat's lane, ahead of the first command there.
      if (event) return queue(Number(event.kind === "migrated" ? event.to : event.chat), () => inbox.chatEvent(event));

      const press = update.callback_query;
      if (press) {
        const chat = press.message?.chat.id ?? press.from.id;
        if (isFlooded(chat)) return answers.acknowledge(press, "This chat is busy. Try again in a minute.");
        return queue(chat, () => answers.press(press, inbox));
      }

      const incoming = update.message ?? update.channel_post;
      const command = incoming && readCommand(incoming, bot);
      if (!command) return;
      if (isFlooded(incoming.chat.id)) return log.debug({ chat: incoming.chat.id }, "Dropped a command in a flood");
      return queue(incoming.chat.id, () => answers.command(incoming, command, inbox));
    },

    hasRoom: () => lanes.drainTo(MAX_WAITING),

    async drain() {
      const timer = setTimeout(() => patience.abort(), SHUTDOWN_GRACE_MS);
      await lanes.drainTo(0);
      clearTimeout(timer);
      patience = new AbortController();
    },
  };
}
