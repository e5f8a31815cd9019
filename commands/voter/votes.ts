import { reasonOf } from "../../chain/errors.ts";
import { within } from "../../chain/waiting.ts";
import { type Ranking, type VoteSummary, votesMessage } from "../../messages/votes.ts";
import { fillVoteGaps } from "../../notifier/votes/complete-votes.ts";
import { listVotes } from "../../storage/vote-lists.ts";
import type { ReadCommand, Scope } from "../core/command.ts";
import { daoOption } from "../core/daos.ts";
import { findSubject, proposalOption, type StoredSubject } from "../core/references.ts";
import { notYetVoted, rankDelegates, summarizeVotes, voteJson } from "../core/voting-record.ts";

const [MAX_VOTERS_SHOWN, MAX_ABSENT_SHOWN] = [10, 5];
/** In a chat, missing weights and reasons are looked up for this many votes, and waited for this long. */
const [MAX_LOOKUPS_IN_CHAT, MAX_LOOKUP_WAIT_MS] = [50, 2500];
const EVERY_VOTE = 1_000_000_000;

/** Looks up missing weights and reasons. The list is shown even if that fails, and then says that it is partial. */
async function fillGaps({ context, caller }: Scope, { dao, proposal }: StoredSubject): Promise<void> {
  const work = fillVoteGaps(context.store, dao, proposal, caller ? MAX_LOOKUPS_IN_CHAT : EVERY_VOTE).catch(
    (error: unknown) => context.log.warn({ dao: dao.id, reason: reasonOf(error) }, "Cannot complete a list of votes"),
  );
  await (caller ? within(MAX_LOOKUP_WAIT_MS, work) : work);
}

async function absentees(scope: Scope, subject: StoredSubject, summary: VoteSummary): Promise<Ranking | undefined> {
  const { store } = scope.context;
  const { dao, proposal, annotation } = subject;
  if (proposal.status !== "active" || !summary.hasAllVoters || annotation.flag) return undefined;
  const ranking = await rankDelegates(store, dao);
  return { ...ranking, delegates: (await notYetVoted(store, dao, proposal, ranking)).slice(0, MAX_ABSENT_SHOWN) };
}

export const votes: ReadCommand = {
  name: "votes",
  description: "Show who voted on a proposal and why, and who has not yet",
  example: "5",
  mayBePublic: true,
  options: [proposalOption, daoOption],

  async run(scope, args) {
    const { store } = scope.context;
    const subject = await findSubject(scope, args);
    const { dao, proposal } = subject;
    await fillGaps(scope, subject);
    const summary = await summarizeVotes(store, dao, proposal);
    const all = await listVotes(store.db, dao.id, proposal.id, { limit: scope.caller ? MAX_VOTERS_SHOWN : EVERY_VOTE });
    const absent = await absentees(scope, subject, summary);
    return {
      message: await votesMessage(subject, { summary, votes: all.slice(0, MAX_VOTERS_SHOWN), absent }),
      json: all.map(voteJson),
      gaps: [summary.gap],
    };
  },
};
