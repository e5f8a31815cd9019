import type { BlockRange, ChainEvent, EventFilter } from "../../chain/types.ts";
import type { Cursor, FeedChanges } from "../../storage/feeds.ts";
import type { Headers } from "./headers.ts";

/** One reader of a network's stream, with a cursor of its own: a DAO, or the network's watches. */
export interface Feed {
  id: string;
  filters: EventFilter[];
  /** Works out what a range means, and changes nothing: it may be tried again, or lose to another process. */
  examine(range: BlockRange, cursor: Cursor, headers: Headers): Promise<Examined>;
}

export interface Examined extends FeedChanges {
  /** Call once the changes are stored. True if the feed now needs other filters. */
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
