import { ContractError, unlessRefused } from "../../../chain/errors.ts";
import type { At, StarknetChain } from "../../../chain/starknet/types.ts";
import type { Treasury } from "../../../governance/model.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { viewsOf } from "./contract.ts";
import type { StarknetGovernorOptions } from "./options.ts";

/** Reads an amount from a token. Tokens spell their views in camel case, in snake case, or in both. */
async function amountOf(
  chain: StarknetChain,
  token: string,
  names: [string, string],
  args: bigint[],
  at: At,
): Promise<bigint> {
  const view = viewsOf(chain, token);
  try {
    return (await view(names[0], args, at)).u256();
  } catch (error) {
    if (!(error instanceof ContractError) || error.reason === "no-contract") throw error;
    return (await view(names[1], args, at)).u256();
  }
}

export function balanceOf(chain: StarknetChain, token: string, holder: string, at: At): Promise<bigint> {
  return amountOf(chain, token, ["balanceOf", "balance_of"], [BigInt(holder)], at);
}

export function supplyOf(chain: StarknetChain, token: string, at: At): Promise<bigint> {
  return amountOf(chain, token, ["totalSupply", "total_supply"], [], at);
}

/** What `holder` has of the DAO's own tokens and of the known ones. */
export async function holdingsOf(
  { chain, previewer }: StarknetGovernorOptions,
  holder: string,
  context: PreviewContext,
): Promise<Treasury["balances"]> {
  const tokens = new Set([context.votingToken.address, ...(context.tokens ?? []), ...(await previewer.knownTokens())]);
  const holdings = await Promise.all(
    [...tokens].map(async (token) => {
      // A well-known token need not exist on this network.
      const amount = (await unlessRefused(balanceOf(chain, token, holder, context.at))) ?? 0n;
      return amount > 0n ? [{ token: await previewer.token(token, context), amount }] : [];
    }),
  );
  return holdings.flat();
}
