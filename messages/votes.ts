// The answers to /votes, /delegates and /delegate.
import { formatAmount, plural } from "../governance/format.ts";
import type { Dao } from "../governance/governor.ts";
import { pageUrl } from "../governance/links.ts";
import type { Token, Vote, VotingPower } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import type { Delegate } from "../storage/delegations.ts";
import type { ProposalHeading } from "../storage/vote-lists.ts";
import { proposalButton } from "./buttons.ts";
import { voteLabel } from "./choices.ts";
import { bold, code, command, dotted, paragraphs, withoutNumbers } from "./lines.ts";
import { addressName } from "./lookups.ts";
import type { Button, Line, Message } from "./message.ts";
import { about, type MessageSubject, subjectTitle } from "./subject.ts";

/** Short enough that ten voters with their reasons fit one message on either platform. */
const MAX_REASON_LENGTH = 160;
const MAX_TITLE_LENGTH = 60;

/** How a proposal's stored votes compare with its tally. */
export interface VoteSummary {
  count: number;
  unweighed: number;
  /** No voter is known to be missing, so one who is not listed has not voted. */
  hasAllVoters: boolean;
  /** Whole sentences on why they do not add up. */
  gap?: string;
}

export interface Ranking {
  /** What `power` is: the votes delegated to an address, or the weight of a recent vote of its. */
  basis: "delegations" | "votes";
  token: Token;
  delegates: Delegate[];
  gap?: string;
}

export interface DelegateRecord extends Delegate {
  /** On how many of the newest finished proposals it voted. */
  participation: { voted: number; proposals: number };
  votes: { proposal: ProposalHeading; vote: Vote }[];
}

export const RANKING_NOTES: Record<Ranking["basis"], string> = {
  delegations: "Ranked by the votes delegated to each.",
  votes: "The bot knows of no delegations here, so these are recent voters, ranked by the weight of their latest vote.",
};

export function participationText({ voted, proposals }: DelegateRecord["participation"]): string {
  if (proposals === 0) return "no vote has ended yet";
  return `voted on ${voted} of ${plural(proposals, "recent proposal")}`;
}

const gapLines = (...gaps: (string | undefined)[]): Line[] => gaps.flatMap((gap) => (gap ? [[`⚠️ ${gap}`]] : []));

function reasonLine({ reason }: Vote): Line {
  const text = oneLine(reason?.slice(0, 4 * MAX_REASON_LENGTH) ?? "", MAX_REASON_LENGTH);
  return text ? [`“${withoutNumbers(text)}”`] : [];
}

function voteParts({ proposal }: MessageSubject, vote: Vote): [Line, string | undefined] {
  const weight = vote.weight === undefined ? undefined : formatAmount(vote.weight, proposal.token);
  return [[bold(withoutNumbers(voteLabel(proposal, vote)))], weight];
}

interface VotesView {
  summary: VoteSummary;
  votes: Vote[];
  /** The largest delegates that can still be expected to vote. */
  absent?: Ranking;
}

export async function votesMessage(subject: MessageSubject, { summary, votes, absent }: VotesView): Promise<Message> {
  const { dao, proposal, annotation } = subject;
  const voters = await Promise.all(
    votes.map(async (vote) => [
      dotted(await addressName(dao, vote.voter), ...voteParts(subject, vote)),
      // On a scam, reasons are as much bait as the description.
      annotation.flag ? [] : reasonLine(vote),
    ]),
  );
  const waiting = await Promise.all(
    (absent?.delegates ?? []).map(async ({ address, power }) =>
      dotted(await addressName(dao, address), formatAmount(power, absent?.token ?? proposal.token)),
    ),
  );
  const count =
    summary.count === 0 && !summary.gap
      ? "No one has voted."
      : `${plural(summary.count, "vote")}${summary.count > votes.length ? `. The ${votes.length} largest:` : ""}`;
  const absentees = absent?.basis === "votes" ? "Large recent voters" : "The largest delegates";
  return about(subject, "Votes", {
    lines: paragraphs(
      [dotted(dao?.name, count), ...gapLines(summary.gap)],
      voters.flat(),
      waiting.length > 0 ? [[bold(`${absentees} who have not voted yet`)], ...waiting, ...gapLines(absent?.gap)] : [],
    ),
    buttons: [proposalButton("Show the proposal", "proposal", subject)].filter((row) => row.length > 0),
  });
}

interface DelegatesView {
  ranking: Ranking;
  records: DelegateRecord[];
  gap?: string;
  publicUrl?: string;
}

export async function delegatesMessage(
  dao: Dao,
  { ranking, records, gap, publicUrl }: DelegatesView,
): Promise<Message> {
  const rows = await Promise.all(
    records.map(async ({ address, power, participation }, index): Promise<Line[]> => {
      const name = withoutNumbers(await addressName(dao, address));
      return [
        dotted([`${index + 1}. `, bold(name)], formatAmount(power, ranking.token), participationText(participation)),
        [code(address)],
      ];
    }),
  );
  const isEmpty = records.length === 0;
  const pageButton = { label: "All delegates", url: `${publicUrl?.replace(/\/+$/, "")}/daos/${dao.id}/delegates` };
  return {
    title: `${dao.name}'s largest delegates`,
    lines: paragraphs(
      [[isEmpty ? "The bot knows of no delegate or voter yet." : RANKING_NOTES[ranking.basis]]],
      gapLines(ranking.gap, gap),
      rows.flat(),
      [isEmpty ? [] : ["To see how one of them voted: ", command("delegate"), " ADDRESS"]],
    ),
    buttons: publicUrl && !isEmpty ? [[pageButton]] : undefined,
  };
}

/** The page on which a holder delegates to this address, where the DAO has delegation. */
export function delegationUrl(root: string, dao: Dao, to: string): string | undefined {
  return dao.governor.intents?.delegate && pageUrl(root, { kind: "account", intent: "delegate", dao: dao.id, to });
}

interface DelegateView {
  record: DelegateRecord;
  power: Pick<VotingPower, "power" | "token">;
  recent: { subject: MessageSubject; vote: Vote }[];
  gap?: string;
  publicUrl?: string;
}

export async function delegateMessage(dao: Dao, view: DelegateView): Promise<Message> {
  const { record, power, recent, gap, publicUrl } = view;
  const name = withoutNumbers(await addressName(dao, record.address));
  const votes = recent.flatMap(({ subject, vote }): Line[] => [
    dotted(
      `#${subject.number} ${withoutNumbers(subjectTitle(subject, MAX_TITLE_LENGTH))}`,
      ...voteParts(subject, vote),
    ),
    reasonLine(vote),
  ]);
  const url = publicUrl && delegationUrl(publicUrl, dao, record.address);
  const buttons: Button[][] | undefined = url ? [[{ label: "Delegate to this address", url }]] : undefined;
  return {
    title: `${name} in ${dao.name}`,
    lines: paragraphs(
      [
        [code(record.address)],
        [bold("Voting power:"), ` ${formatAmount(power.power, power.token)}`],
        [bold("Participation:"), ` ${participationText(record.participation)}`],
        ...gapLines(gap),
      ],
      votes.length > 0 ? [[bold("Recent votes")], ...votes] : [["The bot knows of no recent vote by it."]],
      [["To hear when it votes: ", command("link"), " follow ADDRESS"]],
    ),
    buttons,
  };
}
