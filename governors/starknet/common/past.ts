// Helps to read a proposal long after its creation, or without its creation event.
import { PrunedStateError } from "../../../chain/errors.ts";
import type { BlockHeader, Chain } from "../../../chain/types.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { headerOrOldest } from "./clock.ts";
import type { StarknetGovernorOptions } from "./options.ts";

/** The blocks over which the chain's pace is measured. Few, so that a pruned node still has them. */
const PACE_WINDOW = 50;

export const UNKNOWN_TITLE = "Proposal whose text is not known yet";

/** Stands in for a proposal's calls, since an empty preview would say that it executes nothing. */
export const UNKNOWN_CALLS: CallPreview[] = [
  {
    target: null,
    function: null,
    args: {},
    details: [],
    summary: "Its calls are not known yet",
    warnings: ["The bot has not seen this proposal's creation. Check what it does elsewhere before you vote."],
  },
];

/** The block to preview a proposal at: that of its creation, or `at` if the nodes have pruned that one's state. */
export async function previewBlock(
  { chain, address }: Pick<StarknetGovernorOptions, "chain" | "address">,
  created: number,
  at: BlockHeader,
): Promise<number> {
  try {
    if (created !== at.number) await chain.classHashAt(address, created);
    return created;
  } catch (error) {
    if (error instanceof PrunedStateError) return at.number;
    throw error;
  }
}

/** Estimates which block had an earlier timestamp, from the recent pace. */
export async function estimateBlock(chain: Chain, timestamp: number, at: BlockHeader): Promise<number> {
  if (timestamp >= at.timestamp || at.number === 0) return at.number;
  const earlier = await headerOrOldest(chain, Math.max(0, at.number - PACE_WINDOW));
  const pace = Math.max(1, at.timestamp - earlier.timestamp) / Math.max(1, at.number - earlier.number);
  return Math.max(0, at.number - Math.ceil((at.timestamp - timestamp) / pace));
}
