import type { Alert, ProposalAlertKind } from "../governance/alerts.ts";
import type { Notice } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { resultLabel } from "./standing.ts";

const PROPOSAL_NEWS: Record<Exclude<ProposalAlertKind, "result">, string> = {
  proposed: "New proposal",
  "calls-changed": "Calls changed",
  opened: "Voting is open",
  quorum: "Quorum reached",
  extended: "Voting extended",
  // "Or less", because a reminder can be sent late and read later still.
  "ends-in-a-day": "Voting ends in 24 hours or less",
  "ends-in-an-hour": "Voting ends in 1 hour or less",
  "not-executed": "Still not executed",
  flipped: "Result flipped",
  queued: "Queued",
  executed: "Executed",
  canceled: "Canceled",
  expired: "Expired",
  "lead-changed": "Lead changed",
  "large-vote": "Large vote",
  "power-shift": "Voting power shifted",
  "near-early-pass": "Close to an early pass",
};

const NOTICES: Record<Notice["kind"], string> = {
  "transfer-pending": "Treasury transfer pending",
  "transfer-sent": "Treasury transfer sent",
  "transfer-canceled": "Treasury transfer canceled",
  "unmatched-operation": "Timelock action with no proposal",
  majority: "One address has a majority",
};

const VOTE_NEWS = {
  own: "Your vote was counted",
  delegate: "Your delegate voted",
  followed: "An address you follow voted",
};

/** The news in a few words, the same in a post and in a digest. */
export function headline(alert: Alert): string {
  switch (alert.type) {
    case "proposal":
      if (alert.kind === "canceled" && alert.proposal.offChain?.deleted) return "Deleted";
      if (alert.kind === "executed" && alert.proposal.scheduledTransfers) return "Executed, payment scheduled";
      return alert.kind === "result" ? resultLabel(alert.proposal) : PROPOSAL_NEWS[alert.kind];
    case "card":
      return "Announcement";
    case "notice":
      return NOTICES[alert.notice.kind];
    case "vote-reminder":
      return alert.delegates ? "Your delegate has not voted yet" : "You have not voted yet";
    case "followed-vote":
      return VOTE_NEWS[alert.relation ?? "followed"];
    case "power":
      return alert.delegation ? "Your delegation changed" : "Your voting power changed";
    case "unlock":
      return alert.unlock.kind === "stake" ? "Your stake has unlocked" : "Your vesting is claimable";
    case "watch":
      return oneLine(alert.watch || alert.event, 60);
    case "problem":
      return oneLine(alert.title, 100);
    case "feed":
      return `${oneLine(alert.network, 30)} ${alert.state === "stalled" ? "has stalled" : "has recovered"}`;
  }
}
