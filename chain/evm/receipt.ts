import { z } from "zod";
import { NodeError } from "../errors.ts";
import type { JsonRpc } from "../rpc/json-rpc.ts";
import type { ChainEvent } from "../types.ts";
import * as answers from "./answers.ts";

const receipt = z.object({ logs: answers.logs }).nullable();

/** The events that a mined transaction emitted, from every contract and in order. */
export async function transactionEvents(rpc: JsonRpc, hash: string): Promise<ChainEvent[]> {
  const found = await rpc.call("eth_getTransactionReceipt", [hash], { parse: receipt.parse });
  if (!found) throw new NodeError(`The node has no receipt for transaction ${hash}`);
  return found.logs.map(({ address, topics: keys, data, blockNumber, transactionHash }) => ({
    address,
    keys,
    data: [data],
    blockNumber,
    transactionHash,
  }));
}
