// Runs calls in order without sending them, in the best way that the node has: `eth_simulateV1`, then a call tracer,
// then one `eth_call` for each, which sees neither logs nor what earlier calls did.

import { type Hex, numberToHex, pad, toEventSelector, zeroHash } from "viem";
import { z } from "zod";
import { NodeError } from "../errors.ts";
import { type JsonRpc, RpcError } from "../rpc/json-rpc.ts";
import type { DryRun } from "../types.ts";
import { bytes, count, quantity } from "./answers.ts";
import { dryRunAt, request } from "./dry-run.ts";
import { NO_REASON, revertReason } from "./reverts.ts";
import { blockTag, failureOf } from "./state.ts";
import type { At, EvmCall, EvmChain, Simulated, SimulatedLog, SimulateOptions } from "./types.ts";

/** A movement of the chain's coin is reported as an ERC-20 `Transfer` logged by this address. */
export const COIN_EMITTER = `0x${"e".repeat(40)}`;

const NO_SUCH_METHOD = -32601;
/** How long a method that the node lacks is not asked for again. */
const RECHECK_MS = 10 * 60_000;
/** A tracer takes two requests for each call. */
const MAX_TRACED_CALLS = 20;
const TRANSFER = toEventSelector("Transfer(address,address,uint256)");

type Overrides = Record<string, { balance?: Hex; nonce?: Hex; code?: Hex; stateDiff?: Record<string, Hex> }>;

const log = z.object({ address: bytes, topics: z.array(bytes), data: bytes });

const simulatedBlocks = z.tuple([
  z.object({
    calls: z.array(
      z.object({
        status: count,
        returnData: bytes.optional(),
        logs: z.array(log).nullish(),
        error: z.object({ message: z.string().optional(), data: z.unknown().optional() }).nullish(),
      }),
    ),
  }),
]);

const frame = z.object({
  type: z.string(),
  from: bytes,
  to: bytes.nullish(),
  value: quantity.nullish(),
  output: bytes.nullish(),
  error: z.string().nullish(),
  logs: z.array(log.extend({ position: z.union([count, z.int()]).optional() })).nullish(),
  calls: z.array(z.unknown()).optional(),
});

const accounts = z.record(
  z.string(),
  z.object({
    balance: quantity.optional(),
    nonce: z.int().optional(),
    code: bytes.optional(),
    storage: z.record(z.string(), bytes).optional(),
  }),
);
const stateDiff = z.object({ pre: accounts, post: accounts });

export function createSimulator(rpc: JsonRpc): EvmChain["simulate"] {
  const lackingUntil = new Map<typeof withSimulateV1, number>();

  return async (calls, from, at, options = {}) => {
    for (const method of [withSimulateV1, withTracer]) {
      if (Date.now() < (lackingUntil.get(method) ?? 0)) continue;
      try {
        const simulated = await method(rpc, calls, from, at, options);
        if (simulated) return simulated;
      } catch (error) {
        // Many nodes lack both methods, and the others refuse the whole list if the sender is short of coins.
        if (!(error instanceof NodeError)) throw error;
        if (error instanceof RpcError && error.code === NO_SUCH_METHOD)
          lackingUntil.set(method, Date.now() + RECHECK_MS);
      }
    }
    const results = await Promise.all(calls.map((call) => dryRunAt(rpc, call, at, from)));
    return { ordered: calls.length < 2, results };
  };
}

function overridesOf(from: string, { balance }: SimulateOptions): Overrides {
  return balance === undefined ? {} : { [from]: { balance: numberToHex(balance) } };
}

function reverted(output: Hex, message = "", data?: unknown): DryRun {
  return {
    outcome: "reverts",
    reason: output === "0x" ? (failureOf(message, data) ?? NO_REASON) : revertReason(output),
  };
}

