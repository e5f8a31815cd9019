// What a post shows, with a fingerprint by which an edit that would change nothing is skipped.
import { hash } from "node:crypto";
import type { Logger } from "pino";
import type { Dao } from "../../governance/governor.ts";
import type { Network } from "../../governance/watch.ts";
import { command } from "../../messages/lines.ts";
import type { Message } from "../../messages/message.ts";
import type { Post } from "../../messages/platform.ts";
import type { Job } from "../../storage/outbox.ts";
import type { Store } from "../../storage/store.ts";

export interface Content {
  message: Message;
  /** A hash of the message and, after a dot, one of its milestone. */
  fingerprint: string;
}

/** A job with what to post; with nothing, if its alert is no longer worth sending. */
export interface Composed {
  job: Job;
  content?: Content;
  replyTo?: Post;
}

export interface ComposerOptions {
  store: Store;
  daos: Dao[];
  /** Brings `daos` up to date, for an alert of a DAO that another replica has just added. */
  refreshDaos?(): Promise<void>;
  networks: Network[];
  publicUrl?: string;
  log: Logger;
}

export function hashOf(value: unknown, length: number): string {
  return hash("sha256", JSON.stringify(value), "base64url").slice(0, length);
}

/**
 * Pairs a message with its fingerprint. `milestone` is whatever a post must show even where edits are scarce: a flag, a
 * reorg or the result.
 */
export function contentOf(message: Message, milestone: unknown = null): Content {
  return { message, fingerprint: `${hashOf(message, 16)}.${hashOf(milestone, 8)}` };
}

export function showsSameMilestone(shown: string | null, { fingerprint }: Content): boolean {
  return shown?.split(".")[1] === fingerprint.split(".")[1];
}

/** Stands in for a message that cannot be made or is refused, so that the chat still learns that something happened. */
export function bareContent(title = "Governance alert"): Content {
  const lines = [["The details could not be shown here. See ", command("proposals")]];
  return { message: { title, lines }, fingerprint: "bare" };
}
