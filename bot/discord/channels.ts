import { type APIChannel, ChannelType, Routes } from "discord.js";
import type { Logger } from "pino";
import { CODES, type DiscordClient, refusedWith } from "./client.ts";

/** Look-ups start only after sending has paused this long, and then come slowly, so that alerts keep the rate limit. */
const QUIET_MS = 2000;
const LOOKUP_INTERVAL_MS = 250;
const MAX_UNCHECKED = 10_000;
/** A channel may publish about ten posts an hour. One beyond that waits for the next hour, a few times at most. */
const MAX_PUBLISH_TRIES = 4;

/** A message to pass on to a channel's followers. */
interface Publication {
  channel: string;
  message: string;
  /** Gives the body that it must have first, if it was not sent with followers in mind. */
  edit?(): object;
}

/** Remembers the kind of each channel, so that sending needs no request to find it out. */
export interface Channels {
  typeOf(id: string): ChannelType | undefined;
  learn(id: string, type: ChannelType): void;
  fetch(id: string): Promise<APIChannel>;
  /**
   * Passes a message on to the channel's followers, if it has any: at once if the channel is known, otherwise after a
   * look-up in a quiet moment. Never throws.
   */
  publish(publication: Publication): Promise<void>;
}

export function isForum(type: ChannelType | undefined): boolean {
  return type === ChannelType.GuildForum || type === ChannelType.GuildMedia;
}

export function createChannels(client: DiscordClient, log: Logger): Channels {
  const types = new Map<string, ChannelType>();
  const unchecked: Publication[] = [];
  let lastSentAt = 0;
  let checking = false;

  async function fetch(id: string): Promise<APIChannel> {
    const channel = (await client.rest.get(Routes.channel(id))) as APIChannel;
    types.set(id, channel.type);
    return channel;
  }

  async function crosspost({ channel, message, edit }: Publication, tries = 1): Promise<void> {
    if (types.get(channel) !== ChannelType.GuildAnnouncement) return;
    // If this fails, followers get the news without its links.
    if (edit) await client.rest.patch(Routes.channelMessage(channel, message), { body: edit() }).catch(() => undefined);
    await client.rest.post(Routes.channelMessageCrosspost(channel, message)).catch((error: unknown) => {
      if (refusedWith(error, CODES.alreadyCrossposted)) return;
      const { failure, message: reason } = client.explain(error);
      if (failure.kind !== "rate-limited" || tries === MAX_PUBLISH_TRIES) {
        return log.warn({ channel, reason }, "Could not publish to a channel's followers");
      }
      log.warn({ channel, waitMs: failure.retryAfterMs }, "Discord limits publishing, so followers get an alert late");
      setTimeout(() => crosspost({ channel, message }, tries + 1), failure.retryAfterMs).unref();
    });
  }

  async function checkNext(): Promise<void> {
    const next = Date.now() - lastSentAt >= QUIET_MS ? unchecked.shift() : undefined;
    if (next) {
      try {
        if (!types.has(next.channel)) await fetch(next.channel);
        await crosspost(next);
      } catch (error) {
        log.debug({ channel: next.channel, reason: client.explain(error).message }, "Could not look up a channel");
      }
    }
    checking = unchecked.length > 0;
    if (checking) setTimeout(checkNext, LOOKUP_INTERVAL_MS).unref();
  }

  return {
    typeOf: (id) => types.get(id),
    learn: (id, type) => void types.set(id, type),
    fetch,
    async publish(publication) {
      lastSentAt = Date.now();
      if (types.has(publication.channel)) return crosspost(publication);
      if (unchecked.length < MAX_UNCHECKED) unchecked.push(publication);
      if (!checking) setTimeout(checkNext, QUIET_MS).unref();
      checking = true;
    },
  };
}
