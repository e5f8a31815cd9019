import type { Logger } from "pino";
import { pause } from "../../chain/waiting.ts";
import type { Caller, Inbox, Reply } from "../../commands/core/types.ts";
import { truncate } from "../../governance/format.ts";
import type { Message } from "../../messages/message.ts";
import type { Post } from "../../messages/platform.ts";
import { renderText } from "../terminal/render.ts";
import { splitCommand } from "../text.ts";
import type { TelegramClient } from "./client.ts";
import { isChatAdmin } from "./rights.ts";
import type { TelegramSender } from "./sender.ts";
import type { IncomingMessage, Press, TypedCommand } from "./updates.ts";

const MAX_POPUP = 200;
const MAX_TRIES = 5;
/** An answer that comes later than this is no longer wanted. */
const MAX_WAIT_MS = 90_000;

interface Answers {
  command(incoming: IncomingMessage, command: TypedCommand, inbox: Inbox): Promise<void>;
  press(press: Press, inbox: Inbox): Promise<void>;
  /** Stops the button's spinner, with a popup if there is something to say. Never throws. */
  acknowledge(press: Press, popup?: string): Promise<void>;
}

interface AnswerOptions {
  client: TelegramClient;
  sender: TelegramSender;
  log: Logger;
  /** Aborts when answers should no longer wait for a rate limit. */
  giveUp(): AbortSignal | undefined;
}

export function createAnswers({ client, sender, log, giveUp }: AnswerOptions): Answers {
  async function patiently<T>(request: () => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await request();
      } catch (error) {
        const { failure } = client.explain(error);
        if (failure.kind !== "rate-limited" || failure.retryAfterMs > MAX_WAIT_MS || tries === MAX_TRIES) throw error;
        await pause(failure.retryAfterMs, giveUp());
        if (giveUp()?.aborted) throw error;
      }
    }
  }

  /** `userId` is absent when a chat speaks. The stand-in user of such a message is shared by every group. */
  function callerIn(incoming: IncomingMessage, userId: number | undefined): Caller {
    const { chat, sender_chat: speaker, is_topic_message: inTopic, message_thread_id: thread } = incoming;
    const isPrivate = chat.type === "private";
    return {
      from: { platform: "telegram", chat: String(chat.id), ...(inTopic && thread ? { topic: String(thread) } : {}) },
      isPrivate,
      unseenByOthers: isPrivate,
      ...(userId !== undefined && { userId: String(userId) }),
      async isAdmin() {
        if (isPrivate) return true;
        if (userId === undefined) return chat.type === "channel" || speaker?.id === chat.id;
        return patiently(() => isChatAdmin(client, chat.id, userId)).catch((error: unknown) => {
          log.warn({ chat: chat.id, reason: client.explain(error).message }, "Could not check a Telegram admin");
          return false;
        });
      },
    };
  }

  async function post({ from, isPrivate }: Caller, message: Message, replyTo?: Post): Promise<Post> {
    const botName = isPrivate ? undefined : (await client.me()).username;
    return patiently(() => sender.send(from, message, { replyTo, botName }));
  }

  async function replace(caller: Caller, held: Post, message: Message): Promise<Post> {
    const botName = caller.isPrivate ? undefined : (await client.me()).username;
    try {
      await patiently(() => sender.edit(caller.from, held, message, { botName }));
      return held;
    } catch (error) {
      if (client.explain(error).failure.kind !== "missing") throw error;
      return post(caller, message);
    }
  }

  /** Any reader of a channel can press its buttons, and must not be able to post to it that way. */
  async function answerReader(press: Press, { message }: Reply): Promise<void> {
    const to = await sender.privateChat(String(press.from.id));
    const popup = await sender.send(to, message, {}).then(
      () => "The answer is in your private chat with the bot.",
      () => `Start a private chat with the bot for the whole answer.\n\n${popupText(message)}`,
    );
    await acknowledge(press, popup);
  }

  async function acknowledge(press: Press, popup?: string): Promise<void> {
    const options = popup ? { text: truncate(popup, MAX_POPUP), show_alert: true } : {};
    await patiently(() => client.api.answerCallbackQuery(press.id, options)).catch((error: unknown) => {
      log.debug({ reason: client.explain(error).message }, "Could not acknowledge a Telegram button");
    });
  }

  return {
    acknowledge,

    async command(incoming, command, inbox) {
      const { type } = incoming.chat;
      const caller = callerIn(incoming, incoming.sender_chat || type === "channel" ? undefined : incoming.from?.id);
      const reply = await inbox.handle({ ...caller, ...command });
      if (!reply) return;
      const asked = type === "group" || type === "supergroup" ? { id: String(incoming.message_id) } : undefined;
      const posted = await post(caller, reply.message, asked);
      await reply.onPosted?.(posted);
    },

    async press(press, inbox) {
      const { message: held, data } = press;
      if (!held || !data) return acknowledge(press);
      if (!offers(held, data)) return acknowledge(press, "That button is no longer there.");
      const caller = callerIn(held, press.from.id);
      const reply = await inbox.handle({ ...caller, ...splitCommand(data), pressed: true });
      if (!reply || reply.refused) return acknowledge(press, reply && popupText(reply.message));
      if (!reply.replace && held.chat.type === "channel") return answerReader(press, reply);
      const [posted] = await Promise.all([
        reply.replace ? replace(caller, { id: String(held.message_id) }, reply.message) : post(caller, reply.message),
        acknowledge(press),
      ]);
      await reply.onPosted?.(posted);
    },
  };
}

/**
 * Telegram passes on whatever data a client sends, and an answer may replace the message. So a press must name a
 * command of the message's own buttons, or any member could turn an alert into a list. Its arguments may be stale.
 */
function offers({ reply_markup: markup }: IncomingMessage, data: string): boolean {
  const { name } = splitCommand(data);
  return (
    markup?.inline_keyboard.flat().some((button) => splitCommand(button.callback_data ?? "").name === name) ?? true
  );
}

function popupText({ title, lines }: Message): string {
  return renderText({ title, lines });
}
