// The Ethereum side of a relayed proposal. The chain holds only a hash of the calls, and the metadata lists them.
import { encodeAbiParameters, type Hex, keccak256, numberToHex, parseAbi, parseAbiParameters } from "viem";
import { z } from "zod";
import { NodeError } from "../../../chain/errors.ts";
import { contractAt } from "../../../chain/evm/contract.ts";
import { type EvmNodes, NO_EVM_NODES } from "../../../chain/evm/no-node.ts";
import { within } from "../../../chain/waiting.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { unreadableCalls } from "../../../previews/effects/unreadable.ts";
import { createRemotePreviewer, safeTransaction } from "../../../previews/evm/remote.ts";
import type { Action } from "../../../previews/evm/types.ts";
import type { Words } from "../../snapshot-x/space.ts";
import type { StarknetGovernorOptions } from "../common/options.ts";

const QUORUM_TIMEOUT_MS = 5000;
const CALLS = parseAbiParameters("(address, uint256, bytes, uint8)[]");
const EXECUTOR_ABI = parseAbi(["function quorum() view returns (uint256)"]);
const UNSEEN = "Run calls on Ethereum that cannot be shown";

export interface Relayer {
  /** Undefined without a node for Ethereum that answers. */
  quorum(payload: Words): Promise<bigint | undefined>;
  preview(payload: Words, listed: unknown[] | undefined, settled: boolean): Promise<CallPreview[]>;
}

function parsePayload(payload: Words): { executor: string; hash: bigint } | undefined {
  const [executor, low, high] = payload.map(BigInt);
  if (executor === undefined || low === undefined || high === undefined || executor >= 2n ** 160n) return undefined;
  return { executor: numberToHex(executor, { size: 20 }), hash: low + (high << 128n) };
}

function hashOf(actions: Action[]): bigint {
  const calls = actions.map(
    ({ target, value, data, delegated }) => [target as Hex, value, data, delegated ? 1 : 0] as const,
  );
  return BigInt(keccak256(encodeAbiParameters(CALLS, [calls])));
}

export function createRelayer(
  { settings, log }: StarknetGovernorOptions,
  chainId: number,
  nodes: EvmNodes = NO_EVM_NODES,
): Relayer {
  // The DAO's tokens and treasury are Starknet's, and mean nothing on Ethereum.
  const previewer = createRemotePreviewer({ nodes, settings: { labels: settings.labels, tokens: [] }, log });

  async function readQuorum(executor: string): Promise<bigint | undefined> {
    try {
      const chain = await nodes(chainId);
      return chain && (await contractAt(chain, executor, EXECUTOR_ABI, "latest").find("quorum"));
    } catch (error) {
      if (error instanceof NodeError) return undefined;
      throw error;
    }
  }

  return {
    async quorum(payload) {
      const executor = parsePayload(payload)?.executor;
      return executor === undefined ? undefined : within(QUORUM_TIMEOUT_MS, readQuorum(executor));
    },
    async preview(payload, listed, settled) {
      const committed = parsePayload(payload);
      if (!committed) return [unreadableCalls(UNSEEN, "Its payload is malformed, so what it does is unknown.")];
      if (committed.hash === hashOf([])) return [];
      if (!listed)
        return [unreadableCalls(UNSEEN, "Its calls have not arrived from IPFS, so what it does is unknown.")];
      const { data: actions } = z.array(safeTransaction).safeParse(listed);
      if (!actions || hashOf(actions) !== committed.hash) {
        const warning =
          "The calls in its description do not match the hash on chain. It would run other calls, which are unknown.";
        return [unreadableCalls(UNSEEN, warning)];
      }
      const calls = await previewer.calls({ chainId, actions, module: committed.executor }, { settled });
      return calls.map((call) => ({ ...call, summary: `On Ethereum: ${call.summary}` }));
    },
  };
}
