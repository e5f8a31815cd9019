// Reads contract state at a block, and tells a revert from pruned state and from a node that is behind.
import { type Hex, numberToHex } from "viem";
import { ContractError, NodeError, PrunedStateError } from "../errors.ts";
import { BehindError } from "../rpc/http.ts";
import { type JsonRpc, RpcError, type RpcNode } from "../rpc/json-rpc.ts";
import * as answers from "./answers.ts";
import { NO_REASON, revertReason } from "./reverts.ts";
import type { At } from "./types.ts";

const REVERT_CODE = 3;
const FAILED = /revert|out of ?gas|invalid (opcode|jump)|stack (underflow|overflow|limit)|vm (execution )?error/i;
const NO_FUNDS = /insufficient (funds|balance)|out ?of ?funds?/i;
export const NO_BLOCK = /(block|header) not found|unknown block/i;
const NO_STATE = /no state|BlockOutOfRange/i;
/** Every node keeps the state of at least this many blocks. */
const ALWAYS_KEPT = 32;

export const LACKS_FUNDS = "the sender does not hold the coins that it sends";

export function blockTag(at: At): string {
  return at === "latest" ? at : numberToHex(at);
}

/** Why an execution failed, from a node's error; undefined if the error is about anything else. */
export function failureOf(message: string, data: unknown, code?: number): string | undefined {
  const returned = /0x(?:[0-9a-f]{2})+/i.exec(JSON.stringify(data ?? ""))?.[0];
  if (code === REVERT_CODE || FAILED.test(message)) {
    if (returned) return revertReason(returned as Hex);
    if (NO_FUNDS.test(message) && !/reverted:/.test(message)) return LACKS_FUNDS;
    return /reverted: (.+)/s.exec(message)?.[1] ?? (/out of ?gas/i.test(message) ? "it runs out of gas" : NO_REASON);
  }
  return NO_FUNDS.test(message) ? LACKS_FUNDS : undefined;
}

/** Asks for something that depends on a block's state, and sorts the node's refusals into the errors of errors.ts. */
export function readState<T>(
  rpc: JsonRpc,
  method: string,
  params: unknown[],
  at: At,
  parse: (result: unknown) => T,
): Promise<T> {
  return rpc.withNode(async (node) => {
    try {
      return await node.call(method, [...params, blockTag(at)], parse);
    } catch (error) {
      throw await explain(node, error, at);
    }
  });
}

async function explain(node: RpcNode, error: unknown, at: At): Promise<unknown> {
  const refused = error instanceof RpcError;
  const failure = refused ? failureOf(error.detail, error.data, error.code) : undefined;
  if (failure !== undefined) return new ContractError("reverted", failure);
  // Providers that sell old state turn it down with an HTTP status.
  if (at === "latest" || !(refused || (error instanceof NodeError && /HTTP 40[023]/.test(error.message)))) return error;

  // "Header not found" can mean too old or too new, so the node's head decides.
  const head = await node.call("eth_blockNumber", [], answers.count.parse);
  if (head < at) return new BehindError(`${node.host} does not have block ${at} yet`);
  const pruned =
    head - at > ALWAYS_KEPT ||
    (head > at && refused && (error.refusal.kind === "pruned" || NO_STATE.test(error.detail)));
  if (pruned) return new PrunedStateError(`${node.host} no longer has the state of block ${at}`);
  // The head may have come from another of the URL's servers than the one that lacked the block.
  return refused && NO_BLOCK.test(error.detail) ? new BehindError(`${node.host} does not have block ${at} yet`) : error;
}
