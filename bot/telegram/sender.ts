import type { Message } from "../../messages/message.ts";
import { type ChatSender, DeliveryError, type Destination, type Limits, type Post } from "../../messages/platform.ts";
import { refusedWith, type TelegramClient } from "./client.ts";
import { type RenderOptions, renderTelegram, type TelegramContent } from "./render.ts";
import { cannotPost } from "./rights.ts";

const PRIVATE_WINDOWS = [{ count: 1, ms: 1000 }];
const GROUP_WINDOWS = [...PRIVATE_WINDOWS, { count: 20, ms: 60_000 }];
const LIMITS: Limits = { perSecond: 30, perChat: (chat) => (/^\d/.test(chat) ? PRIVATE_WINDOWS : GROUP_WINDOWS) };
/** Telegram notifies only the first few people that a message names. */
const MAX_MENTIONS = 5;

interface PostOptions {
  replyTo?: Post;
  mention?: string;
  botName?: string;
}

/** Command answers use the same calls as alerts, with no nonce and with the bot's name. */
export interface TelegramSender extends ChatSender {
  send(to: Destination, message: Message, options: PostOptions & { nonce?: string }): Promise<Post>;
  edit(to: Destination, post: Post, message: Message, options?: PostOptions): Promise<void>;
}

export function createSender(client: TelegramClient): TelegramSender {
  const rendered = new WeakMap<Message, TelegramContent>();
  let lastLimited = { chat: "", until: 0 };

  function render(message: Message, options: RenderOptions): TelegramContent {
    if (options.botName || options.spellOut) return renderTelegram(message, options);
    const content = rendered.get(message) ?? renderTelegram(message);
    rendered.set(message, content);
    return content;
  }

  /** A refused button must not cost the message. Nothing was posted, so the second request cannot be a repeat. */
  async function withContent<T>(
    message: Message,
    botName: string | undefined,
    request: (content: TelegramContent) => Promise<T>,
  ): Promise<T> {
    try {
      return await request(render(message, { botName }));
    } catch (error) {
      if (!refusedWith(error, /BUTTON_|keyboard button|REPLY_MARKUP|reply markup/)) throw error;
      return request(render(message, { botName, spellOut: refusedWith(error, /URL/) ? "links" : "all" }));
    }
  }

  /** A 429 does not say whom it is for. One for a second chat, while the first still waits, is taken as the bot's. */
  function explain(error: unknown, chat: string): DeliveryError {
    const explained = client.explain(error);
    if (explained.failure.kind !== "rate-limited") return explained;
    const global = lastLimited.chat !== chat && Date.now() < lastLimited.until;
    lastLimited = { chat, until: Date.now() + Math.min(explained.failure.retryAfterMs, 1000) };
    return new DeliveryError({ ...explained.failure, global }, explained.message);
  }

  async function post(to: Destination, message: Message, { replyTo, mention, botName }: PostOptions): Promise<Post> {
    const names = mention && parseMention(mention);
    const sent = await withContent(message, botName, (content) =>
      client.api.raw.sendMessage({
        chat_id: chatId(to),
        ...content,
        ...(names && { text: `${content.text}\n\n${names}` }),
        // General is topic 1, and cannot be named.
        ...(to.topic && to.topic !== "1" && { message_thread_id: Number(to.topic) }),
        ...(replyTo && { reply_parameters: { message_id: Number(replyTo.id), allow_sending_without_reply: true } }),
      }),
    );
    return { id: String(sent.message_id) };
  }

  return {
    name: "telegram",
    limits: LIMITS,
    parseMention,
    cannotPost: (to) => cannotPost(client, chatId(to)),
    privateChat: async (userId) => ({ platform: "telegram", chat: userId }),

    async send(to, message, options) {
      try {
        return await post(to, message, options).catch((error: unknown) => {
          if (!to.topic || !refusedWith(error, /thread not found|TOPIC_(CLOSED|DELETED)/)) throw error;
          // A reply would follow its target back into the topic.
          return post({ ...to, topic: undefined }, message, { ...options, replyTo: undefined });
        });
      } catch (error) {
        throw explain(error, to.chat);
      }
    },

    async edit(to, { id }, message, options) {
      try {
        await withContent(message, options?.botName, (content) =>
          client.api.raw.editMessageText({ chat_id: chatId(to), message_id: Number(id), ...content }),
        );
      } catch (error) {
        if (!refusedWith(error, /message is not modified/)) throw explain(error, to.chat);
      }
    },
  };
}

/** A public chat may also be given as its @name. */
function chatId({ chat }: Destination): number | string {
  return /^-?\d{1,16}$/.test(chat) ? Number(chat) : chat;
}

function parseMention(text: string): string | undefined {
  const names = [...new Set(text.trim().split(/[\s,]+/))];
  const valid = names.length <= MAX_MENTIONS && names.every((name) => /^@[A-Za-z]\w{3,31}$/.test(name));
  return valid ? names.join(" ") : undefined;
}
