// The events of OpenZeppelin's Votes component, which the voting token embeds.
import { unlessRefused } from "../../../chain/errors.ts";
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { StarknetChain } from "../../../chain/starknet/types.ts";
import type { ChainEvent } from "../../../chain/types.ts";
import type { Delegation, DelegationSource } from "../../../governance/delegation.ts";
import type { Token } from "../../../governance/model.ts";
import { viewsOf } from "./contract.ts";
import { readFelts } from "./felt-reader.ts";

const DELEGATE_CHANGED = selectorOf("DelegateChanged");
const VOTES_CHANGED = selectorOf("DelegateVotesChanged");

const unlessZero = (address: string | undefined): string | undefined => (address === "0x0" ? undefined : address);

function decode({ keys: [name, ...keys], data }: ChainEvent): Delegation | undefined {
  const fields = readFelts([...keys, ...data], "An event of the voting token");
  if (name === VOTES_CHANGED)
    return { kind: "power", delegate: fields.hex(), before: fields.u256(), after: fields.u256() };
  if (name !== DELEGATE_CHANGED) return undefined;
  const [holder, _before, delegate] = [fields.hex(), fields.hex(), fields.hex()];
  return { kind: "chosen", holder, delegate: unlessZero(delegate) };
}

export function delegationSource(chain: StarknetChain, token: Token): DelegationSource {
  const tokenView = viewsOf(chain, token.address);
  return {
    token,
    filter: { address: token.address, keys: [[DELEGATE_CHANGED, VOTES_CHANGED]] },
    decode,
    delegateOf: async (holder) =>
      unlessZero((await unlessRefused(tokenView("delegates", [BigInt(holder)], "latest")))?.hex()),
  };
}
