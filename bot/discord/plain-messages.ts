// The two messages that are neither alerts nor answers to an interaction: a greeting, and an answer to typed words.
import { ChannelType, type Guild, Routes } from "discord.js";
import { z } from "zod";
import type { Inbox } from "../../commands/core/types.ts";
import type { Message } from "../../messages/message.ts";
import { splitCommand } from "../text.ts";
import type { DiscordClient } from "./client.ts";
import { renderDiscord } from "./render.ts";
import { missingPermissions } from "./rights.ts";

const directMessageSchema = z.object({
  channel_id: z.string().regex(/^\d+$/),
  guild_id: z.undefined().optional(),
  content: z.string().trim().min(1),
  author: z.object({ id: z.string(), bot: z.literal(false).optional() }),
});

function send(client: DiscordClient, channel: string, message: Message): Promise<string> {
  const body = { ...renderDiscord(message, client.commandIds), allowed_mentions: { parse: [] } };
  return client.create(Routes.channelMessages(channel), body);
}

/** Greets a server that has just added the bot: in its system channel, or else the first where the bot may post. */
export async function greet(guild: Guild, inbox: Inbox, client: DiscordClient): Promise<void> {
  const bot = guild.members.me;
  const open = guild.channels.cache
    .filter((channel) => channel.type === ChannelType.GuildText)
    .filter((channel) => bot && missingPermissions(channel.type, channel.permissionsFor(bot).bitfield).length === 0)
    .sort((a, b) => a.rawPosition - b.rawPosition);
  const chat = (open.get(guild.systemChannelId ?? "") ?? open.first())?.id;
  const message = chat && (await inbox.welcome?.({ platform: "discord", chat }));
  if (message) await send(client, chat, message);
}

/** Answers words typed in a direct message, and a command that was typed there without being picked from the menu. */
export async function answerDirectMessage(data: unknown, inbox: Inbox, client: DiscordClient): Promise<void> {
  const parsed = directMessageSchema.safeParse(data);
  if (!parsed.success) return;
  const { channel_id: chat, content, author } = parsed.data;
  const reply = await inbox.handle({
    ...(content.startsWith("/") ? splitCommand(content) : { name: "", args: content }),
    from: { platform: "discord", chat },
    userId: author.id,
    isPrivate: true,
    unseenByOthers: true,
    isAdmin: async () => true,
  });
  if (!reply) return;
  const id = await send(client, chat, reply.message);
  await reply.onPosted?.({ id });
}
