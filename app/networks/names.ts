import type { EvmChain } from "../../chain/evm/types.ts";
import type { StarknetChain } from "../../chain/starknet/types.ts";
import type { Chain } from "../../chain/types.ts";
import { oneLine } from "../../governance/proposal-text.ts";

const MAX_NAME_LENGTH = 60;

async function askChain(chain: Chain, governor: string): Promise<[network: string, dao: string | undefined]> {
  if (chain.kind === "evm") {
    const { networkName, daoName } = await import("../../chain/evm/naming.ts");
    return Promise.all([networkName(chain as EvmChain), daoName(chain as EvmChain, governor)]);
  }
  const { networkName, daoName } = await import("../../chain/starknet/naming.ts");
  return Promise.all([networkName(chain as StarknetChain), daoName(chain as StarknetChain, governor)]);
}

/** Asks a chain for its own name, and for that of the DAO whose governor is at an address. */
export async function namesOnChain(chain: Chain, governor: string): Promise<{ network: string; dao?: string }> {
  const [network, dao = ""] = await askChain(chain, governor);
  // The config fills in ${NAME} from the environment, and a contract must not be able to ask for a secret that way.
  return { network, dao: oneLine(dao, MAX_NAME_LENGTH).replaceAll("$", "") || undefined };
}
