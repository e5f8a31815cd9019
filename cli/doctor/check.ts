// Runs one of the doctor's checks, and turns its answer or its failure into a line of the report.
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf } from "../../chain/errors.ts";
import { BehindError } from "../../chain/rpc/http.ts";
import { ConfigError, TemporaryError } from "../../config/errors.ts";
import { TokenError } from "../../messages/platform.ts";
import { MismatchError } from "../../notifier/follow/cursors.ts";

export interface Finding {
  subject: string;
  /** A wrong config stays wrong; a service that is down may come back. A note is a limit that the bot can live with. */
  verdict: "ok" | "note" | "wrong" | "down";
  text: string;
  /** Whole sentences, shown under the line. */
  details?: string[];
}

/** How long one check may take. It is shorter than the bot's own timeouts, since someone is waiting. */
const MAX_CHECK_SECONDS = 15;
/** For a check that makes dozens of calls, on a node that may take five a second. */
export const MAX_PROBE_SECONDS = 60;
/** How the sources say that a key was refused. */
const REFUSED_KEY = /\b(DNA_TOKEN|SQD_API_KEY|SNAPSHOT_API_KEY|HTTP 40[13])\b/;
const MAX_LAG_TRIES = 5;

/** Tries again where one of a provider's servers is behind, as the bot does at its next poll. */
function despiteLag<T>(work: () => Promise<T>, tries = 1): Promise<T> {
  return work().catch((error: unknown) => {
    if (!(error instanceof BehindError) || tries === MAX_LAG_TRIES) throw error;
    return despiteLag(work, tries + 1);
  });
}

export async function check(
  subject: string,
  work: () => Promise<string | Omit<Finding, "subject">>,
  seconds = MAX_CHECK_SECONDS,
): Promise<Finding> {
  const late = sleep(seconds * 1000, undefined, { ref: false }).then(() => {
    throw new TemporaryError(`no answer within ${seconds} s`);
  });
  try {
    const found = await Promise.race([late, despiteLag(work)]);
    return typeof found === "string" ? { subject, verdict: "ok", text: found } : { subject, ...found };
  } catch (error) {
    const text = reasonOf(error);
    const lasting = [TokenError, MismatchError, ConfigError].some((kind) => error instanceof kind);
    return { subject, verdict: lasting || REFUSED_KEY.test(text) ? "wrong" : "down", text };
  }
}
