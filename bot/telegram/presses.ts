// Runs button presses. An answer that does not replace its message is for the presser alone.
import type { Caller, Inbox, Reply } from "../../commands/core/types.ts";
import { truncate } from "../../governance/format.ts";
import type { Message } from "../../messages/message.ts";
import { renderText } from "../terminal/render.ts";
import { splitCommand } from "../text.ts";
import { type Answers, MAX_PRESS_WAIT_MS, mayBePublic, specOf } from "./answers.ts";
import { NoRoomError } from "./pacing.ts";
import { commandLink } from "./start-links.ts";
import type { IncomingMessage, Press } from "./updates.ts";

const MAX_POPUP = 200;

interface PressHandler {
  press(press: Press, inbox: Inbox): Promise<void>;
  /** Stops the button's spinner, with a popup if there is something to say. Never throws. */
  acknowledge(press: Press, popup?: string): Promise<void>;
}

const popupText = ({ title, lines }: Message): string => renderText({ title, lines });

export function createPressHandler(answers: Answers): PressHandler {
  const { client, sender, ephemeral, pacing, log } = answers;
  const { callerIn, post, postEphemeral, postPrivately, holdBehindLink } = answers;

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
      if (!(await postPrivately(inbox, caller, message, MAX_PRESS_WAIT_MS)))
        return openPrivateChat(press, caller, message);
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
 * Whether the message has a button for the pressed command. Telegram passes on whatever data a client sends, and an
 * answer may replace the message. So a press must name a command of the message's own buttons, or any member could turn
 * an alert into a list. Its arguments may be stale.
 */
function offers({ reply_markup: markup }: IncomingMessage, data: string): boolean {
  const { name } = splitCommand(data);
  return (
    markup?.inline_keyboard.flat().some((button) => splitCommand(button.callback_data ?? "").name === name) ?? true
  );
}
