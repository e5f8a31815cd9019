// Previews with no node, for tests of decoding alone.

import { pino } from "pino";
import { type Hex, parseAbiParameters, zeroAddress, zeroHash } from "viem";
import { encodeValues } from "../../../chain/evm/abi.ts";
import { chainWithoutNode } from "../../../chain/evm/no-node.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { createEvmPreviewer } from "../../../previews/evm/previewer.ts";
import type { Action } from "../../../previews/evm/types.ts";

export const account = (byte: string) => `0x${byte.repeat(20)}` as Hex;
export const TIMELOCK = account("71");

export const bare = (types: string, ...values: unknown[]) => encodeValues(parseAbiParameters(types), values);
export const NO_SALT = [zeroHash, zeroHash];

export function previewOffline(chainId: number, actions: Action[], signatures: string[] = []): Promise<CallPreview[]> {
  const settings = { labels: {}, tokens: [], signatures };
  const previewer = createEvmPreviewer({ chain: chainWithoutNode(chainId), settings, log: pino({ level: "silent" }) });
  return previewer.calls(actions, {
    at: "latest",
    governor: account("60"),
    executor: TIMELOCK,
    votingToken: { address: zeroAddress, symbol: "votes", decimals: 18 },
    clock: "blocks",
    labels: { [TIMELOCK]: "the timelock" },
    noNode: true,
  });
}

/** The calls that carry no others. An undecoded call counts as one, whatever was found in it by its shape. */
export function innermost(calls: CallPreview[]): CallPreview[] {
  return calls.flatMap((call) => (call.nested?.length && !call.raw ? innermost(call.nested) : [call]));
}
