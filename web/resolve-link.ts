import { createHash } from "node:crypto";
import { formatDateTime } from "../governance/format.ts";
import type { Draft, TransactionCall } from "../governance/governor.ts";
import type { AccountIntent, AccountIntentName, Field, Fields, Prepared } from "../governance/intent.ts";
import type { PageAction, PageLink } from "../governance/links.ts";
import { InputError, mayStillRun, type Proposal, type Status } from "../governance/model.ts";
import { CHOICE_LABELS } from "../messages/choices.ts";
import { INTENT_WORDS } from "../messages/intents.ts";
import { statusToday } from "../messages/subject.ts";
import { type Annotation, annotationsFor } from "../storage/cards.ts";
import { type DraftInput, findDraft } from "../storage/drafts.ts";
import { readCursor } from "../storage/feeds.ts";
import { findLinkedProposal } from "../storage/linked-proposal.ts";
import type { NumberedProposal } from "../storage/proposals.ts";
import type { LinkRequest } from "./request.ts";
import type { Purpose } from "./signing/protocol.ts";

/** Something to sign. */
export interface Offer {
  purpose: Purpose;
  action: string;
  done: string;
  /** The call that the page shows. Absent where it depends wholly on what the signer types. */
  call?: TransactionCall;
  /** What the signer may type, with the values that the link holds. */
  fields?: (Field & { value?: string })[];
  /** Builds the call for the account that signs, from what they typed. Throws `InputError`. */
  prepare(account: string, typed: Fields): Promise<Pick<Prepared, "call"> & Partial<Prepared>>;
}

/** Why there is nothing to sign. */
interface Obstacle {
  heading: string;
  text: string;
}

export interface ResolvedProposal {
  kind: "proposal";
  proposal: NumberedProposal;
  annotation: Annotation;
  action: PageAction;
  /** The options that a yes approves, on an approval proposal. */
  options: string[];
  /** The chain's clock. */
  now: number;
  offer?: Offer;
  obstacle?: Obstacle;
}

export type ResolvedLink =
  | ResolvedProposal
  | { kind: "draft"; input: DraftInput; draft: Draft; offer: Offer }
  | { kind: "account"; name: AccountIntentName; intent: AccountIntent; values: Fields; offer: Offer };

/** A link that leads to nothing that can be shown. */
export class DeadLink extends Error {
  override name = "DeadLink";
  readonly status: 404 | 410 | 422;
  readonly heading: string;
  readonly instead?: { label: string; link: PageLink };

  constructor(status: DeadLink["status"], { heading, text }: Obstacle, instead?: DeadLink["instead"]) {
    super(text);
    this.status = status;
    this.heading = heading;
    this.instead = instead;
  }
}

const DRAFT_LIFETIME_MS = 60_000;
const REASON_FIELD: Field = {
  name: "reason",
  label: "Your reason",
  hint: "Optional. It is public, and stays on chain.",
};
const NO_SUCH_DRAFT = { heading: "There is no such draft", text: "Make a new one with the same command in the chat." };

/** Finds what a link means now. The page and the check before signing both use it, so they cannot disagree. */
export function resolveLink(request: LinkRequest): Promise<ResolvedLink> {
  const { link } = request;
  if (link.kind === "proposal") return resolveProposal(request, link);
  return link.kind === "draft" ? resolveDraft(request, link.draft) : resolveAccountIntent(request, link);
}

export function proposalLink(
  dao: string,
  { number, key }: NumberedProposal,
  action: PageAction,
  options?: string[],
): PageLink {
  return { kind: "proposal", dao, number: String(number), action, key, options };
}

/** A short hash of a call, by which the server tells that it is still the call that the page showed. */
export function callDigest({ to, entrypoint, calldata, value, before = [] }: TransactionCall): string {
  const fields = JSON.stringify([to, entrypoint, calldata, String(value ?? 0n), ...before.map(callDigest)]);
  return createHash("sha256").update(fields).digest("hex").slice(0, 32);
}

export function takesVotes(proposal: Proposal): boolean {
  return statusToday(proposal) === "active";
}

async function resolveProposal(request: LinkRequest, link: PageLink & { kind: "proposal" }): Promise<ResolvedProposal> {
  const { store, dao } = request;
  const proposal = await findLinkedProposal(store, dao.id, BigInt(link.number), link.key);
  const cursor = await readCursor(store.db, dao.id);
  if (!proposal) {
    const text =
      !cursor || cursor.block < cursor.head
        ? "The bot is still reading the chain. Try again in a little while."
        : link.key
          ? "The chain may have undone the block that held it. If it comes back, this link will work again."
          : "Check the number, or ask the bot for /proposals.";
    throw new DeadLink(404, { heading: `${dao.name} has no proposal #${link.number}`, text });
  }
  if (link.key && link.key !== proposal.key) {
    const text = `The chain undid the proposal that this link was made for. #${proposal.number} is now a different one.`;
    const instead = { label: `Read the new #${proposal.number}`, link: proposalLink(dao.id, proposal, "view") };
    throw new DeadLink(410, { heading: "This link is out of date", text }, instead);
  }
  const annotation = (await annotationsFor(store, dao.id, [proposal.key]))(proposal.key);
  const now = Math.max(cursor?.timestamp ?? 0, proposal.asOf.timestamp);
  const resolved = {
    kind: "proposal",
    proposal,
    annotation,
    action: link.action,
    options: link.options ?? [],
    now,
  } as const;
  // A flag takes away votes and execution. Withdrawing the proposal can only help.
  if (link.action === "cancel") return { ...resolved, ...offerCancellation(request, proposal) };
  if (annotation.flag) {
    const whose = proposal.offChain?.flagged ? "Snapshot" : dao.name;
    const text = `${whose}'s moderators marked this proposal as a scam, so it cannot be signed here.`;
    return { ...resolved, obstacle: { heading: "Flagged as a scam", text } };
  }
  return { ...resolved, ...(link.action === "execute" ? offerStep(request, proposal) : offerVote(request, resolved)) };
}

