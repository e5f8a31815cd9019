// The answer to /proposals.
import { allWarnings } from "../governance/preview.ts";
import { proposalButton } from "./buttons.ts";
import { bold, dotted, inRows, paragraphs, withoutNumbers } from "./lines.ts";
import type { Button, Line, Message } from "./message.ts";
import { statusLabel, tallyText, timeLeft } from "./standing.ts";
import { FLAGGED, type MessageSubject, numberOf, statusToday, subjectTitle, venueOf } from "./subject.ts";

export interface Listing {
  /** Each with its chain's clock. */
  entries: { subject: MessageSubject; now: number }[];
  /** The one DAO that the list is of. Without it, each entry names its own. */
  daoName?: string;
  live: number;
  total: number;
  /** Some history is still to be read. */
  syncing: boolean;
  /** Absent for a list that is not paged. */
  paging?: { page: number; pages: number; command(page: number): string };
}

function entryLines({ subject, now }: Listing["entries"][number], nameDao: boolean): Line[] {
  const { proposal, annotation, dao } = subject;
  const open = statusToday(proposal) === "active";
  const tally = open || proposal.outcome === "no verdict" ? tallyText(proposal) : undefined;
  const title = `${annotation.flag ? `${FLAGGED}: ` : ""}${withoutNumbers(subjectTitle(subject, 80))}`;
  return [
    [bold(`#${numberOf(subject)}`), ` ${title}`],
    dotted(
      nameDao ? dao?.name : undefined,
      venueOf(subject),
      statusLabel(proposal),
      proposal.recomputed && `${proposal.recomputed === "active" ? "open again" : proposal.recomputed} after a recount`,
      timeLeft(proposal, now),
      open && allWarnings(proposal.preview).length > 0 ? "⚠️ has warnings" : undefined,
    ),
    tally ? [tally] : [],
  ];
}

function listButtons({ entries, daoName, paging }: Listing): Button[][] {
  if (!paging) return [];
  const { page, pages, command } = paging;
  const cards = entries.flatMap(({ subject }) =>
    proposalButton(`${daoName ? "" : `${subject.dao?.name} `}#${numberOf(subject)}`, "proposal", subject),
  );
  const turns = [
    ...(page > 1 ? [{ label: "‹ Back", command: command(page - 1) }] : []),
    ...(page < pages ? [{ label: "More ›", command: command(page + 1) }] : []),
  ];
  return [...inRows(cards, daoName ? 5 : 2), ...inRows(turns, 2)];
}

export function listMessage(listing: Listing): Message {
  const { entries, daoName, live, total, syncing, paging } = listing;
  const counts = total === 0 ? "none yet" : `${live} live, ${(total - live).toLocaleString("en-US")} closed`;
  return {
    title: `${daoName ? `${daoName} proposals` : "Proposals"}: ${counts}`,
    lines: paragraphs(
      [syncing ? ["The bot is still reading past proposals, so some may be missing."] : []],
      ...entries.map((entry) => entryLines(entry, !daoName)),
      [!paging && entries.length < total ? ["Add --all to list the closed ones too."] : []],
      [paging && paging.pages > 1 ? [`Page ${paging.page} of ${paging.pages}`] : []],
    ),
    buttons: listButtons(listing),
  };
}
