import { type Client, Events, GatewayDispatchEvents, type Guild, type GuildBasedChannel } from "discord.js";
import type { ChatEvent } from "../../commands/core/types.ts";
import type { Channels } from "./channels.ts";
import { missingPermissions } from "./rights.ts";

/** Reports the channels that the bot loses or gains, and notes what kind each is. */
export function watchMembership(gateway: Client, channels: Channels, report: (event: ChatEvent) => void): void {
  const open = new WeakSet<GuildBasedChannel>();
  const removed = (chat: string): void => report({ kind: "removed", platform: "discord", chat });

  /** Reports only what has changed, since one edit of a role touches every channel. */
  function review(guild: Guild, silently = false): void {
    const bot = guild.members.me;
    for (const channel of guild.channels.cache.values()) {
      channels.learn(channel.id, channel.type);
      const granted = bot && channel.permissionsFor(bot)?.bitfield;
      const locked = channel.isThread() && channel.locked;
      if (!granted || locked || missingPermissions(channel.type, granted).length > 0) open.delete(channel);
      else if (!open.has(channel)) {
        open.add(channel);
        if (!silently) report({ kind: "allowed", platform: "discord", chat: channel.id });
      }
    }
  }

  gateway.on(Events.GuildAvailable, (guild) => review(guild, true));
  gateway.on(Events.GuildCreate, (guild) => review(guild));
  gateway.on(Events.GuildRoleUpdate, ({ guild }) => review(guild));
  gateway.on(Events.GuildRoleDelete, ({ guild }) => review(guild));
  gateway.on(Events.GuildMemberUpdate, (_, { guild }) => review(guild));
  gateway.on(Events.ThreadUpdate, (_, { guild }) => review(guild));
  gateway.on(Events.ChannelCreate, ({ guild }) => review(guild));
  gateway.on(Events.ChannelUpdate, (_, channel) => {
    if (!channel.isDMBased()) review(channel.guild);
  });

  // The raw events come while the cache still holds a server's channels, and also for threads that it never held.
  gateway.ws.on(GatewayDispatchEvents.ChannelDelete, ({ id }: { id: string }) => removed(id));
  gateway.ws.on(GatewayDispatchEvents.ThreadDelete, ({ id }: { id: string }) => removed(id));
  gateway.ws.on(GatewayDispatchEvents.GuildDelete, ({ id, unavailable }: { id: string; unavailable?: boolean }) => {
    if (!unavailable) for (const chat of gateway.guilds.cache.get(id)?.channels.cache.keys() ?? []) removed(chat);
  });
}
