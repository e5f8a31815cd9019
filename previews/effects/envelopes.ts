// The summary of an envelope: a call that carries other calls, such as a batch or a bridge's message.

import { plural } from "../../governance/format.ts";
import type { CallPreview } from "../../governance/preview.ts";

interface EnvelopeInWords {
  verb: "Run" | "Schedule";
  /** The name of the contract that takes the calls. */
  through: string;
  /** Set if a bridge takes them to another chain. */
  chain?: string;
  /** Follows the contract's name, as ", to wait 2 days". */
  terms?: string;
  /** How many calls it holds, which may be more than were previewed. */
  count: number;
}

/** A card in a chat cuts a summary a little after this. */
const MAX_LENGTH = 220;
const MAX_CALLS_LISTED = 3;

/** Says what is inside. Where the whole route would be too long, its steps give way to what happens at its end. */
export function envelopeSummary(envelope: EnvelopeInWords, previews: CallPreview[]): string {
  const { verb, through, chain, terms = "", count } = envelope;
  const only = count === 1 ? previews[0]?.summary : undefined;
  if (only !== undefined) {
    const crossesAgain = only.startsWith("On ");
    if (chain) return crossesAgain ? only : `On ${chain}: ${only}`;
    const whole = `${verb === "Run" ? "Through" : "Schedule in"} ${through}${terms}: ${only}`;
    return whole.length > MAX_LENGTH && (verb === "Run" || crossesAgain) ? only : whole;
  }
  const calls = plural(count, "call");
  return withCalls(
    chain ? `On ${chain}: Run ${calls}` : `${verb} ${calls} through ${through}${terms}`,
    previews,
    count,
  );
}

/** `lead`, followed by as many of the calls' summaries as fit whole. */
export function withCalls(lead: string, previews: CallPreview[], count: number): string {
  const listed: string[] = [];
  for (const { summary } of previews.slice(0, MAX_CALLS_LISTED)) {
    if (listed.length > 0 && [lead, ...listed, summary].join("; ").length > MAX_LENGTH) break;
    listed.push(summary);
  }
  if (listed.length === 0) return lead;
  return `${lead}: ${[...listed, ...(count > listed.length ? [`and ${count - listed.length} more`] : [])].join("; ")}`;
}
