import { formatDateTime } from "../../governance/format.ts";
import type { TransactionCall } from "../../governance/governor.ts";
import { type Choice, InputError } from "../../governance/model.ts";
import { actionButtons, signingLink, votingSiteUrl } from "../../messages/buttons.ts";
import { summaryLines } from "../../messages/calls.ts";
import { CHOICE_LABELS, choiceLines } from "../../messages/choices.ts";
import { dotted, paragraphs } from "../../messages/lines.ts";
import type { Message } from "../../messages/message.ts";
import { howToSign } from "../../messages/signing.ts";
import { scheduleLines, statusLabel } from "../../messages/standing.ts";
import { about, nextStepOf, statusToday, subjectTitle, venueOf } from "../../messages/subject.ts";
import { resolveAddress } from "../core/addresses.ts";
import { type Args, choices, type ReadCommand, type Scope } from "../core/command.ts";
import { candidateDaos, daoOption, progressOf } from "../core/daos.ts";
import { callJson } from "../core/json.ts";
import { fromNode } from "../core/node.ts";
import { findSubject, proposalOption, type StoredSubject } from "../core/references.ts";
import { quote } from "../core/words.ts";

type Action = Choice | "execute";

const ACTIONS = new Map<string, Action>([
  ["yes", "yes"],
  ["for", "yes"],
  ["y", "yes"],
  ["yea", "yes"],
  ["aye", "yes"],
  ["in favor", "yes"],
  ["in favour", "yes"],
  ["no", "no"],
  ["n", "no"],
  ["nay", "no"],
  ["against", "no"],
  ["abstain", "abstain"],
  ["execute", "execute"],
  ["queue", "execute"],
]);

/** The transaction that a person asked for. */
interface RequestedCall {
  label: string;
  call: TransactionCall;
  /** It names no voter, and must not be sent as it is. */
  isPlaceholder?: boolean;
  /** Why it cannot be sent yet. */
  note?: string;
}

function stateOf({ number, proposal }: StoredSubject): string {
  const today = proposal.recomputed ? `, but counts as ${proposal.recomputed} after a recount` : "";
  const state = proposal.status === "active" ? "still open for voting" : statusLabel(proposal).toLowerCase();
  return `#${number} is ${state}${today}`;
}

function openingTime({ proposal }: StoredSubject): string {
  return `${proposal.estimated ? "about " : ""}${formatDateTime(proposal.startsAt)}`;
}

function checkOpen(subject: StoredSubject): void {
  const status = statusToday(subject.proposal);
  if (status !== "active" && status !== "pending") throw new InputError(`Voting is closed: ${stateOf(subject)}.`);
}

function choiceAdvice({ dao, proposal, number }: StoredSubject): string {
  if (nextStepOf(dao, proposal)) return `Voting is over. To execute it: /vote ${number} execute`;
  const labels = dao.governor.choices.map((choice) => CHOICE_LABELS[choice].toLowerCase());
  return `Vote ${labels.slice(0, -1).join(", ")} or ${labels.at(-1)}, as in /vote ${number} for`;
}

/** The options of an approval proposal, as people type them: "1,3" or "options 1 and 3". */
function optionsIn(text = ""): string[] {
  return text.split(/options?|and|[\s,]/i).filter(Boolean);
}

const PLACEHOLDER_NOTE =
  "This call has a placeholder for the voter and counts tokens only. Name the voter's address to get one with all of its power.";

/** The call for the voter if one is named and it depends on that, and otherwise the call that anyone can send. */
async function voteCallOf(
  scope: Scope,
  { dao, proposal }: StoredSubject,
  choice: Choice,
  args: Args,
): Promise<Pick<RequestedCall, "call" | "isPlaceholder">> {
  const { governor, chain } = dao;
  const voter = args.voter && (await resolveAddress(scope, chain, args.voter.replace(/^voter\s+/i, "")));
  if (voter && governor.voteCallFor)
    return { call: await fromNode(scope, governor.voteCallFor(proposal, choice, voter)) };
  return { call: governor.voteCall(proposal, choice, optionsIn(args.options)), isPlaceholder: governor.voteNeedsVoter };
}

async function planVote(scope: Scope, subject: StoredSubject, choice: Choice, args: Args): Promise<RequestedCall> {
  const options = optionsIn(args.options);
  const { dao, proposal } = subject;
  if (!dao.governor.choices.includes(choice)) {
    throw new InputError(`${dao.name} has no “${choice}”. ${choiceAdvice(subject)}`);
  }
  checkOpen(subject);
  const early = proposal.status === "pending";
  const approved = options.length > 0 ? ` ${options.length > 1 ? "options" : "option"} ${options.join(", ")}` : "";
  return {
    label: choice === "abstain" ? "Abstain" : `Vote ${CHOICE_LABELS[choice]}${approved}`,
    ...(await voteCallOf(scope, subject, choice, args)),
    note: early ? `Too early to send: voting opens ${openingTime(subject)}.` : undefined,
  };
}

