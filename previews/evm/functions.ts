// Finds the function that a selector stands for: in the config, on Sourcify, or among the bundled signatures.

import type { Logger } from "pino";
import { type AbiFunction, type Hex, keccak256, stringToHex, toFunctionSelector } from "viem";
import { itemsOf, parseSignature } from "../../chain/evm/abi.ts";
import type { At, EvmChain } from "../../chain/evm/types.ts";
import { InputError } from "../../governance/model.ts";
import { COMMON_SIGNATURES, PROJECT_SIGNATURES } from "./common-signatures.ts";
import { PACKAGE_SIGNATURES } from "./package-signatures.ts";
import { routeOf } from "./proxies.ts";
import type { CallRule, EvmPreviewSettings } from "./settings.ts";
import { createSourcify } from "./sourcify.ts";

export interface KnownFunction {
  abi: AbiFunction;
  selector: Hex;
  rule?: CallRule;
}

interface Query {
  address: string;
  selector: Hex;
  chainId?: number;
  /** The contract is on the DAO's own chain, where the config's addresses are. */
  isHome: boolean;
  read<T>(ask: (chain: EvmChain, at: At) => Promise<T>): Promise<T | undefined>;
}

export interface FunctionFinder {
  /** What the contract's ABI or the config calls a selector: from the config first, then from Sourcify. */
  find(query: Query): Promise<KnownFunction | undefined>;
  /** What the config alone knows of a contract on the DAO's chain. */
  configured(address: string): KnownFunction[];
}

const known = (abi: AbiFunction): KnownFunction => ({ abi, selector: toFunctionSelector(abi) });

function fromSignature(signature: string): KnownFunction {
  const abi = parseSignature("function", signature);
  if (!abi) throw new InputError(`"${signature}" is not a function signature.`);
  return known(abi);
}

let common: KnownFunction[] | undefined;
let byHand: Map<string, KnownFunction> | undefined;
let packaged: Map<string, string> | undefined;

export function commonFunctions(): KnownFunction[] {
  common ??= COMMON_SIGNATURES.map(fromSignature);
  return common;
}

/** The bundled function with this selector. It is a guess until the calldata is seen to fit it. */
export function guessFunction(selector: Hex): KnownFunction | undefined {
  byHand ??= new Map(
    [...commonFunctions(), ...PROJECT_SIGNATURES.map(fromSignature)].map((each) => [each.selector, each]),
  );
  const listed = byHand.get(selector);
  if (listed) return listed;
  packaged ??= new Map(PACKAGE_SIGNATURES.split("\n").map((line) => [line.slice(-10), line.slice(0, -11)]));
  const abi = parseSignature("function", packaged.get(selector) ?? "");
  return abi && { abi, selector };
}

const ACTION_TYPES = ["address", "uint256", "bool", "address[]", "uint256[]", "bool[]"];
const RARE_ACTION_TYPES = ["uint8", "uint16", "uint32", "uint64", "bytes32"];
const MAX_ACTION_ARGUMENTS = 5;
const MAX_RARE_ACTION_ARGUMENTS = 3;
/** Signatures by selector, for each number of arguments. */
const actions: Map<string, string>[] = [];

/** An action of Arbitrum's governance has one function, `perform`. Its selector is found by trying argument types. */
export function guessAction(selector: Hex): KnownFunction | undefined {
  for (let count = 0; count <= MAX_ACTION_ARGUMENTS; count++) {
    actions[count] ??= actionSignatures(count);
    const signature = actions[count]?.get(selector);
    if (signature) return fromSignature(signature);
  }
  return undefined;
}

function actionSignatures(count: number): Map<string, string> {
  const types = count > MAX_RARE_ACTION_ARGUMENTS ? ACTION_TYPES : [...ACTION_TYPES, ...RARE_ACTION_TYPES];
  let lists: string[][] = [[]];
  for (let index = 0; index < count; index++) lists = lists.flatMap((list) => types.map((type) => [...list, type]));
  const signatures = lists.map((list) => `perform(${list.join()})`);
  return new Map(signatures.map((signature) => [keccak256(stringToHex(signature)).slice(0, 10), signature]));
}

/** Throws `InputError` at an ABI file or a signature that is none. */
export function createFunctionFinder(options: {
  settings: Pick<EvmPreviewSettings, "calls" | "signatures" | "abiFiles">;
  sourcify?: string;
  log: Logger;
}): FunctionFinder {
  const { settings, log } = options;
  const sourcify = options.sourcify ? createSourcify(options.sourcify, log) : undefined;
  const ruled = (settings.calls ?? []).map((rule) => ({ ...fromSignature(rule.signature), rule }));
  const signatures = (settings.signatures ?? []).map(fromSignature);
  const files = new Map<string, KnownFunction[]>();
  for (const [address, json] of Object.entries(settings.abiFiles ?? {})) {
    const functions = itemsOf("function", json);
    if (!functions) throw new InputError(`The ABI file of ${address} is neither a JSON list nor has one under "abi".`);
    files.set(address.toLowerCase(), functions.map(known));
  }

  function configured(address: string): KnownFunction[] {
    return [
      ...ruled.filter(({ rule }) => rule.on?.includes(address)),
      ...ruled.filter(({ rule }) => !rule.on),
      ...(files.get(address) ?? []),
      ...signatures,
    ];
  }

  async function find({ address, selector, chainId, isHome, read }: Query): Promise<KnownFunction | undefined> {
    const pick = (functions: KnownFunction[]): KnownFunction | undefined =>
      functions.find((each) => each.selector === selector);
    const direct = pick(isHome ? configured(address) : signatures);
    if (direct || (!sourcify && !(isHome && files.size > 0))) return direct;

    const route = await read((chain, at) => routeOf(chain, address, selector, at));
    const addresses = route?.addresses ?? [address];
    const behindProxy = isHome ? pick(addresses.slice(1).flatMap(configured)) : undefined;
    if (behindProxy || !sourcify || chainId === undefined) return behindProxy;
    // The code that will run has the last word.
    const abis = await Promise.all(addresses.toReversed().map((each) => sourcify(chainId, each)));
    return pick(abis.flat().map(known));
  }

  return { find, configured };
}
