import { ContractError } from "../errors.ts";
import { createPace } from "../pace.ts";
import { parseAddress } from "./address.ts";
import { currencyOf, EXPLORERS } from "./networks.ts";
import type { EvmChain } from "./types.ts";

/** Finds the configured node of an EVM chain by its id. Undefined if there is none, or it is down. */
export type EvmNodes = (chainId: number) => Promise<EvmChain | undefined>;

export const NO_EVM_NODES: EvmNodes = async () => undefined;

/** An EVM chain for which no node is configured. It knows its id, its coin and its explorer, and refuses every read. */
export function chainWithoutNode(chainId: number): EvmChain {
  const refuse = (): Promise<never> =>
    Promise.reject(new ContractError("no-function", `No node is configured for chain ${chainId}`));
  return {
    kind: "evm",
    chainId: async () => `0x${chainId.toString(16)}`,
    currency: async () => currencyOf(chainId),
    parseAddress,
    async explorerUrl(page, id) {
      return page === "address" && EXPLORERS[chainId] ? `${EXPLORERS[chainId]}/address/${id}` : undefined;
    },
    resolveName: async () => undefined,
    nameOf: async () => undefined,
    syncingTo: async () => undefined,
    dryRun: async () => ({ outcome: "unknown" }),
    transactionStatus: async () => ({ state: "unknown" }),
    head: refuse,
    header: refuse,
    events: refuse,
    pastEvents: refuse,
    transactionEvents: refuse,
    pace: createPace(),
    onQuota: () => () => {},
    call: refuse,
    code: refuse,
    storage: refuse,
    balance: refuse,
    nonce: refuse,
    simulate: refuse,
    numberSeenByContracts: refuse,
  };
}
