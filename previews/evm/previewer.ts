import type { Logger } from "pino";
import type { Hex } from "viem";
import type { EvmChain } from "../../chain/evm/types.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { createRefusalGuard } from "../effects/refusals.ts";
import { createDescriber } from "./describe.ts";
import { dryRunWarnings } from "./dry-run.ts";
import { createFunctionFinder } from "./functions.ts";
import { createInputReader } from "./input.ts";
import { createDirectory } from "./names.ts";
import type { EvmPreviewSettings } from "./settings.ts";
import { createLedger } from "./spending.ts";
import { createTokens } from "./tokens.ts";
import type { Action, EvmPreviewContext, EvmPreviewer } from "./types.ts";

interface EvmPreviewerOptions {
  chain: EvmChain;
  settings: EvmPreviewSettings;
  /** A Sourcify server, such as "https://sourcify.dev/server". Without it, none is asked. */
  sourcify?: string;
  log: Logger;
}

/** Throws `InputError` if one of `settings.abiFiles` holds no ABI. */
export function createEvmPreviewer(options: EvmPreviewerOptions): EvmPreviewer {
  const { chain, settings } = options;
  const guard = createRefusalGuard();
  const tokens = createTokens(chain);
  const finder = createFunctionFinder(options);
  const directory = createDirectory(chain, settings, tokens);
  const reader = (context: EvmPreviewContext) => createInputReader({ chain, finder, directory, context });

  async function describeAll(given: Action[], context: EvmPreviewContext): Promise<CallPreview[]> {
    const actions = given.map((each) => ({
      ...each,
      target: each.target.toLowerCase(),
      data: each.data.toLowerCase() as Hex,
    }));
    const names = directory.names(context);
    const ledger = createLedger(chain, names, context.at);
    const describe = createDescriber({ chain, finder, directory, names, ledger, context });
    const [previews, failures] = await Promise.all([
      Promise.all(actions.map((action) => describe({ ...action, sender: context.executor }))),
      context.settled ? [] : dryRunWarnings(chain, actions, context, names),
    ]);
    for (const [index, preview] of previews.entries()) preview.warnings.push(...(failures[index] ?? []));
    previews.at(-1)?.warnings.push(...ledger.totalWarnings());
    return previews;
  }

  function calls(actions: Action[], context: EvmPreviewContext): Promise<CallPreview[]> {
    const raw = actions.map(({ target, data }) => ({
      target: target.toLowerCase(),
      selector: data.slice(0, 10),
      calldata: [data],
    }));
    return guard(raw, describeAll(actions, context));
  }

  return {
    calls,
    async decode(input, context) {
      const [preview] = await calls([await reader(context).pasted(input)], context);
      return preview as CallPreview;
    },
    encode: (kind, args, context) => reader(context).drafted(kind, args),
    token: tokens.get,
    name: (address, context) => directory.names(context).address(address),
    knownTokens: async () => [
      ...new Set([...settings.tokens, ...(await tokens.wellKnown()).map((each) => each.address)]),
    ],
  };
}
