import { NodeError } from "../../chain/errors.ts";
import type { BlockHeader, BlockRef } from "../../chain/types.ts";
import type { Dao } from "../../governance/governor.ts";
import type { Network } from "../../governance/watch.ts";
import { type Cursor, createFeeds, deleteFeed, REORG_HORIZON, readCursors, watchFeedId } from "../../storage/feeds.ts";
import type { Store } from "../../storage/store.ts";

const SYNCED_WITHIN = 100;

export interface FollowedDao extends Dao {
  /** Its governor's name in the config. */
  kind: string;
  /** Asked once, before its first sync. It may throw `MismatchError`. */
  firstBlock(): Promise<number>;
}

/** The config does not fit the chain, or the history that is stored. Trying again will not help. */
export class MismatchError extends Error {
  override name = "MismatchError";
}

export function daoIdentity({ kind, address }: Pick<FollowedDao, "kind" | "address">, chainId: string): string {
  return `${kind} at ${address} on chain ${chainId}`;
}

/** Refuses to add one contract's history to another's. */
export function checkIdentity(stored: Cursor | undefined, identity: string): void {
  if (!stored || stored.identity === identity) return;
  throw new MismatchError(
    `daos.${stored.id}: the database holds it as ${stored.identity}, but the config and its node give ${identity}. ` +
      "Check the governor, the address and the rpc URL; if the change is meant, use a new key or a new database.",
  );
}

/** Blocks 1, 2, 4… below the head: a reorg just after the first sync can then be measured. */
async function landmarks({ chain }: Network, head: BlockHeader): Promise<BlockRef[]> {
  const numbers: number[] = [];
  for (let depth = 1; depth <= Math.min(head.number, REORG_HORIZON); depth *= 2) numbers.push(head.number - depth);
  return [head, ...(await Promise.all(numbers.map((number) => chain.header(number))))];
}

/**
 * The cursors of these DAOs and, if `watches` is given, of the network's watches. A new DAO's history is silent. New
 * watches have no history: they start after `watches.after`, or else at the head.
 */
export async function ensureCursors(
  store: Store,
  network: Network,
  daos: FollowedDao[],
  watches?: { after?: number },
): Promise<Cursor[]> {
  const chainId = await network.chain.chainId();
  const wanted = daos.map((dao) => ({
    id: dao.id,
    identity: daoIdentity(dao, chainId),
    start: async (head: number) => ({ after: Math.min((await dao.firstBlock()) - 1, head), silentThrough: head }),
  }));
  if (watches) {
    wanted.push({
      id: watchFeedId(network.id),
      identity: `chain ${chainId}`,
      start: async (head) => ({ after: watches.after ?? head, silentThrough: -1 }),
    });
  }
  const ids = wanted.map((feed) => feed.id);
  const known = new Map((await readCursors(store, ids)).map((cursor) => [cursor.id, cursor]));

  for (const { id, identity } of wanted) checkIdentity(known.get(id), identity);
  const fresh = wanted.filter((feed) => !known.has(feed.id));
  const moved = [...known.values()].filter((cursor) => cursor.network !== network.id);
  if (fresh.length === 0 && moved.length === 0) return [...known.values()];
  const [head, target = 0] = await Promise.all([network.chain.head(), network.chain.syncingTo()]);
  // History ends at this head, so all that the node has yet to fetch would be announced as news.
  if (target > head.number + SYNCED_WITHIN)
    throw new NodeError(`The node is still syncing: block ${head.number} of ${target}`);
  const feeds = await Promise.all(
    fresh.map(async ({ id, identity, start }) => ({ id, identity, ...(await start(head.number)) })),
  );
  const changes = { feeds, moved: moved.map((cursor) => cursor.id) };
  await createFeeds(store, network.id, changes, head.number, await landmarks(network, head));
  return readCursors(store, ids);
}

/** With no watch left, their cursor goes: a later watch must not replay the time between. */
export async function dropWatchCursor(store: Store, network: Network): Promise<void> {
  const id = watchFeedId(network.id);
  if ((await readCursors(store, [id])).length > 0) await deleteFeed(store, id);
}

/**
 * The feeds that are furthest behind go first, up to the next feed's cursor, and then all go on together. A range
 * also ends where a feed's silent history does.
 */
export function nextLeg(cursors: Cursor[]): { group: Cursor[]; after: number; until?: number } {
  const after = Math.min(...cursors.map((cursor) => cursor.block));
  const group = cursors.filter((cursor) => cursor.block === after);
  const ends = [...cursors.map((cursor) => cursor.block), ...group.map((cursor) => cursor.silentThrough)].filter(
    (block) => block > after,
  );
  return { group, after, until: ends.length > 0 ? Math.min(...ends) : undefined };
}
