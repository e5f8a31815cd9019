// Tells whether the asker runs the bot.
import { type ChatRef, isSameChat } from "../../storage/chats.ts";
import { listOperators } from "../../storage/operators.ts";
import type { ChatScope } from "./command.ts";

/** Whether the command was given in one of the config's `operator_chats`. */
export async function isInOperatorChat({ context, caller }: ChatScope): Promise<boolean> {
  for (const chat of context.registry?.operatorChats ?? []) {
    if (await isSameChat(context.store, chat, caller.from)) return true;
  }
  return false;
}

/** An operator has used a one-time link, or is an admin in one of `operator_chats`, or has a private chat among those. */
export async function isOperator(scope: ChatScope): Promise<boolean> {
  const { context, caller } = scope;
  const { userId, from } = caller;
  if (userId !== undefined) {
    if ((await listOperators(context.store.db)).includes(`${from.platform}:${userId}`)) return true;
    // Telegram gives a private chat the id of its person.
    const isTheirs = ({ platform, chat }: ChatRef): boolean => platform === "telegram" && chat === userId;
    if (from.platform === "telegram" && context.registry?.operatorChats.some(isTheirs)) return true;
  }
  return (await isInOperatorChat(scope)) && (caller.isPrivate || (await caller.isAdmin()));
}
