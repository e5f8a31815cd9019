// Commits feeds as each finishes a range. Those that finish together share a transaction, so idle DAOs cost little.
import { type Advance, advanceFeeds, type Cursor, CursorMoved } from "../../storage/feeds.ts";
import type { Store } from "../../storage/store.ts";

type CommitRange = Omit<Advance, "network" | "feeds">;
type PendingCommit = Advance["feeds"][number] & { resolve(cursor: Cursor): void; reject(error: unknown): void };

/**
 * Stores what a feed found in a range. Returns the feed's new cursor. Throws `CursorMoved` if something else has moved
 * the old one.
 */
export type Commit = (blocks: CommitRange, feed: Advance["feeds"][number]) => Promise<Cursor>;

export function createCommitter(store: Store, network: string): Commit {
  let batches = new Map<string, { blocks: CommitRange; entries: PendingCommit[] }>();

  async function write(blocks: CommitRange, entries: PendingCommit[]): Promise<void> {
    try {
      const cursors = await advanceFeeds(store, { ...blocks, network, feeds: entries });
      const byId = new Map(cursors.map((cursor) => [cursor.id, cursor]));
      for (const { cursor, resolve, reject } of entries) {
        const next = byId.get(cursor.id);
        if (next) resolve(next);
        else reject(new CursorMoved());
      }
    } catch (error) {
      if (entries.length === 1) return entries[0]?.reject(error);
      // One feed's fault must not fail the others.
      const half = entries.length >> 1;
      await write(blocks, entries.slice(0, half));
      await write(blocks, entries.slice(half));
    }
  }

  async function flush(): Promise<void> {
    const due = [...batches.values()];
    batches = new Map();
    for (const { blocks, entries } of due) await write(blocks, entries);
  }

  return (blocks, feed) =>
    new Promise((resolve, reject) => {
      if (batches.size === 0) setImmediate(flush);
      const key = [blocks.from, blocks.to.hash, blocks.head, blocks.late].join(" ");
      const batch = batches.get(key) ?? { blocks, entries: [] };
      batch.entries.push({ ...feed, resolve, reject });
      batches.set(key, batch);
    });
}
