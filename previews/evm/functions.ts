import type { Logger } from "pino";
import { type AbiFunction, type Hex, toFunctionSelector } from "viem";
import { itemsOf, parseSignature } from "../../chain/evm/abi.ts";
import type { At, EvmChain } from "../../chain/evm/types.ts";
import { InputError } from "../../governance/model.ts";
import { COMMON_SIGNATURES } from "./common-signatures.ts";
import { routeOf } from "./proxies.ts";
import type { CallLesson, EvmPreviewSettings } from "./settings.ts";
import { createSourcify } from "./sourcify.ts";

export interface KnownFunction {
  abi: AbiFunction;
  selector: Hex;
  lesson?: CallLesson;
}

export interface FunctionFinder {
  /** What the contract's ABI or the config calls a selector: from the config first, then from Sourcify. */
  find(address: string, selector: Hex, at: At): Promise<KnownFunction | undefined>;
  /** What the config alone knows of a contract. */
  taught(address: string): KnownFunction[];
}

const known = (abi: AbiFunction): KnownFunction => ({ abi, selector: toFunctionSelector(abi) });

function fromSignature(signature: string): KnownFunction {
  const abi = parseSignature("function", signature);
  if (!abi) throw new InputError(`"${signature}" is not a function signature.`);
  return known(abi);
}

let common: KnownFunction[] | undefined;

export function commonFunctions(): KnownFunction[] {
  common ??= COMMON_SIGNATURES.map(fromSignature);
  return common;
}

/** Throws `InputError` at an ABI file or a signature that is none. */
export function createFunctionFinder(options: {
  chain: EvmChain;
  settings: EvmPreviewSettings;
  sourcify?: string;
  log: Logger;
}): FunctionFinder {
  const { chain, settings, log } = options;
  const sourcify = options.sourcify ? createSourcify(options.sourcify, chain, log) : undefined;
  const lessons = (settings.calls ?? []).map((lesson) => ({ ...fromSignature(lesson.signature), lesson }));
  const signatures = (settings.signatures ?? []).map(fromSignature);
  const files = new Map<string, KnownFunction[]>();
  for (const [address, json] of Object.entries(settings.abiFiles ?? {})) {
    const functions = itemsOf("function", json);
    if (!functions) throw new InputError(`The ABI file of ${address} is neither a JSON list nor has one under "abi".`);
    files.set(address.toLowerCase(), functions.map(known));
  }

  function taught(address: string): KnownFunction[] {
    return [
      ...lessons.filter(({ lesson }) => lesson.on?.includes(address)),
      ...lessons.filter(({ lesson }) => !lesson.on),
      ...(files.get(address) ?? []),
      ...signatures,
    ];
  }

  async function find(address: string, selector: Hex, at: At): Promise<KnownFunction | undefined> {
    const pick = (functions: KnownFunction[]): KnownFunction | undefined =>
      functions.find((each) => each.selector === selector);
    const direct = pick(taught(address));
    if (direct || (!sourcify && files.size === 0)) return direct;

    const { addresses } = await routeOf(chain, address, selector, at);
    const behindProxy = pick(addresses.slice(1).flatMap(taught));
    if (behindProxy || !sourcify) return behindProxy;
    // The code that will run has the last word.
    return pick((await Promise.all(addresses.toReversed().map(sourcify))).flat().map(known));
  }

  return { find, taught };
}
