// Ephemeral messages stand in a group but are seen by one member. They need Bot API 10.3.
import type { Message } from "../../messages/message.ts";
import type { Destination } from "../../messages/platform.ts";
import { chatId, refusedWith, type TelegramClient, threadOf } from "./client.ts";
import type { ContentWriter } from "./content.ts";

/** The command menu in which personal commands are marked as ephemeral. */
export const GROUP_MENU = "all_group_chats";

/** Who sees an ephemeral message, and what it answers. A bot that is no admin may only answer one of the two. */
export interface Receiver {
  userId: number;
  pressId?: string;
  ephemeralCommandId?: number;
}

export interface Ephemeral {
  /**
   * Whether the server knows ephemeral messages; undefined if that cannot be told. An older server ignores the
   * parameter that it does not know, and posts the message for all to see.
   */
  isSupported(): Promise<boolean | undefined>;
  /** Sends a message that only its receiver sees. Throws `DeliveryError`. */
  send(to: Destination, receiver: Receiver, message: Message): Promise<void>;
  /** Replaces an ephemeral message. Throws `DeliveryError`. */
  edit(to: Destination, userId: number, id: number, message: Message): Promise<void>;
}

export function createEphemeral(client: TelegramClient, writer: ContentWriter): Ephemeral {
  const { api } = client;
  let supported: boolean | undefined;

  /** Tests for support by reading back the command menu. An older server drops the ephemeral mark from it. */
  async function probe(): Promise<boolean | undefined> {
    const menu: unknown = await api.getMyCommands({ scope: { type: GROUP_MENU } }).catch(() => undefined);
    return Array.isArray(menu) && menu.length > 0 ? menu.some((command) => command.is_ephemeral === true) : undefined;
  }

  async function send(to: Destination, receiver: Receiver, message: Message): Promise<void> {
    const { userId, pressId, ephemeralCommandId } = receiver;
    const sent = await writer.write(to, message, (content) =>
      api.raw.sendMessage({
        chat_id: chatId(to),
        ...content,
        ...threadOf(to),
        ephemeral_message_parameters: { receiver_user_id: userId, callback_query_id: pressId },
        ...(ephemeralCommandId !== undefined && { reply_parameters: { ephemeral_message_id: ephemeralCommandId } }),
      }),
    );
    if (sent.ephemeral_message_id !== undefined) supported = true;
    else if (supported && sent.message_id > 0) {
      // Bot API 10.2 has the mark on commands, but takes this parameter in another form.
      supported = false;
      await api.deleteMessage(chatId(to), sent.message_id);
      throw new Error("the server posted an ephemeral message for all to see, and it was deleted");
    }
  }

  return {
    async isSupported() {
      supported ??= await probe();
      return supported;
    },

    send: (to, receiver, message) =>
      send(to, receiver, message).catch((error: unknown) => {
        throw client.explain(error);
      }),

    async edit(to, userId, id, message) {
      const target = { chat_id: chatId(to), receiver_user_id: userId, ephemeral_message_id: id };
      try {
        await writer.write(to, message, (content) => api.raw.editEphemeralMessageText({ ...target, ...content }));
      } catch (error) {
        if (!refusedWith(error, /message is not modified/)) throw client.explain(error);
      }
    },
  };
}
