import { GrammyError } from "grammy";
import type { TelegramClient } from "./client.ts";

const NOT_A_MEMBER = "The bot is not in that chat. Check the chat's id, and add the bot to it.";
const MUTED = "The bot may not send messages in this group. Allow it to, or make it an admin.";

export async function cannotPost(client: TelegramClient, chatId: number | string): Promise<string | undefined> {
  const isPrivate = typeof chatId === "number" && chatId > 0;
  try {
    if (!isPrivate) return await missingRight(client, chatId);
    // Only an attempt shows a block, and "typing" leaves nothing behind.
    await client.api.sendChatAction(chatId, "typing");
    return undefined;
  } catch (error) {
    const { failure, message } = client.explain(error);
    if (failure.kind === "migrated") return `That group has become a supergroup. Its id is now ${failure.to}.`;
    if (failure.kind === "gone" || failure.kind === "forbidden") {
      return isPrivate ? "The bot may not write first. Open a private chat with it and press Start." : NOT_A_MEMBER;
    }
    // Any other complaint is about the typing notice, and says nothing of the chat.
    if (isPrivate && error instanceof GrammyError && [400, 404, 429].includes(error.error_code)) return undefined;
    return `The bot's rights could not be checked. Try again shortly. ${message}`;
  }
}

async function missingRight({ api, me }: TelegramClient, chatId: number | string): Promise<string | undefined> {
  const { id } = await me();
  const [chat, member] = await Promise.all([api.getChat(chatId), api.getChatMember(chatId, id)]);
  if (member.status === "left" || member.status === "kicked") return NOT_A_MEMBER;
  if (chat.type === "channel") {
    const mayPost = member.status === "administrator" && member.can_post_messages;
    return mayPost ? undefined : 'Make the bot an admin of the channel, with the right "Post messages".';
  }
  if (member.status === "administrator" || member.status === "creator") return undefined;
  if (member.status === "restricted" && !member.is_member) return NOT_A_MEMBER;
  if (member.status === "restricted" && !member.can_send_messages) return MUTED;
  return chat.permissions?.can_send_messages === false ? MUTED : undefined;
}

/** Why the bot cannot pin in a chat; undefined if it can. Throws `DeliveryError` if Telegram does not say. */
export async function cannotPin(client: TelegramClient, chatId: number | string): Promise<string | undefined> {
  if (typeof chatId === "number" && chatId > 0) return undefined;
  const { id } = await client.me();
  const [chat, member] = await Promise.all([client.api.getChat(chatId), client.api.getChatMember(chatId, id)]).catch(
    (error: unknown) => Promise.reject(client.explain(error)),
  );
  const isChannel = chat.type === "channel";
  const asAdmin = member.status === "administrator" && (isChannel ? member.can_edit_messages : member.can_pin_messages);
  // In a basic group, any member may have the right.
  if (asAdmin || (chat.type === "group" && chat.permissions?.can_pin_messages)) return undefined;
  return `Make the bot an admin with the right "${isChannel ? "Edit messages of others" : "Pin messages"}".`;
}

/**
 * Whether a user is an admin of a chat. It asks about the member, and falls back on the list of admins, since Telegram
 * promises the former only to a bot that is an admin itself. Throws if both fail.
 */
export async function isChatAdmin({ api }: TelegramClient, chatId: number, userId: number): Promise<boolean> {
  try {
    const { status } = await api.getChatMember(chatId, userId);
    return status === "creator" || status === "administrator";
  } catch {
    const admins = await api.getChatAdministrators(chatId);
    return admins.some(({ user }) => user.id === userId);
  }
}
