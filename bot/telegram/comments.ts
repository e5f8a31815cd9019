import { LRUCache } from "lru-cache";
import type { Destination } from "../../messages/platform.ts";
import type { TelegramClient } from "./client.ts";

const MAX_CHATS = 100_000;
/**
 * How long the answer for a channel is cached. A channel's owner can turn comments on or off at any time, and the bot
 * is not told.
 */
const CHANNEL_TTL_MS = 600_000;

/** Knows which chats are channels with comments. There, a post that has buttons gets no comments. */
export interface Comments {
  /** Whether the chat has comments, if that is known; undefined if Telegram must be asked. */
  known(to: Destination): boolean | undefined;
  /**
   * Asks Telegram whether the chat has comments. Never throws. A chat that cannot be looked up is taken to have no
   * comments, and is asked about again later.
   */
  lookUp(to: Destination): Promise<boolean>;
  isSupergroup(chat: string): boolean;
  /** Notes a chat's type, as an update gave it, which saves the look-up for all but channels. */
  learn(chat: { id: number; type: string }): void;
}

export function createComments(client: TelegramClient): Comments {
  const cache = new LRUCache<string, "supergroup" | "comments" | "no comments">({ max: MAX_CHATS });

  function known({ chat, isSupergroup }: Destination): boolean | undefined {
    // Only channels and supergroups have such ids, or a name.
    if (isSupergroup || !/^(-100|@)/.test(chat)) return false;
    const answer = cache.get(chat);
    return answer && answer === "comments";
  }

  async function ask(chat: string): Promise<boolean> {
    const found = await client.api.getChat(chat.startsWith("@") ? chat : Number(chat)).catch(() => undefined);
    const hasComments = found?.type === "channel" && found.linked_chat_id !== undefined;
    // A name can pass from a group to a channel, which an id cannot.
    if (found?.type === "supergroup" && !chat.startsWith("@")) cache.set(chat, "supergroup");
    else cache.set(chat, hasComments ? "comments" : "no comments", { ttl: CHANNEL_TTL_MS });
    return hasComments;
  }

  return {
    known,
    lookUp: async (to) => known(to) ?? ask(to.chat),
    isSupergroup: (chat) => cache.get(chat) === "supergroup",
    learn({ id, type }) {
      if (type === "supergroup") cache.set(String(id), type);
      // A channel's post may be the /subscribe that follows a change of its settings.
      else cache.delete(String(id));
    },
  };
}
