import { concat, type Hex, toFunctionSelector } from "viem";
import { z } from "zod";
import { encodeValues, parseSignature } from "../../../chain/evm/abi.ts";
import { createEvmChain } from "../../../chain/evm/chain.ts";
import type { EvmNodes } from "../../../chain/evm/no-node.ts";
import { createEvmPreviewer } from "../../../previews/evm/previewer.ts";
import { type EvmPreviewSettings, evmPreviewShape } from "../../../previews/evm/settings.ts";
import { log } from "../../support/evm/follow.ts";

/** Tuples are arrays. */
export function calldata(signature: string, ...values: unknown[]): Hex {
  const abi = parseSignature("function", signature);
  if (!abi) throw new Error(`${signature} is not a signature`);
  return concat([toFunctionSelector(abi), encodeValues(abi.inputs, values)]);
}

/** A previewer for `dao`, a `[daos.x]` table as it is written, and what the loader adds to it. */
export function previewerFor(
  url: string,
  dao: object = {},
  more: Partial<EvmPreviewSettings> & { sourcify?: string; evmNodes?: EvmNodes } = {},
) {
  const { sourcify, evmNodes, ...loaded } = more;
  const settings = { labels: {}, tokens: [], ...z.object(evmPreviewShape).parse(dao), ...loaded };
  return createEvmPreviewer({ chain: createEvmChain({ rpc: [url], log }), settings, sourcify, evmNodes, log });
}
