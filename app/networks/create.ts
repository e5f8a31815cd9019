import type { ChainKind } from "../../config/schema.ts";
import type { AdapterOptions, NetworkAdapter } from "./adapter.ts";

/** The adapter for each kind of chain. A chain's libraries load only if a network needs them. */
const ADAPTERS: Record<ChainKind, () => Promise<(options: AdapterOptions) => NetworkAdapter>> = {
  starknet: async () => (await import("./starknet.ts")).createStarknetAdapter,
  evm: async () => (await import("./evm.ts")).createEvmAdapter,
};

export async function createAdapter(options: AdapterOptions): Promise<NetworkAdapter> {
  const { kind } = options.network;
  if (kind === "snapshot") throw new TypeError(`The network ${options.id} is not a chain`);
  return (await ADAPTERS[kind]())(options);
}
