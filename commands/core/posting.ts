import { randomBytes } from "node:crypto";
import { InputError } from "../../governance/model.ts";
import type { Message } from "../../messages/message.ts";
import type { ChatSender, Destination } from "../../messages/platform.ts";
import type { ChatScope } from "./command.ts";
import { placeName } from "./place.ts";

export function senderOf({ context, caller }: ChatScope): ChatSender {
  const sender = context.senders[caller.from.platform];
  if (!sender) throw new InputError("The bot sends no alerts on this platform.");
  return sender;
}

/** Throws `InputError`, with the fix, if the bot could not post in the asker's chat. */
export async function checkCanPost(scope: ChatScope): Promise<void> {
  const problem = await senderOf(scope).cannotPost(scope.caller.from);
  if (problem)
    throw new InputError(`The bot cannot post ${scope.elsewhere ? `in ${placeName(scope)}` : "here"}. ${problem}`);
}

/** Posts at once, outside the outbox, with one try. Throws `DeliveryError`. */
export async function postNow(scope: ChatScope, to: Destination, message: Message): Promise<void> {
  await senderOf(scope).send(to, message, { nonce: randomBytes(12).toString("hex") });
}
