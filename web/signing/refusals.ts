import { formatAmount, formatDateTime } from "../../governance/format.ts";
import type { DryRun } from "../../governance/governor.ts";
import type { Ballot, VotingPower } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { CHOICE_LABELS } from "../../messages/choices.ts";
import type { ResolvedLink } from "../resolve-link.ts";

const MAX_REASON_LENGTH = 300;

/** What governors say when they turn a vote down. */
const VOTE_REVERTS: [RegExp, string][] = [
  [/already.?(voted|cast)/i, "This account has already voted."],
  [
    /concluded|closed|ended|not.?(currently.)?active|unexpected.?(proposal.?)?state|canceled|executed/i,
    "Voting is closed.",
  ],
  [/not.?started/i, "Voting has not begun."],
  [/balance.*zero|zero.*balance|voting.?power|no.?votes/i, "This account has no voting power."],
];

export function ballotOf(resolved: ResolvedLink, power: VotingPower | undefined): Ballot | undefined {
  if (resolved.kind !== "proposal" || resolved.offer?.purpose !== "vote") return undefined;
  return power?.ballots[resolved.proposal.id];
}

/** Why signing would be in vain, in plain words; undefined if nothing speaks against it. */
export function refusalOf(
  resolved: ResolvedLink,
  dryRun: DryRun,
  power: VotingPower | undefined,
  account: string,
): string | undefined {
  // The ballot comes first, since some governors take a vote that counts for nothing, and its fee.
  const ballot = ballotOf(resolved, power);
  if (ballot?.state === "voted") {
    return `This account has already voted${ballot.choice ? `: ${CHOICE_LABELS[ballot.choice]}` : ""}.`;
  }
  if (ballot?.state === "cannot-vote") return `This account cannot vote: ${oneLine(ballot.reason, MAX_REASON_LENGTH)}.`;
  if (dryRun.outcome !== "reverts") return undefined;

  if (resolved.kind === "draft" && power?.proposing?.allowed === false) {
    return `This account holds too little to propose. It takes ${formatAmount(power.proposing.threshold, power.token)}.`;
  }
  if (resolved.kind === "proposal" && resolved.offer?.purpose === "step") {
    const { actionableAt = 0 } = resolved.proposal;
    if (actionableAt > resolved.now) return `It is too early. This can be done from ${formatDateTime(actionableAt)}.`;
  }
  if (resolved.kind === "proposal" && resolved.offer?.purpose === "cancel") {
    const isProposer = resolved.proposal.proposer === account;
    return `${isProposer ? "The DAO's rules no longer let you cancel it." : "This account did not make the proposal, and may not cancel it."} ${contractSays(dryRun.reason)}`;
  }
  const known = resolved.offer?.purpose === "vote" && VOTE_REVERTS.find(([pattern]) => pattern.test(dryRun.reason));
  return `${known ? known[1] : "The transaction would fail."} ${contractSays(dryRun.reason)}`;
}

export function contractSays(reason: string): string {
  return `The contract says: “${oneLine(reason, MAX_REASON_LENGTH)}”`;
}
