import { NodeError } from "../errors.ts";
import { type JsonRpc, RpcError } from "../rpc/json-rpc.ts";
import type { DryRun, TransactionCall } from "../types.ts";
import { CODES, felt, simulation } from "./answers.ts";
import { canonicalFelt, selectorOf, toHex } from "./felt.ts";
import { asContractError, revertReason } from "./revert.ts";

const FREE = { max_amount: "0x0", max_price_per_unit: "0x0" };
/** Execution stops at the L2 gas bound even when no fee is charged. */
const RESOURCE_BOUNDS = { l1_gas: FREE, l1_data_gas: FREE, l2_gas: { ...FREE, max_amount: toHex(1_000_000_000n) } };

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

function simulate(rpc: JsonRpc, call: TransactionCall, from: string): Promise<string | undefined> {
  const calldata = call.calldata.map(canonicalFelt);
  return rpc.withNode(
    async (node) => {
      const invoke = {
        type: "INVOKE",
        version: "0x3",
        sender_address: from,
        calldata: ["0x1", call.to, selectorOf(call.entrypoint), toHex(BigInt(calldata.length)), ...calldata],
        nonce: await node.call("starknet_getNonce", { block_id: "latest", contract_address: from }, felt.parse),
        signature: [],
        resource_bounds: RESOURCE_BOUNDS,
        tip: "0x0",
        paymaster_data: [],
        account_deployment_data: [],
        nonce_data_availability_mode: "L1",
        fee_data_availability_mode: "L1",
      };
      const [{ transaction_trace }] = await node.call(
        "starknet_simulateTransactions",
        { block_id: "latest", transactions: [invoke], simulation_flags: ["SKIP_VALIDATE", "SKIP_FEE_CHARGE"] },
        simulation.parse,
      );
      const trace = transaction_trace.execute_invocation.revert_reason;
      return trace === undefined ? undefined : revertReason(trace);
    },
    { isFinal: ({ code }) => code === CODES.noContract },
  );
}
