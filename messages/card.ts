import { actionButtons, previewButton, remindButton } from "./buttons.ts";
import { movementLines, summaryLines } from "./calls.ts";
import { bold, dotted, inRows, paragraphs } from "./lines.ts";
import { addressName, explorerLink } from "./lookups.ts";
import type { Line, Message } from "./message.ts";
import { noteLines, recomputedLine, scheduleLines, statusLabel, toneOf, voteLines } from "./standing.ts";
import { about, type MessageSubject, subjectTitle, venueOf } from "./subject.ts";

interface CardOptions {
  /** Goes before the title. */
  news?: string;
  /** What a moderator wrote to go with it. */
  words?: string;
  /** Goes after the status. */
  remark?: string;
}

async function sourceLine({ dao, proposal, annotation }: MessageSubject): Promise<Line> {
  const { transaction } = proposal.created;
  const [proposer, explorer] = await Promise.all([
    proposal.proposer ? addressName(dao, proposal.proposer) : undefined,
    transaction ? explorerLink(dao?.chain, "transaction", transaction, "Explorer") : undefined,
  ]);
  const discussion = annotation.link
    ? ({ kind: "link", text: "Discussion", url: annotation.link } as const)
    : undefined;
  const source =
    proposal.url && !annotation.flag ? ({ kind: "link", text: "Snapshot", url: proposal.url } as const) : undefined;
  return dotted(proposer && `By ${proposer}`, discussion, source, explorer);
}

/** A proposal's card. Nothing in it depends on the clock, so it needs an edit only when the proposal changes. */
export async function cardMessage(
  subject: MessageSubject,
  { news, words, remark }: CardOptions = {},
): Promise<Message> {
  const { dao, proposal } = subject;
  const said = (words ?? "").split("\n", 30).map((line): Line => (line.trim() ? [line] : []));
  return about(subject, news, {
    lines: paragraphs(
      said,
      [
        dotted(dao?.name, venueOf(subject), bold(statusLabel(proposal)), remark),
        ...scheduleLines(proposal),
        recomputedLine(proposal),
        ...noteLines(proposal),
      ],
      movementLines(proposal),
      summaryLines(proposal.preview, subjectTitle(subject)),
      voteLines(proposal),
      [await sourceLine(subject)],
    ),
    buttons: [...actionButtons(subject), ...inRows([...previewButton(subject).flat(), ...remindButton(subject)], 2)],
    tone: toneOf(proposal),
  });
}
