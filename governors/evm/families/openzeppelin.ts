// OpenZeppelin's Governor, 4.x and 5.x, with any of its extensions and timelocks.

import { decodeAbiParameters, parseAbiParameters } from "viem";
import { ContractError } from "../../../chain/errors.ts";
import type { Tally } from "../../../governance/model.ts";
import { type Details, detailsOf } from "../common/details.ts";
import { actionsOf } from "../common/events.ts";
import { type Family, type ProposalQuery, STATES, type Standing, SUPPORT } from "../common/family.ts";
import { callLists, markdownOf, transactionCall } from "../common/transaction.ts";
import { countingModeOf, type Views } from "../common/views.ts";

const CALLS = "address[] targets, uint256[] values, bytes[] calldatas";
const STORED_CALLS = parseAbiParameters("address[], uint256[], bytes[], bytes32");

async function findTally(governor: Views, id: bigint): Promise<Tally | undefined> {
  const votes = await governor.words("proposalVotes(uint256)", id);
  if (votes && votes.length >= 3) return { against: votes[0] ?? 0n, for: votes[1] ?? 0n, abstain: votes[2] };
  // GovernorCompatibilityBravo, of 4.x, keeps Bravo's record.
  const record = await governor.words("proposals(uint256)", id);
  return record?.length === 10 ? { for: record[5] ?? 0n, against: record[6] ?? 0n, abstain: record[7] } : undefined;
}

async function needsQueuing({ setup, governor, id, block }: ProposalQuery): Promise<boolean> {
  // 4.x has no getter for it, and queues whenever it has a timelock.
  const answer = await governor.find("proposalNeedsQueuing(uint256)", id);
  return answer === undefined ? (await setup.executors(block)).timelock !== undefined : answer !== 0n;
}

/** All of a proposal's standing but its quorum, which forks work out in their own ways. */
export async function readVotes(query: ProposalQuery): Promise<Omit<Standing, "quorum">> {
  const { governor, id, state, details, partial } = query;
  // A finished proposal's events have told of any extension.
  const mayMove = state === "pending" || state === "active" || state === "passed" || partial;
  const [tally, deadline, eta = 0n, queues] = await Promise.all([
    findTally(governor, id),
    mayMove ? governor.get("proposalDeadline(uint256)", id) : details.deadline,
    state === "queued" || state === "expired" ? governor.find("proposalEta(uint256)", id) : undefined,
    state === "passed" ? needsQueuing(query) : details.queues,
  ]);
  if (!tally) throw new ContractError("no-function", `The governor gives no tally for proposal ${id}`);
  const current: Partial<Details> = { deadline: Number(deadline), queues };
  return { tally, eta: Number(eta), details: current };
}

/** The snapshot, or the latest past point on the clock while the snapshot is still to come. */
export function quorumPoint({ details, now }: ProposalQuery): number {
  return Math.min(details.snapshot, now - 1);
}

export const openZeppelin: Family = {
  name: "openzeppelin",
  label: "an OpenZeppelin governor",

  // Every version says how it counts votes, which Bravo does not.
  async recognizes(governor) {
    const support = (await countingModeOf(governor)).get("support");
    if (!support?.includes("bravo")) return false;
    return (await findTally(governor, 0n)) !== undefined || governor.has("quorumVotes()");
  },

  idType: "uint256",
  states: STATES,
  tokenGetters: ["token()", "comp()", "uni()"],
  executor: { getter: "timelock()", label: "the timelock" },
  choices: ["yes", "no", "abstain"],
  castVote: "castVote(uint256 proposalId, uint8 support)",
  pastVotes: "governor",
  proposers: "at threshold",

  async standing(query) {
    const { governor, profile } = query;
    const [votes, quorum, earlyPassAt] = await Promise.all([
      readVotes(query),
      governor.get("quorum(uint256)", quorumPoint(query)),
      profile.hasSuperQuorum ? governor.find("superQuorum(uint256)", quorumPoint(query)) : undefined,
    ]);
    return { ...votes, quorum, shown: { earlyPassAt } };
  },

  async stored(governor, id) {
    const snapshot = await governor.find("proposalSnapshot(uint256)", id);
    if (!snapshot) return undefined;
    const [deadline, proposer, calls] = await Promise.all([
      governor.get("proposalDeadline(uint256)", id),
      governor.address("proposalProposer(uint256)", id),
      // Only GovernorStorage keeps the calls.
      governor.decoded((answer) => decodeAbiParameters(STORED_CALLS, answer), "proposalDetails(uint256)", id),
    ]);
    const actions = calls && actionsOf(calls[0], calls[1], [], calls[2]);
    return { snapshot: Number(snapshot), deadline: Number(deadline), proposer, actions, descriptionHash: calls?.[3] };
  },

  async voteOf({ governor, id, account }) {
    if (!(await governor.get("hasVoted(uint256,address)", id, account))) return undefined;
    const [receipt, used, usedInVersion4] = await Promise.all([
      // Only GovernorCompatibilityBravo keeps how an account voted.
      governor.words("getReceipt(uint256,address)", id, account),
      // With fractional counting, `hasVoted` is true after the first part.
      governor.find("usedVotes(uint256,address)", id, account),
      governor.find("voteWeightCast(uint256,address)", id, account),
    ]);
    return { choice: receipt && SUPPORT[Number(receipt[1])], used: used ?? usedInVersion4 };
  },

  stepCall(step, governor, proposal) {
    const { actions, proposedActions = actions, descriptionHash } = detailsOf(proposal);
    const signature = `${step}(${CALLS}, bytes32 descriptionHash)`;
    return transactionCall(governor, signature, [...callLists(proposedActions), descriptionHash]);
  },

  proposeCall: (governor, actions, text) =>
    transactionCall(governor, `propose(${CALLS}, string description)`, [...callLists(actions), markdownOf(text)]),
};

/** With GovernorSequentialProposalId. */
export const sequentialOpenZeppelin: Family = {
  ...openZeppelin,
  recognizes: (governor) => governor.has("latestProposalId()"),
  newestId: "latestProposalId()",
};

/** Compound's governor since 2025, whose ids continue those of its Governor Bravo. */
export const compound: Family = {
  ...openZeppelin,
  name: "compound",
  label: "Compound's OpenZeppelin governor",
  recognizes: (governor) => governor.has("getNextProposalId()"),
  newestId: "proposalCount()",
};
