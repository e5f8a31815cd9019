// The places where an answer can go: the chat, the asker alone in a group, the private chat, or behind a link to it.
import { randomBytes } from "node:crypto";
import { LRUCache } from "lru-cache";
import type { Logger } from "pino";
import type { Caller, CommandSpec, Inbox } from "../../commands/core/types.ts";
import { answerExpired } from "../../messages/chat-notices.ts";
import type { Message } from "../../messages/message.ts";
import type { Destination, Post } from "../../messages/platform.ts";
import type { TelegramClient } from "./client.ts";
import type { Ephemeral, Receiver } from "./ephemeral.ts";
import { NoRoomError, type Pacing } from "./pacing.ts";
import { isChatAdmin } from "./rights.ts";
import type { TelegramSender } from "./sender.ts";
import { startLink } from "./start-links.ts";
import type { IncomingMessage } from "./updates.ts";

/** A pressed button spins until it is answered, so its answer waits no longer than this for its turn. */
export const MAX_PRESS_WAIT_MS = 3000;
const HELD_ANSWERS = { max: 5000, ttl: 3_600_000 };
const HELD_PREFIX = "answer-";

interface AnswerOptions {
  client: TelegramClient;
  sender: TelegramSender;
  ephemeral: Ephemeral;
  pacing: Pacing;
  log: Logger;
}

/** The ways to answer a command or a pressed button. Those that post in a group can throw `NoRoomError`. */
export interface Answers extends AnswerOptions {
  /**
   * Describes who sent a command. `userId` is absent when the sender is a chat, since Telegram then names a placeholder
   * user that every group shares.
   */
  callerIn(incoming: IncomingMessage, userId: number | undefined): Caller;
  /** Posts in the caller's chat. An admin can type in a closed topic where the bot cannot, and is answered in General. */
  post(inbox: Inbox, caller: Caller, message: Message, replyTo?: Post): Promise<Post>;
  /**
   * Posts an answer that only the caller sees. False if Telegram refuses, as it does when a bot that is no admin
   * answers late, or answers a visible command.
   */
  postEphemeral(inbox: Inbox, caller: Caller, receiver: Receiver, message: Message): Promise<boolean>;
  /**
   * Posts in the caller's private chat. False if the user has never started a private chat with the bot, or it is
   * rate-limited.
   */
  postPrivately(inbox: Inbox, caller: Caller, message: Message, maxWaitMs?: number): Promise<boolean>;
  /** Keeps an answer in memory, and gives the link at which its asker gets it in the private chat. */
  holdBehindLink(caller: Caller, message: Message): Promise<string>;
  /** The answer behind a link's payload; undefined if the link is of another kind. */
  heldAnswer(caller: Caller, payload: string): Message | undefined;
}

export function specOf(inbox: Inbox, name: string): CommandSpec | undefined {
  return inbox.commands.find((one) => one.name === name);
}

/** Whether an answer that cannot be hidden may be posted in the group. An admin's command concerns the whole chat. */
export function mayBePublic(spec: CommandSpec | undefined): boolean {
  return Boolean(spec?.admin || spec?.mayBePublic);
}

export function createAnswers(options: AnswerOptions): Answers {
  const { client, sender, ephemeral, pacing, log } = options;
  const held = new LRUCache<string, { userId: string | undefined; message: Message }>(HELD_ANSWERS);

  function callerIn(incoming: IncomingMessage, userId: number | undefined): Caller {
    const { chat, sender_chat: speaker, is_topic_message: inTopic, message_thread_id: thread } = incoming;
    const isPrivate = chat.type === "private";
    return {
      from: {
        platform: "telegram",
        chat: String(chat.id),
        ...(inTopic && thread ? { topic: String(thread) } : {}),
        ...(chat.type === "supergroup" && { isSupergroup: true }),
      },
      isPrivate,
      unseenByOthers: isPrivate,
      ...(userId !== undefined && { userId: String(userId) }),
      async isAdmin() {
        if (isPrivate) return true;
        if (userId === undefined) return chat.type === "channel" || speaker?.id === chat.id;
        try {
          return await pacing.retrying(() => isChatAdmin(client, chat.id, userId));
        } catch (error) {
          log.warn({ chat: chat.id, reason: client.explain(error).message }, "Could not check a Telegram admin");
          return false;
        }
      },
    };
  }

  function post(inbox: Inbox, caller: Caller, message: Message, replyTo?: Post): Promise<Post> {
    const send = (to: Destination, target?: Post): Promise<Post> =>
      pacing.posting(inbox, caller, () => sender.send(to, message, { replyTo: target }));
    return send(caller.from, replyTo).catch((error: unknown) => {
      if (!caller.from.topic || client.explain(error).failure.kind !== "topic-closed") throw error;
      return send({ ...caller.from, topic: undefined });
    });
  }

  async function postEphemeral(inbox: Inbox, caller: Caller, receiver: Receiver, message: Message): Promise<boolean> {
    const send = (): Promise<void> => ephemeral.send(caller.from, receiver, message);
    try {
      await pacing.posting(inbox, caller, send, receiver.pressId ? MAX_PRESS_WAIT_MS : undefined);
      return true;
    } catch (error) {
      if (error instanceof NoRoomError) throw error;
      log.debug({ reason: client.explain(error).message }, "Could not answer with an ephemeral Telegram message");
      return false;
    }
  }

  async function postPrivately(
    inbox: Inbox,
    { userId }: Caller,
    message: Message,
    maxWaitMs?: number,
  ): Promise<boolean> {
    if (userId === undefined) return false;
    try {
      await pacing.awaitTurn(inbox, maxWaitMs);
      await sender.send(await sender.privateChat(userId), message, {});
      return true;
    } catch {
      return false;
    }
  }

  async function holdBehindLink({ userId }: Caller, message: Message): Promise<string> {
    const payload = HELD_PREFIX + randomBytes(12).toString("hex");
    held.set(payload, { userId, message });
    return startLink((await client.me()).username, payload);
  }

  function heldAnswer({ userId }: Caller, payload: string): Message | undefined {
    if (!payload.startsWith(HELD_PREFIX)) return undefined;
    const answer = held.get(payload);
    return answer && answer.userId === userId ? answer.message : answerExpired();
  }

  return { ...options, callerIn, post, postEphemeral, postPrivately, holdBehindLink, heldAnswer };
}
