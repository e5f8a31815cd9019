// Reads block headers from one Starknet node. Nodes give one error both for a block that they have yet to get and for
// one that they have dropped.
import { NodeError } from "../errors.ts";
import { createHistoryFinder } from "../history.ts";
import { TransientError } from "../rpc/http.ts";
import { RpcError, type RpcNode } from "../rpc/json-rpc.ts";
import type { BlockHeader } from "../types.ts";
import { blockHeader, CODES, count } from "./answers.ts";
import type { At } from "./types.ts";

export function blockId(at: At): "latest" | { block_number: number } {
  return at === "latest" ? at : { block_number: at };
}

export function lacksBlock(error: unknown): boolean {
  return error instanceof RpcError && (error.code === CODES.noBlock || error.refusal.kind === "pruned");
}

export function heightOf(node: RpcNode): Promise<number> {
  return node.call("starknet_blockNumber", [], count.parse);
}

/** False if the node lacks the block that was asked about. */
export function isHeld(answer: Promise<unknown>): Promise<boolean> {
  return answer.then(
    () => true,
    (error: unknown) => !lacksBlock(error) && Promise.reject(error),
  );
}

function askForHeader(node: RpcNode, at: At): Promise<BlockHeader> {
  return node.call("starknet_getBlockWithTxHashes", { block_id: blockId(at) }, blockHeader.parse);
}

const explainMissing = createHistoryFinder({
  height: heightOf,
  holds: (node, block) => isHeld(askForHeader(node, block)),
});

/**
 * Reads a block's header from one node. Throws `PrunedHistoryError` for a block that the node has dropped, and
 * `TransientError` for one still to come.
 */
export async function readHeader(node: RpcNode, at: At): Promise<BlockHeader> {
  const header = await askForHeader(node, at).catch(async (error: unknown) => {
    if (!lacksBlock(error)) throw error;
    throw at === "latest" ? new TransientError(`${node.host} does not have any block`) : await explainMissing(node, at);
  });
  if (at !== "latest" && header.number !== at) throw new NodeError(`${node.host} gave another block than ${at}`);
  return header;
}
