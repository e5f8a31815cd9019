// Reads the past, newest first, from nodes that may have dropped their older blocks.
import { PrunedHistoryError } from "./errors.ts";
import type { Chain, PastEvents } from "./types.ts";

/** One step of history covers at most this many blocks. */
const MAX_SPAN = 1_000_000;

export function createPastReader(chain: Pick<Chain, "header" | "events">): Chain["pastEvents"] {
  return async function read(filters, from, to): Promise<PastEvents> {
    const first = Math.max(from, to - MAX_SPAN + 1);
    try {
      return { from: first, events: await chain.events(filters, first, await chain.header(to)) };
    } catch (error) {
      if (!(error instanceof PrunedHistoryError) || error.availableFrom > to || error.availableFrom <= first)
        throw error;
      return read(filters, error.availableFrom, to);
    }
  };
}
