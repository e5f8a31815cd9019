// Turns the hub's records into proposals. The hub's own clock decides when voting opens and closes.
import { formatAmount } from "../../governance/format.ts";
import type { Outcome, Proposal, ProposalChoice, Tally, VotingMethod } from "../../governance/model.ts";
import { oneLine, proposalKey, titleOf } from "../../governance/proposal-text.ts";
import { parseVoter } from "./addresses.ts";
import { baseUnits, DECIMALS, type FullRow, type StatusRow } from "./rows.ts";
import { type SafeCalls, safeCallsIn } from "./transactions.ts";

const METHODS: VotingMethod[] = [
  "basic",
  "single-choice",
  "approval",
  "ranked-choice",
  "copeland",
  "weighted",
  "quadratic",
];
const BASIC_IDS = ["yes", "no", "abstain"];
const DMCA_FLAG = 2;
const MAX_SYMBOL_LENGTH = 20;
const MAX_LABEL_LENGTH = 500;
/** A count that is still not final this long after the end is no longer waited for at every poll. */
const MAX_COUNTING_SECONDS = 14 * 86_400;

/** What a Snapshot proposal keeps in `Proposal.details`. */
interface Details {
  /** Changes when its author edits it. */
  edition: string;
  quorum: number;
  /** It passes unless the votes against exceed the quorum. */
  rejectionQuorum: boolean;
  encrypted: boolean;
  safes: SafeCalls[];
}

export function detailsOf(proposal: Proposal): Details {
  return proposal.details as Details;
}

export function editionOf({ updated, ipfs, title }: StatusRow): string {
  return proposalKey(String(updated), ipfs, title);
}

/** A value that changes whenever anything that the bot shows of a proposal does. */
export function revisionOf(row: StatusRow): string {
  const { state, scores, scores_total, scores_state, votes, flagged, flagCode, space } = row;
  return proposalKey(
    editionOf(row),
    JSON.stringify([state, scores, scores_total, scores_state, votes, flagged, flagCode, space.flagged]),
  );
}

function pageOf({ link, space, id }: FullRow): string {
  const isSnapshots = /^https:\/\/(\w+\.)?snapshot\.(box|org)\/\S+$/.test(link);
  return isSnapshots
    ? link
    : `https://snapshot.box/#/s:${encodeURIComponent(space.id)}/proposal/${encodeURIComponent(id)}`;
}

/** A proposal's text, choices and calls, with no votes and no preview yet. */
export function contentOf(row: FullRow): Proposal {
  const method = METHODS.find((known) => known === row.type) ?? "single-choice";
  const choices = row.choices.map((label, index) => ({
    id: (method === "basic" && BASIC_IDS[index]) || String(index + 1),
    label: oneLine(label, MAX_LABEL_LENGTH) || `Choice ${index + 1}`,
    score: 0n,
  }));
  const safes = safeCallsIn(row.plugins, row.network);
  const calls = safes.flatMap(({ chainId, safe = "", actions }) =>
    actions.flatMap(({ target, value, data, delegated }) => [`${chainId} ${safe} ${delegated}`, target, value, data]),
  );
  return {
    id: row.id,
    // From the id alone, so that posts and links outlast an edit.
    key: proposalKey(row.id),
    title: oneLine(row.title) || titleOf(row.body) || "Untitled proposal",
    description: row.body || undefined,
    proposer: parseVoter(row.author),
    created: { block: 0, timestamp: row.created, transaction: "" },
    asOf: { block: 0, timestamp: row.created },
    status: "pending",
    method,
    choices,
    tally: { for: 0n, against: 0n },
    quorum: { needed: 0n, counted: 0n },
    token: { address: "", symbol: oneLine(row.symbol, MAX_SYMBOL_LENGTH) || "votes", decimals: DECIMALS },
    startsAt: row.start,
    endsAt: row.end,
    url: pageOf(row),
    votesAtUrl: true,
    callsDigest: proposalKey("", ...calls),
    preview: [],
    details: {
      edition: editionOf(row),
      quorum: row.quorum,
      rejectionQuorum: row.quorumType === "rejection",
      encrypted: row.privacy !== "" && row.privacy !== "none",
      safes,
    } satisfies Details,
  };
}

