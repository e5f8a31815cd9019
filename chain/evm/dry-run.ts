// Tries a call without sending it, and finds out what became of a transaction.
import { type Hex, numberToHex } from "viem";
import { ContractError, NodeError } from "../errors.ts";
import type { JsonRpc } from "../rpc/json-rpc.ts";
import type { DryRun, TransactionStatus } from "../types.ts";
import * as answers from "./answers.ts";
import { readState } from "./state.ts";
import type { At, EvmCall } from "./types.ts";

export function request({ to, data, value }: EvmCall, from?: string): object {
  return { from, to, data, value: value ? numberToHex(value) : undefined };
}

export function callAt(rpc: JsonRpc, call: EvmCall, at: At, from?: string): Promise<Hex> {
  return readState(rpc, "eth_call", [request(call, from)], at, answers.bytes.parse);
}

export async function dryRunAt(rpc: JsonRpc, call: EvmCall, at: At, from?: string): Promise<DryRun> {
  try {
    await callAt(rpc, call, at, from);
    return { outcome: "succeeds" };
  } catch (error) {
    if (error instanceof ContractError) return { outcome: "reverts", reason: error.message };
    if (error instanceof NodeError) return { outcome: "unknown" };
    throw error;
  }
}

export async function transactionStatus(rpc: JsonRpc, hash: string): Promise<TransactionStatus> {
  if (!/^0x[0-9a-f]{64}$/i.test(hash)) return { state: "unknown" };
  const receipt = await rpc.call("eth_getTransactionReceipt", [hash], { parse: answers.receipt.parse });
  if (receipt?.status === 1 && receipt.blockNumber !== null) return { state: "accepted" };
  const sent = await rpc.call("eth_getTransactionByHash", [hash], { parse: answers.transaction.parse });
  if (!receipt || receipt.blockNumber === null) return { state: sent ? "pending" : "unknown" };

  // A receipt holds no reason, so the call is made again on the state that its block left.
  const again =
    sent?.to &&
    (await dryRunAt(rpc, { to: sent.to, data: sent.input, value: sent.value }, receipt.blockNumber, sent.from));
  return {
    state: "reverted",
    reason: again && again.outcome === "reverts" ? again.reason : "the node gives no reason",
  };
}
