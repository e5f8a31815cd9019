import { type APIAllowedMentions, ChannelType, type RouteLike, Routes } from "discord.js";
import type { Logger } from "pino";
import type { Message } from "../../messages/message.ts";
import { type ChatSender, DeliveryError, type Limits, type Post, type SendOptions } from "../../messages/platform.ts";
import { type Channels, isForum } from "./channels.ts";
import { CODES, type DiscordClient, isSnowflake, refusedWith } from "./client.ts";
import { type DiscordContent, renderDiscord, threadName } from "./render.ts";
import { cannotPost } from "./rights.ts";

/** Discord gives a channel's limit only in its answers' headers, which are heeded too. This is the usual one. */
const CHANNEL_WINDOWS = [{ count: 5, ms: 5000 }];
const LIMITS: Limits = { perSecond: 50, perChat: () => CHANNEL_WINDOWS };
/** A thread stays in the channel list for a week without messages, which covers most votes. */
const ARCHIVE_MINUTES = 10_080;

type Body = DiscordContent & { content?: string; allowed_mentions: APIAllowedMentions };

/** A post's id is "THREAD/MESSAGE" where it stands in a thread under its destination, so that an edit can find it. */
export function inThread(thread: string, message: string): Post {
  return { id: `${thread}/${message}`, thread };
}

function locate(chat: string, post: Post): { channel: string; message: string } {
  const [first = "", second] = post.id.split("/");
  return second ? { channel: first, message: second } : { channel: chat, message: first };
}

export function createSender(client: DiscordClient, channels: Channels, log: Logger): ChatSender {
  const rendered = new WeakMap<Message, Body>();

  function render(message: Message, mention?: string): Body {
    const body = rendered.get(message) ?? { ...renderDiscord(message), allowed_mentions: { parse: [] } };
    rendered.set(message, body);
    const role = mention && parseMention(mention);
    return role ? { ...body, content: `<@&${role}>`, allowed_mentions: { parse: [], roles: [role] } } : body;
  }

  async function create(route: RouteLike, body: object): Promise<string> {
    const { id } = (await client.rest.post(route, { body })) as { id?: unknown };
    if (typeof id !== "string") throw new Error("no usable answer");
    return id;
  }

  function createMessage(channel: string, body: Body, nonce: string, replyTo?: string): Promise<string> {
    return create(Routes.channelMessages(channel), {
      ...body,
      nonce,
      enforce_nonce: true,
      ...(replyTo && { message_reference: { message_id: replyTo, fail_if_not_exists: false } }),
    }).catch((error: unknown) => {
      if (replyTo && refusedWith(error, CODES.cannotReadHistory)) return createMessage(channel, body, nonce);
      // The nonce belongs to an earlier try that arrived, and that a moderator has since deleted.
      if (refusedWith(error, CODES.unknownMessage)) {
        throw new DeliveryError({ kind: "rejected" }, "Discord: the message was posted before, and then deleted");
      }
      throw error;
    });
  }

  /** Undefined if the thread is deleted, locked or out of bounds. */
  async function postInThread(thread: string, body: Body, nonce: string): Promise<Post | undefined> {
    try {
      return inThread(thread, await createMessage(thread, body, nonce));
    } catch (error) {
      const { kind } = client.explain(error).failure;
      if (kind === "gone" || kind === "forbidden") return undefined;
      throw error;
    }
  }

  /** A forum post takes no nonce. Its first message has the id of its thread. */
  async function postInForum(forum: string, body: Body, name: string): Promise<Post> {
    const thread = await create(Routes.threads(forum), { name, auto_archive_duration: ARCHIVE_MINUTES, message: body });
    return inThread(thread, thread);
  }

  /** The message is out, so a failure here only leaves it without a thread. */
  async function startThread(channel: string, id: string, name: string): Promise<Post> {
    try {
      return {
        id,
        thread: await create(Routes.threads(channel, id), { name, auto_archive_duration: ARCHIVE_MINUTES }),
      };
    } catch (error) {
      if (refusedWith(error, CODES.threadExists)) return { id, thread: id };
      log.warn({ channel, reason: client.explain(error).message }, "Could not start a Discord thread");
      return { id };
    }
  }

  async function post(chat: string, message: Message, options: SendOptions): Promise<Post> {
    const { nonce, replyTo } = options;
    const body = render(message, options.mention);
    const threaded = replyTo?.thread && (await postInThread(replyTo.thread, body, nonce));
    if (threaded) return threaded;
    const type = channels.typeOf(chat);
    if (isForum(type)) return postInForum(chat, body, threadName(message));

    // A reply cannot be published, and an announcement channel's followers need the result too.
    const target = replyTo && type !== ChannelType.GuildAnnouncement ? locate(chat, replyTo) : undefined;
    const reference = target?.channel === chat ? target.message : undefined;
    let id: string;
    try {
      id = await createMessage(chat, body, nonce, reference);
    } catch (error) {
      if (!refusedWith(error, CODES.nonTextChannel, CODES.forumChannel)) throw error;
      if (!isForum((await channels.fetch(chat)).type)) throw error;
      return postInForum(chat, body, threadName(message));
    }
    if (!reference) await channels.publish(chat, id);
    return options.startThread ? startThread(chat, id, threadName(message)) : { id };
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

  async function edit(chat: string, posted: Post, message: Message): Promise<void> {
    const at = locate(chat, posted);
    const patch = (): Promise<unknown> =>
      client.rest.patch(Routes.channelMessage(at.channel, at.message), { body: render(message) });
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

  return {
    name: "discord",
    limits: LIMITS,
    parseMention,
    send: ({ chat }, message, options) => attempt(chat, () => post(chat, message, options)),
    edit: ({ chat }, posted, message) => attempt(chat, () => edit(chat, posted, message)),
    cannotPost: ({ chat }) => cannotPost(client, channels, chat),
    async privateChat(userId) {
      const chat = await attempt(userId, () => create(Routes.userChannels(), { recipient_id: userId }));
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
