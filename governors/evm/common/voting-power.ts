import { zeroAddress } from "viem";
import { tooLateToActivate } from "../../../governance/ballot-reasons.ts";
import { formatAmount } from "../../../governance/format.ts";
import type { Ballot, Proposal, VotingPower } from "../../../governance/model.ts";
import { readBallot, type Voter, votesAt } from "./ballot.ts";
import { addressOf, viewsAt } from "./views.ts";

interface Holding {
  /** The votes delegated to it now. Absent where the token does not tell. */
  votes?: bigint;
  balance?: bigint;
  /** Absent where the token does not tell, or lets a holder have several. */
  delegate?: string;
  supply?: bigint;
}

async function readHolding({ setup, profile, account, block }: Voter): Promise<Holding> {
  if (!profile.tokenAddress) return {};
  const token = viewsAt(setup.chain, profile.tokenAddress, block);
  const [votes, balance = 0n, [delegate, ...more] = [], supply] = await Promise.all([
    // ERC-5805's name, and then that of COMP and its forks.
    token.find("getVotes(address)", account).then((found) => found ?? token.find("getCurrentVotes(address)", account)),
    token.find("balanceOf(address)", account),
    token.words("delegates(address)", account),
    token.find("totalSupply()"),
  ]);
  const isSingle = delegate !== undefined && more.length === 0;
  return { votes, balance, delegate: isSingle ? addressOf(delegate) : undefined, supply };
}

/** Where an account's own tokens give it no votes: "holds 5 GOV, not delegated". */
async function describeIdle(voter: Voter, { balance, delegate }: Holding): Promise<string | undefined> {
  const { setup, profile, account, block } = voter;
  if (!balance || !delegate || delegate === account) return undefined;
  const to = delegate !== zeroAddress && (await setup.previewer.name(delegate, await setup.previewContext(block)));
  return `holds ${formatAmount(balance, profile.token)}, ${to ? `delegated to ${to}` : "not delegated"}`;
}

function adviceFor({ profile }: Voter, { delegate }: Holding): string {
  if (profile.overridable) return " It can still vote with them itself, in place of any delegate.";
  return delegate === zeroAddress ? " Activate them once, by delegating to yourself, to vote on future proposals." : "";
}

/**
 * Reads an account's voting power and explains it. Tokens vote only once their holder has named a delegate, and only as
 * of a proposal's snapshot.
 */
export async function readVotingPower(voter: Voter, proposals: Proposal[]): Promise<VotingPower> {
  const { setup, profile, account, block, now } = voter;
  const { proposers } = profile.family;
  const [counted, holding, threshold, ballots] = await Promise.all([
    votesAt(voter, now - 1),
    readHolding(voter),
    proposers === "manager" ? undefined : setup.views(block).find("proposalThreshold()"),
    Promise.all(proposals.map(async (proposal) => ({ id: proposal.id, ...(await readBallot(voter, proposal)) }))),
  ]);
  // A governor only answers for the past, so the token tells of a change in the latest block.
  const { votes: power = counted, balance, delegate, supply } = holding;
  const own = delegate === account ? (balance ?? 0n) : 0n;
  const idle = await describeIdle(voter, holding);

  function explained(ballot: Ballot | "not open yet" | "no votes"): Ballot {
    if (typeof ballot !== "string") return ballot;
    const refuse = (reason: string): Ballot => ({ state: "cannot-vote", reason });
    if (ballot === "not open yet")
      return refuse(`voting has not opened yet${!power && idle ? `, and it ${idle}` : ""}`);
    if (power > 0n) return refuse("it had no active votes when voting opened, so it can vote only on later proposals");
    if (idle && delegate === zeroAddress && !profile.overridable) return refuse(tooLateToActivate(idle));
    return refuse(idle ? `it ${idle}` : "it had no active votes when voting opened");
  }

  return {
    address: account,
    power,
    token: profile.token,
    parts: [
      ...(balance === undefined ? [] : [{ label: "Balance", amount: balance }]),
      ...(delegate && power > own ? [{ label: "Delegated to it", amount: power - own }] : []),
    ],
    notes: [
      ...(idle ? [`It ${idle}.${adviceFor(voter, holding)}`] : []),
      ...(proposers === "manager" ? ["Only the DAO's manager can propose, whatever an account's votes."] : []),
    ],
    supply,
    proposing:
      threshold === undefined
        ? undefined
        : { allowed: proposers === "above threshold" ? power > threshold : power >= threshold, threshold },
    ballots: Object.fromEntries(ballots.map(({ id, ballot }) => [id, explained(ballot)])),
  };
}
