import { z } from "zod";
import type { ChatEvent, CommandRequest } from "../../commands/core/types.ts";

export const UPDATE_TYPES = ["message", "channel_post", "callback_query", "my_chat_member"] as const;

const identified = z.object({ id: z.int() });
const chat = identified.extend({ type: z.string() });

const message = z.object({
  message_id: z.int(),
  /** Present if only its sender, or its receiver, can see it. `message_id` is then 0. */
  ephemeral_message_id: z.int().optional(),
  chat,
  from: identified.optional(),
  sender_chat: identified.optional(),
  text: z.string().optional(),
  entities: z.array(z.object({ type: z.string(), offset: z.int(), length: z.int() })).optional(),
  message_thread_id: z.int().optional(),
  is_topic_message: z.boolean().optional(),
  is_automatic_forward: z.boolean().optional(),
  reply_to_message: z
    .object({ message_id: z.int(), from: identified.optional(), text: z.string().optional() })
    .optional(),
  forward_origin: z.unknown().optional(),
  reply_markup: z
    .object({ inline_keyboard: z.array(z.array(z.object({ callback_data: z.string().optional() }))) })
    .optional(),
  forum_topic_reopened: z.object({}).optional(),
  general_forum_topic_unhidden: z.object({}).optional(),
  migrate_to_chat_id: z.int().optional(),
  migrate_from_chat_id: z.int().optional(),
});

const press = z.object({ id: z.string(), from: identified, data: z.string().optional(), message: message.optional() });

const member = z.object({
  status: z.string(),
  is_member: z.boolean().optional(),
  can_send_messages: z.boolean().optional(),
  can_post_messages: z.boolean().optional(),
});

/** The parts of an update that the bot reads. */
export const updateSchema = z.object({
  update_id: z.int(),
  message: message.optional(),
  channel_post: message.optional(),
  callback_query: press.optional(),
  my_chat_member: z.object({ chat, old_chat_member: member.optional(), new_chat_member: member }).optional(),
});

export type Update = z.infer<typeof updateSchema>;
export type IncomingMessage = z.infer<typeof message>;
export type Press = z.infer<typeof press>;

export type TypedCommand = Pick<CommandRequest, "name" | "addressed" | "repliedTo"> & { args: string };

/** The bot's own account. */
export interface BotUser {
  id: number;
  username: string;
}

/**
 * Reads the command in a message, or the plain words of a private one. A forwarded command is someone else's words,
 * and is not run.
 */
export function readCommand(incoming: IncomingMessage, bot: BotUser): TypedCommand | undefined {
  const { text, chat, reply_to_message: target } = incoming;
  if (!text || incoming.forward_origin || incoming.is_automatic_forward) return undefined;
  const entity = incoming.entities?.find(({ type, offset }) => type === "bot_command" && offset === 0);
  if (!entity) return chat.type === "private" ? { name: "", args: text.trim() } : undefined;
  const [name = "", addressee] = text.slice(1, entity.length).toLowerCase().split("@");
  if (addressee && addressee !== bot.username.toLowerCase()) return undefined;
  // A channel's posts name no author.
  const isOurs = target?.from?.id === bot.id || chat.type === "channel";
  const repliedTo = target?.text && isOurs ? { id: String(target.message_id), text: target.text } : undefined;
  return {
    name,
    args: text.slice(entity.length).trim(),
    ...((addressee || target?.from?.id === bot.id) && { addressed: true }),
    ...(repliedTo && { repliedTo }),
  };
}

function isOutside({ status, is_member: isMember }: z.infer<typeof member>): boolean {
  return status === "left" || status === "kicked" || isMember === false;
}

/** Whether the update says that the bot was added to a group, as opposed to given other rights there. */
export function hasJoinedGroup({ my_chat_member: change }: Update): boolean {
  if (!change?.old_chat_member || !["group", "supergroup"].includes(change.chat.type)) return false;
  return isOutside(change.old_chat_member) && !isOutside(change.new_chat_member);
}

/** Reads what an update says about the chat itself, such as a migration or a change of the bot's rights. */
export function readChatEvent({ message: service, my_chat_member: change }: Update): ChatEvent | undefined {
  const platform = "telegram";
  if (service?.migrate_to_chat_id || service?.migrate_from_chat_id) {
    const { migrate_from_chat_id: from = service.chat.id, migrate_to_chat_id: to = service.chat.id } = service;
    return { kind: "migrated", platform, chat: String(from), to: String(to) };
  }
  if (service?.forum_topic_reopened || service?.general_forum_topic_unhidden) {
    return { kind: "allowed", platform, chat: String(service.chat.id) };
  }
  if (!change) return undefined;
  const bot = change.new_chat_member;
  const where = { platform, chat: String(change.chat.id) } as const;
  if (isOutside(bot)) return { kind: "removed", ...where };
  const mayPost = change.chat.type === "channel" ? bot.can_post_messages : bot.can_send_messages !== false;
  return mayPost ? { kind: "allowed", ...where } : undefined;
}
