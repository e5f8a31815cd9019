import type { DryRun, Step } from "../governance/governor.ts";
import { allWarnings, type CallPreview } from "../governance/preview.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { actionButtons } from "./buttons.ts";
import { callParagraphs } from "./calls.ts";
import { bold, dotted, paragraphs } from "./lines.ts";
import type { Line, Message } from "./message.ts";
import { statusLabel } from "./standing.ts";
import { about, type MessageSubject, subjectTitle, venueOf } from "./subject.ts";

export interface Trial {
  step: Step["label"];
  result: DryRun;
}

interface PreviewView {
  calls: CallPreview[];
  /** The node was wanted and did not answer. */
  stale: boolean;
  trial?: Trial;
  /** Characters for the calls. */
  budget: number;
}

function trialLine({ step, result }: Trial): Line {
  const doing = step === "Queue" ? "Queueing" : "Executing";
  if (result.outcome === "succeeds") return [`Dry run: ${doing.toLowerCase()} it now would succeed.`];
  if (result.outcome === "unknown") return ["The bot could not test whether it would succeed now."];
  return ["⚠️ ", bold(`${doing} it now would fail:`), ` ${oneLine(result.reason, 300)}`];
}

function descriptionLine({ proposal: { description = "", title } }: MessageSubject): Line {
  const words = oneLine(description.slice(0, 4000), 4000).replace(/^[#\s]+/, "");
  const more = oneLine(words.startsWith(title) ? words.slice(title.length) : words, 300);
  return more ? [`The proposer says: “${more}”`] : [];
}

/** The answer to /preview. */
export function previewMessage(subject: MessageSubject, { calls, stale, trial, budget }: PreviewView): Message {
  const alarming = allWarnings(calls).length > 0 || trial?.result.outcome === "reverts";
  return about(subject, undefined, {
    lines: paragraphs(
      [
        dotted(subject.dao?.name, venueOf(subject), statusLabel(subject.proposal)),
        stale ? ["The node is not answering, so this is as it was last read."] : [],
        trial ? trialLine(trial) : [],
      ],
      ...(calls.length > 0
        ? callParagraphs(calls, budget, subjectTitle(subject), !stale)
        : [[["It only asks for an opinion, and changes nothing on chain."]]]),
      [descriptionLine(subject)],
    ),
    buttons: actionButtons(subject),
    tone: alarming ? "warning" : "info",
  });
}
