import { type APIAllowedMentions, ChannelFlags, ChannelType, MessageFlags, Routes } from "discord.js";
import type { Logger } from "pino";
import type { Message } from "../../messages/message.ts";
import {
  type ChatSender,
  DeliveryError,
  type Post,
  type RateLimits,
  type SendOptions,
} from "../../messages/platform.ts";
import { type Channels, isForum } from "./channels.ts";
import { CODES, type DiscordClient, isSnowflake, refusedWith } from "./client.ts";
import { ARCHIVE_MINUTES, createForums } from "./forums.ts";
import { type DiscordContent, forFollowers, renderDiscord, threadName } from "./render.ts";
import { cannotPin, cannotPost } from "./rights.ts";
import { createRoles } from "./roles.ts";

/** The usual rate limit of a channel. Discord states the real one only in response headers, which are obeyed too. */
const CHANNEL_WINDOWS = [{ count: 5, ms: 5000 }];
const LIMITS: RateLimits = { perSecond: 50, perChat: () => CHANNEL_WINDOWS };
/** A limited rename is tried again this soon, since the next edit of its post waits with it. */
const MAX_RENAME_WAIT_MS = 30_000;

type Body = DiscordContent & { content?: string; flags?: number; allowed_mentions: APIAllowedMentions };

/** A post's id is "THREAD/MESSAGE" where it stands in a thread under its destination, so that an edit can find it. */
export function inThread(thread: string, message: string): Post {
  return { id: `${thread}/${message}`, thread };
}

function locate(chat: string, post: Post): { channel: string; message: string } {
  const [first = "", second] = post.id.split("/");
  return second ? { channel: first, message: second } : { channel: chat, message: first };
}

const serialized = new WeakMap<Body, string>();

/** The JSON of a body with more fields. The body is written out once, however many channels get it. */
function jsonWith(body: Body, fields: { nonce: string } & Record<string, unknown>): string {
  if (!serialized.has(body)) serialized.set(body, JSON.stringify(body).slice(0, -1));
  return `${serialized.get(body)},${JSON.stringify(fields).slice(1)}`;
}

