// Which alerts an off-chain proposal calls for. These are the chain's rules, with flags, deletions and many choices.
import { isBasic, leadingChoices } from "../../governance/choices.ts";
import { isLive, type Proposal, type Vote } from "../../governance/model.ts";
import type { TrackedProposal } from "../../storage/proposals.ts";
import { type News, newsBetween, reminderAt, reminderName } from "../alerts/rules.ts";

export interface Update {
  before?: TrackedProposal;
  after: TrackedProposal;
  news: News[];
  votes: Vote[];
}

/** A new leader among more choices than for and against. */
function leadChange(before: Proposal | undefined, after: Proposal): News[] {
  if (!before || isBasic(after) || after.status !== "active") return [];
  const [[leader, tied], former] = [leadingChoices(after), leadingChoices(before)];
  if (!leader || tied || former.length === 0 || former.some(({ id }) => id === leader.id)) return [];
  return [{ kind: "lead-changed", occasion: `${leader.id}:${leader.score}` }];
}

function worthTelling(before: Proposal | undefined, after: Proposal, news: News[]): News[] {
  if (after.offChain?.flagged) return [];
  // A deletion after the end only edits the posts.
  if (after.offChain?.deleted) return before && isLive(before) ? news.filter(({ kind }) => kind === "canceled") : [];
  // If it was announced before it was flagged, the alert's key keeps it from being told twice.
  return before?.offChain?.flagged && isLive(after) ? [{ kind: "proposed" }, ...news] : news;
}

/** The reminder that has fallen due and has not been given. */
export function dueReminder(
  { proposal, reminded }: Omit<TrackedProposal, "final">,
  now: number,
): Required<Pick<News, "kind" | "occasion">> | undefined {
  // The source may be slow to call it closed.
  const kind = now < proposal.endsAt && !proposal.offChain?.flagged ? reminderAt(proposal, now) : undefined;
  const occasion = kind && reminderName(kind, proposal);
  return kind && occasion && !reminded.includes(occasion) ? { kind, occasion } : undefined;
}

export function updateOf(
  before: TrackedProposal | undefined,
  proposal: Proposal,
  { votes, final, now }: { votes: Vote[]; final: boolean; now: number },
): Update {
  const { news, memory } = newsBetween(before, proposal, votes);
  const reminder = dueReminder({ ...memory, proposal }, now);
  const reminded = reminder ? [...memory.reminded, reminder.occasion] : memory.reminded;
  const all = [...news, ...leadChange(before?.proposal, proposal), ...(reminder ? [reminder] : [])];
  return {
    before,
    after: { ...memory, reminded, proposal, final },
    news: worthTelling(before?.proposal, proposal, all),
    votes: proposal.offChain?.flagged ? [] : votes,
  };
}
