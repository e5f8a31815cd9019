import {
  type AbiFunction,
  type AbiParameter,
  concat,
  type Hex,
  toFunctionSelector,
  toFunctionSignature,
  zeroHash,
} from "viem";
import { encodeValues, parameterName, parseSignature } from "../../chain/evm/abi.ts";
import { parseValue, ValueError } from "../../chain/evm/typed-value.ts";
import type { EvmChain } from "../../chain/evm/types.ts";
import { InputError, type Token } from "../../governance/model.ts";
import type { DecodeInput } from "../../governance/preview.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { checkAddressForm, readAddress } from "../../governance/typed/address.ts";
import { parseAmount } from "../../governance/typed/amount.ts";
import { bareValue } from "../../governance/typed/text.ts";
import { commonFunctions, type FunctionFinder, type KnownFunction } from "./functions.ts";
import type { EvmLookups } from "./lookups.ts";
import { type Action, DRAFT_KINDS } from "./types.ts";
import { tokenOfUnit } from "./values.ts";

/** Turns what people type into calls. Every method throws `InputError` at a mistake. */
interface InputReader {
  pasted(input: DecodeInput): Promise<Action>;
  drafted(kind: string, args: Record<string, string>): Promise<Action>;
}

const quoted = (text: string): string => `"${oneLine(text, 60)}"`;
const TRANSFER = toFunctionSelector("transfer(address,uint256)");
/** A token's functions whose last argument counts that token. */
const TOKEN_FUNCTION = /^(transfer|transferFrom|approve|increaseAllowance|mint|burn)\((address,)*uint256\)$/;

/** A draft moves money, so it asks about an amount that would be dust. A pasted call is read as it is. */
type Purpose = "draft" | "decode";

