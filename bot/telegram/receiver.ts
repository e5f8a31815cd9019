import { setMaxListeners } from "node:events";
import { LRUCache } from "lru-cache";
import type { Logger } from "pino";
import type { ChatEvent, Inbox } from "../../commands/core/types.ts";
import { createAnswers } from "./answers.ts";
import type { TelegramClient } from "./client.ts";
import { createCommandHandler } from "./commands.ts";
import type { Comments } from "./comments.ts";
import type { Ephemeral } from "./ephemeral.ts";
import { createPacing } from "./pacing.ts";
import { createPressHandler } from "./presses.ts";
import { createKeyedQueues } from "./queues.ts";
import type { TelegramSender } from "./sender.ts";
import { type BotUser, hasJoinedGroup, readChatEvent, readCommand, type Update } from "./updates.ts";

const MAX_RUNNING = 100;
/** One person's commands beyond this are dropped, so that a flood cannot fill the memory. */
const MAX_WAITING_PER_PERSON = 100;
const MAX_WAITING = 2000;
const MAX_REMEMBERED_UPDATES = 10_000;
const BUSY_POPUP = "You have many presses waiting. Try again in a minute.";
const SHUTDOWN_GRACE_MS = 5000;

/** Takes Telegram's updates. Each person's are answered in order, and hold up nobody else's. */
export interface UpdateReceiver {
  /** Queues the update at once, unless it was seen before, and resolves when it is dealt with. Never throws. */
  receive(update: Update, bot: BotUser, inbox: Inbox): Promise<void>;
  /** Resolves when there is room for more updates. */
  hasRoom(): Promise<void>;
  /** Finishes the answers under way, but for those that a long rate limit holds. */
  drain(): Promise<void>;
}

interface ReceiverOptions {
  client: TelegramClient;
  sender: TelegramSender;
  ephemeral: Ephemeral;
  comments: Comments;
  log: Logger;
}

/** Every waiting answer listens to its signal, and Node would warn of more than ten. */
function sharedController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

export function createReceiver(options: ReceiverOptions): UpdateReceiver {
  const { client, comments, log } = options;
  const askers = createKeyedQueues(MAX_RUNNING);
  const chatEvents = createKeyedQueues(MAX_RUNNING);
  const seen = new LRUCache<number, true>({ max: MAX_REMEMBERED_UPDATES });
  let [stopping, stopWaiting] = [sharedController(), sharedController()];
  const pacing = createPacing(
    client,
    () => stopWaiting.signal,
    () => stopping.signal,
  );
  const answers = createAnswers({ ...options, pacing });
  const [commands, presses] = [createCommandHandler(answers), createPressHandler(answers)];

  const warn = (chat: number | string) => (error: unknown) =>
    log.warn({ chat, reason: client.explain(error).message }, "Could not answer in Telegram");

  /**
   * Queues an update behind its sender's earlier ones. Gives undefined if that person has too many waiting. A change to
   * the chat, such as a migration, is recorded first.
   */
  function queue(chat: number, user: number | undefined, task: () => Promise<void>): Promise<void> | undefined {
    const asker = `${chat} ${user}`;
    if (askers.depth(asker) >= MAX_WAITING_PER_PERSON) return undefined;
    return askers.run(asker, () => chatEvents.idle(String(chat)).then(task).catch(warn(chat)));
  }

  function record(event: ChatEvent, joined: boolean, inbox: Inbox): Promise<void> {
    const chat = event.kind === "migrated" ? event.to : event.chat;
    return chatEvents.run(chat, async () => {
      await inbox.chatEvent(event);
      if (joined) await commands.welcome(chat, inbox).catch(warn(chat));
    });
  }

  return {
    async receive(update, bot, inbox) {
      if (seen.has(update.update_id)) return;
      seen.set(update.update_id, true);
      const incoming = update.message ?? update.channel_post;
      const about = incoming ?? update.my_chat_member;
      if (about) comments.learn(about.chat);

      const event = readChatEvent(update);
      if (event) return record(event, event.kind === "allowed" && hasJoinedGroup(update), inbox);

      const press = update.callback_query;
      if (press) {
        const chat = press.message?.chat.id ?? press.from.id;
        return queue(chat, press.from.id, () => presses.press(press, inbox)) ?? presses.acknowledge(press, BUSY_POPUP);
      }

      const command = incoming && readCommand(incoming, bot);
      if (!command) return;
      const chat = incoming.chat.id;
      const queued = queue(chat, incoming.from?.id, () => commands.command(incoming, command, inbox));
      return queued ?? log.debug({ chat }, "Dropped a command in a flood");
    },

    hasRoom: () => askers.drainTo(MAX_WAITING),

    async drain() {
      stopping.abort();
      const timer = setTimeout(() => stopWaiting.abort(), SHUTDOWN_GRACE_MS);
      await Promise.all([chatEvents.drainTo(0), askers.drainTo(0)]);
      clearTimeout(timer);
      [stopping, stopWaiting] = [sharedController(), sharedController()];
    },
  };
}
