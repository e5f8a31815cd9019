import { PrunedHistoryError } from "../../../chain/errors.ts";
import type { BlockHeader, Chain, ChainEvent } from "../../../chain/types.ts";
import type { Moment, Proposal } from "../../../governance/model.ts";

/** The blocks over which the chain's pace is measured. */
const PACE_WINDOW = 1000;

/** What a governor's deadlines are counted in. */
export type Clock = "timestamp" | "block";

export function now(clock: Clock, at: BlockHeader): number {
  return clock === "block" ? at.number : at.timestamp;
}

export function momentOf(clock: Clock, point: number): Moment {
  return clock === "block" ? { block: point } : { timestamp: point };
}

/** A block's header or, where the nodes have pruned it, one of the oldest that they have. */
export async function headerOrOldest(chain: Chain, number: number): Promise<BlockHeader> {
  try {
    return await chain.header(number);
  } catch (error) {
    if (!(error instanceof PrunedHistoryError) || error.availableFrom <= number) throw error;
    return headerOrOldest(chain, error.availableFrom);
  }
}

/** A point on the clock in seconds. For a block that is pruned or still to come it is an estimate, from the recent pace. */
export async function timeOf(chain: Chain, clock: Clock, point: number, at: BlockHeader): Promise<number> {
  if (clock === "timestamp") return point;
  if (point === at.number) return at.timestamp;
  const earlier = await headerOrOldest(chain, point < at.number ? point : Math.max(0, at.number - PACE_WINDOW));
  if (earlier.number === point) return earlier.timestamp;
  const pace = (at.timestamp - earlier.timestamp) / Math.max(1, at.number - earlier.number);
  return at.timestamp + Math.ceil((point - at.number) * pace);
}

export async function creationOf(chain: Chain, event: ChainEvent, at: BlockHeader): Promise<Proposal["created"]> {
  const timestamp = await timeOf(chain, "block", event.blockNumber, at);
  return { block: event.blockNumber, timestamp, transaction: event.transactionHash };
}
