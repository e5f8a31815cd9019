// Talks to the person who runs `deploy` or `declare`.
import { createInterface } from "node:readline/promises";
import { UsageError } from "../../config/errors.ts";

export interface SigningFlags {
  yes?: boolean;
  dryRun?: boolean;
}

/** Writes to standard error, since standard output is kept for the result. */
export function say(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** Throws unless the person at the terminal agrees. */
async function confirm(): Promise<void> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) => {
    terminal.once("close", () => resolve(""));
    terminal.question("Sign and send? [y/N] ").then(resolve, () => resolve(""));
  });
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new UsageError("Stopped. Nothing was signed.");
}

/** Whether to sign. It asks on a terminal, unless the flags have answered. */
export async function maySign({ yes, dryRun }: SigningFlags): Promise<boolean> {
  if (dryRun) say("This was a dry run. Nothing was signed.");
  else if (process.stdin.isTTY && !yes) await confirm();
  return !dryRun;
}
