/** Whom a problem concerns. */
export type ProblemSubject = { dao: string } | { network: string };

/**
 * How any part tells the operator that something is wrong. A problem appears in the log, `/status`, `/healthz` and the
 * operator's chat. `topic` is a short fixed name, such as "quota", that tells one subject's problems apart. No
 * method throws. The first two are cheap to call again and again: the chat hears only when a problem begins or ends.
 */
export interface Problems {
  /** `text` is whole sentences on what is wrong and what to do. Anyone may read it, so it holds no URL or secret. */
  report(subject: ProblemSubject, topic: string, text: string): Promise<void>;
  resolve(subject: ProblemSubject, topic: string): Promise<void>;
  /** For something that happened once and has no end to wait for. It goes to the log and the operator's chat. */
  announce(subject: ProblemSubject, text: string): Promise<void>;
}
