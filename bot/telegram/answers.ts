// Runs commands and button presses, and chooses where each answer goes: to the chat, to the asker alone in the group,
// or behind a link to the private chat.
import { randomBytes } from "node:crypto";
import { LRUCache } from "lru-cache";
import type { Logger } from "pino";
import type { Caller, CommandSpec, Inbox, Reply } from "../../commands/core/types.ts";
import { truncate } from "../../governance/format.ts";
import { answerExpired, answerIsPrivate, groupIsBusy } from "../../messages/chat-notices.ts";
import type { Message } from "../../messages/message.ts";
import type { Destination, Post } from "../../messages/platform.ts";
import { renderText } from "../terminal/render.ts";
import { splitCommand } from "../text.ts";
import type { TelegramClient } from "./client.ts";
import type { Ephemeral, Receiver } from "./ephemeral.ts";
import { NoRoomError, type Pacing } from "./pacing.ts";
import { isChatAdmin } from "./rights.ts";
import type { TelegramSender } from "./sender.ts";
import { commandInPayload, commandLink, startLink } from "./start-links.ts";
import type { IncomingMessage, Press, TypedCommand } from "./updates.ts";

const MAX_POPUP = 200;
/** A pressed button spins until it is answered, so its answer waits no longer than this for the group's budget. */
const MAX_PRESS_WAIT_MS = 3000;
const HELD_ANSWERS = { max: 5000, ttl: 3_600_000 };
const HELD_PREFIX = "answer-";
const BUSY_NOTICES = { max: 10_000, ttl: 60_000 };
export const BUSY_POPUP = "This chat is busy. Try again in a minute.";

export interface Answers {
  command(incoming: IncomingMessage, command: TypedCommand, inbox: Inbox): Promise<void>;
  press(press: Press, inbox: Inbox): Promise<void>;
  /** Greets a group that has just added the bot. */
  welcome(chat: string, inbox: Inbox): Promise<void>;
  /** Stops the button's spinner, with a popup if there is something to say. Never throws. */
  acknowledge(press: Press, popup?: string): Promise<void>;
}

interface AnswerOptions {
  client: TelegramClient;
  sender: TelegramSender;
  ephemeral: Ephemeral;
  pacing: Pacing;
  log: Logger;
}

const isGroup = ({ chat }: IncomingMessage): boolean => chat.type === "group" || chat.type === "supergroup";
const specOf = (inbox: Inbox, name: string): CommandSpec | undefined => inbox.commands.find((one) => one.name === name);
/** An admin's command concerns the whole chat, so its answer may be posted there when it cannot be hidden. */
const mayBePublic = (spec?: CommandSpec): boolean => Boolean(spec?.admin || spec?.mayBePublic);
const popupText = ({ title, lines }: Message): string => renderText({ title, lines });

