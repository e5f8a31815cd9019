// The two posts that sum up a DAO: the pinned board of live votes, and the weekly briefing.
import { isLive } from "../governance/model.ts";
import { allWarnings } from "../governance/preview.ts";
import { proposalButton } from "./buttons.ts";
import { bold, command, dotted, inRows, paragraphs, withoutNumbers } from "./lines.ts";
import type { Button, Line, Message } from "./message.ts";
import { resultLabel, tallyLines, upcoming } from "./standing.ts";
import { FLAGGED, type MessageSubject, numberOf, subjectTitle, venueOf } from "./subject.ts";

const MAX_ENTRIES = 8;

function titleLine(subject: MessageSubject): Line {
  const flag = subject.annotation.flag ? `${FLAGGED}: ` : "";
  return [bold(`#${numberOf(subject)}`), ` ${flag}${withoutNumbers(subjectTitle(subject, 70))}`];
}

function deadlineLine(subject: MessageSubject): Line {
  const { proposal } = subject;
  const when =
    proposal.status === "pending"
      ? upcoming(proposal, "Opens", proposal.startsAt)
      : upcoming(proposal, "Closes", proposal.endsAt);
  return dotted(venueOf(subject), when, allWarnings(proposal.preview).length > 0 ? "⚠️ has warnings" : undefined);
}

/** The live proposals: first those that are open, by how soon they close. */
function byDeadline(subjects: MessageSubject[]): MessageSubject[] {
  const isPending = ({ proposal }: MessageSubject): number => Number(proposal.status === "pending");
  return subjects
    .filter(({ proposal }) => isLive(proposal))
    .sort((a, b) => isPending(a) - isPending(b) || a.proposal.endsAt - b.proposal.endsAt);
}

function moreLine({ length }: MessageSubject[]): Line {
  return length > MAX_ENTRIES ? [`…and ${length - MAX_ENTRIES} more in `, command("proposals")] : [];
}

function cardButtons(live: MessageSubject[]): Button[][] {
  const shown = live.slice(0, MAX_ENTRIES);
  return inRows(
    shown.flatMap((subject) => proposalButton(`Open #${numberOf(subject)}`, "proposal", subject)),
    4,
  );
}

/**
 * The pinned board of live proposals. Nothing in it depends on the clock, so it needs an edit only when a proposal
 * changes.
 */
export function boardMessage(daoName: string, subjects: MessageSubject[]): Message {
  const live = byDeadline(subjects);
  const entries = live
    .slice(0, MAX_ENTRIES)
    .map((subject) => [
      titleLine(subject),
      deadlineLine(subject),
      ...(subject.proposal.status === "pending" ? [] : tallyLines(subject.proposal).slice(0, 3)),
    ]);
  return {
    title: `${withoutNumbers(daoName)}: live votes`,
    lines: paragraphs(...entries, [
      live.length === 0 ? ["Nothing is up for a vote right now."] : moreLine(live),
      ["The bot keeps this message current."],
    ]),
    buttons: cardButtons(live),
  };
}

export function retiredBoardMessage(daoName: string): Message {
  return { lines: [[`The board of ${daoName}'s live votes is turned off. To see them: `, command("proposals")]] };
}

/** What opened and what ended between two times, and what closes next. */
export function briefingMessage(
  daoName: string,
  subjects: MessageSubject[],
  { from, to }: { from: number; to: number },
): Message {
  const inPeriod = (at: number): boolean => at > from && at <= to;
  // A vote that is canceled or passes early ends when it last changed, before its deadline.
  const endOf = ({ proposal }: MessageSubject): number => Math.min(proposal.endsAt, proposal.asOf.timestamp);
  const oldestFirst = subjects.toSorted((a, b) => a.proposal.startsAt - b.proposal.startsAt);
  const opened = oldestFirst.filter(
    ({ proposal: { status, startsAt, asOf } }) =>
      status !== "pending" && inPeriod(startsAt) && startsAt <= asOf.timestamp,
  );
  const ended = oldestFirst.filter((subject) => !isLive(subject.proposal) && inPeriod(endOf(subject)));
  const live = byDeadline(subjects);
  const section = (heading: string, listed: MessageSubject[], none: string, line: (one: MessageSubject) => Line) => [
    [bold(heading)],
    ...(listed.length > 0 ? listed.slice(0, MAX_ENTRIES).map(line) : [[none]]),
    moreLine(listed),
  ];
  return {
    title: `${withoutNumbers(daoName)}: weekly briefing`,
    lines: paragraphs(
      section("Opened this week", opened, "No vote opened.", titleLine),
      section("Ended this week", ended, "No vote ended.", (one) => dotted(titleLine(one), resultLabel(one.proposal))),
      section("Closing next", live, "Nothing is up for a vote.", (one) => dotted(titleLine(one), deadlineLine(one))),
    ),
    buttons: cardButtons(live),
  };
}
