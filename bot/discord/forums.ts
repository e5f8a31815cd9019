// Forum posts and threads: making them, and keeping their names and tags true to the proposal.
import {
  type APIChannel,
  type APIGuildForumTag,
  type APIThreadChannel,
  type APIThreadList,
  ChannelFlags,
  DiscordAPIError,
  Routes,
} from "discord.js";
import { LRUCache } from "lru-cache";
import type { Message } from "../../messages/message.ts";
import type { SendOptions } from "../../messages/platform.ts";
import type { Channels } from "./channels.ts";
import { CODES, type DiscordClient, refusedWith } from "./client.ts";
import { threadName } from "./render.ts";

/** A thread stays in the channel list for a week without messages, which covers most votes. */
export const ARCHIVE_MINUTES = 10_080;
const MAX_TAGS = 5;
const MAX_REMEMBERED = 10_000;
/** How long a forum's tags are cached. It is short because moderators may add a tag at any time. */
const FORUM_TTL_MS = 60_000;
/** Allows for the difference between our clock and Discord's. */
const CLOCK_MARGIN_MS = 60_000;

const PASSED = ["passed", "succeeded", "approved", "accepted"];
const ENDED = ["closed", "ended"];
/** The names of the tags that can show each status, best first. */
const STATUS_TAGS: Record<NonNullable<Message["status"]>, string[]> = {
  pending: ["pending", "upcoming", "new"],
  active: ["active", "voting open", "voting", "open", "live"],
  closed: ENDED,
  passed: [...PASSED, ...ENDED],
  queued: ["queued", ...PASSED, ...ENDED],
  executed: ["executed", ...PASSED, ...ENDED],
  rejected: ["rejected", "defeated", "failed", ...ENDED],
  canceled: ["canceled", "cancelled", ...ENDED],
  expired: ["expired", ...ENDED],
  flagged: ["scam", "flagged"],
};
const GENERAL_TAGS = ["proposal", "proposals", "governance", "vote", "votes"];

const plainName = ({ name }: APIGuildForumTag): string =>
  name
    .toLowerCase()
    .replace(/[^a-z ]/g, "")
    .trim();
const showsStatus = (tag: APIGuildForumTag): boolean => Object.values(STATUS_TAGS).flat().includes(plainName(tag));
const tagsOf = (forum: APIChannel): APIGuildForumTag[] => ("available_tags" in forum && forum.available_tags) || [];
const requiresTag = (forum: APIChannel): boolean => Boolean((forum.flags ?? 0) & ChannelFlags.RequireTag);

/** The tags for a post: the one for its status, and those of `current` that moderators added. */
function chooseTags(forum: APIChannel, status: Message["status"], current: string[] = []): string[] {
  // A moderated tag needs Manage Threads.
  const usable = tagsOf(forum).filter(({ moderated }) => !moderated);
  const named = (names: string[]): APIGuildForumTag | undefined =>
    names.flatMap((name) => usable.find((tag) => plainName(tag) === name) ?? [])[0];
  const ofStatus = status && named(STATUS_TAGS[status]);
  const kept = current.filter((id) => !usable.some((tag) => tag.id === id && showsStatus(tag)));
  const chosen = [...(ofStatus ? [ofStatus.id] : []), ...kept].slice(0, MAX_TAGS);
  if (chosen.length > 0 || !requiresTag(forum)) return chosen;
  const fallback = named(GENERAL_TAGS) ?? usable.find((tag) => !showsStatus(tag));
  return fallback ? [fallback.id] : current.length > 0 ? current : usable.slice(0, 1).map(({ id }) => id);
}

/** Whether the forum requires a tag and has none that the bot may use. */
export function lacksTag(forum: APIChannel): boolean {
  return requiresTag(forum) && chooseTags(forum, undefined).length === 0;
}

export interface Forums {
  /** Makes a post and gives its id, which is also that of its first message. */
  post(forum: string, message: Message, body: object, options: SendOptions): Promise<string>;
  /** Notes what a new thread was named after, which saves a look-up at its first edit. */
  named(thread: string, message: Message): void;
  /** Renames a thread or a forum post after its first message, and changes its status tag, if either is out of date. */
  relabel(parent: string, thread: string, message: Message): Promise<void>;
}

