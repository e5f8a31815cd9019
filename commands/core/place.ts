import { InputError } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { isPaused, type RegisteredDao } from "../../governance/registry.ts";
import type { Button, Message } from "../../messages/message.ts";
import { subscriptionsOf } from "../../storage/subscriptions.ts";
import type { Args, ChatScope, Command, Option } from "./command.ts";
import type { CommandContext } from "./context.ts";
import type { Channel, CommandRequest } from "./types.ts";

export const channelOption: Option = {
  name: "channel",
  description: "Another channel of this server, such as a forum",
  takes: "aside",
  picksChannel: true,
};

async function scopeIn(context: CommandContext, request: CommandRequest, elsewhere?: Channel): Promise<ChatScope> {
  const caller = elsewhere ? { ...request, from: elsewhere.place } : request;
  const subscribed = new Set((await subscriptionsOf(context.store, caller.from)).map(({ dao }) => dao));
  const followedNow = (): RegisteredDao[] => context.daos.filter(({ id }) => subscribed.has(id));
  // Another replica may have added one a moment ago.
  const current = followedNow().filter((dao) => !isPaused(dao));
  if (current.length < subscribed.size) await context.registry?.refresh();
  return { context, caller, elsewhere, followed: followedNow() };
}

/**
 * Where a command acts unless it names a channel. A thread with no subscription of its own is part of the channel above
 * it, so that a proposal's thread has that channel's DAO, titles and flags.
 */
export async function homeScope(
  context: CommandContext,
  request: CommandRequest,
  command: Command,
): Promise<ChatScope> {
  const own = await scopeIn(context, request);
  const parent = own.followed.length === 0 ? await request.parent?.() : undefined;
  if (!parent || command.staysInThread?.(parent)) return own;
  const above = await scopeIn(context, request, parent);
  return parent.isForum || above.followed.length > 0 ? above : own;
}

/** The scope in the channel that the `channel` argument names. Throws `InputError`. */
export async function pickedScope(context: CommandContext, request: CommandRequest, id: string): Promise<ChatScope> {
  if (!request.managedChannel)
    throw new InputError("Only a Discord server has channels to pick. Send this in the chat that you mean.");
  if (id === request.from.chat) return scopeIn(context, request);
  const channel = await request.managedChannel(id);
  if (!channel) throw new InputError("Pick a channel of this server that you can see.");
  return scopeIn(context, request, channel);
}

/** "this chat", or the channel that the command acts on instead. */
export function placeName({ elsewhere }: ChatScope): string {
  return elsewhere ? `#${oneLine(elsewhere.name, 60)}` : "this chat";
}

/** An answer whose buttons act on the channel that its command named. */
export function samePlace(message: Message, { caller }: ChatScope, { channel }: Args): Message {
  if (channel === undefined) return message;
  const aim = (button: Button): Button =>
    "command" in button ? { ...button, command: `${button.command} channel=${caller.from.chat}` } : button;
  return { ...message, buttons: message.buttons?.map((row) => row.map(aim)) };
}
