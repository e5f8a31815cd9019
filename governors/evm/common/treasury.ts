import { zeroAddress } from "viem";
import type { Treasury } from "../../../governance/model.ts";
import { tokenBalance } from "../../../previews/evm/tokens.ts";
import type { GovernorSetup } from "./family.ts";

/**
 * Reads the treasury's balances. Unless the config names another, the treasury is the contract that makes the DAO's
 * calls.
 */
export async function readTreasury({
  chain,
  previewer,
  settings,
  profile,
  previewContext,
}: GovernorSetup): Promise<Treasury> {
  const [{ executor }, { tokenAddress }, known, coin] = await Promise.all([
    previewContext("latest"),
    profile(),
    previewer.knownTokens(),
    chain.currency(),
  ]);
  const address = settings.treasury ?? executor;
  const tokens = [...new Set([...(tokenAddress ? [tokenAddress] : []), ...known])];
  const balances = await Promise.all([
    chain.balance(address, "latest").then((amount) => ({ token: { address: zeroAddress, ...coin }, amount })),
    ...tokens.map(async (each) => {
      const [token, amount = 0n] = await Promise.all([
        previewer.token(each),
        tokenBalance(chain, each, address, "latest"),
      ]);
      return { token, amount };
    }),
  ]);
  // What waits in the timelock is a queued proposal, and is shown as one.
  return { address, balances: balances.filter(({ amount }) => amount > 0n), pending: [] };
}
