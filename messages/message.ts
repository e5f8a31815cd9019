import type { Status } from "../governance/model.ts";

/**
 * One piece of a line. A plain string is always shown as written: renderers keep it from becoming markup, a mention, a
 * command or a link, in bold text and link labels too. So text from the chain or from users needs no care here.
 */
export type Span =
  | string
  | { kind: "bold"; text: string }
  | { kind: "code"; text: string }
  | { kind: "link"; text: string; url: string }
  /** One of our own commands, without its slash, which the reader can tap where the platform allows. */
  | { kind: "command"; name: string }
  /**
   * Unix seconds, shown as a date and time in the reader's zone where the platform allows. With `countdown`, the
   * reader's app adds "(in 2 days)" and keeps that current, so the message needs no edit.
   */
  | { kind: "time"; at: number; countdown?: boolean };

export type Line = Span[];

export type Button =
  | { label: string; url: string }
  /**
   * A command line without its slash, of at most 64 bytes. A press runs it as if the presser had typed it. With
   * `inPrivate`, Telegram runs it in the presser's private chat, which also allows the bot to write to them later.
   */
  | { label: string; command: string; inPrivate?: boolean };

/** A message in no platform's form. Renderers cut what is too long for their platform, and say that they did. */
export interface Message {
  /** Shown first and in bold. */
  title?: string;
  /** An empty line is a gap. */
  lines: Line[];
  /** At most five rows of five. */
  buttons?: Button[][];
  tone?: "info" | "good" | "bad" | "warning";
  /** It shows a running tally, which edits keep current. */
  hasLiveTally?: boolean;
  /** The proposal's status, for a Discord forum to tag its post with. */
  status?: Status | "flagged";
}
