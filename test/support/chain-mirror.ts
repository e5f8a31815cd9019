// A copy of the chain behind any Starknet JSON-RPC URL, for the local DNA and SQD servers. A head that falls is a reorg.

import { pino } from "pino";
import { createJsonRpc } from "../../chain/rpc/json-rpc.ts";
import { canonicalFelt } from "../../chain/starknet/felt.ts";
import type { BlockHeader } from "../../chain/types.ts";

export interface MirroredEvent {
  address: string;
  keys: string[];
  data: string[];
  transactionHash: string;
  transactionIndex: number;
  indexInTransaction: number;
  reverted: boolean;
}

export interface MirroredBlock extends BlockHeader {
  events: MirroredEvent[];
}

interface RpcBlock {
  block_number: number;
  block_hash: string;
  parent_hash: string;
  timestamp: number;
  transactions: {
    receipt: {
      transaction_hash: string;
      execution_status: string;
      events: { from_address: string; keys: string[]; data: string[] }[];
    };
  }[];
}

export function createChainMirror(url: string, onChange: () => void = () => {}) {
  const rpc = createJsonRpc({ urls: [url], log: pino({ enabled: false }), retryDelaysMs: [] });
  const blocks: MirroredBlock[] = [];
  /** Every block ever seen, by hash. */
  const seen = new Map<string, MirroredBlock>();
  let last: Promise<unknown> = Promise.resolve();

  async function fetchBlock(id: number | "latest"): Promise<MirroredBlock> {
    const block_id = id === "latest" ? id : { block_number: id };
    const block = await rpc.call<RpcBlock>("starknet_getBlockWithReceipts", { block_id });
    return {
      number: block.block_number,
      hash: canonicalFelt(block.block_hash),
      parentHash: canonicalFelt(block.parent_hash),
      timestamp: block.timestamp,
      events: block.transactions.flatMap(({ receipt }, transactionIndex) =>
        receipt.events.map((event, indexInTransaction) => ({
          address: canonicalFelt(event.from_address),
          keys: event.keys.map(canonicalFelt),
          data: event.data.map(canonicalFelt),
          transactionHash: canonicalFelt(receipt.transaction_hash),
          transactionIndex,
          indexInTransaction,
          reverted: receipt.execution_status === "REVERTED",
        })),
      ),
    };
  }

  async function update() {
    const head = await fetchBlock("latest");
    if (head.number === blocks.length - 1 && head.hash === blocks.at(-1)?.hash) return;
    // Walk back from the head, in growing steps, until the new blocks join the old.
    const fresh = [head];
    const joined = ({ number, parentHash }: MirroredBlock) => number === 0 || blocks[number - 1]?.hash === parentHash;
    for (let step = 1; !joined(fresh.at(-1) as MirroredBlock); step = Math.min(step * 4, 400)) {
      const below = (fresh.at(-1) as MirroredBlock).number;
      const numbers = Array.from({ length: Math.min(step, below) }, (_, i) => below - 1 - i);
      for (const block of await Promise.all(numbers.map(fetchBlock))) {
        if (block.hash !== fresh.at(-1)?.parentHash) return update();
        fresh.push(block);
        if (joined(block)) break;
      }
    }
    const kept = blocks[head.number]?.hash === head.hash;
    blocks.length = kept ? head.number + 1 : (fresh.at(-1) as MirroredBlock).number;
    for (const block of kept ? [] : fresh.reverse()) {
      blocks.push(block);
      seen.set(block.hash, block);
    }
    onChange();
  }

  return {
    blocks,
    seen,
    /** Resolves once the copy is as the node was at some moment after the call. */
    sync(): Promise<void> {
      const next = last.then(update);
      last = next.catch(() => {});
      return next;
    },
  };
}
