import type { NetworkKind } from "../../config/schema.ts";
import type { AdapterOptions, NetworkAdapter } from "./adapter.ts";

/** A chain's libraries load only if a network needs them. */
const ADAPTERS: Record<NetworkKind, () => Promise<(options: AdapterOptions) => NetworkAdapter>> = {
  starknet: async () => (await import("./starknet.ts")).createStarknetAdapter,
  evm: async () => (await import("./evm.ts")).createEvmAdapter,
};

export async function createAdapter(options: AdapterOptions): Promise<NetworkAdapter> {
  return (await ADAPTERS[options.network.kind]())(options);
}