export function createSender(client: DiscordClient, channels: Channels, log: Logger): ChatSender {
  const forums = createForums(client, channels);
  const rendered = { plain: new WeakMap<Message, Body>(), published: new WeakMap<Message, Body>() };
  const hasFollowers = (channel: string): boolean => channels.typeOf(channel) === ChannelType.GuildAnnouncement;
  const warn = (channel: string, what: string) => (error: unknown) =>
    log.warn({ channel, reason: client.explain(error).message }, what);

  function render(message: Message, published: boolean, { mention, silent }: Partial<SendOptions> = {}): Body {
    const cache = published ? rendered.published : rendered.plain;
    const body = cache.get(message) ?? {
      ...renderDiscord(published ? forFollowers(message) : message, client.commandIds),
      allowed_mentions: { parse: [] },
    };
    if (!cache.has(message)) cache.set(message, body);
    const role = mention && parseMention(mention);
    if (role) return { ...body, content: `<@&${role}>`, allowed_mentions: { parse: [], roles: [role] } };
    return silent ? { ...body, flags: MessageFlags.SuppressNotifications } : body;
  }

  function createMessage(channel: string, body: Body, nonce: string, replyTo?: string): Promise<string> {
    const reference = replyTo ? { message_id: replyTo, fail_if_not_exists: false } : undefined;
    return client
      .create(
        Routes.channelMessages(channel),
        jsonWith(body, { nonce, enforce_nonce: true, message_reference: reference }),
      )
      .catch((error: unknown) => {
        if (replyTo && refusedWith(error, CODES.cannotReadHistory)) return createMessage(channel, body, nonce);
        // The nonce belongs to an earlier try that arrived, and that a moderator has since deleted.
        if (refusedWith(error, CODES.unknownMessage)) {
          throw new DeliveryError({ kind: "rejected" }, "Discord: the message was posted before, and then deleted");
        }
        throw error;
      });
  }

  /** Posts in a thread. Gives undefined if the thread is deleted, locked or closed to the bot. */
  async function postInThread(thread: string, message: Message, options: SendOptions): Promise<Post | undefined> {
    try {
      return inThread(thread, await createMessage(thread, render(message, false, options), options.nonce));
    } catch (error) {
      const { kind } = client.explain(error).failure;
      if (kind === "gone" || kind === "forbidden") return undefined;
      throw error;
    }
  }

  async function postInForum(forum: string, message: Message, options: SendOptions): Promise<Post> {
    const thread = await forums.post(forum, message, render(message, false, options), options);
    return inThread(thread, thread);
  }

  /** Starts a thread from a message. The message is already sent, so a failure only leaves it without a thread. */
  async function startThread(channel: string, id: string, message: Message): Promise<Post> {
    try {
      const body = { name: threadName(message), auto_archive_duration: ARCHIVE_MINUTES };
      const thread = await client.create(Routes.threads(channel, id), body);
      forums.named(thread, message);
      return { id, thread };
    } catch (error) {
      if (refusedWith(error, CODES.threadExists)) return { id, thread: id };
      warn(channel, "Could not start a Discord thread")(error);
      return { id };
    }
  }

  async function postInChannel(chat: string, message: Message, options: SendOptions): Promise<Post> {
    const { nonce, replyTo, pin } = options;
    // A reply cannot be published, and an announcement channel's followers need the result too.
    const target = replyTo && !hasFollowers(chat) ? locate(chat, replyTo) : undefined;
    const reference = target?.channel === chat ? target.message : undefined;
    const isForFollowers = hasFollowers(chat) && !pin;
    const id = await createMessage(chat, render(message, isForFollowers, options), nonce, reference);
    // The channel may turn out to have followers only after the send. Their links are then added before publishing.
    const addLinks = isForFollowers || forFollowers(message) === message ? undefined : () => render(message, true);
    if (!reference && !pin) await channels.publish({ channel: chat, message: id, edit: addLinks });
    return options.startThread ? startThread(chat, id, message) : { id };
  }

  async function post(chat: string, message: Message, options: SendOptions): Promise<Post> {
    const { replyTo, mention } = options;
    // A large role is not pinged in a thread, so an alert that pings goes in the channel, where there is one.
    const staysInThread = replyTo?.thread && (!mention || replyTo.id.includes("/"));
    const threaded = staysInThread && (await postInThread(replyTo.thread ?? "", message, options));
    if (threaded) return threaded;
    if (isForum(channels.typeOf(chat))) return postInForum(chat, message, options);
    try {
      return await postInChannel(chat, message, options);
    } catch (error) {
      if (!refusedWith(error, CODES.nonTextChannel, CODES.forumChannel)) throw error;
      if (!isForum((await channels.fetch(chat)).type)) throw error;
      return postInForum(chat, message, options);
    }
  }

  /** Pins or unpins a message, or in a forum its whole post. Never throws, since the message is already sent. */
  async function setPinned(chat: string, posted: Post, pinned: boolean): Promise<void> {
    const { channel, message } = locate(chat, posted);
    await (channel === message
      ? client.rest.patch(Routes.channel(channel), { body: { flags: pinned ? ChannelFlags.Pinned : 0 } })
      : client.rest[pinned ? "put" : "delete"](Routes.channelMessagesPin(channel, message))
    ).catch(warn(chat, `Could not ${pinned ? "pin" : "unpin"} a Discord message`));
  }

  /** Ids go into a URL's path, so nothing else may pass for one. */
  async function attempt<T>(id: string, request: () => Promise<T>): Promise<T> {
    if (!isSnowflake(id)) throw new DeliveryError({ kind: "gone" }, "Discord: an id is a number, and this is not");
    try {
      return await request();
    } catch (error) {
      throw client.explain(error);
    }
  }

  async function editText(chat: string, posted: Post, message: Message): Promise<void> {
    const at = locate(chat, posted);
    const body = render(message, hasFollowers(at.channel));
    const patch = (): Promise<unknown> => client.rest.patch(Routes.channelMessage(at.channel, at.message), { body });
    try {
      await patch().catch(async (error: unknown) => {
        // A new message reopens an archived thread, but an edit does not.
        if (!refusedWith(error, CODES.archivedThread)) throw error;
        await client.rest.patch(Routes.channel(at.channel), { body: { archived: false } });
        await patch();
      });
    } catch (error) {
      // What befalls one thread must not disable or pause the channel above it.
      const { failure, message: reason } = client.explain(error);
      if (at.channel === chat) throw error;
      if (failure.kind === "gone") throw new DeliveryError({ kind: "missing" }, reason);
      throw failure.kind === "forbidden" ? new DeliveryError({ kind: "rejected" }, reason) : error;
    }
  }

  /** A thread has the id of the message that began it, and follows that message's title and status. */
  async function edit(chat: string, posted: Post, message: Message): Promise<void> {
    await editText(chat, posted, message);
    if (posted.thread !== locate(chat, posted).message) return;
    await forums.relabel(chat, posted.thread, message).catch((error: unknown) => {
      const { failure, message: reason } = client.explain(error);
      if (failure.kind === "rate-limited" && failure.global) throw error;
      if (failure.kind !== "rate-limited" && failure.kind !== "unavailable") {
        return warn(chat, "Could not rename a Discord thread")(error);
      }
      // Reported as a limit on this edit, so that it is tried again and holds up no alert.
      const retryAfterMs = Math.min("retryAfterMs" in failure ? failure.retryAfterMs : Infinity, MAX_RENAME_WAIT_MS);
      throw new DeliveryError({ kind: "rate-limited", retryAfterMs, global: false }, reason);
    });
  }

  return {
    name: "discord",
    limits: LIMITS,
    parseMention,
    roles: createRoles(client, channels),
    send: ({ chat }, message, options) =>
      attempt(chat, async () => {
        const posted = await post(chat, message, options);
        if (options.pin) await setPinned(chat, posted, true);
        return posted;
      }),
    edit: ({ chat }, posted, message) => attempt(chat, () => edit(chat, posted, message)),
    unpin: ({ chat }, posted) => setPinned(chat, posted, false),
    isPublished: ({ chat }, posted) => hasFollowers(locate(chat, posted).channel),
    cannotPost: ({ chat }) => cannotPost(client, channels, chat),
    cannotPin: ({ chat }) => attempt(chat, () => cannotPin(client, channels, chat)),
    async privateChat(userId) {
      const chat = await attempt(userId, () => client.create(Routes.userChannels(), { recipient_id: userId }));
      channels.learn(chat, ChannelType.DM);
      return { platform: "discord", chat };
    },
  };
}

/** A role as Discord writes it when one is picked, or its bare id. */
function parseMention(text: string): string | undefined {
  const [, picked, bare] = /^(?:<@&(\d{1,20})>|(\d{17,20}))$/.exec(text.trim()) ?? [];
  return picked ?? bare;
}
