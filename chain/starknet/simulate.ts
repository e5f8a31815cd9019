// Runs calls in order as a contract, without sending them. The contract must have `__execute__`, as accounts do.

import { z } from "zod";
import type { JsonRpc } from "../rpc/json-rpc.ts";
import { CODES, felt, feltValues } from "./answers.ts";
import { toHex } from "./felt.ts";
import { revertReason } from "./revert.ts";
import type { At, Simulated, SimulatedCall, SimulatedEvent } from "./types.ts";

/** No block takes a transaction of this version. A governor that is no account answers `__execute__` only to it. */
const QUERY_VERSION = toHex(2n ** 128n + 3n);
const FREE = { max_amount: "0x0", max_price_per_unit: "0x0" };
/** Execution stops at the L2 gas bound even when no fee is charged. */
const RESOURCE_BOUNDS = { l1_gas: FREE, l1_data_gas: FREE, l2_gas: { ...FREE, max_amount: toHex(1_000_000_000n) } };

const invocation = z.object({
  contract_address: felt,
  is_reverted: z.boolean().optional(),
  events: z.array(z.object({ order: z.number(), keys: feltValues, data: feltValues })),
  calls: z.array(z.unknown()),
});

const traces = z.tuple([
  z.object({
    transaction_trace: z.object({
      execute_invocation: z.looseObject({ revert_reason: z.string().optional() }),
      state_diff: z
        .object({ replaced_classes: z.array(z.object({ contract_address: felt, class_hash: felt })).optional() })
        .nullish(),
    }),
  }),
]);

/** Simulates the calls as one transaction. Throws `NodeError` if the node cannot simulate. */
export function simulate(rpc: JsonRpc, calls: SimulatedCall[], from: string, at: At): Promise<Simulated> {
  return simulateInvoke(rpc, { calls, from, at, version: QUERY_VERSION }, parseTrace);
}

/** Simulates one transaction with no signature and no fee. */
export function simulateInvoke<T>(
  rpc: JsonRpc,
  { calls, from, at, version }: { calls: SimulatedCall[]; from: string; at: At; version: string },
  parse: (result: unknown) => T,
): Promise<T> {
  const block_id = at === "latest" ? at : { block_number: at };
  const felts = calls.flatMap(({ target, selector, calldata }) => [
    target,
    selector,
    ...[BigInt(calldata.length), ...calldata].map(toHex),
  ]);
  return rpc.withNode(
    async (node) => {
      const invoke = {
        type: "INVOKE",
        version,
        sender_address: from,
        calldata: [toHex(BigInt(calls.length)), ...felts],
        nonce: await node.call("starknet_getNonce", { block_id, contract_address: from }, felt.parse),
        signature: [],
        resource_bounds: RESOURCE_BOUNDS,
        tip: "0x0",
        paymaster_data: [],
        account_deployment_data: [],
        nonce_data_availability_mode: "L1",
        fee_data_availability_mode: "L1",
      };
      const request = { block_id, transactions: [invoke], simulation_flags: ["SKIP_VALIDATE", "SKIP_FEE_CHARGE"] };
      return node.call("starknet_simulateTransactions", request, parse);
    },
    { isFinal: ({ code }) => code === CODES.noContract },
  );
}

function parseTrace(result: unknown): Simulated {
  const [{ transaction_trace: trace }] = traces.parse(result);
  const { revert_reason: reason } = trace.execute_invocation;
  if (reason !== undefined) return { outcome: "reverts", reason: revertReason(reason) };
  return {
    outcome: "succeeds",
    events: eventsOf(trace.execute_invocation).sort((a, b) => a.order - b.order),
    replacedClasses: (trace.state_diff?.replaced_classes ?? []).map((replaced) => ({
      address: replaced.contract_address,
      classHash: replaced.class_hash,
    })),
  };
}

function eventsOf(result: unknown): (SimulatedEvent & { order: number })[] {
  const { contract_address: address, is_reverted, events, calls } = invocation.parse(result);
  return is_reverted ? [] : [...events.map((event) => ({ ...event, address })), ...calls.flatMap(eventsOf)];
}
