import { createCache } from "../../chain/cache.ts";
import { RpcError } from "../../chain/rpc/json-rpc.ts";
import { shortHex } from "../../governance/format.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { beforeDeadline, hasPreviewDeadline } from "../../governance/preview-deadline.ts";

/** A little under the tries that the notifier gives one range of blocks. */
const MAX_REFUSALS = 5;
const FORGET_AFTER_MS = 60_000;

export interface RawCall {
  target: string;
  selector: string;
  calldata: string[];
}

function unread({ target, selector, calldata }: RawCall): CallPreview {
  return {
    target,
    function: null,
    args: {},
    details: [],
    summary: `Call ${shortHex(target)} (not decoded)`,
    warnings: ["The node refused to give this code, so the call could not be decoded or checked."],
    raw: { selector, calldata },
    incomplete: true,
  };
}

/**
 * A proposer chooses what a preview looks up. If nodes that are up keep refusing that, the calls are shown raw, or
 * one proposal would hold back every alert after it. A node that is down is still waited for.
 */
export function createRefusalGuard(): (calls: RawCall[], previewing: Promise<CallPreview[]>) => Promise<CallPreview[]> {
  const refusals = createCache<{ count: number }>(100, FORGET_AFTER_MS);
  return async (calls, previewing) => {
    if (hasPreviewDeadline()) return (await beforeDeadline(previewing)) ?? calls.map(unread);
    return previewing.catch((error: unknown) => {
      if (!(error instanceof RpcError)) throw error;
      const seen = refusals(calls.map(({ target, calldata }) => `${target} ${calldata[0]}`).join(), () => ({
        count: 0,
      }));
      if (++seen.count < MAX_REFUSALS) throw error;
      return calls.map(unread);
    });
  };
}
