// The previewer that Starknet governors call.

import type { Logger } from "pino";
import { unlessRefused } from "../../chain/errors.ts";
import type { EvmNodes } from "../../chain/evm/no-node.ts";
import { currentPriority } from "../../chain/rpc/priority.ts";
import { classCode, codeAt } from "../../chain/starknet/abi/code.ts";
import type { AbiFunction } from "../../chain/starknet/abi/types.ts";
import { FIELD_PRIME, selectorOf, toHex } from "../../chain/starknet/felt.ts";
import type { StarknetChain } from "../../chain/starknet/types.ts";
import { shortHex } from "../../governance/format.ts";
import { InputError, type Token } from "../../governance/model.ts";
import type { CallPreview, DecodeInput, PreviewSettings } from "../../governance/preview.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { orRawCalls } from "../effects/fallback.ts";
import { withSimulation } from "../effects/simulation.ts";
import { unreadableToken, untrustedToken } from "../effects/tokens.ts";
import { findFunction, previewCalls, previewUpgrade, type Readers } from "./calls.ts";
import { FAMOUS_SYMBOLS, wellKnownTokens } from "./known-tokens.ts";
import { createLookups, type Lookups } from "./lookups.ts";
import { simulateCalls } from "./simulation.ts";
import { createTokenReader } from "./tokens.ts";
import { encodeTyped, typedNames } from "./typed-arguments.ts";
import type { PreviewContext, StarknetCall, StarknetPreviewer } from "./types.ts";

interface PreviewerOptions {
  chain: StarknetChain;
  settings: PreviewSettings;
  /** Without it, nothing is read on Ethereum for the messages that go there. */
  evmNodes?: EvmNodes;
  log: Logger;
}

type Target = Omit<StarknetCall, "calldata">;

export function createStarknetPreviewer({ chain, settings, evmNodes, log }: PreviewerOptions): StarknetPreviewer {
  const readToken = createTokenReader(chain);
  const lookupsFor = (context: PreviewContext): Lookups => createLookups({ chain, settings, log, readToken }, context);

  async function knownTokens(): Promise<string[]> {
    return [...new Set([...wellKnownTokens(await chain.chainId()).map(({ address }) => address), ...settings.tokens])];
  }

  /** A governor asks this before it knows its token, and keeps the answer, so a node's failure escapes. */
  async function ownToken(address: string): Promise<Token> {
    const [token, known] = await Promise.all([unlessRefused(readToken(address)), knownTokens()]);
    if (!token) return unreadableToken(address);
    const { imitates, ...marked } = untrustedToken(token, FAMOUS_SYMBOLS);
    return imitates && !known.includes(address) ? marked : token;
  }

  function readersFor(context: PreviewContext): Readers {
    let loading: Promise<Readers["previewOnEvm"]> | undefined;
    return {
      lookups: lookupsFor(context),
      async previewOnEvm(arriving, run) {
        // The EVM libraries load only if a proposal sends a message to Ethereum.
        loading ??= import("../evm/previewer.ts").then(({ createArrivalPreviewer }) =>
          createArrivalPreviewer({ evmNodes, log, settled: context.settled }),
        );
        return (await loading)(arriving, run);
      },
    };
  }

  function calls(given: StarknetCall[], context: PreviewContext): Promise<CallPreview[]> {
    const all = given.map(canonical);
    const readers = readersFor(context);
    const previewing = previewCalls(readers, all);
    // Simulating every past proposal would double the cost of reading history.
    const simulates = all.length > 0 && !context.settled && currentPriority() !== "history";
    return orRawCalls(
      simulates ? withSimulation(previewing, simulateCalls(chain, readers.lookups, all)) : previewing,
      () => all.map((one) => ({ ...one, calldata: one.calldata.map(toHex) })),
    );
  }

  async function call(one: StarknetCall, context: PreviewContext): Promise<CallPreview> {
    const [preview] = await calls([one], context);
    return preview as CallPreview;
  }

  async function upgrade(contract: string, classHash: string, context: PreviewContext): Promise<CallPreview> {
    const raw = { target: hex(contract), selector: selectorOf("upgrade"), calldata: [hex(classHash)] };
    const previewing = previewUpgrade(readersFor(context), hex(contract), hex(classHash));
    const [preview] = (await orRawCalls(previewing, () => [raw])) as [CallPreview];
    return preview.raw ? { ...preview, summary: `Replace the code of ${shortHex(raw.target)} (not checked)` } : preview;
  }

  async function latestFunction(target: Target): Promise<AbiFunction | undefined> {
    const source = {
      code: (address: string) => unlessRefused(codeAt(chain, address, "latest")),
      declared: (classHash: string) => unlessRefused(classCode(chain, classHash)),
    };
    const found = await findFunction(source, canonical(target));
    return "entry" in found ? found.entry : undefined;
  }

  return {
    call,
    knownTokens,
    calls,
    upgrade,
    decode: async (input, context) => call(await callFrom(chain, lookupsFor(context), input), context),
    name: (address, context) => lookupsFor(context).name(hex(address)),

    async token(address, context) {
      const isOwn = !context || context.votingToken.address === hex(address);
      const { symbol, decimals } = await (isOwn ? ownToken(hex(address)) : lookupsFor(context).token(hex(address)));
      return { address: hex(address), symbol, decimals };
    },

    async signature(target) {
      const entry = await latestFunction(target);
      return entry && { name: entry.name, args: typedNames(entry.inputs) };
    },

    async encode(target, args, context) {
      const entry = await latestFunction(target);
      if (!entry) throw new InputError(`${shortHex(target.target)} has no such function, or no ABI to describe it.`);
      const lookups = lookupsFor(context);
      const isGovernance = target.libraryCall || hex(target.target) === context.executor;
      const unit = isGovernance ? context.votingToken : await lookups.token(hex(target.target));
      return encodeTyped({ chain, lookups, unit }, entry.inputs, args);
    },
  };
}