export function createInputReader(options: {
  chain: EvmChain;
  finder: FunctionFinder;
  lookups: EvmLookups;
}): InputReader {
  const { chain, finder, lookups } = options;

  /** An address, a label, a trusted token's symbol or an ENS name. */
  async function address(text: string): Promise<string> {
    const same = (name: string): boolean =>
      bareValue(name).toLowerCase().replace(/^the /, "") === bareValue(text).toLowerCase().replace(/^the /, "");
    const found =
      (chain.parseAddress(bareValue(text)) && (await readAddress(chain, text))) ??
      Object.entries(lookups.labels).find(([, label]) => same(label))?.[0] ??
      (await lookups.trustedTokens()).find((token) => same(token.symbol))?.address ??
      (await readAddress(chain, text));
    if (!found) throw new InputError(`${quoted(text)} is not an address, nor a name that is known here.`);
    return found;
  }

  async function pasted({ to, selector, signature, calldata }: DecodeInput): Promise<Action> {
    const known = signature === undefined ? undefined : functionOf(await address(to), signature);
    if (known && areValues(calldata, known.abi)) return withValues(await address(to), known, calldata);
    const parts = calldata.map((part) => part.trim().replace(/^0x/i, "").toLowerCase());
    if (parts.some((part) => !/^([0-9a-f]{2})*$/.test(part))) {
      throw new InputError("Calldata must be hex, with an even number of digits.");
    }
    if (selector !== undefined && !/^0x[0-9a-f]{8}$/i.test(selector)) {
      throw new InputError("A selector is 0x and 8 hex digits.");
    }
    const target = await address(to);
    const abi = known?.abi;
    const start = (abi ? toFunctionSelector(abi) : (selector ?? "0x")).slice(2).toLowerCase();
    const body = parts.join("");
    // Arguments are whole words, so four odd bytes at the front are the selector itself.
    const whole = body.startsWith(start) && body.length % 64 === start.length ? body : start + body;
    if (whole.length < 8) throw new InputError("Give the whole calldata, which starts with a 4-byte selector.");
    const stated = abi && (signature?.includes("(") ? signature : toFunctionSignature(abi));
    return { target, value: 0n, data: `0x${whole}`, signature: stated };
  }

  async function withValues(target: string, known: KnownFunction, texts: string[]): Promise<Action> {
    const given = Object.fromEntries(texts.map((text, index) => [`arg${index}`, text]));
    const data = await encodeCall(target, known, given, "decode");
    return { target, value: 0n, data, signature: toFunctionSignature(known.abi) };
  }

  /** By its signature, or by a name that only one configured or common function has. */
  function functionOf(target: string, text: string): KnownFunction {
    const configured = finder.configured(target);
    if (text.includes("(")) {
      const abi = parseSignature("function", text);
      if (!abi)
        throw new InputError(
          `${quoted(text)} is not a signature. One looks like "transfer(address to, uint256 amount)".`,
        );
      const selector = toFunctionSelector(abi);
      const same = (each: KnownFunction): boolean => toFunctionSignature(each.abi) === toFunctionSignature(abi);
      const known = abi.inputs.some((input) => input.name)
        ? undefined
        : [...configured, ...commonFunctions()].find(same);
      return known ?? { abi, selector };
    }
    const named = (functions: KnownFunction[]): KnownFunction[] =>
      functions.filter((each) => each.abi.name === text.trim());
    const [first, ...others] = named(configured).length > 0 ? named(configured) : named(commonFunctions());
    if (!first) throw new InputError(`No function ${quoted(text)} is known there: give its whole signature.`);
    const signatures = new Set([first, ...others].map((each) => toFunctionSignature(each.abi)));
    if (signatures.size > 1) throw new InputError(`Give one of: ${[...signatures].join(", ")}.`);
    return first;
  }

  async function argument(
    target: string,
    known: KnownFunction,
    parameter: AbiParameter,
    name: string,
    text: string,
    purpose: Purpose,
  ): Promise<unknown> {
    if (parameter.type === "address") return address(text);
    const hash = [...lookups.roles, [zeroHash, "DEFAULT_ADMIN_ROLE"]].find(([, role]) => role === text.trim())?.[0];
    if (parameter.type === "bytes32" && hash) return hash;
    if (parameter.type.startsWith("address")) {
      await Promise.all(text.split(",").map((item) => checkAddressForm(chain, item)));
    }
    const countsOwnToken = parameter.type === "uint256" && TOKEN_FUNCTION.test(toFunctionSignature(known.abi));
    const unit = known.rule?.args?.[name]?.unit ?? (countsOwnToken ? "token" : undefined);
    const token = /^uint\d+$/.test(parameter.type) ? await tokenOfUnit({ lookups, call: { target } }, unit) : undefined;
    const bareInteger = purpose === "draft" ? "base units, unless dust" : "base units";
    const isPlain = /^(u?int\d+|bool|bytes\d*)$/.test(parameter.type);
    const value =
      token && isFungible(token)
        ? String(parseAmount(text, { name: name.replace(/^_+/, ""), token, bareInteger }))
        : isPlain
          ? bareValue(text)
          : text;
    try {
      return parseValue(parameter, value);
    } catch (error) {
      throw error instanceof ValueError ? new InputError(`${name} ${error.message}.`) : error;
    }
  }

  async function call(args: Record<string, string>): Promise<Action> {
    const { contract, function: text, eth, ...given } = args;
    if (!contract || !text)
      throw new InputError("A call needs contract=ADDRESS and function=SIGNATURE, then its arguments.");
    const target = await address(contract);
    const data = await encodeCall(target, functionOf(target, bareValue(text)), given, "draft");
    return { target, value: eth === undefined ? 0n : wholeTokens("eth", eth, await chain.currency()), data };
  }

  async function encodeCall(
    target: string,
    known: KnownFunction,
    given: Record<string, string>,
    purpose: Purpose,
  ): Promise<Hex> {
    const typed = argumentTexts(known.abi, given);
    const values = await Promise.all(
      known.abi.inputs.map((input, index) =>
        argument(target, known, input, parameterName(input, index), typed[index] ?? "", purpose),
      ),
    );
    return concat([known.selector, encodeValues(known.abi.inputs, values)]);
  }

  async function transfer({ token: text, to, amount, ...rest }: Record<string, string>): Promise<Action> {
    if (!text || !to || !amount || Object.keys(rest).length > 0) {
      const [extra] = Object.keys(rest);
      const fault = extra
        ? `There is no argument ${quoted(extra)}`
        : `${!text ? "token" : !to ? "to" : "amount"} is missing`;
      throw new InputError(`${fault}. Write: /propose transfer token=SYMBOL to=ADDRESS amount=NUMBER`);
    }
    const [recipient, coin] = await Promise.all([address(to), chain.currency()]);
    if (bareValue(text).toUpperCase() === coin.symbol)
      return { target: recipient, value: wholeTokens("amount", amount, coin), data: "0x" };
    const token = await lookups.token(await address(text));
    if (!isFungible(token)) throw new InputError(`${quoted(text)} is not an ERC-20 token.`);
    const values = [recipient, wholeTokens("amount", amount, token)];
    const data: Hex = concat([TRANSFER, encodeValues([{ type: "address" }, { type: "uint256" }], values)]);
    return { target: token.address, value: 0n, data };
  }

  async function drafted(kind: string, args: Record<string, string>): Promise<Action> {
    if (kind === "call") return call(args);
    if (kind === "transfer") return transfer(args);
    throw new InputError(`A proposal can be one of: ${DRAFT_KINDS.map((each) => each.kind).join(", ")}.`);
  }

  return { pasted, drafted };
}

/** Arguments as people write them, one after another, rather than encoded words with or without a selector. */
function areValues(parts: string[], abi: AbiFunction): boolean {
  const encoded = parts.every((part) => /^(0x)?([0-9a-f]{8})?([0-9a-f]{64})*$/i.test(part) && !/^\d{8}$/.test(part));
  return !encoded && (parts.length > 1 || abi.inputs.length === 1);
}

/** An argument goes by its name, with or without leading underscores, or by its place, as `arg0`. */
function argumentTexts(abi: AbiFunction, given: Record<string, string>): string[] {
  const spellings = abi.inputs.map((input, index) => [
    (input.name ?? "").replace(/^_+/, "") || `arg${index}`,
    input.name,
    `arg${index}`,
  ]);
  const takes = `${abi.name} takes ${spellings.map(([name]) => name).join(", ") || "no arguments"}.`;
  const entries = Object.entries(given);
  const unknown = entries.find(([key]) => !spellings.flat().includes(key));
  if (unknown) throw new InputError(`There is no argument ${quoted(unknown[0])}: ${takes}`);
  return spellings.map((names) => {
    const text = entries.find(([key]) => names.includes(key))?.[1];
    if (text === undefined) throw new InputError(`${names[0]} is missing: ${takes}`);
    return text;
  });
}

/** An amount whose plain numbers count whole tokens. */
function wholeTokens(name: string, text: string, token: Pick<Token, "symbol" | "decimals">): bigint {
  return parseAmount(text, { name, token, bareInteger: "tokens" });
}

function isFungible(token: { symbol: string; kind?: unknown }): boolean {
  return !token.kind && !token.symbol.startsWith("base units");
}
