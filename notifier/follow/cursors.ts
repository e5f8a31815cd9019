// Gives each DAO, and each network's watches, a cursor to follow the chain from.
import { NodeError, PrunedHistoryError } from "../../chain/errors.ts";
import type { BlockHeader, BlockRef } from "../../chain/types.ts";
import type { ChainDao } from "../../governance/governor.ts";
import type { Network } from "../../governance/watch.ts";
import {
  type Cursor,
  createFeed,
  REORG_HORIZON,
  readCursor,
  renameFeed,
  silenceThrough,
  skipToHistory,
  watchFeedId,
} from "../../storage/feeds.ts";
import { readHistory, startHistory } from "../../storage/histories.ts";
import { newestProposal } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";

/** A node that says it has more blocks than this still to fetch counts as syncing. */
const MAX_SYNC_LAG = 100;
const HEAD_SAMPLES = 6;

export interface FollowedDao extends ChainDao {
  /** Its governor's name in the config. */
  kind: string;
  /** Throws `MismatchError` if the contract is not what the config says. */
  check?(): Promise<unknown>;
  /** Where its history begins. It can take many calls, so only history asks. */
  firstBlock(): Promise<number>;
  /** The block in which another contract, such as its token, was deployed. It too can take many calls. */
  deploymentOf?(address: string): Promise<number | undefined>;
}

/** The config does not fit the chain, or the history that is stored. Trying again will not help. */
export class MismatchError extends Error {
  override name = "MismatchError";
}

export function daoIdentity({ kind, address }: Pick<FollowedDao, "kind" | "address">, chainId: string): string {
  return `${kind} at ${address} on chain ${chainId}`;
}

/** Whether two identities name one contract on one chain, whatever they call its governor. */
export function isSameContract(one: string, other: string): boolean {
  return one.replace(/^\S+ at /, "") === other.replace(/^\S+ at /, "");
}

/** Refuses to add one contract's history to another's. */
export function checkIdentity(stored: Cursor | undefined, identity: string): void {
  if (!stored || isSameContract(stored.identity, identity)) return;
  throw new MismatchError(
    `daos.${stored.id}: the database holds it as ${stored.identity}, but the config and its node give ${identity}. ` +
      "Check the governor, the address and the rpc URL; if the change is meant, use a new key or a new database.",
  );
}

/** The block at which new DAOs start, with blocks below it by which a reorg just after the start can be measured. */
export interface StartingPoint {
  head: BlockHeader;
  landmarks: BlockRef[];
}

export async function findStartingPoint({ chain }: Network): Promise<StartingPoint> {
  let [head, target = 0] = await Promise.all([chain.head(), chain.syncingTo()]);
  // One of a provider's servers may lag, and what it has yet to see would be announced as news.
  for (let asked = 1; asked < HEAD_SAMPLES; asked++) {
    const again = await chain.head();
    if (again.number > head.number) head = again;
  }
  // History ends at this head, so all that the node has yet to fetch would be announced as news.
  if (target > head.number + MAX_SYNC_LAG)
    throw new NodeError(`The node is still syncing: block ${head.number} of ${target}`);
  const numbers: number[] = [];
  for (let depth = 1; depth <= Math.min(head.number, REORG_HORIZON); depth *= 2) numbers.push(head.number - depth);
  const unlessPruned = (error: unknown): BlockRef[] => {
    if (error instanceof PrunedHistoryError) return [];
    throw error;
  };
  const below = await Promise.all(numbers.map((number) => chain.header(number).catch(unlessPruned)));
  return { head, landmarks: [head, ...below.flat()] };
}

async function existingCursor(store: Store, id: string): Promise<Cursor> {
  const cursor = await readCursor(store.db, id);
  if (!cursor) throw new Error(`The cursor of ${id} has been deleted`);
  return cursor;
}

/**
 * Hands to history what version 0.1.0 left unread: the rest of a first sync, a governor that it could not decode, or
 * else only the votes, which it did not keep.
 */
async function adoptUnreadPast(store: Store, cursor: Cursor): Promise<void> {
  if (await readHistory(store.db, cursor.id)) return;
  if (cursor.block >= cursor.silentThrough && (await newestProposal(store, cursor.id))) {
    return store.write(async (db) => {
      await silenceThrough(db, cursor.id, cursor.block);
      await startHistory(db, cursor.id, cursor.origin + 1, cursor.block);
    });
  }
  await skipToHistory(store, cursor, cursor.origin + 1, Math.max(cursor.block, cursor.silentThrough));
}

/** A DAO's cursor. A new DAO starts at `start`, and all before that is its history. */
export async function daoCursor(
  store: Store,
  network: Network,
  dao: FollowedDao,
  start: () => Promise<StartingPoint>,
): Promise<Cursor> {
  const identity = daoIdentity(dao, await network.chain.chainId());
  const stored = await readCursor(store.db, dao.id);
  checkIdentity(stored, identity);
  if (!stored) {
    // The start is fixed first, so that a proposal made while the contract is being checked is still announced.
    const { head, landmarks } = await start();
    await dao.check?.();
    await createFeed(store, network.id, { id: dao.id, identity, after: head, hasHistory: true }, landmarks);
  } else {
    if (stored.identity !== identity) await dao.check?.();
    if (stored.identity !== identity || stored.network !== network.id)
      await renameFeed(store, dao.id, { network: network.id, identity });
    await adoptUnreadPast(store, stored);
  }
  return existingCursor(store, dao.id);
}

/** The cursor of a network's watches. They have no history: a new cursor starts after `start`. */
export async function watchCursor(store: Store, network: Network, start: () => Promise<number>): Promise<Cursor> {
  const [id, identity] = [watchFeedId(network.id), `chain ${await network.chain.chainId()}`];
  const stored = await readCursor(store.db, id);
  checkIdentity(stored, identity);
  if (stored) return stored;
  await createFeed(store, network.id, { id, identity, after: { number: await start() } });
  return existingCursor(store, id);
}