export function createAnswers({ client, sender, ephemeral, pacing, log }: AnswerOptions): Answers {
  /** Answers that wait for their asker to open the private chat, by the payload of the link. */
  const held = new LRUCache<string, { userId: string | undefined; message: Message }>(HELD_ANSWERS);
  const toldBusy = new LRUCache<string, true>(BUSY_NOTICES);

  /** `userId` is absent when a chat speaks. The stand-in user of such a message is shared by every group. */
  function callerIn(incoming: IncomingMessage, userId: number | undefined): Caller {
    const { chat, sender_chat: speaker, is_topic_message: inTopic, message_thread_id: thread } = incoming;
    const isPrivate = chat.type === "private";
    return {
      from: { platform: "telegram", chat: String(chat.id), ...(inTopic && thread ? { topic: String(thread) } : {}) },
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

  async function holdBehindLink({ userId }: Caller, message: Message): Promise<string> {
    const payload = HELD_PREFIX + randomBytes(12).toString("hex");
    held.set(payload, { userId, message });
    return startLink((await client.me()).username, payload);
  }

  /** Runs a typed command, or what a link to the private chat stands for. */
  async function run(caller: Caller, command: TypedCommand, inbox: Inbox): Promise<Reply | undefined> {
    const payload = caller.isPrivate && command.name === "start" ? command.args : "";
    if (!payload.startsWith(HELD_PREFIX)) return inbox.handle({ ...caller, ...(commandInPayload(payload) ?? command) });
    const answer = held.get(payload);
    return { message: answer && answer.userId === caller.userId ? answer.message : answerExpired() };
  }

  /** An admin can type in a closed topic where the bot cannot, and is then answered in General. */
  function post(inbox: Inbox, caller: Caller, message: Message, replyTo?: Post): Promise<Post> {
    const send = (to: Destination, target?: Post): Promise<Post> =>
      pacing.posting(inbox, caller, () => sender.send(to, message, { replyTo: target }));
    return send(caller.from, replyTo).catch((error: unknown) => {
      if (!caller.from.topic || client.explain(error).failure.kind !== "topic-closed") throw error;
      return send({ ...caller.from, topic: undefined });
    });
  }

  /** False if Telegram refuses, as it does when a bot that is no admin answers late, or answers a visible command. */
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

  /** False if the user has never started a private chat with the bot, or it is rate-limited. */
  async function postPrivately(userId: string | undefined, message: Message): Promise<boolean> {
    if (userId === undefined) return false;
    return sender.send(await sender.privateChat(userId), message, {}).then(
      () => true,
      () => false,
    );
  }

  /** Members' answers have used their share. The group is told once a minute, out of the admins' share. */
  async function answerOverBudget(inbox: Inbox, caller: Caller, message: Message): Promise<void> {
    await postPrivately(caller.userId, message);
    if (toldBusy.has(caller.from.chat)) return;
    toldBusy.set(caller.from.chat, true);
    const notice = groupIsBusy(startLink((await client.me()).username, "hello"));
    await post(inbox, { ...caller, isAdmin: async () => true }, notice);
  }

  async function answerTyped(
    inbox: Inbox,
    caller: Caller,
    incoming: IncomingMessage,
    name: string,
    reply: Reply,
  ): Promise<void> {
    const { message } = reply;
    const spec = specOf(inbox, name);
    const hiddenId = incoming.ephemeral_message_id;
    const asked = isGroup(incoming) && hiddenId === undefined ? { id: String(incoming.message_id) } : undefined;
    if (isGroup(incoming) && caller.userId && (spec?.personal || hiddenId !== undefined)) {
      const receiver = { userId: Number(caller.userId), ephemeralCommandId: hiddenId };
      const mayHide = hiddenId !== undefined || (await ephemeral.isSupported()) !== false;
      if (mayHide && (await postEphemeral(inbox, caller, receiver, message))) return;
      // The refusal of a visible command tells the group nothing that the command did not.
      if (!mayBePublic(spec) && !(reply.refused && asked)) {
        await post(inbox, caller, answerIsPrivate(name, await holdBehindLink(caller, message)), asked);
        return;
      }
    }
    const posted = await post(inbox, caller, message, asked);
    await reply.onPosted?.(posted);
  }

  async function answerQuery(press: Press, answer: { text?: string; show_alert?: true; url?: string }): Promise<void> {
    await pacing
      .retrying(() => client.api.answerCallbackQuery(press.id, answer))
      .catch((error: unknown) => {
        log.debug({ reason: client.explain(error).message }, "Could not acknowledge a Telegram button");
      });
  }

  function acknowledge(press: Press, popup?: string): Promise<void> {
    return answerQuery(press, popup ? { text: truncate(popup, MAX_POPUP), show_alert: true } : {});
  }

  /** Opens the presser's private chat, where the answer appears. This costs the group nothing. */
  async function openPrivateChat(press: Press, caller: Caller, message: Message): Promise<void> {
    const link = commandLink((await client.me()).username, press.data ?? "");
    await answerQuery(press, { url: link ?? (await holdBehindLink(caller, message)) });
  }

  async function replace(inbox: Inbox, caller: Caller, target: IncomingMessage, reply: Reply): Promise<void> {
    const { message_id: id, ephemeral_message_id: hiddenId } = target;
    if (hiddenId !== undefined) {
      return pacing.retrying(() => ephemeral.edit(caller.from, Number(caller.userId), hiddenId, reply.message));
    }
    const edited = { id: String(id) };
    const posted = await pacing
      .posting(inbox, caller, () => sender.edit(caller.from, edited, reply.message))
      .then(
        () => edited,
        (error: unknown) => {
          if (client.explain(error).failure.kind !== "missing") throw error;
          return post(inbox, caller, reply.message);
        },
      );
    await reply.onPosted?.(posted);
  }

  async function answerPress(
    inbox: Inbox,
    caller: Caller,
    press: Press,
    target: IncomingMessage,
    reply: Reply,
  ): Promise<void> {
    const { message } = reply;
    const spec = specOf(inbox, splitCommand(press.data ?? "").name);
    const isShared = !caller.isPrivate && target.ephemeral_message_id === undefined;
    if (reply.replace && !(isShared && spec?.personal && !mayBePublic(spec))) {
      await replace(inbox, caller, target, reply);
      return acknowledge(press);
    }
    // Any reader of a channel can press its buttons, and must not be able to post to it that way.
    if (target.chat.type === "channel") {
      if (!(await postPrivately(caller.userId, message))) return openPrivateChat(press, caller, message);
      return acknowledge(press, "The answer is in your private chat with the bot.");
    }
    const isForAll = caller.isPrivate || (spec?.admin && !spec.personal);
    if (!isForAll) {
      const receiver = { userId: press.from.id, pressId: press.id };
      const hidden = (await ephemeral.isSupported()) && (await postEphemeral(inbox, caller, receiver, message));
      if (hidden) return acknowledge(press);
      if (!mayBePublic(spec)) return openPrivateChat(press, caller, message);
    }
    const posted = await post(inbox, caller, message);
    await Promise.all([acknowledge(press), reply.onPosted?.(posted)]);
  }

  return {
    acknowledge,

    async welcome(chat, inbox) {
      const from: Destination = { platform: "telegram", chat };
      const message = await inbox.welcome?.(from);
      if (message)
        await post(inbox, { from, isPrivate: false, unseenByOthers: false, isAdmin: async () => true }, message);
    },

    async command(incoming, command, inbox) {
      const isAnonymous = incoming.sender_chat || incoming.chat.type === "channel";
      const caller = callerIn(incoming, isAnonymous ? undefined : incoming.from?.id);
      // The answer to a hidden command is hidden too, one way or another.
      if (incoming.ephemeral_message_id !== undefined && caller.userId) {
        caller.unseenByOthers = !mayBePublic(specOf(inbox, command.name));
      }
      const reply = await run(caller, command, inbox);
      if (!reply) return;
      await answerTyped(inbox, caller, incoming, command.name, reply).catch((error: unknown) => {
        if (!(error instanceof NoRoomError)) throw error;
        return answerOverBudget(inbox, caller, reply.message);
      });
    },

    async press(press, inbox) {
      const { message: target, data } = press;
      if (!target || !data) return acknowledge(press);
      if (!offers(target, data)) return acknowledge(press, "That button is no longer there.");
      const command = splitCommand(data);
      const spec = specOf(inbox, command.name);
      const caller = callerIn(target, press.from.id);
      caller.unseenByOthers ||= spec?.personal === true && !mayBePublic(spec);
      const reply = await inbox.handle({ ...caller, ...command, pressed: true });
      if (!reply || reply.refused) return acknowledge(press, reply && popupText(reply.message));
      await answerPress(inbox, caller, press, target, reply).catch(async (error: unknown) => {
        if (error instanceof NoRoomError) return openPrivateChat(press, caller, reply.message);
        await acknowledge(press, "The bot could not post its answer. Try again in a minute.");
        throw error;
      });
    },
  };
}

/**
 * Telegram passes on whatever data a client sends, and an answer may replace the message. So a press must name a
 * command of the message's own buttons, or any member could turn an alert into a list. Its arguments may be stale.
 */
function offers({ reply_markup: markup }: IncomingMessage, data: string): boolean {
  const { name } = splitCommand(data);
  return (
    markup?.inline_keyboard.flat().some((button) => splitCommand(button.callback_data ?? "").name === name) ?? true
  );
}
