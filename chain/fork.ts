import { PrunedHistoryError } from "./errors.ts";
import type { BlockRef, Chain, Rewind } from "./types.ts";

/** Rewinds to the newest known block, no higher than `atMost`, that is still on the chain; to -1 if there is none. */
export async function rewindToFork(chain: Chain, known: BlockRef[], atMost: number): Promise<Rewind> {
  const candidates = known.filter(({ number }) => number <= atMost);
  // Newest first: every candidate before `low` is orphaned, and every one from `high` on is not.
  let low = 0;
  let high = candidates.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (await isOnChain(chain, candidates[middle] as BlockRef)) high = middle;
    else low = middle + 1;
  }
  return { type: "rewind", to: candidates[low]?.number ?? -1 };
}

/** Whether a block is still part of the chain. A pruned block counts as one, since it is deeper than any reorg. */
async function isOnChain(chain: Chain, { number, hash }: BlockRef): Promise<boolean> {
  try {
    return (await chain.header(number)).hash === hash;
  } catch (error) {
    if (error instanceof PrunedHistoryError) return true;
    throw error;
  }
}
