// The previewer that EVM governors call.

import type { Logger } from "pino";
import { type Hex, keccak256, stringToHex } from "viem";
import type { EvmNodes } from "../../chain/evm/no-node.ts";
import type { EvmChain } from "../../chain/evm/types.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { orRawCalls } from "../effects/fallback.ts";
import { previewInOrder, type Run } from "../effects/run.ts";
import { withSimulation } from "../effects/simulation.ts";
import type { Call } from "./call.ts";
import { COMMON_ROLES } from "./common-signatures.ts";
import { describeCall, doesNothing } from "./describe.ts";
import { createFunctionFinder } from "./functions.ts";
import { createInputReader } from "./input.ts";
import { chainById } from "./known-chains.ts";
import { createChainLookups, type EvmLookups, type LookupSources, tokensOf } from "./lookups.ts";
import type { EvmPreviewSettings } from "./settings.ts";
import { simulateActions } from "./simulation.ts";
import type { Action, EvmPreviewContext, EvmPreviewer } from "./types.ts";

interface EvmPreviewerOptions {
  chain: EvmChain;
  settings: EvmPreviewSettings;
  /** A Sourcify server, such as "https://sourcify.dev/server". Without it, none is asked. */
  sourcify?: string;
  /** Without it, nothing is read on the chains that bridges lead to. */
  evmNodes?: EvmNodes;
  log: Logger;
}

function createSources(options: Omit<EvmPreviewerOptions, "chain">): LookupSources {
  const names = [...COMMON_ROLES, ...(options.settings.roles ?? [])];
  const roles = new Map(names.map((role) => [keccak256(stringToHex(role)), role]));
  return { finder: createFunctionFinder(options), roles, evmNodes: options.evmNodes };
}

/** Throws `InputError` if one of `settings.abiFiles` holds no ABI. */
export function createEvmPreviewer(options: EvmPreviewerOptions): EvmPreviewer {
  const { chain, settings } = options;
  const sources = createSources(options);
  const tokens = tokensOf(chain);

  async function lookupsFor(context: EvmPreviewContext): Promise<EvmLookups> {
    const home = { id: Number(await chain.chainId()), chain, settings, context };
    return createChainLookups(sources, { home, settled: context.settled })(chainById(home.id));
  }

  async function describeAll(actions: Action[], context: EvmPreviewContext): Promise<CallPreview[]> {
    const lookups = await lookupsFor(context);
    if (actions.every(({ data, value }) => data === "0x" && value === 0n)) {
      const idle = await Promise.all(actions.map((action) => doesNothing(action, lookups)));
      if (!idle.includes(false)) return [];
    }
    const previewing = previewInOrder(actions, (action, run) =>
      describeCall({ ...action, sender: context.executor, payer: context.payer }, { lookups, run, depth: 0 }),
    );
    if (context.settled) return previewing;
    return withSimulation(
      previewing,
      simulateActions({ chain, lookups, context, treasury: settings.treasury }, actions),
    );
  }

  function calls(given: Action[], context: EvmPreviewContext): Promise<CallPreview[]> {
    const actions = given.map((each) => ({
      ...each,
      target: each.target.toLowerCase(),
      data: each.data.toLowerCase() as Hex,
    }));
    return orRawCalls(describeAll(actions, context), () =>
      actions.map(({ target, data, value }) => ({
        target,
        selector: data.slice(0, 10),
        calldata: (data.slice(10).match(/.{1,64}/g) ?? []).map((word) => `0x${word}`),
        value,
      })),
    );
  }

  const reader = async (context: EvmPreviewContext) =>
    createInputReader({ chain, finder: sources.finder, lookups: await lookupsFor(context) });

  return {
    calls,
    async decode(input, context) {
      const [preview] = await calls([await (await reader(context)).pasted(input)], context);
      return preview as CallPreview;
    },
    encode: async (kind, args, context) => (await reader(context)).drafted(kind, args),
    token: tokens.get,
    name: async (address, context) => (await lookupsFor(context)).name(address),
    knownTokens: async () => [
      ...new Set([...settings.tokens, ...(await tokens.wellKnown()).map((each) => each.address)]),
    ],
  };
}

/** A call that reaches an EVM chain from a DAO on another kind of chain. */
interface ArrivingCall {
  chainId: number;
  call: Call;
  depth: number;
}

/** Gives a function that previews such calls for one proposal. */
export function createArrivalPreviewer(
  options: Pick<EvmPreviewerOptions, "evmNodes" | "log"> & { settled?: boolean },
): (arriving: ArrivingCall, run: Run) => Promise<CallPreview> {
  const on = createChainLookups(createSources({ ...options, settings: { labels: {}, tokens: [] } }), options);
  return async ({ chainId, call, depth }, run) => {
    const destination = chainById(chainId);
    return describeCall(call, { lookups: await on(destination), run, depth, chain: destination.name });
  };
}
