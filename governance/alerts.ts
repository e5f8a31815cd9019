import type { Delegation, PowerChange } from "./delegation.ts";
import type { Notice, Proposal, Token, Unlock, Vote } from "./model.ts";

/** What a chat with default settings gets. */
export const DEFAULT_ALERTS = [
  "proposed",
  "opened",
  "quorum",
  "extended",
  "ends-in-a-day",
  "ends-in-an-hour",
  "result",
  "not-executed",
  "flipped",
  "queued",
  "executed",
  "canceled",
  "expired",
  "majority",
  "unmatched-operation",
] as const;

export const OPTIONAL_ALERTS = ["lead-changed", "large-vote", "power-shift", "near-early-pass", "treasury"] as const;

/** What `/settings` turns on and off. */
export type AlertSetting = (typeof DEFAULT_ALERTS)[number] | (typeof OPTIONAL_ALERTS)[number];

/** "calls-changed" has no setting of its own. It corrects the first post, so it goes wherever "proposed" does. */
export type ProposalAlertKind =
  Exclude<AlertSetting, "treasury" | "unmatched-operation" | "majority"> | "calls-changed";

/** Everything that the bot posts of its own accord. Stored as it is; `proposal` is as it stood at the time. */
export type Alert =
  | { type: "proposal"; kind: ProposalAlertKind; proposal: Proposal; vote?: Vote; shift?: PowerChange }
  /** A proposal's card: a moderator's announcement if it has `words`, else the answer to a command. */
  | { type: "card"; proposal: Proposal; words?: string }
  | { type: "notice"; notice: Notice; transaction: string }
  /** Private: these linked addresses, or with `delegates` their delegates, can still vote and have not. */
  | { type: "vote-reminder"; proposal: Proposal; addresses: string[]; delegates?: boolean }
  /** Private: a followed address voted or, with `relation`, a linked address or its delegate did. */
  | { type: "followed-vote"; proposal: Proposal; vote: Vote; relation?: "own" | "delegate" }
  /** Private: a linked address's votes changed, it delegated, or both. */
  | { type: "power"; address: string; token: Token; power?: PowerChange; delegation?: Delegation; transaction: string }
  /** Private: a linked address has something to collect. */
  | { type: "unlock"; address: string; unlock: Unlock }
  /** A watched event. `more` counts the ones left out of a noisy watch. */
  | {
      type: "watch";
      watch: string;
      event: string;
      address: string;
      fields: string[];
      transaction: string;
      more: number;
    }
  /** For the operator's chat: a problem has begun, or has ended. */
  | { type: "problem"; title: string; text: string; resolved: boolean }
  /** For the operator's chat. */
  | { type: "feed"; network: string; state: "stalled" | "recovered"; block: number; seconds: number };
