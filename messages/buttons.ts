import type { Dao } from "../governance/governor.ts";
import { pageUrl } from "../governance/links.ts";
import type { Choice } from "../governance/model.ts";
import type { Button } from "./message.ts";
import { nextStepOf, type Subject, statusToday } from "./subject.ts";

export const CHOICE_LABELS: Record<Choice, string> = { yes: "For", no: "Against", abstain: "Abstain" };

/** As much of a proposal's key as fits 64 bytes beside the longest DAO id. */
const KEY_LENGTH = 8;

/** Runs a command on this very proposal, even after a reorg has given its number to another. */
export function proposalButton(label: string, name: string, subject: Subject, ...words: string[]): Button[] {
  const { dao, number, proposal } = subject;
  if (!dao || number === undefined) return [];
  const reference = `${number}~${proposal.key.slice(0, KEY_LENGTH)}`;
  return [{ label, command: [name, reference, ...words, `dao=${dao.id}`].join(" ") }];
}

export function signingUrl(subject: Subject, action: Choice | "view" | "execute"): string | undefined {
  const { dao, number, proposal, publicUrl } = subject;
  if (!dao || number === undefined || !publicUrl) return undefined;
  return pageUrl(publicUrl, { kind: "proposal", dao: dao.id, number: String(number), action, key: proposal.key });
}

function signButton(label: string, subject: Subject, action: Choice | "execute"): Button[] {
  const url = signingUrl(subject, action);
  return url ? [{ label, url }] : proposalButton(label, "vote", subject, action);
}

function stepLabel(dao: Dao, subject: Subject): string | undefined {
  try {
    return nextStepOf(dao, subject.proposal)?.label;
  } catch {
    // An alert goes out even if its call cannot be built.
    return undefined;
  }
}

/** One row: the choices of an open vote, or the next step of a passed proposal. None if it is flagged. */
export function actionButtons(subject: Subject): Button[][] {
  const { dao, proposal, annotation } = subject;
  if (!dao || annotation.flag) return [];
  const step = stepLabel(dao, subject);
  const row =
    statusToday(proposal) === "active"
      ? dao.governor.choices.flatMap((choice) => signButton(CHOICE_LABELS[choice], subject, choice))
      : step
        ? signButton(step, subject, "execute")
        : [];
  return row.length > 0 ? [row] : [];
}

export function previewButton(subject: Subject): Button[][] {
  if (subject.proposal.preview.every((call) => call.target === null && call.details.length === 0)) return [];
  const url = subject.annotation.flag ? undefined : signingUrl(subject, "view");
  const row = url ? [{ label: "What it does", url }] : proposalButton("What it does", "preview", subject);
  return row.length > 0 ? [row] : [];
}
