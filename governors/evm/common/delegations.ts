// The two events with which COMP, ERC-5805 and the Nouns tokens all tell of delegation.
import { type Hex, toEventSelector, zeroAddress } from "viem";
import { canonical } from "../../../chain/evm/address.ts";
import type { EvmChain } from "../../../chain/evm/types.ts";
import type { ChainEvent } from "../../../chain/types.ts";
import type { Delegation, DelegationSource } from "../../../governance/delegation.ts";
import type { Token } from "../../../governance/model.ts";
import { addressOf, viewsAt, wordsOf } from "./views.ts";

const DELEGATE_CHANGED = toEventSelector("DelegateChanged(address,address,address)");
const VOTES_CHANGED = toEventSelector("DelegateVotesChanged(address,uint256,uint256)");

function delegateIn(word: bigint): string | undefined {
  return addressOf(word) === zeroAddress ? undefined : addressOf(word);
}

function decode({ keys: [topic, ...indexed], data }: ChainEvent): Delegation | undefined {
  if (topic !== DELEGATE_CHANGED && topic !== VOTES_CHANGED) return undefined;
  // Tokens disagree on how many of the fields are indexed.
  const [account, before, after] = [...indexed.map(BigInt), ...wordsOf((data[0] ?? "0x") as Hex)];
  if (account === undefined || before === undefined || after === undefined) throw new Error("It has too few fields");
  if (topic === DELEGATE_CHANGED) return { kind: "chosen", holder: addressOf(account), delegate: delegateIn(after) };
  const delegate = delegateIn(account);
  return delegate === undefined ? undefined : { kind: "power", delegate, before, after };
}

/** Reads delegations from a token's events. */
export function delegationSource(chain: EvmChain, token: Token): DelegationSource {
  const address = canonical(token.address);
  return {
    token,
    filter: { address, keys: [[DELEGATE_CHANGED, VOTES_CHANGED]] },
    decode,
    async delegateOf(holder) {
      const answer = await viewsAt(chain, address, "latest").words("delegates(address)", BigInt(holder));
      const [delegate, ...more] = answer ?? [];
      // A longer answer is a list of partial delegations.
      return delegate === undefined || more.length > 0 ? undefined : delegateIn(delegate);
    },
  };
}
