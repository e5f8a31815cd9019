import { shortHex } from "../governance/format.ts";
import type { Dao, Step } from "../governance/governor.ts";
import type { Proposal, Status } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import type { Annotation } from "../storage/cards.ts";
import { numbered } from "./lines.ts";
import type { Line, Message } from "./message.ts";

/** The proposal that a message is about, with what one chat's moderators have said of it. */
export interface MessageSubject {
  /** Absent once the config no longer names it. */
  dao?: Dao;
  proposal: Proposal;
  number?: number;
  annotation: Annotation;
  publicUrl?: string;
}

export const FLAGGED = "⚠️ Flagged as a scam";

export function numberOf({ number, proposal }: MessageSubject): string {
  return number === undefined ? shortHex(proposal.id) : String(number);
}

export function subjectTitle({ annotation, proposal }: MessageSubject, length?: number): string {
  return oneLine(annotation.title ?? proposal.title, length) || "Untitled";
}

/**
 * The label that tells an off-chain poll from a binding vote. A vote on chain gets one only where the bot also follows
 * polls.
 */
export function venueOf({ dao, proposal }: Pick<MessageSubject, "dao" | "proposal">): string | undefined {
  if (proposal.offChain) return "📊 Off-chain poll";
  return dao?.marksBinding ? "⚖️ Binding on-chain vote" : undefined;
}

/** The status that the contract would act on today. */
export function statusToday(proposal: Proposal): Status {
  return proposal.recomputed ?? proposal.status;
}

/** What can be sent next for a proposal that has passed: a call to queue it or to execute it. */
export function nextStepOf(dao: Dao, proposal: Proposal): Step | undefined {
  const status = statusToday(proposal);
  return status === "passed" || status === "queued" ? dao.governor.nextStep(proposal) : undefined;
}

/** A message about one proposal: its number, any flag, the news if there is some, and its title. */
export function about(subject: MessageSubject, news: string | undefined, body: Omit<Message, "title">): Message {
  const { flag } = subject.annotation;
  const heading = [flag && FLAGGED, news].filter(Boolean).join(" · ");
  const reason = flag?.reason ? `: ${oneLine(flag.reason, 200)}` : ".";
  const warning: Line[] = flag ? [[`Moderators flagged this proposal${reason}`], []] : [];
  return numbered(numberOf(subject), {
    ...body,
    title: heading ? `${heading}: ${subjectTitle(subject)}` : subjectTitle(subject),
    lines: [...warning, ...body.lines],
    tone: flag ? "bad" : body.tone,
  });
}
