// What a preview gives when it fails or misses its deadline: each call raw, marked to be previewed again.

import { formatUnits, shortHex } from "../../governance/format.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { beforeDeadline } from "../../governance/preview-deadline.ts";

interface RawCall {
  target: string;
  selector: string;
  calldata: string[];
  /** The coins that it carries, on a chain whose coin has 18 decimals. */
  value?: bigint;
}

/** The previews, or the raw calls if a deadline is in force and is missed. A proposer chooses what a preview looks up. */
export async function orRawCalls(
  previewing: Promise<CallPreview[]>,
  rawCalls: () => RawCall[],
): Promise<CallPreview[]> {
  return (await beforeDeadline(previewing)) ?? rawCalls().map(rawPreview);
}

function rawPreview({ target, selector, calldata, value }: RawCall): CallPreview {
  const coins = value ? `, sending ${formatUnits(value, 18, 18)} of the chain's coin` : "";
  return {
    target,
    function: null,
    args: {},
    details: [],
    summary: `Call ${shortHex(target)}${coins} (not decoded)`,
    warnings: ["The node refused to give this code, so the call could not be decoded or checked."],
    raw: { selector, calldata },
    incomplete: true,
  };
}
