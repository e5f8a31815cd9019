// Decides which function a call runs, and decodes its arguments.

import { size, slice, toFunctionSelector, toFunctionSignature } from "viem";
import { decodeValues, parseSignature } from "../../chain/evm/abi.ts";
import { plural } from "../../governance/format.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import type { CallContext, Values } from "./call.ts";
import { guessAction, guessFunction, type KnownFunction } from "./functions.ts";

/** A trusted token is known to have these, so they are no guess there. */
const ERC_20 = ["transfer(address,uint256)", "transferFrom(address,address,uint256)", "approve(address,uint256)"];

export interface Identified extends KnownFunction {
  /** Such as "transfer(address,uint256)". */
  signature: string;
  values: Values;
  guessed: boolean;
}

/**
 * Finds a call's function and decodes its arguments. Undefined if no function is known, or the calldata does not fit
 * it. A guess must fit exactly, unless `isStandard` vouches for it: Solidity ignores bytes after the arguments, so they
 * must not hide a transfer.
 */
export async function identify(
  { call, lookups, warn }: CallContext,
  isStandard: (signature: string) => boolean,
): Promise<Identified | undefined> {
  if (size(call.data) < 4 || call.payload === "message") return undefined;
  const selector = slice(call.data, 0, 4);
  const statedAbi = call.signature === undefined ? undefined : parseSignature("function", call.signature);
  const stated = statedAbi && toFunctionSelector(statedAbi) === selector ? { abi: statedAbi, selector } : undefined;
  const found = await lookups.findFunction(call.target, selector);
  const known =
    found ?? guessFunction(selector) ?? stated ?? (call.payload === "action" ? guessAction(selector) : undefined);
  const signature = known && toFunctionSignature(known.abi);
  const agrees = stated !== undefined && toFunctionSignature(stated.abi) === signature;
  // Selectors are short enough for a harmless name to be made to match a harmful function.
  if (call.signature !== undefined && !agrees) {
    const real = signature ?? `the selector ${selector}`;
    warn(`It names its function "${oneLine(call.signature, 80)}", but what it calls is ${real}.`);
  }
  if (!known || !signature) return undefined;

  const isTokenCall =
    ERC_20.includes(signature) && (await lookups.trustedTokens()).some(({ address }) => address === call.target);
  const guessed = !found && !agrees && !isTokenCall;
  const decoded = decodeValues(known.abi.inputs, `0x${call.data.slice(10)}`);
  if (!decoded || (guessed && decoded.extra > 0 && !isStandard(signature))) {
    if (!guessed) warn(`The calldata is too short or malformed for ${signature}.`);
    if (agrees && call.data.startsWith(selector.slice(2), 10)) {
      warn("The selector is there twice, once from the signature, so the arguments are not what was meant.");
    }
    return undefined;
  }
  if (decoded.extra > 0) warn(`The calldata is too long: ${plural(decoded.extra, "byte")} after the arguments.`);
  // Whoever typed the signature may have named its arguments.
  const named = !found && agrees && stated.abi.inputs.some((input) => input.name) ? stated : known;
  return { ...named, signature, values: decoded.values, guessed };
}
