import type { ReplyParameters } from "grammy/types";
import type { Logger } from "pino";
import type { Message } from "../../messages/message.ts";
import {
  type ChatSender,
  DeliveryError,
  type Destination,
  type Post,
  type RateLimits,
  type SendOptions,
} from "../../messages/platform.ts";
import { chatId, refusedWith, type TelegramClient, threadOf } from "./client.ts";
import type { ContentWriter } from "./content.ts";
import { cannotPin, cannotPost } from "./rights.ts";

const PRIVATE_WINDOWS = [{ count: 1, ms: 1000 }];
const GROUP_WINDOWS = [...PRIVATE_WINDOWS, { count: 20, ms: 60_000 }];
const LIMITS: RateLimits = { perSecond: 30, perChat: (chat) => (/^\d/.test(chat) ? PRIVATE_WINDOWS : GROUP_WINDOWS) };
/** Telegram notifies only the first few people that a message names. */
const MAX_MENTIONS = 5;

/** Sends and edits Telegram messages. Answers to commands use the same calls as alerts, with no nonce. */
export interface TelegramSender extends ChatSender {
  send(to: Destination, message: Message, options: Partial<SendOptions>): Promise<Post>;
}

export function createSender(client: TelegramClient, writer: ContentWriter, log: Logger): TelegramSender {
  const { api } = client;
  let lastLimited = { chat: "", until: 0 };

  /**
   * Turns a failed send into a `DeliveryError`. A 429 does not say whether the chat or the whole bot is limited, so one
   * for a second chat, while the first still waits, is taken as the bot's.
   */
  function explainSend(error: unknown, chat: string): DeliveryError {
    const explained = client.explain(error);
    if (explained.failure.kind !== "rate-limited") return explained;
    const global = lastLimited.chat !== chat && Date.now() < lastLimited.until;
    lastLimited = { chat, until: Date.now() + Math.min(explained.failure.retryAfterMs, 1000) };
    return new DeliveryError({ ...explained.failure, global }, explained.message);
  }

  async function post(to: Destination, message: Message, options: Partial<SendOptions>): Promise<Post> {
    const { replyTo, mention, silent, pin } = options;
    const names = mention && parseMention(mention);
    const reply: ReplyParameters | undefined = replyTo && {
      message_id: Number(replyTo.id),
      allow_sending_without_reply: true,
    };
    const { message_id: id } = await writer.write(to, message, (content) =>
      api.raw.sendMessage({
        chat_id: chatId(to),
        ...content,
        ...threadOf(to),
        ...(names && { text: `${content.text}\n\n${names}` }),
        ...(silent && { disable_notification: true }),
        ...(reply && { reply_parameters: reply }),
      }),
    );
    // The message is out, so a failure here only leaves it unpinned.
    if (pin) await api.pinChatMessage(chatId(to), id, { disable_notification: true }).catch(warn(to, "pin"));
    return { id: String(id) };
  }

  const warn = (to: Destination, action: string) => (error: unknown) =>
    log.warn({ chat: to.chat, reason: client.explain(error).message }, `Could not ${action} a Telegram message`);

  return {
    name: "telegram",
    limits: LIMITS,
    parseMention,
    prepare: writer.prepare,
    cannotPost: (to) => cannotPost(client, chatId(to)),
    cannotPin: (to) => cannotPin(client, chatId(to)),
    privateChat: async (userId) => ({ platform: "telegram", chat: userId }),

    async unpin(to, { id }) {
      await api.unpinChatMessage(chatId(to), Number(id)).catch(warn(to, "unpin"));
    },

    async send(to, message, options) {
      try {
        return await post(to, message, options).catch((error: unknown) => {
          if (!to.topic || !refusedWith(error, /thread not found|TOPIC_DELETED/)) throw error;
          // General takes over from a deleted topic. A reply would follow its target back into the topic.
          return post({ ...to, topic: undefined }, message, { ...options, replyTo: undefined });
        });
      } catch (error) {
        throw explainSend(error, to.chat);
      }
    },

    async edit(to, { id }, message) {
      try {
        await writer.write(to, message, (content) =>
          api.raw.editMessageText({ chat_id: chatId(to), message_id: Number(id), ...content }),
        );
      } catch (error) {
        if (!refusedWith(error, /message is not modified/)) throw client.explain(error);
      }
    },
  };
}

function parseMention(text: string): string | undefined {
  const names = [...new Set(text.trim().split(/[\s,]+/))];
  const valid = names.length <= MAX_MENTIONS && names.every((name) => /^@[A-Za-z]\w{3,31}$/.test(name));
  return valid ? names.join(" ") : undefined;
}
