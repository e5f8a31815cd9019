import { type Hex, numberToHex } from "viem";
import { ContractError, NodeError } from "../errors.ts";
import type { JsonRpc } from "../rpc/json-rpc.ts";
import type { DryRun, TransactionStatus } from "../types.ts";
import * as answers from "./answers.ts";
import { revertReason } from "./reverts.ts";
import { blockTag, failureOf, readState } from "./state.ts";
import type { At, EvmCall, EvmChain } from "./types.ts";

function request({ to, data, value }: EvmCall, from?: string): object {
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

export async function simulate(rpc: JsonRpc, calls: EvmCall[], from: string, at: At): ReturnType<EvmChain["simulate"]> {
  if (calls.length > 1) {
    try {
      const blockStateCalls = [{ calls: calls.map((call) => request(call, from)) }];
      const [block] = await rpc.call("eth_simulateV1", [{ blockStateCalls, validation: false }, blockTag(at)], {
        parse: answers.simulation.parse,
      });
      const results = block.calls.map(({ status, returnData = "0x", error }): DryRun => {
        if (status === 1) return { outcome: "succeeds" };
        const told = returnData === "0x" ? failureOf(error?.message ?? "", error?.data) : undefined;
        return { outcome: "reverts", reason: told ?? revertReason(returnData) };
      });
      if (results.length === calls.length) return { ordered: true, results };
    } catch (error) {
      // Many nodes lack the method, and the others refuse the whole list if the sender is short of coins.
      if (!(error instanceof NodeError)) throw error;
    }
  }
  return { ordered: calls.length < 2, results: await Promise.all(calls.map((call) => dryRunAt(rpc, call, at, from))) };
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
