// Turns what happened in a DAO into entries for the outbox.

import type { Notice } from "../../governance/model.ts";
import type { NewAlert } from "../../storage/alerts.ts";
import { recipients } from "../../storage/people.ts";
import type { Db } from "../../storage/store.ts";
import type { ProposalAlert, ProposalUpdate } from "../follow/timeline.ts";
import { delegatorsOf } from "./delegate-alerts.ts";
import { isReminder } from "./rules.ts";

/** The alerts that ask something of voters or answer them, and so ping the chat's role. */
const PINGS = new Set(["proposed", "opened", "ends-in-a-day", "ends-in-an-hour", "result"]);

/**
 * What a reorg must remove for the alert to be withdrawn. A reminder follows the clock and not a block, so it goes only
 * with the proposal or the result that it is about.
 */
function anchorOf(kind: ProposalAlert["kind"]): NewAlert["anchor"] {
  if (kind === "not-executed") return "result";
  return isReminder(kind) ? "proposal" : "block";
}

export function proposalAlert(dao: string, { kind, occasion, vote, block, proposal }: ProposalAlert): NewAlert {
  return {
    key: [dao, proposal.key, kind, occasion ?? ""].join(" "),
    alert: { type: "proposal", kind, proposal, vote },
    feed: dao,
    anchor: anchorOf(kind),
    block,
    audience: { subscribersOf: dao, setting: kind === "calls-changed" ? "proposed" : kind, ping: PINGS.has(kind) },
  };
}

/** `event.name` tells the event from the others of its transaction. */
export function noticeAlert(
  dao: string,
  notice: Notice,
  event: { name: string; transaction: string; block: number },
): NewAlert {
  const alarm = notice.kind === "unmatched-operation" || notice.kind === "majority" ? notice.kind : undefined;
  return {
    key: [dao, notice.kind, event.name].join(" "),
    alert: { type: "notice", notice, transaction: event.transaction },
    feed: dao,
    anchor: "block",
    block: event.block,
    audience: { subscribersOf: dao, setting: alarm ?? "treasury", ping: alarm !== undefined },
  };
}

/** Private alerts for the people who have linked these voters, have delegated to them or follow them: one each. */
export async function followedVoteAlerts(
  db: Db,
  dao: { id: string; network: string },
  votes: ProposalUpdate["votes"],
): Promise<NewAlert[]> {
  if (votes.length === 0) return [];
  const voters = [...new Set(votes.map(({ vote }) => vote.voter))];
  const [owners, delegators, followers] = [
    await recipients(db, dao.network, "own", voters),
    await delegatorsOf(db, dao, voters),
    await recipients(db, dao.network, "followed", voters),
  ];
  // The keys are the same for all three, so the first relation is the one that is told.
  const interested = [
    ...owners.map((link) => ({ ...link, relation: "own" as const })),
    ...delegators.map((link) => ({ ...link, address: link.delegate, relation: "delegate" as const })),
    ...followers.map((link) => ({ ...link, relation: undefined })),
  ];
  return interested.flatMap(({ person, chatId, address, relation }) =>
    votes
      .filter(({ vote }) => vote.voter === address)
      .map(
        ({ vote, block, proposal }): NewAlert => ({
          key: [dao.id, proposal.key, "followed-vote", address, vote.choice, person].join(" "),
          alert: { type: "followed-vote", proposal, vote, relation },
          feed: dao.id,
          anchor: "block",
          block,
          audience: { chatId, person },
        }),
      ),
  );
}
