import {
  type AutocompleteInteraction,
  type ButtonInteraction,
  ChannelType,
  type ChatInputCommandInteraction,
  type GuildBasedChannel,
  PermissionFlagsBits,
} from "discord.js";
import type { Caller, Channel } from "../../commands/core/types.ts";
import { isForum } from "./channels.ts";
import { inThread } from "./sender.ts";

type Asked = ChatInputCommandInteraction | ButtonInteraction | AutocompleteInteraction;

/**
 * The kinds of channel that a command may name. Private threads are left out: permissions do not tell who is in one.
 */
export const PICKABLE_CHANNELS = [
  ChannelType.GuildText,
  ChannelType.GuildAnnouncement,
  ChannelType.GuildForum,
  ChannelType.GuildMedia,
  ChannelType.PublicThread,
  ChannelType.AnnouncementThread,
] as const;

function toChannel({ id, name, type }: GuildBasedChannel): Channel {
  return { place: { platform: "discord", chat: id }, name, isForum: isForum(type) };
}

function managedChannel(interaction: Asked, id: string): Channel | undefined {
  if (!interaction.inCachedGuild()) return undefined;
  // The server's own list, so that no other server's channel can be named.
  const channel = interaction.guild.channels.cache.get(id);
  if (!channel || !PICKABLE_CHANNELS.some((type) => type === channel.type)) return undefined;
  const needed = PermissionFlagsBits.ViewChannel | PermissionFlagsBits.ManageGuild;
  return channel.permissionsFor(interaction.member)?.has(needed) ? toChannel(channel) : undefined;
}

async function parentOf({ client, channelId }: Asked): Promise<Channel | undefined> {
  // Only a thread that was archived is missing from the cache, and costs a request.
  const channel = await client.channels.fetch(channelId).catch(() => undefined);
  if (!channel?.isThread() || !channel.parent) return undefined;
  return { ...toChannel(channel.parent), adopt: ({ id }) => ({ id: inThread(channelId, id).id }) };
}

export function callerOf(interaction: Asked, ephemeral: boolean): Caller {
  const isPrivate = !interaction.guildId;
  // Discord works these out afresh for each interaction. Administrator implies every permission.
  const manages = interaction.memberPermissions?.has(PermissionFlagsBits.ManageGuild) ?? false;
  return {
    from: { platform: "discord", chat: interaction.channelId },
    userId: interaction.user.id,
    isPrivate,
    unseenByOthers: isPrivate || ephemeral,
    isAdmin: async () => isPrivate || manages,
    ...(!isPrivate && {
      parent: () => parentOf(interaction),
      managedChannel: async (id) => managedChannel(interaction, id),
    }),
  };
}
