// Tells a block that a node has dropped from one that it has yet to get, and finds where its history begins.
import { type NodeError, PrunedHistoryError } from "./errors.ts";
import { BehindError } from "./rpc/http.ts";
import type { RpcError, RpcNode } from "./rpc/json-rpc.ts";

interface HistoryProbe {
  height(node: RpcNode): Promise<number>;
  /** Whether the node gives this block's data. Other failures are thrown. */
  holds(node: RpcNode, block: number): Promise<boolean>;
}

/** The error for a block that a node did not give. Its own error may name its oldest block. */
export type ExplainMissing = (node: RpcNode, block: number, error?: RpcError) => Promise<NodeError>;

/** A server that lags behind the others of its URL has the block this far back, and a pruned one does not. */
export const LOOK_BACK = 64;
/** A search's result is reused for this long. The oldest block moves on with the head on some nodes. */
const OLDEST_LIFETIME_MS = 5_000;

/** Tells why a node did not give a block: it has pruned it, or does not have it yet. */
export function createHistoryFinder({ height, holds }: HistoryProbe): ExplainMissing {
  const found = new WeakMap<RpcNode, { oldest: number; at: number }>();

  /**
   * Finds the node's oldest block by bisection. A later search steps up from the last result, which is usually close.
   */
  async function findOldest(node: RpcNode, missing: number, head: number): Promise<number> {
    const earlier = found.get(node)?.oldest;
    let [low, high] = [Math.min(Math.max(missing, (earlier ?? 0) - 1), head - 1), head];
    for (let step = earlier === undefined ? head : 1; high - low > 1; step *= 2) {
      const middle = Math.min(low + step, Math.floor((low + high) / 2));
      if (await holds(node, middle)) high = middle;
      else low = middle;
    }
    found.set(node, { oldest: high, at: Date.now() });
    return high;
  }

  return async (node, block, error) => {
    const named = error?.refusal.kind === "pruned" ? error.refusal.availableFrom : undefined;
    if (named !== undefined && named > block) return new PrunedHistoryError(node.host, named);
    const known = found.get(node);
    if (known && block < known.oldest && Date.now() - known.at < OLDEST_LIFETIME_MS) {
      return new PrunedHistoryError(node.host, known.oldest);
    }
    const head = await height(node);
    // Block 0 is left out, since pruned nodes keep it.
    const older = Math.max(1, block - LOOK_BACK);
    const isBehind = head <= block || (await holds(node, block)) || (older < block && (await holds(node, older)));
    if (isBehind) return new BehindError(`${node.host} does not have block ${block}`);
    return new PrunedHistoryError(node.host, await findOldest(node, block, head));
  };
}
