// Decides when a node is next asked for blocks. By default that is seldom enough for a free plan, and faster only when
// something is about to happen.
import type { BlockHeader, Deadline } from "./types.ts";

/** The usual wait between polls. It lets an alert go out within 20 s of its block. */
export const SLOW_POLL_MS = 15_000;
export const FAST_POLL_MS = 1_000;
/**
 * A peek is a cheap poll that only asks whether there are events. An idle network gets this many in a row, and then one
 * that reads the blocks.
 */
export const MAX_PEEKS = 2;
/** Peeks are used only if the node can search this many times the blocks that they leave unread. */
export const PEEK_MARGIN = 1.5;

/** A chain that is this late for a deadline has stalled, and fast polling will not help. */
const MAX_OVERDUE_MS = 30_000;
/** Within this, the chain's clock and ours are taken to be the same clock. */
const MAX_CLOCK_SKEW_MS = 60_000;

export interface PollSchedule {
  noteHead(head: BlockHeader): void;
  /** How long a block has lately taken, by our clock. Undefined until the head has been seen to move. */
  blockMs(): number | undefined;
  /** The wait before the next poll: the slow one, unless a deadline comes first. */
  waitMs(deadlines: Deadline[]): number;
}

export function isReached(deadline: Deadline, block: number, timestamp: number): boolean {
  return "block" in deadline ? block >= deadline.block : timestamp >= deadline.timestamp;
}

export function createPollSchedule(): PollSchedule {
  /** The last few heads, each with when it was first seen. */
  let seen: { head: BlockHeader; at: number }[] = [];

  function blockMs(): number | undefined {
    const [first, last] = [seen[0], seen.at(-1)];
    return first && last && first !== last ? (last.at - first.at) / (last.head.number - first.head.number) : undefined;
  }

  /** When the deadline's block is expected at the earliest, in Unix milliseconds. */
  function expectedAt(deadline: Deadline, head: BlockHeader, seenAt: number): number {
    const age = seenAt - head.timestamp * 1000;
    const minedAt = age > 0 && age < MAX_CLOCK_SKEW_MS ? seenAt - age : seenAt;
    if ("timestamp" in deadline) return minedAt + (deadline.timestamp - head.timestamp) * 1000;
    return minedAt + (deadline.block - head.number - 1) * (blockMs() ?? FAST_POLL_MS);
  }

  return {
    blockMs,
    noteHead(head) {
      if (head.number === seen.at(-1)?.head.number) return;
      seen = [...seen.filter((earlier) => earlier.head.number < head.number).slice(-20), { head, at: Date.now() }];
    },
    waitMs(deadlines) {
      const last = seen.at(-1);
      if (!last) return SLOW_POLL_MS;
      const now = Date.now();
      let soonest = SLOW_POLL_MS;
      for (const deadline of deadlines) {
        if (isReached(deadline, last.head.number, last.head.timestamp)) continue;
        const left = Math.max(expectedAt(deadline, last.head, last.at), last.at) - now;
        if (left > -MAX_OVERDUE_MS) soonest = Math.min(soonest, left);
      }
      return Math.max(FAST_POLL_MS, soonest);
    },
  };
}
