// Previews calls that a vote held elsewhere sends to an EVM chain: SafeSnap's, and those that Starknet relays.
import type { Logger } from "pino";
import { type Hex, parseAbi, zeroAddress } from "viem";
import { z } from "zod";
import { NodeError } from "../../chain/errors.ts";
import { contractAt } from "../../chain/evm/contract.ts";
import { chainWithoutNode, type EvmNodes } from "../../chain/evm/no-node.ts";
import type { EvmChain } from "../../chain/evm/types.ts";
import { within } from "../../chain/waiting.ts";
import { type CallPreview, type DecodeInput, isIncomplete } from "../../governance/preview.ts";
import { createEvmPreviewer } from "./previewer.ts";
import type { EvmPreviewSettings } from "./settings.ts";
import type { Action, EvmPreviewContext, EvmPreviewer } from "./types.ts";

/** After this long the calls are described without the node, since another network must not hold up an alert. */
const NODE_TIMEOUT_MS = 5000;
/** Stands for a Safe whose address is not known. */
const UNKNOWN_SAFE = "0x0000000000000000000000000000000000005afe";
const MODULE_ABI = parseAbi(["function target() view returns (address)"]);

const amount = z
  .union([z.string().regex(/^(\d{0,78}|0x[0-9a-f]{1,64})$/i), z.int().nonnegative()])
  .transform((value) => BigInt(value))
  .refine((value) => value < 2n ** 256n);

/** A Safe's transaction as JSON. Only the fields that are executed are read: the rest are its author's claims. */
export const safeTransaction = z
  .object({
    to: z.string().regex(/^0x[0-9a-f]{40}$/i),
    value: amount.nullish(),
    data: z
      .string()
      .regex(/^(0x[0-9a-f]*)?$/i)
      .refine((data) => data.length % 2 === 0)
      .nullish(),
    operation: z.literal([0, 1, "0", "1"]).nullish(),
  })
  .transform(
    ({ to, value, data, operation }): Action => ({
      target: to.toLowerCase(),
      value: value ?? 0n,
      data: (data?.toLowerCase() || "0x") as Hex,
      delegated: Number(operation) === 1,
    }),
  );

export interface RemoteCalls {
  chainId: number;
  actions: Action[];
  /** The Safe that makes the calls, or else the Zodiac module that has it make them. */
  safe?: string;
  module?: string;
}

export interface RemotePreviewer {
  /** `settled` calls have run, or never will. It does not fail when a node does, and `offline` asks none. */
  calls(calls: RemoteCalls, options: { settled: boolean; offline?: boolean }): Promise<CallPreview[]>;
  decode(chainId: number, input: DecodeInput): Promise<CallPreview>;
}

function contextOf(safe: string | undefined, facts: Pick<EvmPreviewContext, "settled" | "noNode">): EvmPreviewContext {
  const executor = safe ?? UNKNOWN_SAFE;
  return {
    at: "latest",
    governor: executor,
    executor,
    votingToken: { address: zeroAddress, symbol: "votes", decimals: 18 },
    clock: "seconds",
    labels: { [executor]: "the DAO's Safe" },
    noNode: facts.noNode,
    // Balances and a dry run mean nothing without the real sender.
    settled: facts.settled || facts.noNode || safe === undefined,
  };
}

export function createRemotePreviewer(options: {
  nodes: EvmNodes;
  settings: EvmPreviewSettings;
  log: Logger;
}): RemotePreviewer {
  const { nodes, settings, log } = options;
  const previewerOn = (chain: EvmChain): EvmPreviewer => createEvmPreviewer({ chain, settings, evmNodes: nodes, log });

  /** Runs `work` on the chain's node if one answers in time, and otherwise without one. */
  async function onChain<T>(chainId: number, work: (chain: EvmChain, noNode: boolean) => Promise<T>): Promise<T> {
    const withNode = nodes(chainId)
      .then((chain) => chain && work(chain, false))
      .catch((error: unknown) => {
        if (!(error instanceof NodeError)) throw error;
        log.warn({ chainId, reason: error.message }, "Previewing without the node");
        return undefined;
      });
    return (await within(NODE_TIMEOUT_MS, withNode)) ?? work(chainWithoutNode(chainId), true);
  }

  return {
    async calls({ chainId, actions, safe, module }, { settled, offline }) {
      async function describe(chain: EvmChain, noNode: boolean): Promise<CallPreview[]> {
        const sender = safe ?? (module && (await contractAt(chain, module, MODULE_ABI, "latest").find("target")));
        return previewerOn(chain).calls(actions, contextOf(sender?.toLowerCase(), { settled, noNode }));
      }
      const previews = offline ? undefined : await onChain(chainId, describe);
      // Calls that the node was too slow for would be left raw, while the common ones can be decoded without it.
      return previews && !isIncomplete(previews) ? previews : describe(chainWithoutNode(chainId), true);
    },
    decode: (chainId, input) =>
      onChain(chainId, (chain, noNode) => previewerOn(chain).decode(input, contextOf(settings.treasury, { noNode }))),
  };
}
