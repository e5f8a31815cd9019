// What one account can do on one proposal, and the call that does it.

import pMap from "p-map";
import { encodeAbiParameters, toHex } from "viem";
import type { TransactionCall } from "../../../chain/types.ts";
import { type Ballot, type Choice, InputError, type Proposal } from "../../../governance/model.ts";
import { type ApprovalRules, type Details, detailsOf } from "./details.ts";
import type { GovernorSetup, Profile } from "./family.ts";
import { type Family, SUPPORT } from "./family.ts";
import { meaningOf, stateOf } from "./proposal.ts";
import { transactionCall } from "./transaction.ts";
import { viewsAt } from "./views.ts";

export const NO_TOKEN = "This governor does not name its token. Set voting_token in the config.";
const MAX_CONCURRENT_LOOKUPS = 50;

/** One account at one block. */
export interface Voter {
  setup: GovernorSetup;
  profile: Profile;
  account: string;
  block: number;
  /** The governor's clock at that block. */
  now: number;
}

/** What a vote would have counted at a past point on the clock. */
export function votesAt({ setup, profile, account, block }: Voter, point: number): Promise<bigint> {
  if (profile.family.pastVotes === "governor")
    return setup.views(block).get("getVotes(address,uint256)", account, point);
  if (!profile.tokenAddress) throw new InputError(NO_TOKEN);
  return viewsAt(setup.chain, profile.tokenAddress, block).get("getPriorVotes(address,uint256)", account, point);
}

/** The weight that holders took from this delegate by voting themselves, and the weight that it can take from its own. */
async function overridesOf(voter: Voter, id: bigint, details: Details): Promise<{ lost: bigint; own: bigint }> {
  const { setup, profile, account, block } = voter;
  if (!profile.overridable || !profile.tokenAddress) return { lost: 0n, own: 0n };
  const token = viewsAt(setup.chain, profile.tokenAddress, block);
  const delegateOf = (holder: string): Promise<string | undefined> =>
    token.address("getPastDelegate(address,uint256)", holder, details.snapshot);
  const [taken, delegate, balance = 0n, hasOverridden] = await Promise.all([
    pMap(details.overrides ?? [], async ({ voter, weight }) => ((await delegateOf(voter)) === account ? weight : 0n), {
      concurrency: MAX_CONCURRENT_LOOKUPS,
    }),
    delegateOf(account),
    token.find("getPastBalanceOf(address,uint256)", account, details.snapshot),
    setup.views(block).find("hasVotedOverride(uint256,address)", id, account),
  ]);
  const own = hasOverridden || delegate === account ? 0n : balance;
  return { lost: taken.reduce((sum, weight) => sum + weight, 0n), own };
}

/**
 * Whether an account can vote on a proposal, or how it has voted. `overrides` is set where the weight must be cast with
 * `castOverrideVote`. "no votes" leaves the reason to the caller.
 */
export async function readBallot(
  voter: Voter,
  proposal: Proposal,
): Promise<{ ballot: Ballot | "not open yet" | "no votes"; overrides?: boolean }> {
  const { setup, profile, account, block, now } = voter;
  const [id, details, governor] = [BigInt(proposal.id), detailsOf(proposal), setup.views(block)];
  const [state, cast] = await Promise.all([
    stateOf(governor, profile.family, id),
    profile.family.voteOf({ setup, governor, id, account }),
  ]);
  const { status } = meaningOf(state);
  const hasOverridden = details.overrides?.some((each) => each.voter === account);
  const voted: Ballot | undefined =
    cast || hasOverridden ? { state: "voted", ...(cast?.choice && { choice: cast.choice }) } : undefined;
  if (status !== "active") {
    const reason = status === "canceled" ? "the proposal was canceled" : "voting has ended";
    return { ballot: voted ?? (status === "pending" ? "not open yet" : { state: "cannot-vote", reason }) };
  }

  const isSpent = cast !== undefined && cast.used === undefined;
  const [held, { lost, own }] = await Promise.all([
    isSpent ? 0n : votesAt(voter, Math.min(details.powerAt ?? details.snapshot, now - 1)),
    overridesOf(voter, id, details),
  ]);
  const weight = held - lost - (cast?.used ?? 0n);
  if (weight > 0n) return { ballot: { state: "can-vote", weight } };
  if (own > 0n) return { ballot: { state: "can-vote", weight: own }, overrides: true };
  const reason = "the holders who delegated to it have voted for themselves";
  return { ballot: voted ?? (lost > 0n ? { state: "cannot-vote", reason } : "no votes") };
}

/** Turns options' ids into what the module takes: their positions, counted from 0 and in ascending order. */
function positionsOf(options: string[], { options: offered, maxApprovals }: ApprovalRules): bigint[] {
  const unknown = options.find((option) => !/^[1-9]\d*$/.test(option) || Number(option) > offered.length);
  if (unknown !== undefined) throw new InputError(`Name each option by its number, from 1 to ${offered.length}.`);
  const positions = [...new Set(options.map(Number))].sort((a, b) => a - b);
  if (positions.length > maxApprovals) throw new InputError(`You may approve at most ${maxApprovals} of the options.`);
  return positions.map((position) => BigInt(position - 1));
}

/** Whether a vote can carry a reason. Reasons came with Bravo, as did the third choice. */
export function takesReasons(family: Family): boolean {
  return family.choices.includes("abstain");
}

export function voteCall(
  governor: string,
  family: Family,
  proposal: Proposal,
  choice: Choice,
  options: string[] = [],
  reason = "",
): TransactionCall {
  const [id, rules] = [BigInt(proposal.id), detailsOf(proposal).module?.rules];
  if (options.length > 0) {
    if (rules?.kind !== "approval") throw new InputError("This proposal has no options to choose among.");
    if (choice !== "yes") throw new InputError("Only a yes vote names options.");
    const params = encodeAbiParameters([{ type: "uint256[]" }], [positionsOf(options, rules)]);
    const signature = "castVoteWithReasonAndParams(uint256 proposalId, uint8 support, string reason, bytes params)";
    return transactionCall(governor, signature, [id, SUPPORT.indexOf("yes"), reason, params]);
  }
  const refusal = family.choices.includes(choice)
    ? proposal.refusedChoices?.[choice]
    : `This governor has no ${choice}.`;
  if (refusal) throw new InputError(refusal);
  const support = family.castVote.includes("bool") ? choice === "yes" : SUPPORT.indexOf(choice);
  const values = [family.idType === "bytes32" ? toHex(id, { size: 32 }) : id, support];
  if (reason === "") return transactionCall(governor, family.castVote, values);
  if (!takesReasons(family)) throw new InputError("This governor takes no reason with a vote.");
  const withReason = family.castVote.replace("castVote", "castVoteWithReason").replace(")", ", string reason)");
  return transactionCall(governor, withReason, [...values, reason]);
}

export function overrideCall(governor: string, { id }: Proposal, choice: Choice, reason = ""): TransactionCall {
  const signature = "castOverrideVote(uint256 proposalId, uint8 support, string reason)";
  return transactionCall(governor, signature, [BigInt(id), SUPPORT.indexOf(choice), reason]);
}
