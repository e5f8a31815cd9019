import { findProposal, type NumberedProposal } from "./proposals.ts";
import type { Store } from "./store.ts";

/**
 * The proposal that a posted link or button means. It may hold a number that the bot gave out before it used the
 * contract's own ids, and `key`, or the start of it, then tells the two apart. If neither has that key, the result is
 * whatever has the number now. What people type goes to `findProposal`, which knows no former numbers.
 */
export async function findLinkedProposal(
  store: Store,
  dao: string,
  number: bigint,
  key = "",
): Promise<NumberedProposal | undefined> {
  const current = await findProposal(store, dao, number);
  if (current?.key.startsWith(key) || number > Number.MAX_SAFE_INTEGER) return current;
  const former = await store.db
    .selectFrom("proposal_numbers")
    .select("id")
    .where((where) => where.and({ dao, number: Number(number) }))
    .executeTakeFirst();
  const meant = former && /^\d+$/.test(former.id) ? await findProposal(store, dao, BigInt(former.id)) : undefined;
  return meant?.key.startsWith(key) ? meant : current;
}
