import type {
  AccountAnswer,
  CheckAnswer,
  ErrorAnswer,
  NetworkAnswer,
  StandingAnswer,
  TransactionAnswer,
} from "../signing/protocol.ts";

interface Answers {
  network: NetworkAnswer;
  standing: StandingAnswer;
  account: AccountAnswer;
  check: CheckAnswer;
  transaction: TransactionAnswer;
}

/** The bot's failure and not the wallet's. The message is for the reader. */
export class ServerError extends Error {}

const TIMEOUT_MS = 20_000;

export async function ask<Name extends keyof Answers>(
  link: string,
  name: Name,
  query: Record<string, string> = {},
): Promise<Answers[Name]> {
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), TIMEOUT_MS);
  let problem: string | undefined;
  try {
    const response = await fetch(`${link}/${name}?${new URLSearchParams(query)}`, { signal: timeout.signal });
    if (response.ok) return await response.json();
    problem = ((await response.json()) as ErrorAnswer).error;
  } catch {
    // No connection, or a proxy's own error page.
  } finally {
    clearTimeout(timer);
  }
  throw new ServerError(problem ?? "The bot did not answer. Check your connection, then try again.");
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
