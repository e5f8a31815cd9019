// The blocks that have been read for one feed, and that it has not handled yet.
import type { ChainEvent, EventFilter, FollowRequest } from "../../chain/types.ts";
import type { FeedRange } from "./feed.ts";

/** A feed with more events than this waiting leaves the stream, and catches up once it has handled them. */
const MAX_EVENTS = 20_000;
/** How many feeds are woken for empty blocks in one turn of the event loop. */
const WAKES_PER_TURN = 50;

export interface Backlog {
  readonly filters: EventFilter[];
  /** The cursor at which it joined. */
  readonly start: FollowRequest["after"];
  /** The highest block that the live stream knows of; -1 until that has given a message. */
  head: number;
  /** No more blocks will come. `error` says why, unless the feed need only join again. */
  closed?: { error?: unknown };
  add(range: FeedRange): void;
  noteHead(head: number): void;
  /** The range that follows block `after`, if it has come. It stays in the backlog until a later one is asked for. */
  next(after: number): FeedRange | undefined;
  close(error?: unknown): void;
}

/**
 * Holds the ranges that one feed has yet to handle. `onChange` is called whenever there may be something new to do, and
 * is told whether that is only blocks with none of the feed's events.
 */
export function createBacklog(
  filters: EventFilter[],
  start: Backlog["start"],
  onChange: (isEmpty: boolean) => void,
): Backlog {
  /** In order. A catch-up and the live stream both add to it, so there may be a hole. */
  let ranges: FeedRange[] = [];
  /** The range being handled, which must not grow meanwhile. */
  let taken: FeedRange | undefined;

  const backlog: Backlog = {
    filters,
    start,
    head: -1,
    add(range) {
      if (backlog.closed) return;
      const index = ranges.findLastIndex((other) => other.from < range.from);
      const before = ranges[index];
      if (before && before !== taken && before.to.number + 1 === range.from && !before.pruned && !range.pruned) {
        ranges[index] = { ...range, from: before.from, events: before.events.concat(range.events) };
      } else ranges.splice(index + 1, 0, range);
      if (ranges.reduce((sum, { events }) => sum + events.length, 0) > MAX_EVENTS) backlog.close();
      onChange(range.events.length === 0);
    },
    noteHead(head) {
      if (head === backlog.head) return;
      backlog.head = head;
      onChange(true);
    },
    next(after) {
      ranges = ranges.filter((range) => range.to.number > after);
      taken = ranges[0]?.from === after + 1 ? ranges[0] : undefined;
      return taken;
    },
    close(error) {
      backlog.closed ??= { error };
      onChange(false);
    },
  };
  return backlog;
}

/** Gives each backlog the range, with only the events of the contracts that it follows. */
export function deliver(backlogs: Backlog[], range: FeedRange): void {
  const own = new Map(backlogs.map((backlog): [Backlog, ChainEvent[]] => [backlog, []]));
  const byAddress = new Map<string, ChainEvent[][]>();
  for (const [{ filters }, events] of range.events.length > 0 ? own : []) {
    for (const address of new Set(filters.map((filter) => filter.address))) {
      byAddress.set(address, [...(byAddress.get(address) ?? []), events]);
    }
  }
  for (const event of range.events) for (const events of byAddress.get(event.address) ?? []) events.push(event);
  for (const [backlog, events] of own) backlog.add({ ...range, events });
}

/**
 * Returns a function that wakes a feed soon. Every block reaches every feed, and a thousand of them at work in one turn
 * of the event loop would hold up commands and the few that have news.
 */
export function createWakeQueue(): (wake: () => void) => void {
  const waiting = new Set<() => void>();
  let woken = 0;

  function enqueue(wake: () => void): void {
    if (woken === WAKES_PER_TURN) return void waiting.add(wake);
    if (woken++ === 0) setImmediate(nextTurn);
    waiting.delete(wake);
    wake();
  }

  function nextTurn(): void {
    woken = 0;
    for (const wake of [...waiting].slice(0, WAKES_PER_TURN)) enqueue(wake);
  }

  return enqueue;
}
