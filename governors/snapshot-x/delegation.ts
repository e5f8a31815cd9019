// Delegation of the tokens that a space counts. The space itself keeps no delegations.
import type { DelegationSource } from "../../governance/delegation.ts";
import { formatAmount, shortHex } from "../../governance/format.ts";
import { type AccountIntent, signerOf } from "../../governance/intent.ts";
import { InputError, type Token } from "../../governance/model.ts";
import { delegateNamed, TOKEN_DELEGATION } from "../common/delegation.ts";
import type { Sources } from "./describe.ts";

interface Holding {
  token: Token;
  balance: bigint;
  delegate: string;
}

async function countedTokens({ space, settings }: Sources): Promise<Token[]> {
  const strategies = await settings.strategies(await space.activeStrategyBits());
  const addresses = new Set(strategies.flatMap((strategy) => (strategy.kind === "token" ? [strategy.token] : [])));
  return Promise.all([...addresses].map((address) => space.token(address)));
}

/** The delegations of a space's token. Where the space counts anything else too, they would misstate who has power. */
export async function delegationSource({ space, settings }: Sources): Promise<DelegationSource | undefined> {
  const [only, ...others] = await settings.strategies(await space.activeStrategyBits());
  return only?.kind === "token" && others.length === 0 ? space.delegations(await space.token(only.token)) : undefined;
}

/** What an address holds of these tokens that `delegate` does not vote with. */
async function notDelegatedTo(
  { space }: Sources,
  tokens: Token[],
  holder: string,
  delegate: string,
): Promise<Holding[]> {
  const holdings = await Promise.all(
    tokens.map(async (token) => {
      const held = await space.holding(token.address, holder);
      return held && held.balance > 0n && held.delegate !== delegate ? [{ token, ...held }] : [];
    }),
  );
  return holdings.flat();
}

/** A sentence for each token that an address holds and that gives it no votes. */
export async function undelegatedNotes(sources: Sources, holder: string): Promise<string[]> {
  const holdings = await notDelegatedTo(sources, await countedTokens(sources), holder, holder);
  return holdings.map(({ token, balance, delegate }) => {
    const holds = `It holds ${formatAmount(balance, token)}`;
    return BigInt(delegate) === 0n
      ? `${holds}, not delegated. Activate them once, by delegating to yourself, to vote on future proposals.`
      : `${holds}, delegated to ${shortHex(delegate)}.`;
  });
}

/** Each token is delegated in a transaction of its own, so where a space counts several, the holder's next one is taken. */
export function spaceDelegation(sources: Sources): AccountIntent {
  const { space } = sources;
  return {
    ...TOKEN_DELEGATION,
    givesVotes: async ({ address }) => (await undelegatedNotes(sources, address)).length > 0,
    async prepare({ to }, account) {
      const tokens = await countedTokens(sources);
      if (!tokens[0]) throw new InputError("This space counts no token that can be delegated.");
      const { address, isSelf, name, warnings } = await delegateNamed(space.chain, to, account);
      const waiting = tokens.length > 1 ? await notDelegatedTo(sources, tokens, signerOf(account), address) : [];
      const [token = tokens[0], ...others] = waiting.map((holding) => holding.token);
      return {
        call: space.delegateCall(token.address, address),
        says: [
          `This gives the votes of all your ${token.symbol} to ${name}, in place of any earlier delegate.`,
          ...others.map(({ symbol }) => `The space also counts your ${symbol}. Delegate again afterwards for that.`),
          ...warnings,
        ],
        action: isSelf ? "Delegate to myself" : "Delegate",
      };
    },
  };
}
