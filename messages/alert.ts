// Turns an alert into the message that is posted for it.
import type { Alert } from "../governance/alerts.ts";
import { formatAmount, formatDuration, plural, shortHex } from "../governance/format.ts";
import type { Dao } from "../governance/governor.ts";
import type { Proposal } from "../governance/model.ts";
import { allWarnings } from "../governance/preview.ts";
import { oneLine } from "../governance/proposal-text.ts";
import type { Network } from "../governance/watch.ts";
import type { Annotation } from "../storage/cards.ts";
import { actionButtons } from "./buttons.ts";
import { warningLines } from "./calls.ts";
import { cardMessage } from "./card.ts";
import { headline } from "./headline.ts";
import { command, dotted, firstLines, paragraphs, time, withoutNumbers } from "./lines.ts";
import { addressName, explorerLink } from "./lookups.ts";
import type { Line, Message } from "./message.ts";
import { powerLines, shiftLine } from "./power-changes.ts";
import { newsLines, newsTone, voterLine } from "./proposal-news.ts";
import { noteLines, upcoming, voteLines } from "./standing.ts";
import { about, type MessageSubject, subjectTitle, venueOf } from "./subject.ts";
import { watchFields } from "./watch-fields.ts";

/** What an alert's post depends on besides the alert. */
export interface AlertView {
  dao?: Dao;
  network?: Network;
  number?: number;
  /** The proposal as it stands. */
  current?: Proposal;
  annotation: Annotation;
  /** A reorg undid what the alert announced. */
  undone: boolean;
  /** The chain's clock. */
  now: number;
  publicUrl?: string;
}

type ProposalAlert = Extract<Alert, { proposal: Proposal }>;
type OtherAlert = Exclude<Alert, ProposalAlert>;

export const UNDONE = "Undone by a reorg";
const REORG_MEANING = "The blockchain replaced its latest blocks (a reorg), which undid it.";

export function subjectOf(alert: ProposalAlert, view: AlertView): MessageSubject {
  return { ...view, proposal: view.current ?? alert.proposal };
}

function isCard(alert: ProposalAlert): boolean {
  return alert.type === "card" || (alert.type === "proposal" && alert.kind === "proposed");
}

function undoneMessage(alert: Alert, view: AlertView): Message {
  const undid: Line = [`Ignore the news “${headline(alert)}”. ${REORG_MEANING}`];
  if (!("proposal" in alert)) return { title: UNDONE, lines: [undid], tone: "warning" };
  const removed: Line = [
    `This proposal and its votes no longer exist. ${REORG_MEANING} Another proposal may get its number.`,
  ];
  return about(subjectOf(alert, view), UNDONE, { lines: [isCard(alert) ? removed : undid], tone: "warning" });
}

/** A proposal as it was at an alert, with what had not arrived by then: its calls, and the unit of its votes. */
function withLateParts(then: Proposal, now: Proposal): Proposal {
  if (!then.incomplete) return then;
  return {
    ...then,
    preview: now.preview,
    token: now.token,
    notes: then.notes?.filter((note) => now.notes?.includes(note)),
  };
}

async function proposalMessage(alert: ProposalAlert, view: AlertView): Promise<Message> {
  const subject = subjectOf(alert, view);
  const { dao } = view;
  const proposal = withLateParts(alert.proposal, subject.proposal);
  const gone = subject.proposal.offChain?.deleted && !proposal.offChain?.deleted ? noteLines(subject.proposal) : [];
  // The text shows the proposal as it was at the alert, while the buttons offer what can be done now.
  const reply = (lines: Line[], tone: Message["tone"]): Message =>
    about(subject, headline(alert), {
      lines: paragraphs([dotted(dao?.name, venueOf(subject)), ...lines, ...gone]),
      buttons: actionButtons(subject),
      tone,
    });
  const closes = upcoming(proposal, "Closes", proposal.endsAt);
  const warnings = warningLines(allWarnings(proposal.preview), 2);
  switch (alert.type) {
    case "card":
      return cardMessage(subject, { words: alert.words });
    case "proposal": {
      if (alert.kind === "proposed") return cardMessage(subject, { news: headline(alert) });
      const voter = alert.kind === "large-vote" && alert.vote ? await voterLine(dao, proposal, alert.vote) : [];
      const shift = alert.shift ? await shiftLine(dao, proposal, alert.shift) : [];
      return reply(
        [voter, shift, ...newsLines(alert.kind, proposal, subjectTitle(subject))],
        newsTone(alert.kind, proposal),
      );
    }
    case "followed-vote":
      return reply([await voterLine(dao, proposal, alert.vote), ...voteLines(proposal), ...warnings], "info");
    case "vote-reminder": {
      const names = await Promise.all(alert.addresses.slice(0, 10).map((address) => addressName(dao, address)));
      const stop: Line = ["To stop these reminders: ", command("remindme"), " off"];
      return reply(
        [[`${names.join(", ")} can still vote.`], closes, ...voteLines(proposal), ...warnings, stop],
        "info",
      );
    }
  }
}

async function otherLines(alert: OtherAlert, { dao, network }: AlertView): Promise<Line[]> {
  const explorer = "transaction" in alert && alert.transaction;
  const link = explorer ? await explorerLink((dao ?? network)?.chain, "transaction", explorer, "Explorer") : undefined;
  switch (alert.type) {
    case "notice":
      return [
        alert.notice.kind === "unmatched-operation" ? ["This was scheduled to run, though no vote approved it:"] : [],
        [oneLine(alert.notice.summary, 600)],
        ...warningLines(alert.notice.warnings, 4),
        dotted(dao?.name, link),
      ];
    case "unlock": {
      const { amount, token, at } = alert.unlock;
      const owner = await addressName(dao, alert.address);
      return [dotted(dao?.name), [`${owner} can collect ${formatAmount(amount, token)}.`], ["Ready since ", time(at)]];
    }
    case "power":
      return [...(await powerLines(dao, alert)), dotted(dao?.name, link)];
    case "watch":
      return [
        ...firstLines(
          (await watchFields(alert, network?.chain)).map((field) => [oneLine(field, 200)]),
          12,
        ),
        alert.more > 0 ? [`…and ${plural(alert.more, "more event")} like it`] : [],
        dotted(`${oneLine(alert.event, 60)} on ${shortHex(alert.address)}`, link),
      ];
    case "problem":
      return [[oneLine(alert.text, 900)]];
    case "feed": {
      const [block, duration] = [alert.block.toLocaleString("en-US"), formatDuration(alert.seconds)];
      return alert.state === "stalled"
        ? [[`The bot has seen no block after ${block} for ${duration}. Check the node. Any missed alerts will follow.`]]
        : [[`Reading again at block ${block}, after a gap of ${duration}.`]];
    }
  }
}

function otherTone(alert: OtherAlert): Message["tone"] {
  if (alert.type === "problem") return alert.resolved ? "good" : "bad";
  if (alert.type === "feed") return alert.state === "stalled" ? "bad" : "good";
  return alert.type === "notice" && alert.notice.warnings.length > 0 ? "warning" : "info";
}

/** Builds an alert's post. It never waits long for a node: a name or a link that is slow to come is left out. */
export async function alertMessage(alert: Alert, view: AlertView): Promise<Message> {
  if (view.undone) return undoneMessage(alert, view);
  if ("proposal" in alert) return proposalMessage(alert, view);
  const lines = paragraphs(await otherLines(alert, view));
  return { title: withoutNumbers(headline(alert)), lines, tone: otherTone(alert) };
}