function planStep(subject: StoredSubject, now: number): RequestedCall {
  const step = nextStepOf(subject.dao, subject.proposal);
  if (!step) throw new InputError(`There is nothing to execute: ${stateOf(subject)}${signalRemark(subject)}.`);
  const { actionableAt = 0 } = subject.proposal;
  const early = actionableAt > now;
  return {
    ...step,
    note: early ? `Too early to send: it can be executed from ${formatDateTime(actionableAt)}.` : undefined,
  };
}

function signalRemark({ proposal }: StoredSubject): string {
  return proposal.preview.length === 0 ? ", and changes nothing on chain" : "";
}

function offerChoices(subject: StoredSubject): Message {
  const { dao, proposal, number } = subject;
  if (proposal.status === "pending") {
    throw new InputError(`Voting on #${number} opens ${openingTime(subject)}.`);
  }
  if (!nextStepOf(dao, proposal)) checkOpen(subject);
  return about(subject, undefined, {
    lines: paragraphs(
      [dotted(dao.name, statusLabel(proposal)), ...scheduleLines(proposal)],
      summaryLines(proposal.preview, subjectTitle(subject)),
      [[statusToday(proposal) === "active" ? "How do you vote?" : "Voting is closed. Anyone can take the next step."]],
    ),
    buttons: actionButtons(subject),
  });
}

/** The answer where votes are signed messages, cast on a site. There is no call to give. */
function referToSite(subject: StoredSubject): { message: Message; json: unknown } {
  const { dao, proposal, number } = subject;
  checkOpen(subject);
  const url = votingSiteUrl(subject);
  const note = proposal.status === "pending" ? `Voting opens ${openingTime(subject)}.` : undefined;
  const advice = `Votes on this proposal are signed messages. Make your choice on ${url ? new URL(url).host : "Snapshot's site"}.`;
  return {
    message: about(subject, "Vote", {
      lines: paragraphs(
        [dotted(dao.name, venueOf(subject)), note ? [note] : []],
        summaryLines(proposal.preview, subjectTitle(subject)),
        choiceLines(proposal),
        [[advice]],
      ),
      buttons: url ? [[{ label: "Vote", url }]] : [],
    }),
    json: {
      dao: dao.id,
      id: proposal.id,
      number,
      choice: null,
      url: url ?? null,
      call: null,
      args: null,
      note: note ?? null,
    },
  };
}

export const vote: ReadCommand = {
  name: "vote",
  description: "Vote on a proposal with your own wallet, or execute a passed one",
  example: "5 for",
  personal: true,
  options: [
    proposalOption,
    {
      name: "choice",
      description: "for, against, abstain or execute",
      shape: [...ACTIONS.keys()].join("|"),
      meaning: (word) => ACTIONS.get(word.toLowerCase()),
      suggest: (scope, { dao }) =>
        choices(...new Set(candidateDaos(scope, dao).flatMap(({ governor }) => governor.choices)), "execute"),
    },
    {
      name: "options",
      description: "On an approval proposal, the numbers of the options that you approve, such as 1,3",
      takes: "aside",
      shape: String.raw`options?\s+\d+(?:(?:\s*,\s*|\s+and\s+)\d+)*`,
    },
    {
      name: "voter",
      description: "Your address, where the call depends on who votes",
      takes: "aside",
      shape: String.raw`voter\s+0x[0-9a-f]{1,64}`,
    },
    daoOption,
  ],

  async run(scope, args) {
    const subject = await findSubject(scope, args);
    const { dao, proposal, number, annotation } = subject;
    if (annotation.flag)
      throw new InputError(`#${number} is flagged as a scam, so the bot will not help to vote on it or execute it.`);
    const action = ACTIONS.get(args.choice?.toLowerCase() ?? "");
    const isStep = action === "execute" || (action === undefined && nextStepOf(dao, proposal) !== undefined);
    if (proposal.votesAtUrl && !isStep) return referToSite(subject);
    if (args.choice === undefined && scope.caller) return { message: offerChoices(subject), json: null };
    if (!action) {
      const wrong = args.choice === undefined ? "" : `${quote(args.choice)} is not a choice. `;
      throw new InputError(wrong + choiceAdvice(subject));
    }

    const plan =
      action === "execute"
        ? planStep(subject, (await progressOf(scope, dao)).now)
        : await planVote(scope, subject, action, args);
    const { label, call } = plan;
    // Someone who names a voter wants that voter's call, and not another site.
    const offered = signingLink(subject, action, optionsIn(args.options));
    const link = args.voter && dao.governor.voteCallFor && !offered?.isOwnPage ? undefined : offered;
    const inChat = scope.caller !== undefined;
    const showsPlaceholder = plan.isPlaceholder && !(inChat && link);
    const note = [plan.note, showsPlaceholder && PLACEHOLDER_NOTE].filter(Boolean).join(" ") || undefined;
    const { lines, buttons } = await howToSign(dao.chain, call, { label, link, inChat });
    const summary = summaryLines(proposal.preview, subjectTitle(subject));
    const intro = [[dao.name], note ? [`⚠️ ${note}`] : [], ...summary];
    return {
      message: about(subject, label, { lines: paragraphs(intro, lines), buttons }),
      json: {
        dao: dao.id,
        id: proposal.id,
        number,
        choice: action,
        url: link?.url ?? null,
        call: callJson(call),
        args: call.args,
        note: note ?? null,
      },
    };
  },
};