async function withSimulateV1(
  rpc: JsonRpc,
  calls: EvmCall[],
  from: string,
  at: At,
  options: SimulateOptions,
): Promise<Simulated | undefined> {
  const { probes = [] } = options;
  // A contract's getter can write, so it is not called with the sender's authority.
  const reads = probes.map((probe) => ({ ...request(probe, COIN_EMITTER), gas: numberToHex(100_000) }));
  const all = [...reads, ...calls.map((call) => request(call, from)), ...reads];
  const blockStateCalls = [{ stateOverrides: overridesOf(from, options), calls: all }];
  const [block] = await rpc.call(
    "eth_simulateV1",
    [{ blockStateCalls, validation: false, traceTransfers: true }, blockTag(at)],
    { parse: simulatedBlocks.parse },
  );
  if (block.calls.length !== all.length) return undefined;

  const own = block.calls.slice(probes.length, probes.length + calls.length);
  const outputs = block.calls.map(({ status, returnData }) => (status === 1 ? returnData : undefined));
  return {
    ordered: true,
    results: own.map(({ status, returnData = "0x", error }) =>
      status === 1 ? { outcome: "succeeds" } : reverted(returnData, error?.message, error?.data),
    ),
    logs: own.flatMap(({ status, logs }) => (status === 1 && logs) || []),
    probes: probes.map((_, index) => ({
      before: outputs[index],
      after: outputs[probes.length + calls.length + index],
    })),
  };
}

/** Traces one call at a time, and lays what it changed over the state that the next one sees. */
async function withTracer(
  rpc: JsonRpc,
  calls: EvmCall[],
  from: string,
  at: At,
  options: SimulateOptions,
): Promise<Simulated | undefined> {
  if (calls.length > MAX_TRACED_CALLS) return undefined;
  const stateOverrides = overridesOf(from, options);
  const results: DryRun[] = [];
  let logs: SimulatedLog[] = [];
  for (const [index, call] of calls.entries()) {
    const trace = <T>(tracer: string, tracerConfig: object, parse: (result: unknown) => T): Promise<T> =>
      rpc.call("debug_traceCall", [request(call, from), blockTag(at), { tracer, tracerConfig, stateOverrides }], {
        parse,
      });
    const traced = await trace("callTracer", { withLog: true }, (result) => ({
      top: frame.parse(result),
      logs: logsOf(result),
    }));
    const { error, output } = traced.top;
    results.push(error ? reverted(output ?? "0x", error) : { outcome: "succeeds" });
    logs = logs.concat(traced.logs);
    if (!error && index < calls.length - 1) {
      applyDiff(stateOverrides, await trace("prestateTracer", { diffMode: true }, stateDiff.parse));
    }
  }
  return { ordered: true, results, logs };
}

/** A frame's logs and movements of coins, with those of its inner calls in their place. */
function logsOf(result: unknown): SimulatedLog[] {
  const { type, from, to, value, error, logs, calls = [] } = frame.parse(result);
  if (error) return [];
  const moves = to && value && type !== "DELEGATECALL" && type !== "CALLCODE";
  const moved = moves ? [{ address: COIN_EMITTER, topics: [TRANSFER, pad(from), pad(to)], data: word(value) }] : [];
  // A log's position is the number of inner calls made before it.
  const placed = [
    ...(logs ?? []).map(({ position = calls.length, ...own }) => ({ position, logs: [own] })),
    ...calls.map((inner, index) => ({ position: index + 0.5, logs: logsOf(inner) })),
  ];
  return [...moved, ...placed.sort((a, b) => a.position - b.position).flatMap((each) => each.logs)];
}

function word(value: bigint): Hex {
  return numberToHex(value, { size: 32 });
}

function applyDiff(overrides: Overrides, { pre, post }: z.output<typeof stateDiff>): void {
  for (const [address, { balance, nonce, code, storage }] of Object.entries(post)) {
    // A slot that is in `pre` alone was cleared.
    const cleared = Object.keys(pre[address]?.storage ?? {}).map((slot) => [slot, zeroHash]);
    const earlier = overrides[address];
    overrides[address] = {
      ...earlier,
      ...(balance !== undefined && { balance: numberToHex(balance) }),
      ...(nonce !== undefined && { nonce: numberToHex(nonce) }),
      ...(code && { code }),
      stateDiff: { ...earlier?.stateDiff, ...Object.fromEntries(cleared), ...storage },
    };
  }
}
