import { unlessRefused } from "../../../chain/errors.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import { tooLateToActivate } from "../../../governance/ballot-reasons.ts";
import { formatAmount, shortHex } from "../../../governance/format.ts";
import type { Ballot, Choice, Proposal, VotingPower } from "../../../governance/model.ts";
import { balanceOf, supplyOf } from "../common/balances.ts";
import { now } from "../common/clock.ts";
import type { OpenZeppelinContract } from "./contract.ts";
import { detailsOf } from "./details.ts";
import { decodeEvent, votesFilter } from "./events.ts";

/** Finds how an address voted, from the events. The contract says only that it has. */
async function choicesOf(
  { chain, address }: OpenZeppelinContract,
  voter: string,
  voted: Proposal[],
  head: BlockHeader,
): Promise<Map<string, Choice>> {
  const [oldest] = voted.toSorted((a, b) => a.created.block - b.created.block);
  if (!oldest) return new Map();
  const events = await chain.events(
    [votesFilter(address, detailsOf(oldest).prefix, voter)],
    oldest.created.block,
    head,
  );
  const facts = events.flatMap((event) => decodeEvent(address, event)).filter((fact) => fact.kind === "voted");
  return new Map(
    facts.filter(({ vote }) => vote.voter === voter).map(({ proposalId, vote }) => [proposalId, vote.choice]),
  );
}

export async function readVotingPower(
  contract: OpenZeppelinContract,
  address: string,
  proposals: Proposal[],
): Promise<VotingPower> {
  const { chain, view } = contract;
  const voter = BigInt(address);
  const [{ token, tokenView, clock }, head] = await Promise.all([contract.voting(), chain.head()]);
  const point = now(clock, head);

  async function standing(proposal: Proposal): Promise<{ proposal: Proposal; voted: boolean; weight: bigint }> {
    const { snapshot, deadline } = detailsOf(proposal);
    const [voted, weight] = await Promise.all([
      view("has_voted", [BigInt(proposal.id), voter], "latest"),
      point > snapshot && point <= deadline ? view("get_votes", [voter, BigInt(snapshot)], "latest") : undefined,
    ]);
    return { proposal, voted: voted.felt() !== 0n, weight: weight?.u256() ?? 0n };
  }

  const [power, delegate, balance = 0n, supply, threshold, standings] = await Promise.all([
    tokenView("get_votes", [voter], "latest").then((answer) => answer.u256()),
    tokenView("delegates", [voter], "latest").then((answer) => answer.hex()),
    unlessRefused(balanceOf(chain, token.address, address, "latest")),
    // A token whose votes are NFTs may have no such view.
    unlessRefused(supplyOf(chain, token.address, "latest")),
    view("proposal_threshold", [], "latest").then((answer) => answer.u256()),
    Promise.all(proposals.map(standing)),
  ]);
  const votedOn = standings.filter(({ voted }) => voted).map(({ proposal }) => proposal);
  const choices = await choicesOf(contract, address, votedOn, head);

  const own = delegate === address ? balance : 0n;
  const where = delegate === "0x0" ? "not delegated" : `delegated to ${shortHex(delegate)}`;
  const idle = balance > own ? `holds ${formatAmount(balance, token)}, ${where}` : undefined;

  function ballotOf({ proposal, voted, weight }: (typeof standings)[number]): Ballot {
    const refused = (reason: string): Ballot => ({ state: "cannot-vote", reason });
    const { snapshot, deadline } = detailsOf(proposal);
    if (voted) return { state: "voted", choice: choices.get(proposal.id) };
    if (proposal.status === "canceled") return refused("the proposal was canceled");
    if (point <= snapshot) return refused("voting has not opened yet");
    if (point > deadline) return refused("voting has ended");
    if (weight > 0n) return { state: "can-vote", weight };
    if (power > 0n) return refused("it had no active votes when voting opened, so it can vote only on later proposals");
    if (idle && delegate === "0x0") return refused(tooLateToActivate(idle));
    return refused(idle ? `it ${idle}` : `it holds no ${token.symbol}, and none is delegated to it`);
  }

  const advice =
    delegate === "0x0" ? " Activate them once, by delegating to yourself, to vote on future proposals." : "";
  return {
    address,
    power,
    token,
    parts: [
      { label: "Balance", amount: balance },
      { label: "Delegated to it", amount: power - own },
    ].filter(({ amount }) => amount > 0n),
    notes: idle ? [`It ${idle}.${advice}`] : [],
    supply,
    proposing: { allowed: power >= threshold, threshold },
    ballots: Object.fromEntries(standings.map((one) => [one.proposal.id, ballotOf(one)])),
  };
}
