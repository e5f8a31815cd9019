// The buttons under a proposal's post, and where they lead.
import type { Dao } from "../governance/governor.ts";
import { type PageAction, pageUrl } from "../governance/links.ts";
import { type Choice, isLive } from "../governance/model.ts";
import { sideLabel } from "./choices.ts";
import type { Button, Message } from "./message.ts";
import { type MessageSubject, nextStepOf, statusToday } from "./subject.ts";

/** As much of a proposal's key as fits 64 bytes beside the longest DAO id. */
const KEY_LENGTH = 8;

/** The commands behind a proposal's buttons. A link may run these in a private chat, and no others. */
export const PROPOSAL_BUTTON_COMMANDS = ["proposal", "preview", "vote", "remindme"];

/** A button that runs a command on this very proposal, even after a reorg has given its number to another. */
export function proposalButton(label: string, name: string, subject: MessageSubject, ...words: string[]): Button[] {
  const { dao, number, proposal } = subject;
  if (!dao || number === undefined) return [];
  const reference = `${number}~${proposal.key.slice(0, KEY_LENGTH)}`;
  return [{ label, command: [name, reference, ...words, `dao=${dao.id}`].join(" ") }];
}

export function ownPageUrl(
  { dao, number, proposal, publicUrl }: MessageSubject,
  action: PageAction,
  options?: string[],
): string | undefined {
  if (!dao || number === undefined || !publicUrl) return undefined;
  return pageUrl(publicUrl, {
    kind: "proposal",
    dao: dao.id,
    number: String(number),
    action,
    key: proposal.key,
    options,
  });
}

/** The proposal's page on a site that takes votes: the one that the config names, or else Snapshot's. */
export function votingSiteUrl({ dao, number, proposal }: MessageSubject): string | undefined {
  const own = dao?.voteUrl?.replaceAll("{id}", encodeURIComponent(proposal.id)).replaceAll("{number}", String(number));
  return own ?? proposal.url;
}

/**
 * Where a voter goes to vote or execute: the bot's own page if it has one that can do it, and otherwise the DAO's site.
 * Undefined if there is neither.
 */
export function signingLink(
  subject: MessageSubject,
  action: Choice | "execute",
  options?: string[],
): { url: string; isOwnPage: boolean } | undefined {
  const votesElsewhere = subject.proposal.votesAtUrl === true && action !== "execute";
  const own = votesElsewhere ? undefined : ownPageUrl(subject, action, options);
  const url = own ?? votingSiteUrl(subject);
  return url === undefined ? undefined : { url, isOwnPage: own !== undefined };
}

function signButton(label: string, subject: MessageSubject, action: Choice | "execute"): Button[] {
  const link = signingLink(subject, action);
  return link ? [{ label, url: link.url }] : proposalButton(label, "vote", subject, action);
}

/** A site does not take the choice from the link, so one button serves where the vote is cast there alone. */
function voteButtons(dao: Dao, subject: MessageSubject): Button[] {
  const { proposal } = subject;
  const url = proposal.votesAtUrl && votingSiteUrl(subject);
  if (url) return [{ label: url === proposal.url ? "Vote on Snapshot" : "Vote", url }];
  // On an approval proposal the yes button leads to its options.
  const offered = dao.governor.choices.filter(
    (choice) => proposal.method === "approval" || !proposal.refusedChoices?.[choice],
  );
  return offered.flatMap((choice) => signButton(sideLabel(proposal, choice), subject, choice));
}

function stepLabel(dao: Dao, subject: MessageSubject): string | undefined {
  try {
    return nextStepOf(dao, subject.proposal)?.label;
  } catch {
    // An alert goes out even if its call cannot be built.
    return undefined;
  }
}

/** One row: the choices of an open vote, or the next step of a passed proposal. None if it is flagged. */
export function actionButtons(subject: MessageSubject): Button[][] {
  const { dao, proposal, annotation } = subject;
  if (!dao || annotation.flag) return [];
  const step = stepLabel(dao, subject);
  const row =
    statusToday(proposal) === "active" ? voteButtons(dao, subject) : step ? signButton(step, subject, "execute") : [];
  return row.length > 0 ? [row] : [];
}

/** The "What it does" button, unless the proposal executes nothing. */
export function previewButton(subject: MessageSubject): Button[][] {
  if (subject.proposal.preview.every((call) => call.target === null && call.details.length === 0)) return [];
  const url = subject.annotation.flag ? undefined : ownPageUrl(subject, "view");
  const row = url ? [{ label: "What it does", url }] : proposalButton("What it does", "preview", subject);
  return row.length > 0 ? [row] : [];
}

/** The "Remind me" button of a proposal whose vote is still to end, unless it is flagged. */
export function remindButton(subject: MessageSubject): Button[] {
  if (subject.annotation.flag || !isLive(subject.proposal)) return [];
  return proposalButton("Remind me", "remindme", subject).map((button) => ({ ...button, inPrivate: true }));
}

/** The button with which a member of a Discord server takes or drops the role that a DAO's alerts ping. */
export function roleButton(dao: Dao): Button {
  return { label: "Ping role on/off", command: `pingme dao=${dao.id}` };
}

export function withRoleButton(message: Message, dao: Dao): Message {
  return { ...message, buttons: [...(message.buttons ?? []), [roleButton(dao)]] };
}
