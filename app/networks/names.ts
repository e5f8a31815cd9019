import { lookupsOf } from "../../chain/lookups.ts";
import type { Chain } from "../../chain/types.ts";
import { oneLine } from "../../governance/proposal-text.ts";

const MAX_NAME_LENGTH = 60;

/** Asks a chain for its own name, and for that of the DAO whose governor is at an address. */
export async function namesOnChain(chain: Chain, governor: string): Promise<{ network: string; dao?: string }> {
  const lookups = await lookupsOf(chain);
  const [network, dao = ""] = await Promise.all([lookups.networkName(), lookups.daoName(governor)]);
  // The config fills in ${NAME} from the environment, and a contract must not be able to ask for a secret that way.
  return { network, dao: oneLine(dao, MAX_NAME_LENGTH).replaceAll("$", "") || undefined };
}
