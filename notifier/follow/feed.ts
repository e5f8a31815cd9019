import type { BlockRange, ChainEvent, Deadline, EventFilter } from "../../chain/types.ts";
import type { Cursor, FeedChanges } from "../../storage/feeds.ts";
import type { Headers } from "./headers.ts";

/** Blocks as a feed gets them. */
export interface FeedRange extends BlockRange {
  /** The nodes no longer have these blocks' events, so only the contracts' state can tell what happened in them. */
  pruned?: boolean;
}

/** One reader of a network's blocks, with a cursor of its own: a DAO, or the network's watches. */
export interface Feed {
  filters: EventFilter[];
  /** Works out what a range means, and changes nothing: it may be tried again, or lose to another process. */
  examine(range: FeedRange, cursor: Cursor, headers: Headers): Promise<Examined>;
  /** True if it has something to do at the cursor's own block, without waiting for the next. */
  hasWork?(cursor: Cursor): boolean;
  /** The moments at which it will have news with no event. */
  deadlines?(): Deadline[];
}

export interface Examined extends FeedChanges {
  /** The contract's own list was read, so no new proposal in the range can have been missed. */
  isListed?: boolean;
  /**
   * Call this once the changes are stored. It returns true if the feed must be opened again, as it needs other filters.
   */
  committed(): boolean;
}

/** Names an event across a reorg, which may move its transaction to another block. */
export function eventNames(events: ChainEvent[]): string[] {
  const seen = new Map<string, number>();
  return events.map(({ transactionHash }) => {
    const position = seen.get(transactionHash) ?? 0;
    seen.set(transactionHash, position + 1);
    return `${transactionHash}/${position}`;
  });
}
