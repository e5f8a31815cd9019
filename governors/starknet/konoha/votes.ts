// What Konoha's events leave out of a vote, and the delegations of the classes that tell of them.
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { ChainEvent } from "../../../chain/types.ts";
import type { Delegation, DelegationSource } from "../../../governance/delegation.ts";
import type { Vote } from "../../../governance/model.ts";
import { balanceOf } from "../common/balances.ts";
import { readFelts } from "../common/felt-reader.ts";
import type { Deployment } from "./deployment.ts";

const VOTES_COMPONENT = selectorOf("VotesEvent");
const DELEGATED = selectorOf("Delegated");
const WITHDRAWN = selectorOf("DelegationWithdrawn");

/** What a vote counted, read at the block in which it was cast. */
export async function readVoteWeight(dao: Deployment, id: string, vote: Vote, block: number): Promise<bigint> {
  const { chain, shape, token, view, storage } = dao;
  const voter = BigInt(vote.voter);
  const ask = async (name: string, ...args: bigint[]): Promise<bigint> =>
    (await view(name, [voter, ...args], block)).felt();
  if (vote.choice === "yes" && shape.has("get_yes_power_on")) return ask("get_yes_power_on", BigInt(id));
  if (shape.has("get_voting_power_on")) return ask("get_voting_power_on", BigInt(id));
  if (shape.has("get_adjusted_voting_power")) return ask("get_adjusted_voting_power");
  const [balance, delegated] = await Promise.all([
    balanceOf(chain, token.address, vote.voter, block),
    shape.has("get_total_delegated_to") ? ask("get_total_delegated_to") : storage("total_delegated_to", [voter], block),
  ]);
  return balance + delegated;
}

function decode({ keys: [, name], data: felts }: ChainEvent): Delegation | undefined {
  if (name !== DELEGATED && name !== WITHDRAWN) return undefined;
  const data = readFelts(felts, "A delegation event");
  const [holder, delegate, amount] = [data.hex(), data.hex(), data.felt()];
  return { kind: "amount", holder, delegate, amount: name === DELEGATED ? amount : -amount };
}

/** Reads delegations from the governor's events, which only the contracts in this repository emit. */
export function delegationSource({ address, shape, token }: Deployment): DelegationSource | undefined {
  const filter = { address, keys: [[VOTES_COMPONENT], [DELEGATED, WITHDRAWN]] };
  return shape.fixedResults ? { token, filter, decode } : undefined;
}
