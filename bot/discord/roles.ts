// The role that a channel's alerts ping: whether a ping would work, and giving the role to members who ask.
import { type APIGuildMember, PermissionFlagsBits, Routes } from "discord.js";
import { DeliveryError, type Roles } from "../../messages/platform.ts";
import { type Channels, isForum } from "./channels.ts";
import { type DiscordClient, isSnowflake } from "./client.ts";
import { type Access, accessTo, allows, isThread } from "./rights.ts";

/** In a thread or a forum post, a mention of a larger role notifies nobody. */
const MAX_PINGED_IN_THREAD = 250;
const NO_SUCH_ROLE = "This server has no such role. Pick one with @.";

const Bits = PermissionFlagsBits;
/** A role with any of these must not be free for the taking. */
const MODERATOR_PERMISSIONS = [
  ...[Bits.Administrator, Bits.ManageGuild, Bits.ManageRoles, Bits.ManageChannels, Bits.ManageWebhooks],
  ...[Bits.ManageMessages, Bits.ManageThreads, Bits.ManageNicknames, Bits.ManageEvents, Bits.ManageGuildExpressions],
  ...[Bits.KickMembers, Bits.BanMembers, Bits.ModerateMembers, Bits.MuteMembers, Bits.DeafenMembers, Bits.MoveMembers],
  ...[Bits.MentionEveryone, Bits.ViewAuditLog],
].reduce((all, bit) => all | bit);

function whyNotAssignable({ guild, roles, botRoles, granted }: Access, id: string): string | undefined {
  const role = roles.find((one) => one.id === id);
  if (!role) return NO_SUCH_ROLE;
  if (id === guild || role.managed) return "Discord lets nobody take or drop that role. Make a plain role for pings.";
  const ofEveryone = BigInt(roles.find((one) => one.id === guild)?.permissions ?? 0);
  if (BigInt(role.permissions) & MODERATOR_PERMISSIONS & ~ofEveryone) {
    return "That role has a moderator's permissions, and any member could take it. Make a plain role for pings.";
  }
  if (!allows(granted, Bits.ManageRoles)) return "Give the bot the Manage Roles permission.";
  const isAbove = roles.some((one) => botRoles.includes(one.id) && one.position > role.position);
  return isAbove ? undefined : "In the server's settings, under Roles, drag the bot's role above that role.";
}

export function createRoles(client: DiscordClient, channels: Channels): Roles {
  async function inServer<T>(chat: string, work: (access: Access) => Promise<T> | T, otherwise: () => T): Promise<T> {
    try {
      const access = await accessTo(client, channels, await channels.fetch(chat));
      return access ? await work(access) : otherwise();
    } catch (error) {
      throw client.explain(error);
    }
  }

  async function whyNoPing({ guild, channel, roles, granted }: Access, id: string): Promise<string | undefined> {
    const role = roles.find((one) => one.id === id);
    if (!role) return NO_SUCH_ROLE;
    if (!role.mentionable && !allows(granted, Bits.MentionEveryone)) {
      return 'In the role\'s settings, turn on "Allow anyone to @mention this role", or give the bot Mention Everyone.';
    }
    if (!isThread(channel.type) && !isForum(channel.type)) return undefined;
    const sizes = (await client.rest.get(Routes.guildRoleMemberCounts(guild))) as Record<string, number>;
    return (sizes[id] ?? 0) > MAX_PINGED_IN_THREAD
      ? `In threads and forums, Discord pings no role of over ${MAX_PINGED_IN_THREAD} members. Subscribe a text channel too.`
      : undefined;
  }

  const noServer = (): string => "Only a server has roles.";
  const refused = (reason: string): DeliveryError => new DeliveryError({ kind: "forbidden" }, `Discord: ${reason}`);

  async function assign({ guild }: Access, role: string, userId: string, wanted?: boolean): Promise<boolean> {
    if (!isSnowflake(userId) || !isSnowflake(role)) throw refused("an id is a number, and this is not");
    const member = (): Promise<APIGuildMember> =>
      client.rest.get(Routes.guildMember(guild, userId)) as Promise<APIGuildMember>;
    const give = wanted ?? !(await member()).roles.includes(role);
    await client.rest[give ? "put" : "delete"](Routes.guildMemberRole(guild, userId, role));
    return give;
  }

  return {
    cannotPing: ({ chat }, role) => inServer(chat, (access) => whyNoPing(access, role), noServer),
    cannotAssign: ({ chat }, role) => inServer(chat, (access) => whyNotAssignable(access, role), noServer),
    assign: ({ chat }, role, userId, wanted) =>
      inServer(
        chat,
        (access) => assign(access, role, userId, wanted),
        () => {
          throw refused(noServer());
        },
      ),
  };
}
