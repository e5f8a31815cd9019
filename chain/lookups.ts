import type { EvmChain } from "./evm/types.ts";
import type { ChainLookups } from "./lookup-types.ts";
import type { StarknetChain } from "./starknet/types.ts";
import type { Chain } from "./types.ts";

/** A chain's lookups. Its libraries are loaded only when that kind of chain is asked. */
export async function lookupsOf(chain: Chain): Promise<ChainLookups> {
  return chain.kind === "evm"
    ? (await import("./evm/lookups.ts")).createEvmLookups(chain as EvmChain)
    : (await import("./starknet/lookups.ts")).createStarknetLookups(chain as StarknetChain);
}
