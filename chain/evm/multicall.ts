// Turns the reads of one contract that are made in one tick into one `eth_call`, through Multicall3. Reads of
// different contracts are never joined: inside Multicall3 a getter may write, and so change what the next one answers.
import { decodeFunctionResult, encodeFunctionData, type Hex, parseAbi } from "viem";
import { createCache } from "../cache.ts";
import { ContractError, NodeError } from "../errors.ts";
import { type JsonRpc, RpcError } from "../rpc/json-rpc.ts";
import { currentPriority } from "../rpc/priority.ts";
import * as answers from "./answers.ts";
import { callAt } from "./dry-run.ts";
import { revertReason } from "./reverts.ts";
import { readState } from "./state.ts";
import type { At, EvmCall, EvmChain } from "./types.ts";

/** The address of Multicall3, which is the same on every chain that has it. */
export const MULTICALL3 = "0xca11bde05977b3631167028862be2a173976ca11";

const ABI = parseAbi([
  "struct Call { address target; bool allowFailure; bytes callData; }",
  "struct Result { bool success; bytes returnData; }",
  "function aggregate3(Call[] calls) view returns (Result[])",
]);

const MAX_CALLS = 100;
const MAX_INPUT_LENGTH = 2_048;
const RECHECK_MS = 3_600_000;

interface ContractRead {
  call: EvmCall;
  resolve(result: Promise<Hex> | Hex): void;
  reject(error: unknown): void;
}

interface Result {
  success: boolean;
  returnData: Hex;
}

/** Combines contract reads at one block into calls to Multicall3, which saves node calls. */
export function createAggregator(rpc: JsonRpc): EvmChain["call"] {
  const groups = new Map<string, ContractRead[]>();
  const deployed = createCache<Promise<boolean>>(1, RECHECK_MS);
  /** By contract and selector: whether the call, made alone, has reverted with no data. */
  const bareReverts = createCache<{ seen: boolean }>(10_000, RECHECK_MS);
  /** The newest block at which Multicall3 is known not to exist. It is younger than many governors. */
  let absentThrough = -1;

  function isDeployed(): Promise<boolean> {
    const hasCode = (result: unknown): boolean => answers.bytes.parse(result) !== "0x";
    return deployed("", () =>
      readState(rpc, "eth_getCode", [MULTICALL3], "latest", hasCode).catch((error: unknown) => {
        if (error instanceof RpcError) return false;
        throw error;
      }),
    );
  }

  /** Makes several reads in one call. Undefined where the reads have to be made one by one. */
  async function aggregate(reads: ContractRead[], at: At): Promise<readonly Result[] | undefined> {
    if (reads.length < 2 || (at !== "latest" && at <= absentThrough) || !(await isDeployed())) return undefined;
    const calls = reads.map(({ call }) => ({ target: call.to as Hex, allowFailure: true, callData: call.data }));
    try {
      const data = await callAt(rpc, { to: MULTICALL3, data: encodeFunctionData({ abi: ABI, args: [calls] }) }, at);
      if (data === "0x" && at !== "latest") absentThrough = Math.max(absentThrough, at);
      const results = decodeFunctionResult({ abi: ABI, data });
      return results.length === reads.length ? results : undefined;
    } catch (error) {
      if (error instanceof NodeError && !(error instanceof RpcError)) throw error;
      return undefined;
    }
  }

  async function answerOf(call: EvmCall, at: At, result: Result | undefined): Promise<Hex> {
    if (!result) return callAt(rpc, call, at);
    if (result.success) return result.returnData;
    // A failure with no data may only mean that an earlier read used up the gas.
    const bare = bareReverts(`${call.to} ${call.data.slice(0, 10)}`, () => ({ seen: false }));
    if (result.returnData !== "0x" || bare.seen) throw new ContractError("reverted", revertReason(result.returnData));
    return callAt(rpc, call, at).catch((error: unknown) => {
      bare.seen = error instanceof ContractError;
      throw error;
    });
  }

  async function send(reads: ContractRead[], at: At): Promise<void> {
    try {
      const results = await aggregate(reads, at);
      for (const [index, { call, resolve }] of reads.entries()) resolve(answerOf(call, at, results?.[index]));
    } catch (error) {
      for (const { reject } of reads) reject(error);
    }
  }

  return (call, at) => {
    if (call.value || call.data.length > MAX_INPUT_LENGTH) return callAt(rpc, call, at);
    return new Promise((resolve, reject) => {
      const key = `${currentPriority()} ${at} ${call.to}`;
      const open = groups.get(key);
      if (open) return void open.push({ call, resolve, reject });
      const reads: ContractRead[] = [{ call, resolve, reject }];
      groups.set(key, reads);
      // After the promises under way, and before the node's batch leaves.
      process.nextTick(() => {
        groups.delete(key);
        while (reads.length > 0) void send(reads.splice(0, MAX_CALLS), at);
      });
    });
  };
}