type Availability = Pick<ResolvedProposal, "offer" | "obstacle">;

const STATUS_SENTENCES: Record<Status, string> = {
  pending: "Voting on this proposal has not begun.",
  active: "This proposal is still being voted on.",
  closed: "Voting on this proposal has ended.",
  passed: "This proposal passed.",
  rejected: "This proposal did not pass.",
  queued: "This proposal passed and is queued.",
  executed: "This proposal passed and has been executed.",
  canceled: "This proposal was canceled.",
  expired: "This proposal passed, but expired before it was executed.",
};

function offerVote({ dao }: LinkRequest, { proposal, action, options }: ResolvedProposal): Availability {
  if (proposal.status === "pending") {
    const text = `It opens ${proposal.estimated ? "around" : "on"} ${formatDateTime(proposal.startsAt)}.`;
    return { obstacle: { heading: "Voting has not begun", text } };
  }
  if (proposal.offChain?.deleted)
    return { obstacle: { heading: "Deleted", text: "This proposal is no longer on Snapshot." } };
  if (!takesVotes(proposal))
    return { obstacle: { heading: "Voting is closed", text: STATUS_SENTENCES[proposal.status] } };
  if (proposal.votesAtUrl) {
    const text = "Votes on this proposal are signed messages, which this page does not take.";
    return { obstacle: { heading: "Your vote", text } };
  }
  if (action === "view") return {};
  const choice = dao.governor.choices.find((candidate) => candidate === action);
  if (!choice)
    return { obstacle: { heading: "No such choice", text: `${dao.name} does not count that kind of vote.` } };
  if (choice === "yes" && proposal.method === "approval" && options.length === 0)
    return { obstacle: { heading: "Your vote", text: "Tap each option that you approve." } };
  const words = choice === "abstain" ? "Abstain" : `Vote ${CHOICE_LABELS[choice]}`;
  const { governor } = dao;
  const prepare: Offer["prepare"] = async (account, { reason }) => ({
    call: await (governor.voteCallFor?.(proposal, choice, account, reason) ??
      governor.voteCall(proposal, choice, options, reason)),
  });
  try {
    const call = dao.governor.voteCall(proposal, choice, options);
    const fields = governor.takesReasons ? [REASON_FIELD] : [];
    return { offer: { purpose: "vote", action: words, done: "Your vote is on chain.", call, fields, prepare } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { obstacle: { heading: "This vote cannot be cast here", text: error.message } };
  }
}

/** An offer whose call is the same whoever signs it. */
function fixedOffer(purpose: Purpose, action: string, done: string, call: TransactionCall): Offer {
  return { purpose, action, done, call, prepare: async () => ({ call }) };
}

function offerCancellation({ dao }: LinkRequest, proposal: Proposal): Availability {
  if (!mayStillRun(proposal.status))
    return { obstacle: { heading: "Too late to cancel", text: STATUS_SENTENCES[proposal.status] } };
  const call = dao.governor.intents?.cancel?.(proposal);
  if (!call) return { obstacle: { heading: "No cancelling here", text: "This page cannot cancel this proposal." } };
  return { offer: fixedOffer("cancel", "Cancel the proposal", "The proposal is canceled.", call) };
}

function offerStep({ dao }: LinkRequest, proposal: Proposal): Availability {
  const step = dao.governor.nextStep(proposal);
  if (!step) return { obstacle: { heading: "Nothing to execute", text: STATUS_SENTENCES[proposal.status] } };
  const done = step.label === "Queue" ? "The proposal is queued." : "The proposal has been executed.";
  return { offer: fixedOffer("step", step.label, done, step.call) };
}

async function resolveDraft({ store, dao, ask }: LinkRequest, id: string): Promise<ResolvedLink> {
  const input = await findDraft(store, dao.id, id);
  const build = dao.governor.draft?.bind(dao.governor);
  if (!input || !build) {
    throw new DeadLink(404, NO_SUCH_DRAFT);
  }
  try {
    const draft = await ask(`draft ${dao.id} ${id}`, DRAFT_LIFETIME_MS, () =>
      build(input.kind, input.args, input.more),
    );
    const done = "Your proposal is on chain.";
    return { kind: "draft", input, draft, offer: fixedOffer("propose", "Propose", done, draft.call) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new DeadLink(422, { heading: "This draft no longer works", text: error.message });
  }
}

async function resolveAccountIntent(
  { store, dao }: LinkRequest,
  link: PageLink & { kind: "account" },
): Promise<ResolvedLink> {
  const { intent: name, to, draft } = link;
  const { title, done } = INTENT_WORDS[name];
  const intent = dao.governor.intents?.[name];
  if (!intent) {
    throw new DeadLink(404, {
      heading: "Not offered here",
      text: `This page cannot help you ${title.toLowerCase()} in ${dao.name}.`,
    });
  }
  const stored = draft === undefined ? undefined : await findDraft(store, dao.id, draft);
  if (draft !== undefined && stored?.kind !== name) throw new DeadLink(404, NO_SUCH_DRAFT);
  const values: Fields = stored?.args ?? (to ? { to } : {});
  const fields = intent.fields.map((field) => ({ ...field, value: values[field.name] }));
  const prepare: Offer["prepare"] = (account, typed) => intent.prepare(typed, account);
  return { kind: "account", name, intent, values, offer: { purpose: "account", action: title, done, fields, prepare } };
}