/** Judges a vote by Snapshot's own rule, on the hub's floating-point scores. */
function verdictOf(
  { scores: [inFavor = 0, against = 0], scores_total: turnout }: StatusRow,
  { quorum, rejectionQuorum }: Details,
): Outcome {
  if (rejectionQuorum) return against > quorum ? "rejected" : "passed";
  if (turnout < quorum) return "no quorum";
  if (inFavor > against) return "passed";
  return inFavor === against && inFavor > 0 ? "tie" : "rejected";
}

function standingOf(proposal: Proposal, row: StatusRow, shielded: boolean): Pick<Proposal, "status" | "outcome"> {
  if (row.state === "pending" || row.state === "active") return { status: row.state, outcome: undefined };
  if (row.scores_state !== "final" || shielded) return { status: "closed", outcome: undefined };
  if (proposal.method !== "basic") return { status: "closed", outcome: "no verdict" };
  const outcome = verdictOf(row, detailsOf(proposal));
  return { status: outcome === "passed" ? "passed" : "rejected", outcome };
}

function tallyOf(choices: ProposalChoice[]): Tally {
  const scoreOf = (id: string): bigint | undefined => choices.find((choice) => choice.id === id)?.score;
  return { for: scoreOf("yes") ?? 0n, against: scoreOf("no") ?? 0n, abstain: scoreOf("abstain") };
}

function flagOf({ flagged, flagCode, space }: StatusRow): string | undefined {
  if (flagged)
    return flagCode === DMCA_FLAG ? "Snapshot received a copyright claim about it." : "Snapshot marks it as malicious.";
  return space.flagged ? "Snapshot has flagged its whole space." : undefined;
}

function notesOf(proposal: Proposal, row: StatusRow, shielded: boolean): string[] {
  const { quorum, rejectionQuorum } = detailsOf(proposal);
  const notes: string[] = [];
  if (rejectionQuorum && proposal.method === "basic") {
    notes.push(
      `The rule: it passes unless more than ${formatAmount(baseUnits(quorum), proposal.token)} vote against it.`,
    );
  }
  if (row.state !== "closed") return notes;
  if (row.scores_state === "invalid") notes.push("Snapshot could not count its votes, so there is no result.");
  else if (row.scores_state !== "final") notes.push("Snapshot is still counting the votes. The result will follow.");
  else if (shielded) notes.push("Snapshot could not reveal its votes, so there is no result.");
  return notes;
}

/** The proposal with the state and the votes that the hub gives now. */
export function withStatus(proposal: Proposal, row: StatusRow, now: number): Proposal {
  const details = detailsOf(proposal);
  // If decryption fails, the scores stay at zero while the total does not.
  const isRevealed = row.scores_state === "final" && (row.scores_total === 0 || row.scores.some((score) => score > 0));
  const shielded = details.encrypted && !isRevealed;
  const choices = (proposal.choices ?? []).map((choice, index) => {
    const reportedScore = shielded ? 0 : (row.scores[index] ?? 0);
    return { ...choice, score: baseUnits(reportedScore), reportedScore };
  });
  const turnout = baseUnits(row.scores_total);
  const notes = notesOf(proposal, row, shielded);
  return {
    ...proposal,
    ...standingOf(proposal, row, shielded),
    asOf: { block: 0, timestamp: now },
    notes: notes.length > 0 ? notes : undefined,
    choices,
    tally: tallyOf(choices),
    quorum: { needed: details.rejectionQuorum ? 0n : baseUnits(details.quorum), counted: turnout },
    offChain: {
      revision: revisionOf(row),
      voters: row.votes,
      turnout,
      shielded: shielded || undefined,
      flagged: flagOf(row),
    },
  };
}

export function asDeleted(proposal: Proposal, now: number): Proposal {
  const { voters = 0, turnout = 0n, ...rest } = proposal.offChain ?? {};
  return {
    ...proposal,
    status: "canceled",
    asOf: { block: 0, timestamp: now },
    notes: ["It was deleted from Snapshot, with its votes."],
    url: undefined,
    offChain: { ...rest, voters, turnout, revision: "deleted", deleted: true },
  };
}

export function isFinal({ status, outcome, endsAt, asOf }: Proposal): boolean {
  if (status === "closed" && outcome === undefined) return asOf.timestamp - endsAt > MAX_COUNTING_SECONDS;
  return status !== "pending" && status !== "active";
}
