import type { Message } from "./message.ts";

export type PlatformName = "telegram" | "discord" | "terminal";

export interface Destination {
  platform: PlatformName;
  /** A Telegram chat, or a Discord channel or thread. */
  chat: string;
  /** A Telegram forum topic. */
  topic?: string;
  /** It is known to be a Telegram supergroup. Its id alone could as well be a channel's. */
  isSupergroup?: boolean;
}

/** A message that the bot has posted. Stored as it is. */
export interface Post {
  id: string;
  /** The Discord thread that belongs to it: a forum post's own, or one started from it. */
  thread?: string;
}

export interface SendOptions {
  /** The same on every try of one delivery, and at most 25 characters. */
  nonce: string;
  /** Sent in its thread if it has one, and as a plain message if it is gone. */
  replyTo?: Post;
  /** A Discord role's id or Telegram @names, as `parseMention` gave it. It is the only mention that notifies anyone. */
  mention?: string;
  /** Start a thread from the message, where the platform can. */
  startThread?: boolean;
  /** It arrives without a sound. */
  silent?: boolean;
  /** Pin it, if the bot may. A pinned post is not published to a channel's followers. */
  pin?: boolean;
  /** An earlier try got no answer, and may have posted it at some time after this, in milliseconds. */
  unansweredSince?: number;
}

export type DeliveryFailure =
  | { kind: "rate-limited"; retryAfterMs: number; global: boolean }
  | { kind: "migrated"; to: string }
  /** The chat is deleted, or has removed or blocked the bot. */
  | { kind: "gone" }
  /** The bot may not post there now, and may be allowed again. */
  | { kind: "forbidden" }
  /** This Telegram topic is closed, and may be opened again. The chat's other topics are not affected. */
  | { kind: "topic-closed" }
  /** The message to edit no longer exists. */
  | { kind: "missing" }
  /** This message will never be accepted; others will. */
  | { kind: "rejected" }
  /** No answer, a server error or a refused token: nothing is wrong with the message or the chat. */
  | { kind: "unavailable" };

/** A send or an edit failed. Its message never holds a token. */
export class DeliveryError extends Error {
  override name = "DeliveryError";
  readonly failure: DeliveryFailure;

  constructor(failure: DeliveryFailure, message: string) {
    super(message);
    this.failure = failure;
  }
}

/** The platform refused the bot's token. */
export class TokenError extends Error {
  override name = "TokenError";
}

/** At most `count` requests in any `ms`. */
export interface RateWindow {
  count: number;
  ms: number;
}

export interface RateLimits {
  perSecond: number;
  perChat(chat: string): RateWindow[];
}

/** A Discord server's roles. `to` is any channel of the server, and `role` is as `parseMention` gave it. */
export interface Roles {
  /** Why a mention of the role would notify nobody there, with the fix; undefined if it would work. */
  cannotPing(to: Destination, role: string): Promise<string | undefined>;
  /** Why the bot cannot or must not hand the role to whoever asks, with the fix; undefined if it can. */
  cannotAssign(to: Destination, role: string): Promise<string | undefined>;
  /** Gives or takes the role; without `wanted`, whichever changes it. Returns whether the member now has it. */
  assign(to: Destination, role: string, userId: string, wanted?: boolean): Promise<boolean>;
}

/** The sending half of a platform. It needs no connection, so any replica can use it. */
export interface ChatSender {
  name: PlatformName;
  limits: RateLimits;
  /** Posts a message, in one try with no retry or wait. Throws `DeliveryError`. */
  send(to: Destination, message: Message, options: SendOptions): Promise<Post>;
  /** Replaces a post's content, in one try. An edit that changes nothing counts as a success. */
  edit(to: Destination, post: Post, message: Message): Promise<void>;
  /** Why the bot cannot post there, with the fix; undefined if it can. Posts nothing. */
  cannotPost(to: Destination): Promise<string | undefined>;
  /** Why the bot cannot pin a post there, with the fix; undefined if it can. */
  cannotPin?(to: Destination): Promise<string | undefined>;
  /** Unpins a post. Never throws. */
  unpin?(to: Destination, post: Post): Promise<void>;
  /** Starts the look-ups that a send would wait for, so that they do not upset its pacing. Undefined if there are none. */
  prepare?(to: Destination, message: Message): Promise<unknown> | undefined;
  /** Whether those look-ups have shown a chat to be a supergroup. That is stored, so that they are not made again. */
  isSupergroup?(chat: string): boolean;
  /** Whether the post went to a channel's followers. The platform then allows only a few edits an hour. */
  isPublished?(to: Destination, post: Post): boolean;
  /** Present where alerts ping a role. */
  roles?: Roles;
  /** Where a user's private messages go. */
  privateChat(userId: string): Promise<Destination>;
  /** The stored form of whom an admin asked to ping; undefined if it is not a mention on this platform. */
  parseMention(text: string): string | undefined;
}