export function createForums(client: DiscordClient, channels: Channels): Forums {
  const forums = new LRUCache<string, APIChannel>({ max: MAX_REMEMBERED, ttl: FORUM_TTL_MS });
  /** The name and status that each of our threads was last given. */
  const labels = new LRUCache<string, string>({ max: MAX_REMEMBERED });
  /** The name under which each unanswered post was tried, by its nonce. */
  const triedNames = new LRUCache<string, string>({ max: MAX_REMEMBERED });
  const labelOf = (message: Message): string => JSON.stringify([threadName(message), message.status]);

  async function describe(id: string): Promise<APIChannel> {
    const forum = forums.get(id) ?? (await channels.fetch(id));
    if (!forums.has(id)) forums.set(id, forum);
    return forum;
  }

  /** Looks among the active posts for one made by a try that got no answer. Forum posts take no nonce. */
  async function findEarlierTry(forum: APIChannel, name: string, since: number): Promise<string | undefined> {
    if (!("guild_id" in forum) || !forum.guild_id) return undefined;
    const { threads } = (await client.rest.get(Routes.guildActiveThreads(forum.guild_id)).catch((error: unknown) => {
      // An outage passes. Where the list is refused for good, a repeat is better than no alert.
      if (!(error instanceof DiscordAPIError) || error.status === 401) throw error;
      return { threads: [] };
    })) as APIThreadList;
    const bot = await client.me();
    return (threads as APIThreadChannel[]).find((thread) => {
      const createdAt = Date.parse(thread.thread_metadata?.create_timestamp ?? "");
      const isOurs = thread.parent_id === forum.id && (thread.owner_id ?? bot.id) === bot.id;
      // A post that was answered for belongs to another alert, even if it has the same name.
      return isOurs && thread.name === name && !labels.has(thread.id) && !(createdAt < since - CLOCK_MARGIN_MS);
    })?.id;
  }

  async function create(forum: APIChannel, message: Message, body: object): Promise<string> {
    const tags = chooseTags(forum, message.status);
    return client.create(Routes.threads(forum.id), {
      name: threadName(message),
      auto_archive_duration: ARCHIVE_MINUTES,
      message: body,
      ...(tags.length > 0 && { applied_tags: tags }),
    });
  }

  return {
    named: (thread, message) => void labels.set(thread, labelOf(message)),

    async post(id, message, body, { nonce, unansweredSince }) {
      const forum = await describe(id);
      const name = triedNames.get(nonce) ?? threadName(message);
      const earlier = unansweredSince === undefined ? undefined : await findEarlierTry(forum, name, unansweredSince);
      if (!earlier) triedNames.set(nonce, threadName(message));
      const thread =
        earlier ??
        (await create(forum, message, body).catch(async (error: unknown) => {
          if (!refusedWith(error, CODES.tagRequired)) throw error;
          // The forum's rules have changed since they were read.
          forums.delete(id);
          return create(await describe(id), message, body);
        }));
      triedNames.delete(nonce);
      labels.set(thread, earlier ? "" : labelOf(message));
      return thread;
    },

    async relabel(parent, id, message) {
      if (labels.get(id) === labelOf(message)) return;
      const [forum, thread] = [await describe(parent), (await channels.fetch(id)) as APIThreadChannel];
      const name = threadName(message);
      const current = thread.applied_tags ?? [];
      const tags = message.status ? chooseTags(forum, message.status, current) : current;
      const changes = {
        ...(thread.name !== name && { name }),
        ...(String(tags.toSorted()) !== String(current.toSorted()) && { applied_tags: tags }),
      };
      if (Object.keys(changes).length > 0) {
        const reopen = thread.thread_metadata?.archived && { archived: false };
        await client.rest.patch(Routes.channel(id), { body: { ...changes, ...reopen } });
      }
      labels.set(id, labelOf(message));
    },
  };
}
