// The answer to /votingpower.

import { formatAmount, formatDate, formatShare, formatUnits } from "../governance/format.ts";
import type { Ballot, Proposal, VotingPower } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { voteLabel } from "./choices.ts";
import { bold, firstLines, paragraphs, withoutNumbers } from "./lines.ts";
import type { Button, Line, Message } from "./message.ts";
import { FLAGGED, type MessageSubject, numberOf, subjectTitle } from "./subject.ts";

interface Holder {
  name: string;
  power: VotingPower;
}

interface PowerView {
  daoName: string;
  holders: Holder[];
  /** The live proposals. */
  subjects: MessageSubject[];
  now: number;
  /** Buttons for what the holder can do next, such as delegating. */
  actions?: Button[];
}

function partLine({ label, amount, unlocksAt }: VotingPower["parts"][number], decimals: number, now: number): Line {
  const lock = unlocksAt === undefined ? "" : `, ${unlocksAt > now ? "unlocks" : "unlocked"} ${formatDate(unlocksAt)}`;
  return [`${label}: ${formatUnits(amount, decimals)}${lock}`];
}

function proposingLine({ proposing, token }: VotingPower): Line {
  if (!proposing) return [];
  if (proposing.allowed) return ["That is enough to make a proposal."];
  return [`Making a proposal takes ${formatAmount(proposing.threshold, token)}.`];
}

function ballotText(ballot: Ballot, { power, token }: VotingPower, proposal: Proposal): Line {
  switch (ballot.state) {
    case "voted": {
      const { choice, label } = ballot;
      if (label === undefined && choice === undefined) return ["has voted"];
      return [choice === "abstain" ? "abstained" : `voted ${voteLabel(proposal, { choice: choice ?? "yes", label })}`];
    }
    case "can-vote":
      return [bold("can vote"), ballot.weight === power ? "" : ` with ${formatAmount(ballot.weight, token)}`];
    case "cannot-vote":
      return [`cannot vote: ${oneLine(ballot.reason, 160)}`];
  }
}

/** `room` is how many parts and ballots to show. */
function holderLines({ name, power }: Holder, { subjects, now }: PowerView, room: number): Line[][] {
  const share = power.supply && power.power > 0n ? ` (${formatShare(power.power, power.supply)} of the supply)` : "";
  const ballots = subjects.flatMap((subject): Line[] => {
    const ballot = power.ballots[subject.proposal.id];
    const title = subject.annotation.flag ? FLAGGED : withoutNumbers(subjectTitle(subject, 32));
    return ballot ? [[`#${numberOf(subject)} ${title} · `, ...ballotText(ballot, power, subject.proposal)]] : [];
  });
  const parts = power.parts.map((part) => partLine(part, power.token.decimals, now));
  return [
    [
      [`${name}: `, bold(formatAmount(power.power, power.token)), share],
      ...firstLines(parts, room),
      ...power.notes.map((note) => [oneLine(note, 240)]),
      proposingLine(power),
    ],
    firstLines(ballots, room),
  ];
}

export function powerMessage(view: PowerView): Message {
  const { daoName, holders, subjects, actions = [] } = view;
  const room = Math.max(2, Math.floor(15 / holders.length));
  return {
    title: `Voting power in ${daoName}`,
    lines: paragraphs(
      ...holders.flatMap((holder) => holderLines(holder, view, room)),
      subjects.length === 0 ? [["There is nothing to vote on right now."]] : [],
    ),
    buttons: actions.map((button) => [button]),
  };
}
