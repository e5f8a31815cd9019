// One message that stands for many alerts, sent when a chat has missed more than a few.
import type { Alert } from "../governance/alerts.ts";
import { formatAmount, plural, shortHex } from "../governance/format.ts";
import { allWarnings } from "../governance/preview.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { type AlertView, subjectOf, UNDONE } from "./alert.ts";
import { proposalButton } from "./buttons.ts";
import { voteLabel } from "./choices.ts";
import { headline } from "./headline.ts";
import { bold, code, command, dotted, inRows, paragraphs, withoutNumbers } from "./lines.ts";
import type { Button, Line, Message } from "./message.ts";
import { tallyText } from "./standing.ts";
import { FLAGGED, numberOf, statusToday, subjectTitle } from "./subject.ts";
import { watchFields } from "./watch-fields.ts";

interface DigestItem {
  alert: Alert;
  view: AlertView;
}

/** Characters of chain text in the whole digest. Escaping can double them, and every line must still fit. */
const MAX_TEXT_LENGTH = 900;
const MAX_ALERTS_WITH_TALLIES = 12;
/** Telegram limits a message's entities. Whatever looks like a link is one, while a whole `code` span is only one. */
const MAX_ENTITIES = 40;

/** The most links that a platform could find in the text. */
function countLinks(text: string): number {
  return text.match(/[@/$]|#\D|\.\p{L}/gu)?.length ?? 0;
}

function detail({ alert, view }: DigestItem): string {
  if ("proposal" in alert) {
    const title = subjectTitle(subjectOf(alert, view));
    if (alert.type === "card" && alert.words) return alert.words;
    if (!("vote" in alert) || !alert.vote) return title;
    return `${shortHex(alert.vote.voter)} voted ${voteLabel(alert.proposal, alert.vote)}, ${title}`;
  }
  switch (alert.type) {
    case "notice":
      return alert.notice.summary;
    case "unlock":
      return `${formatAmount(alert.unlock.amount, alert.unlock.token)} for ${shortHex(alert.address)}`;
    case "power":
      return shortHex(alert.address);
    case "watch":
      return alert.more > 0 ? plural(alert.more + 1, "event") : alert.fields.join(", ") || alert.event;
    case "problem":
      return alert.text;
    case "feed":
      return `block ${alert.block.toLocaleString("en-US")}`;
  }
}

function itemLine(item: DigestItem, count: number, nameDao: boolean): Line {
  const { alert, view } = item;
  const text = (words: string, length: number): string => withoutNumbers(oneLine(words, length));
  const number = "proposal" in alert ? `#${numberOf(subjectOf(alert, view))} ` : "";
  const mark = view.undone ? `${UNDONE} · ` : view.annotation.flag ? `${FLAGGED} · ` : "";
  const kind = alert.type === "proposal" && !view.undone ? alert.kind : undefined;
  const proposal = alert.type === "proposal" ? alert.proposal : undefined;
  // A mark leaves less room for the title.
  const room = Math.max(Math.min(100, Math.floor(MAX_TEXT_LENGTH / count)) - mark.length / 2, 16);
  const [head, words] = [`${number}${mark}${text(headline(alert), 36)}`, text(detail(item), Math.floor(room))];
  return dotted(
    [
      countLinks(head) > 0 ? code(head) : bold(head),
      ": ",
      countLinks(words) > MAX_ENTITIES / count ? code(words) : words,
    ],
    proposal && kind === "proposed" && !mark && allWarnings(proposal.preview).length > 0 ? "⚠️" : undefined,
    proposal && kind === "result" && count <= MAX_ALERTS_WITH_TALLIES ? tallyText(proposal) : undefined,
    "proposal" in alert && alert.proposal.offChain ? "poll" : undefined,
    nameDao && view.dao ? text(view.dao.name, 16) : undefined,
  );
}

/** A button for the card of each proposal that can be voted on. */
function openVotes(items: DigestItem[], nameDao: boolean): Button[] {
  const buttons = new Map<string, Button[]>();
  for (const { alert, view } of items) {
    if (!("proposal" in alert) || view.undone || view.annotation.flag) continue;
    const subject = subjectOf(alert, view);
    if (statusToday(subject.proposal) !== "active") continue;
    const label = `${nameDao ? oneLine(view.dao?.name ?? "", 16) : "Open"} #${numberOf(subject)}`;
    buttons.set(`${view.dao?.id} ${subject.proposal.key}`, proposalButton(label, "proposal", subject));
  }
  return [...buttons.values()].flat();
}

async function inWholeTokens({ alert, view }: DigestItem): Promise<DigestItem> {
  if (alert.type !== "watch") return { alert, view };
  return { alert: { ...alert, fields: await watchFields(alert, view.network?.chain) }, view };
}

/** Up to 25 missed alerts, a line each and in order. */
export async function digestMessage(items: DigestItem[]): Promise<Message> {
  const names = new Set(items.flatMap(({ view }) => view.dao?.name ?? []));
  const several = names.size > 1;
  const [only] = several ? [] : names;
  return {
    title: `${only ? `${withoutNumbers(only)}: ` : ""}${plural(items.length, "missed alert")}`,
    lines: paragraphs(
      (await Promise.all(items.map(inWholeTokens))).map((item) => itemLine(item, items.length, several)),
      [names.size > 0 ? ["See where each stands now: ", command("proposals")] : []],
    ),
    buttons: inRows(openVotes(items, several).slice(0, 9), 3),
    tone: "info",
  };
}
