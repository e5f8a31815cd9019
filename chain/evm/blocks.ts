// Reads block headers from one EVM node, and remembers how far each node has shown that it is.
import type { z } from "zod";
import { createHistoryFinder } from "../history.ts";
import { BehindError } from "../rpc/http.ts";
import { RpcError, type RpcNode } from "../rpc/json-rpc.ts";
import * as answers from "./answers.ts";
import { blockTag, NO_BLOCK } from "./state.ts";
import type { At } from "./types.ts";

export type Block = NonNullable<z.output<typeof answers.block>>;

const highestSeen = new WeakMap<RpcNode, number>();

export function highestBlockOf(node: RpcNode): number {
  return highestSeen.get(node) ?? -1;
}

export function heightOf(node: RpcNode): Promise<number> {
  return node.call("eth_blockNumber", [], answers.count.parse);
}

/** Whether the node says that it does not have a block. The block may be too old, or too new. */
export function lacksBlock(error: unknown): error is RpcError {
  return error instanceof RpcError && (error.refusal.kind === "pruned" || NO_BLOCK.test(error.detail));
}

function askForBlock(node: RpcNode, at: At): Promise<Block | null> {
  return node.call("eth_getBlockByNumber", [blockTag(at), false], answers.block.parse);
}

const explainMissing = createHistoryFinder({
  height: heightOf,
  holds: (node, block) =>
    askForBlock(node, block).then(Boolean, (error) => !lacksBlock(error) && Promise.reject(error)),
});

/**
 * Reads a block from one node. Throws `PrunedHistoryError` for a block that the node has dropped, and `BehindError`
 * for one still to come.
 */
export async function readBlock(node: RpcNode, at: At): Promise<Block> {
  const block = await askForBlock(node, at).catch(async (error: unknown) => {
    throw lacksBlock(error) && at !== "latest" ? await explainMissing(node, at, error) : error;
  });
  if (!block && at !== "latest") throw await explainMissing(node, at);
  if (!block || (at !== "latest" && block.number !== at)) {
    throw new BehindError(`${node.host} does not have block ${at}`);
  }
  highestSeen.set(node, at === "latest" ? block.number : Math.max(block.number, highestBlockOf(node)));
  return block;
}
