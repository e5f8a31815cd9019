import { toHex } from "../../../chain/starknet/felt.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import type { PreviewContext, StarknetCall, StarknetPreviewer } from "../../../previews/starknet/types.ts";
import type { FeltReader } from "./felt-reader.ts";

// Cairo's `Call`, in which Ekubo's and OpenZeppelin's governors hold what a proposal does.

export function readCall(felts: FeltReader): StarknetCall {
  return { target: felts.hex(), selector: felts.hex(), calldata: felts.list(felts.felt) };
}

/** A `Span<Call>`. */
export function encodeCalls(calls: StarknetCall[]): string[] {
  const encode = ({ target, selector, calldata }: StarknetCall): string[] => [
    target,
    selector,
    ...[BigInt(calldata.length), ...calldata].map(toHex),
  ];
  return [toHex(BigInt(calls.length)), ...calls.flatMap(encode)];
}

export function previewCalls(
  previewer: StarknetPreviewer,
  calls: StarknetCall[],
  context: PreviewContext,
): Promise<CallPreview[]> {
  return previewer.calls?.(calls, context) ?? Promise.all(calls.map((call) => previewer.call(call, context)));
}
