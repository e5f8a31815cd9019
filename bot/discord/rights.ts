import {
  type APIChannel,
  type APIGuildMember,
  type APIOverwrite,
  type APIRole,
  ChannelFlags,
  ChannelType,
  PermissionFlagsBits,
  Routes,
} from "discord.js";
import { type Channels, isForum } from "./channels.ts";
import { type DiscordClient, isSnowflake } from "./client.ts";

const { Administrator, EmbedLinks, ManageThreads, SendMessages, SendMessagesInThreads, ViewChannel } =
  PermissionFlagsBits;
const NO_SUCH_CHANNEL = "There is no such channel. Check its id.";
const THREADS = [ChannelType.PublicThread, ChannelType.PrivateThread, ChannelType.AnnouncementThread];

/** The names of the permissions that posting there needs and `granted` lacks. */
export function missingPermissions(type: ChannelType, granted: bigint): string[] {
  if (granted & Administrator) return [];
  const inThread = THREADS.includes(type);
  const needs: [string, bigint, boolean][] = [
    ["View Channel", ViewChannel, true],
    ["Send Messages", SendMessages, !inThread],
    ["Send Messages in Threads", SendMessagesInThreads, inThread || isForum(type)],
    ["Embed Links", EmbedLinks, true],
  ];
  return needs.filter(([, bit, needed]) => needed && !(granted & bit)).map(([name]) => name);
}

export async function cannotPost(client: DiscordClient, channels: Channels, id: string): Promise<string | undefined> {
  if (!isSnowflake(id)) return NO_SUCH_CHANNEL;
  try {
    return await findObstacle(client, channels, await channels.fetch(id));
  } catch (error) {
    const { failure, message } = client.explain(error);
    if (failure.kind === "gone") return NO_SUCH_CHANNEL;
    if (failure.kind !== "forbidden") return `The bot's rights could not be checked. Try again shortly. ${message}`;
    return "The bot cannot see that channel. Add it to the server, and give it View Channel there.";
  }
}

async function findObstacle(
  client: DiscordClient,
  channels: Channels,
  channel: APIChannel,
): Promise<string | undefined> {
  if (channel.type === ChannelType.GuildCategory) return "That is a category. Choose a channel in it.";
  const guild = "guild_id" in channel ? channel.guild_id : undefined;
  if (!guild) return undefined;
  if (isForum(channel.type) && (channel.flags ?? 0) & ChannelFlags.RequireTag) {
    return 'This forum requires a tag on each post. Turn off "Require people to select tags when posting".';
  }

  const thread = "thread_metadata" in channel ? channel : undefined;
  const bot = await client.me();
  const [roles, member, ruling] = await Promise.all([
    client.rest.get(Routes.guildRoles(guild)) as Promise<APIRole[]>,
    client.rest.get(Routes.guildMember(guild, bot.id)) as Promise<APIGuildMember>,
    thread?.parent_id ? channels.fetch(thread.parent_id) : channel,
  ]);
  const overwrites = ("permission_overwrites" in ruling && ruling.permission_overwrites) || [];
  const granted = resolvePermissions(roles, overwrites, [[guild], member.roles, [bot.id]]);

  const missing = missingPermissions(channel.type, granted);
  if (missing.length > 0) return `Give the bot these permissions in this channel: ${missing.join(", ")}.`;
  const shutOut = thread?.thread_metadata?.locked && !(granted & (ManageThreads | Administrator));
  return shutOut ? "This thread is locked. Unlock it, or choose another." : undefined;
}

/** Overwrites apply in layers: @everyone (whose id is the server's), then the member's roles together, then the member. */
function resolvePermissions(roles: APIRole[], overwrites: APIOverwrite[], layers: string[][]): bigint {
  const union = (bits: string[]): bigint => bits.reduce((all, some) => all | BigInt(some), 0n);
  const held = layers.flat();
  let granted = union(roles.filter(({ id }) => held.includes(id)).map(({ permissions }) => permissions));
  for (const ids of layers) {
    const layer = overwrites.filter(({ id }) => ids.includes(id));
    const denied = union(layer.map(({ deny }) => deny)) & ~Administrator;
    granted = (granted & ~denied) | union(layer.map(({ allow }) => allow));
  }
  return granted;
}
