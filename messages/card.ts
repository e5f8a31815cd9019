import { actionButtons, previewButton } from "./buttons.ts";
import { summaryLines } from "./calls.ts";
import { bold, dotted, paragraphs } from "./lines.ts";
import { addressName, explorerLink } from "./lookups.ts";
import type { Line, Message } from "./message.ts";
import { recomputedLine, scheduleLines, statusLabel, toneOf, voteLines } from "./standing.ts";
import { about, type Subject, subjectTitle } from "./subject.ts";

interface CardOptions {
  /** Goes before the title. */
  news?: string;
  /** A moderator's. */
  words?: string;
  /** Goes after the status. */
  remark?: string;
}

async function sourceLine({ dao, proposal, annotation }: Subject): Promise<Line> {
  const [proposer, explorer] = await Promise.all([
    proposal.proposer ? addressName(dao, proposal.proposer) : undefined,
    explorerLink(dao?.chain, "transaction", proposal.created.transaction, "Explorer"),
  ]);
  const discussion = annotation.link
    ? ({ kind: "link", text: "Discussion", url: annotation.link } as const)
    : undefined;
  return dotted(proposer && `By ${proposer}`, discussion, explorer);
}

/** A proposal as it stands. Nothing in it depends on the clock, so it needs an edit only when the proposal moves. */
export async function cardMessage(subject: Subject, { news, words, remark }: CardOptions = {}): Promise<Message> {
  const { dao, proposal } = subject;
  const said = (words ?? "").split("\n", 30).map((line): Line => (line.trim() ? [line] : []));
  return about(subject, news, {
    lines: paragraphs(
      said,
      [dotted(dao?.name, bold(statusLabel(proposal)), remark), ...scheduleLines(proposal), recomputedLine(proposal)],
      summaryLines(proposal.preview, subjectTitle(subject)),
      voteLines(proposal),
      [await sourceLine(subject)],
    ),
    buttons: [...actionButtons(subject), ...previewButton(subject)],
    tone: toneOf(proposal),
  });
}
