import {
  type APIChannel,
  type APIGuildMember,
  type APIOverwrite,
  type APIRole,
  ChannelType,
  PermissionFlagsBits,
  Routes,
} from "discord.js";
import { type Channels, isForum } from "./channels.ts";
import { type DiscordClient, isSnowflake } from "./client.ts";
import { lacksTag } from "./forums.ts";

const { Administrator, EmbedLinks, ManageThreads, PinMessages, SendMessages, SendMessagesInThreads, ViewChannel } =
  PermissionFlagsBits;
const NO_SUCH_CHANNEL = "There is no such channel. Check its id.";
const THREADS = [ChannelType.PublicThread, ChannelType.PrivateThread, ChannelType.AnnouncementThread];

export function isThread(type: ChannelType): boolean {
  return THREADS.includes(type);
}

export function allows(granted: bigint, permission: bigint): boolean {
  return Boolean(granted & (permission | Administrator));
}

/** The names of the permissions that posting there needs and `granted` lacks. */
export function missingPermissions(type: ChannelType, granted: bigint): string[] {
  if (granted & Administrator) return [];
  const inThread = isThread(type);
  const needs: [string, bigint, boolean][] = [
    ["View Channel", ViewChannel, true],
    ["Send Messages", SendMessages, !inThread],
    ["Send Messages in Threads", SendMessagesInThreads, inThread || isForum(type)],
    ["Embed Links", EmbedLinks, true],
  ];
  return needs.filter(([, bit, needed]) => needed && !(granted & bit)).map(([name]) => name);
}

/** Why the bot cannot post in a channel, with the fix; undefined if it can. */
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

/** What the bot may do in a server's channel. */
export interface Access {
  guild: string;
  channel: APIChannel;
  /** All of the server's roles. */
  roles: APIRole[];
  botRoles: string[];
  granted: bigint;
}

/** What the bot may do in a channel; undefined outside a server. */
export async function accessTo(
  client: DiscordClient,
  channels: Channels,
  channel: APIChannel,
): Promise<Access | undefined> {
  const guild = "guild_id" in channel ? channel.guild_id : undefined;
  if (!guild) return undefined;
  const parent = "thread_metadata" in channel ? channel.parent_id : undefined;
  const bot = await client.me();
  const [roles, member, ruling] = await Promise.all([
    client.rest.get(Routes.guildRoles(guild)) as Promise<APIRole[]>,
    client.rest.get(Routes.guildMember(guild, bot.id)) as Promise<APIGuildMember>,
    parent ? channels.fetch(parent) : channel,
  ]);
  const overwrites = ("permission_overwrites" in ruling && ruling.permission_overwrites) || [];
  const granted = resolvePermissions(roles, overwrites, [[guild], member.roles, [bot.id]]);
  return { guild, channel, roles, botRoles: member.roles, granted };
}

async function findObstacle(
  client: DiscordClient,
  channels: Channels,
  channel: APIChannel,
): Promise<string | undefined> {
  if (channel.type === ChannelType.GuildCategory) return "That is a category. Choose a channel in it.";
  if (isForum(channel.type) && lacksTag(channel)) {
    return 'This forum requires a tag on each post, and has none that the bot may use. Add one, such as "Proposal".';
  }
  const access = await accessTo(client, channels, channel);
  if (!access) return undefined;
  const missing = missingPermissions(channel.type, access.granted);
  if (missing.length > 0) return `Give the bot these permissions in this channel: ${missing.join(", ")}.`;
  const isLocked = "thread_metadata" in channel && channel.thread_metadata?.locked;
  return isLocked && !allows(access.granted, ManageThreads)
    ? "This thread is locked. Unlock it, or choose another."
    : undefined;
}

/** Why the bot cannot pin in a channel, with the fix; undefined if it can. */
export async function cannotPin(client: DiscordClient, channels: Channels, id: string): Promise<string | undefined> {
  const access = await accessTo(client, channels, await channels.fetch(id));
  if (!access) return undefined;
  const [name, bit] = isForum(access.channel.type) ? ["Manage Threads", ManageThreads] : ["Pin Messages", PinMessages];
  return allows(access.granted, bit) ? undefined : `Give the bot the ${name} permission in this channel.`;
}

/**
 * Works out a member's permissions in a channel. Overwrites apply in layers: @everyone (whose id is the server's), then
 * the member's roles together, then the member.
 */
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
