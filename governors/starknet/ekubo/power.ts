import { tooLateToActivate } from "../../../governance/ballot-reasons.ts";
import { formatAmount, formatDuration } from "../../../governance/format.ts";
import type { Ballot, Proposal, VotingPower } from "../../../governance/model.ts";
import { balanceOf, supplyOf } from "../common/balances.ts";
import type { EkuboContract } from "./contract.ts";
import { detailsOf } from "./read.ts";

/** What `get_vote` answers. */
const NOT_VOTED = 0n;
const VOTED_YES = 3n;

export async function readVotingPower(
  contract: EkuboContract,
  address: string,
  proposals: Proposal[],
): Promise<VotingPower> {
  const { chain, view } = contract;
  const voter = BigInt(address);
  const [{ staker, token }, config, head] = await Promise.all([
    contract.staking(),
    contract.config("latest"),
    chain.head(),
  ]);
  const ask = async (name: string, ...args: (bigint | number)[]): Promise<bigint> =>
    (await staker(name, [voter, ...args.map(BigInt)], "latest")).felt();

  async function standing(proposal: Proposal): Promise<{ proposal: Proposal; vote: bigint; weight: bigint }> {
    const { startsAt, endsAt } = proposal;
    const open = head.timestamp >= startsAt && head.timestamp < endsAt;
    const [vote, weight] = await Promise.all([
      view("get_vote", [BigInt(proposal.id), voter], "latest"),
      open ? ask("get_average_delegated", startsAt - detailsOf(proposal).smoothing, startsAt) : 0n,
    ]);
    return { proposal, vote: vote.felt(), weight };
  }

  const [power, ownStake, average, balance, supply, standings] = await Promise.all([
    ask("get_delegated"),
    ask("get_staked", voter),
    ask("get_average_delegated_over_last", config.smoothing),
    balanceOf(chain, token.address, address, "latest"),
    supplyOf(chain, token.address, "latest"),
    Promise.all(proposals.map(standing)),
  ]);
  const unstaked = `holds ${formatAmount(balance, token)}, not staked`;

  function ballotOf({ proposal, vote, weight }: (typeof standings)[number]): Ballot {
    const refused = (reason: string): Ballot => ({ state: "cannot-vote", reason });
    if (vote !== NOT_VOTED) return { state: "voted", choice: vote === VOTED_YES ? "yes" : "no" };
    if (proposal.status === "canceled") return refused("the proposal was canceled");
    if (head.timestamp < proposal.startsAt) return refused("voting has not opened yet");
    if (head.timestamp >= proposal.endsAt) return refused("voting has ended");
    if (weight > 0n) return { state: "can-vote", weight };
    if (power > 0n) return refused("its votes were delegated after voting opened");
    return refused(
      balance > 0n ? tooLateToActivate(unstaked, "Stake") : `no staked ${token.symbol} is delegated to it`,
    );
  }

  const notes = [
    balance > 0n && `It ${unstaked}. Only staked tokens vote, through their delegate.`,
    average !== power &&
      `A vote counts the average over the ${formatDuration(config.smoothing)} before voting opens. ` +
        `That average is ${formatAmount(average, token)} today.`,
  ];
  return {
    address,
    power,
    token,
    parts: [
      { label: "Staked to itself", amount: ownStake },
      { label: "Delegated to it", amount: power - ownStake },
    ].filter(({ amount }) => amount > 0n),
    notes: notes.filter((note) => note !== false),
    supply,
    proposing: { allowed: average >= config.proposalThreshold, threshold: config.proposalThreshold },
    ballots: Object.fromEntries(standings.map((one) => [one.proposal.id, ballotOf(one)])),
  };
}
