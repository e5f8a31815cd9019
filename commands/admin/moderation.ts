import type { Dao } from "../../governance/governor.ts";
import { type Annotation, annotate } from "../../storage/cards.ts";
import { isSameChat } from "../../storage/chats.ts";
import type { ChatScope } from "../core/command.ts";
import { placeName } from "../core/place.ts";
import type { StoredSubject } from "../core/references.ts";

async function speaksForDao({ context, caller }: ChatScope, dao: Dao): Promise<boolean> {
  for (const own of dao.ownChats) {
    const [platform = "", chat = ""] = own.split(/[:/]/);
    if (await isSameChat(context.store, { platform, chat }, caller.from)) return true;
  }
  return false;
}

/** Changes what this chat sees, or every chat if this is one of the DAO's own. Returns where, in words. */
export async function moderate(
  scope: ChatScope,
  { dao, proposal }: StoredSubject,
  change: Annotation,
): Promise<string> {
  const { context, caller } = scope;
  const everywhere = await speaksForDao(scope, dao);
  if (everywhere) await annotate(context.store, dao.id, proposal.key, "all", change);
  // What a chat said before it became the DAO's own would hide what it says now.
  const cleared = Object.fromEntries(Object.keys(change).map((field) => [field, undefined]));
  await annotate(context.store, dao.id, proposal.key, caller.from, everywhere ? cleared : change);
  context.wakeOutbox();
  return everywhere ? "in every chat" : `in ${placeName(scope)}`;
}
