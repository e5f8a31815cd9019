// The part of /subscribe that adds a DAO: who may do so, how many, and the write itself.
import { InputError } from "../../governance/model.ts";
import type { DaoLocation, FoundDao, RegisteredDao } from "../../governance/registry.ts";
import { ensureChat, type Place } from "../../storage/chats.ts";
import { addedDaoAt, insertDao, quotaUse, restoreDao } from "../../storage/daos.ts";
import type { Db } from "../../storage/store.ts";
import { addSubscription } from "../../storage/subscriptions.ts";
import type { ChatScope } from "../core/command.ts";
import type { RegistryContext } from "../core/context.ts";
import { LIMITS } from "../core/limits.ts";
import { fromNode } from "../core/node.ts";
import { isOperator } from "../core/operators.ts";
import { checkCanPost } from "../core/posting.ts";

export async function mayAddDaos(scope: ChatScope): Promise<boolean> {
  const { registry } = scope.context;
  return registry !== undefined && (registry.addDaos === "admins" || (await isOperator(scope)));
}

/** Refuses to add a DAO past a quota. `id` is absent for a DAO that is new to the bot. */
async function checkQuotas(db: Db, place: Place, id: string | undefined): Promise<void> {
  const { followedHere, addedHereToday, followedAnywhere } = await quotaUse(db, place);
  if (id && followedHere.includes(id)) return;
  if (followedHere.length >= LIMITS.addedDaosPerChat)
    throw new InputError(
      `The limit is ${LIMITS.addedDaosPerChat} added DAOs in a chat. Drop one with /unsubscribe first.`,
    );
  if (!id && addedHereToday >= LIMITS.newDaosPerChatPerDay)
    throw new InputError(`The limit is ${LIMITS.newDaosPerChatPerDay} new DAOs a day in a chat. Try again tomorrow.`);
  if (followedAnywhere.length >= LIMITS.addedDaos && !(id && followedAnywhere.includes(id))) {
    const limit = LIMITS.addedDaos.toLocaleString("en-US");
    throw new InputError(
      `The bot is at its limit of ${limit} DAOs added by chats. Ask the person who runs it to add this one.`,
    );
  }
}

/** Throws `InputError` unless a chat whose asker is no operator may have the DAO at this location. */
async function checkAllowed(db: Db, { network, address }: DaoLocation, place: Place): Promise<void> {
  const stored = await addedDaoAt(db, network, address);
  if (stored?.state === "removed")
    throw new InputError("The person who runs this bot has removed that DAO, and only they can add it again.");
  if (stored?.origin !== "operator") await checkQuotas(db, place, stored?.id);
}

/**
 * Stores the DAO and returns its key. It runs in the subscription's transaction, so two chats cannot add one DAO twice.
 */
async function register(db: Db, found: FoundDao, place: Place, byOperator: boolean): Promise<string> {
  if (!byOperator) await checkAllowed(db, found, place);
  const stored = await addedDaoAt(db, found.network, found.address);
  if (stored?.state === "removed") await restoreDao(db, stored.id);
  return stored?.id ?? insertDao(db, found, byOperator ? "operator" : "chat", await ensureChat(db, place));
}

/** Checks the DAO on its chain, adds it if the bot does not have it, and subscribes the chat. Throws `InputError`. */
export async function addDao(
  scope: ChatScope,
  registry: RegistryContext,
  locations: DaoLocation[],
): Promise<{ dao: RegisteredDao; found: FoundDao; isNew: boolean }> {
  const { context, caller } = scope;
  const byOperator = await isOperator(scope);
  if (!byOperator && registry.addDaos !== "admins")
    throw new InputError(
      "Only the bot's operator can add a DAO. Ask them to, or send /subscribe to see those that it offers.",
    );
  const [only, other] = locations;
  // A chat that is over its quota should cost no node calls.
  if (only && !other && !byOperator) await checkAllowed(context.store.db, only, caller.from);
  await checkCanPost(scope);
  const found = await fromNode(scope, registry.finder.examine(locations));
  const { id, isNew } = await context.store.write(async (db) => {
    const key = await register(db, found, caller.from, byOperator);
    return { id: key, isNew: await addSubscription(db, caller.from, key) };
  });
  await registry.refresh();
  const dao = context.daos.find((one) => one.id === id);
  if (!dao) throw new InputError("The person who runs this bot has just removed that DAO.");
  return { dao, found, isNew };
}
