// Runs typed commands, and chooses where each answer goes.
import { LRUCache } from "lru-cache";
import type { Caller, Inbox, Reply } from "../../commands/core/types.ts";
import { answerIsPrivate, groupIsBusy } from "../../messages/chat-notices.ts";
import type { Message } from "../../messages/message.ts";
import type { Destination } from "../../messages/platform.ts";
import { type Answers, mayBePublic, specOf } from "./answers.ts";
import { NoRoomError } from "./pacing.ts";
import { commandInPayload, startLink } from "./start-links.ts";
import type { IncomingMessage, TypedCommand } from "./updates.ts";

const BUSY_NOTICES = { max: 10_000, ttl: 60_000 };

interface CommandHandler {
  command(incoming: IncomingMessage, command: TypedCommand, inbox: Inbox): Promise<void>;
  /** Greets a group that has just added the bot. */
  welcome(chat: string, inbox: Inbox): Promise<void>;
}

const isGroup = ({ chat }: IncomingMessage): boolean => chat.type === "group" || chat.type === "supergroup";

export function createCommandHandler(answers: Answers): CommandHandler {
  const { client, ephemeral, callerIn, post, postEphemeral, postPrivately, holdBehindLink } = answers;
  const toldBusy = new LRUCache<string, true>(BUSY_NOTICES);

  /** Runs a typed command, or what a link to the private chat stands for. */
  async function run(caller: Caller, command: TypedCommand, inbox: Inbox): Promise<Reply | undefined> {
    const payload = caller.isPrivate && command.name === "start" ? command.args : "";
    const message = answers.heldAnswer(caller, payload);
    return message ? { message } : inbox.handle({ ...caller, ...(commandInPayload(payload) ?? command) });
  }

  /**
   * Handles a command when answers to members have used up their share of the group's rate limit. The group is told
   * once a minute, out of the admins' share.
   */
  async function answerOverBudget(inbox: Inbox, caller: Caller, message: Message): Promise<void> {
    await postPrivately(inbox, caller, message);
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

  return {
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
  };
}