function hex(felt: string): string {
  return toHex(BigInt(felt));
}

function canonical<Call extends Target>(call: Call): Call {
  return { ...call, target: hex(call.target), selector: hex(call.selector) };
}

async function callFrom(chain: StarknetChain, lookups: Lookups, input: DecodeInput): Promise<StarknetCall> {
  const to = input.to.trim();
  const target =
    chain.parseAddress(to) ?? lookups.labelled(to) ?? (/\.stark$/i.test(to) ? await chain.resolveName(to) : undefined);
  if (!target) throw new InputError(`"${oneLine(to, 80)}" is not a Starknet address.`);

  // People paste calldata as explorers show it: in brackets, in quotes, with commas.
  const words = input.calldata.flatMap((text) => text.split(/[\s,[\]"']+/)).filter((word) => word !== "");
  return { target, selector: selectorFrom(input), calldata: words.map(feltFrom) };
}

function selectorFrom({ selector, signature }: DecodeInput): string {
  const [first, second] = [selector, signature].flatMap((given) => {
    const text = given?.trim();
    if (!text) return [];
    const name = /^([A-Za-z_]\w*)\s*(\(.*\))?$/.exec(text)?.[1];
    if (name) return [selectorOf(name)];
    if (/^\d/.test(text)) return [toHex(feltFrom(text))];
    throw new InputError(`"${oneLine(text, 80)}" is neither a function's name nor a selector.`);
  });
  if (first === undefined) throw new InputError("Name the function, or give its selector.");
  if (second !== undefined && second !== first) throw new InputError("The selector is not that of the named function.");
  return first;
}

function feltFrom(word: string): bigint {
  const felt = /^(0x[\da-f]{1,80}|\d{1,80})$/i.test(word) ? BigInt(word) : undefined;
  if (felt === undefined) throw new InputError(`"${oneLine(word, 80)}" is not a number in hex or decimal.`);
  if (felt >= FIELD_PRIME) throw new InputError(`${shortHex(word)} is too large for a felt.`);
  return felt;
}
