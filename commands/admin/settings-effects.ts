// What a change of settings needs from the platform: checks before it is saved, and posts afterwards.
import type { Dao } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import { roleOfferMessage } from "../../messages/chat-notices.ts";
import { retiredBoardMessage } from "../../messages/overviews.ts";
import { DeliveryError, type Post } from "../../messages/platform.ts";
import { forgetBoard } from "../../storage/overviews.ts";
import type { Settings } from "../../storage/subscriptions.ts";
import type { ChatScope } from "../core/command.ts";
import { postNow, senderOf } from "../core/posting.ts";

/** A check that the platform does not answer must not keep a setting from being saved. */
function unlessUnanswered(check: Promise<string | undefined> | undefined): Promise<string | undefined> | undefined {
  return check?.catch((error: unknown) => {
    if (!(error instanceof DeliveryError)) throw error;
    return undefined;
  });
}

/** Throws `InputError` if members could press the role button in vain, or take a role that they should not have. */
export async function checkRoleButton(scope: ChatScope, before: Settings, after: Settings): Promise<void> {
  if (!after.roleButton || (before.roleButton && before.mention === after.mention)) return;
  if (!after.mention) throw new InputError("Choose the role first, with /settings ping @role.");
  const problem = await senderOf(scope).roles?.cannotAssign(scope.caller.from, after.mention);
  if (problem) throw new InputError(`Members could not take that role with the button. ${problem}`);
}

/** What will not work as the admin expects, each with its fix. */
export async function settingsWarnings(scope: ChatScope, { mention, board }: Settings): Promise<string[]> {
  const sender = senderOf(scope);
  const to = scope.caller.from;
  const [ping, pin] = await Promise.all([
    mention && unlessUnanswered(sender.roles?.cannotPing(to, mention)),
    board && unlessUnanswered(sender.cannotPin?.(to)),
  ]);
  return [
    ...(ping ? [`The role cannot be pinged, so alerts will notify nobody. ${ping}`] : []),
    ...(pin ? [`The bot cannot pin the board. ${pin} Then turn the board off and on. Or pin it yourself.`] : []),
  ];
}

/** Unpins a place's board and says in it that it is off, since it would otherwise look current. */
export async function retireBoard(scope: ChatScope, dao: Dao): Promise<void> {
  const { context, caller } = scope;
  const stored = await forgetBoard(context.store, caller.from, dao.id);
  if (!stored) return;
  const post: Post = JSON.parse(stored);
  const sender = senderOf(scope);
  await sender.unpin?.(caller.from, post);
  await sender.edit(caller.from, post, retiredBoardMessage(dao.name)).catch((error: Error) => {
    context.log.warn({ chat: caller.from.chat, reason: error.message }, "Could not mark a board as turned off");
  });
}

export async function announceChanges(scope: ChatScope, dao: Dao, before: Settings, after: Settings): Promise<void> {
  if (before.board && !after.board) await retireBoard(scope, dao);
  if (before.roleButton || !after.roleButton) return;
  // Cards carry the button too, so members lose little if this post fails.
  await postNow(scope, scope.caller.from, roleOfferMessage(dao)).catch((error: Error) => {
    scope.context.log.warn({ chat: scope.caller.from.chat, reason: error.message }, "Could not post the role button");
  });
}
