// Ekubo's votes are tokens staked to a delegate, and its staker tells of each amount that comes or goes.
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { ChainEvent } from "../../../chain/types.ts";
import type { Delegation, DelegationSource } from "../../../governance/delegation.ts";
import { readFelts } from "../common/felt-reader.ts";
import type { EkuboContract } from "./contract.ts";

const STAKED = selectorOf("Staked");
const WITHDRAWN = selectorOf("Withdrawn");

function decode({ keys: [name], data: felts }: ChainEvent): Delegation | undefined {
  const data = readFelts(felts, "An event of the staker");
  if (name === STAKED) {
    const [holder, amount, delegate] = [data.hex(), data.felt(), data.hex()];
    return { kind: "amount", holder, delegate, amount };
  }
  if (name !== WITHDRAWN) return undefined;
  const [holder, delegate, _recipient, amount] = [data.hex(), data.hex(), data.hex(), data.felt()];
  return { kind: "amount", holder, delegate, amount: -amount };
}

export async function delegationSource(contract: EkuboContract): Promise<DelegationSource> {
  const { stakerAddress, token } = await contract.staking();
  return { token, filter: { address: stakerAddress, keys: [[STAKED, WITHDRAWN]] }, decode };
}
