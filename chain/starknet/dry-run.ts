import { NodeError } from "../errors.ts";
import { type JsonRpc, RpcError } from "../rpc/json-rpc.ts";
import type { DryRun, TransactionCall } from "../types.ts";
import { simulation } from "./answers.ts";
import { canonicalFelt, selectorOf } from "./felt.ts";
import { asContractError, revertReason } from "./revert.ts";
import { simulateInvoke } from "./simulate.ts";

/** What a call would do now: sent by the account `from`, or else by nobody. */
export async function dryRun(rpc: JsonRpc, call: TransactionCall, from?: string): Promise<DryRun> {
  try {
    const reason = from === undefined ? await callPlainly(rpc, call) : await simulate(rpc, call, from);
    if (reason === undefined) return { outcome: "succeeds" };
    // The gas bound is ours, and not what a wallet would choose.
    return /^out of gas$/i.test(reason) ? { outcome: "unknown" } : { outcome: "reverts", reason };
  } catch (error) {
    if (error instanceof NodeError) return { outcome: "unknown" };
    throw error;
  }
}

function callPlainly(rpc: JsonRpc, { to, entrypoint, calldata }: TransactionCall): Promise<string | undefined> {
  const request = {
    contract_address: to,
    entry_point_selector: selectorOf(entrypoint),
    calldata: calldata.map(canonicalFelt),
  };
  return rpc.withNode(async (node) => {
    try {
      await node.call("starknet_call", { request, block_id: "latest" });
      return undefined;
    } catch (error) {
      const refusal = error instanceof RpcError && asContractError(error, entrypoint);
      if (!refusal) throw error;
      return refusal.message;
    }
  });
}

async function simulate(rpc: JsonRpc, call: TransactionCall, from: string): Promise<string | undefined> {
  const calls = [...(call.before ?? []), call].map(({ to, entrypoint, calldata }) => ({
    target: to,
    selector: selectorOf(entrypoint),
    calldata: calldata.map((felt) => BigInt(canonicalFelt(felt))),
  }));
  const [{ transaction_trace }] = await simulateInvoke(
    rpc,
    { calls, from, at: "latest", version: "0x3" },
    simulation.parse,
  );
  const trace = transaction_trace.execute_invocation.revert_reason;
  return trace === undefined ? undefined : revertReason(trace);
}
