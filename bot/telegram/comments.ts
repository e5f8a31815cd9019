import { LRUCache } from "lru-cache";
import type { TelegramClient } from "./client.ts";

const MAX_CHATS = 100_000;
/**
 * How long the answer for a channel is cached. A channel's owner can turn comments on or off at any time, and the bot
 * is not told.
 */
const CHANNEL_TTL_MS = 600_000;

/** Knows which chats are channels with comments. There, a post that has buttons gets no comments. */
export interface Comments {
  /** Whether the chat has comments, if that is cached; undefined if Telegram must be asked. */
  known(chat: string): boolean | undefined;
  /**
   * Asks Telegram whether the chat has comments. Never throws. A chat that cannot be looked up is taken to have no
   * comments, and is asked about again later.
   */
  lookUp(chat: string): Promise<boolean>;
  /** Notes a chat's type, as an update gave it, which saves the look-up for all but channels. */
  learn(chat: { id: number; type: string }): void;
}

export function createComments(client: TelegramClient): Comments {
  const cache = new LRUCache<string, boolean>({ max: MAX_CHATS });
  // Only channels and supergroups have such ids, or a name.
  const known = (chat: string): boolean | undefined => (/^(-100|@)/.test(chat) ? cache.get(chat) : false);

  async function ask(chat: string): Promise<boolean> {
    const found = await client.api.getChat(chat.startsWith("@") ? chat : Number(chat)).catch(() => undefined);
    const hasComments = found?.type === "channel" && found.linked_chat_id !== undefined;
    cache.set(chat, hasComments, found && found.type !== "channel" ? {} : { ttl: CHANNEL_TTL_MS });
    return hasComments;
  }

  return {
    known,
    lookUp: async (chat) => known(chat) ?? ask(chat),
    learn({ id, type }) {
      if (type === "supergroup") cache.set(String(id), false);
      // A channel's post may be the /subscribe that follows a change of its settings.
      else cache.delete(String(id));
    },
  };
}
