// Learns how many blocks a node searches in one call, from the ranges that it refuses.
import type { Refusal } from "./refusals.ts";

export interface RangeLimit {
  /** The most blocks that one search may cover. It is infinite until the node refuses a range. */
  blocks(): number;
  /** The size to try after the node refused `tried` blocks. */
  shorter(tried: number, refusal: Refusal): number;
  /** A search of `blocks` worked, after `refusal` if a longer one had just been refused. */
  noteWorked(blocks: number, refusal?: Refusal): void;
  /** A search of `blocks` took too long. */
  noteTooSlow(blocks: number): void;
  /** Books one search of the past, and returns how long it must wait. */
  bookHistory(): number;
}

/**
 * Only free plans have a range as short as `belowBlocks`. Reading years in such steps would spend a month's quota and
 * stop the alerts, so history gets `atOnce` searches and then `perDay`.
 */
export const HISTORY_ALLOWANCE = { belowBlocks: 500, atOnce: 20_000, perDay: 8_000 };

/** A refusal may have come from a busy stretch of blocks, so after this many answers the range doubles again. */
const ANSWERS_TO_GROW = 16;
/** A limit that the node has named is tested again after this long, in case the plan has changed. */
const NAMED_LIMIT_MS = 3_600_000;
const DAY_MS = 86_400_000;

/** Learns from a node's refusals how many blocks it searches in one request. */
export function createRangeLimit(): RangeLimit {
  let limit = Number.POSITIVE_INFINITY;
  let answers = 0;
  let fixedUntil = 0;
  /** When the searches booked so far will have been paid for, at the daily rate. */
  let paidAt = 0;

  return {
    blocks: () => limit,
    shorter(tried, refusal) {
      const named = refusal.kind === "range" ? (refusal.blocks ?? refusal.suggested) : undefined;
      if (named !== undefined && named < tried) return named;
      // Some nodes count one of the range's ends, and some both.
      return named === tried ? tried - 1 : Math.floor(tried / 2);
    },
    noteWorked(blocks, refusal) {
      if (refusal) {
        [limit, answers] = [blocks, 0];
        fixedUntil = refusal.kind === "range" && refusal.blocks ? Date.now() + NAMED_LIMIT_MS : 0;
      } else if (blocks === limit && Date.now() >= fixedUntil && ++answers >= ANSWERS_TO_GROW) {
        [limit, answers] = [limit * 2, 0];
      }
    },
    noteTooSlow(blocks) {
      if (blocks > HISTORY_ALLOWANCE.belowBlocks * 4) [limit, answers] = [Math.min(limit, Math.floor(blocks / 4)), 0];
    },
    bookHistory() {
      const { belowBlocks, atOnce, perDay } = HISTORY_ALLOWANCE;
      if (limit >= belowBlocks) return 0;
      const costMs = DAY_MS / perDay;
      paidAt = Math.max(paidAt, Date.now()) + costMs;
      return Math.max(0, paidAt - atOnce * costMs - Date.now());
    },
  };
}
