import { type Address, concat, decodeAbiParameters, type Hex, toFunctionSelector, toHex } from "viem";
import { ContractError, unlessRefused } from "../../../chain/errors.ts";
import type { At, EvmChain } from "../../../chain/evm/types.ts";

/** One 32-byte argument: a number, an address or a hash. */
type Word = bigint | number | string;

/**
 * A contract's getters at one block, called by signature, as in `find("state(uint256)", id)`. Answers are read as plain
 * words, so a family can name its getters as data, and a fork may return a narrower type or extra fields.
 * All but `get` give undefined where the contract lacks the getter or refuses. A node's failure is always thrown.
 */
export interface Views {
  /** The first word of the answer. Throws `ContractError` where there is none. */
  get(signature: string, ...args: Word[]): Promise<bigint>;
  find(signature: string, ...args: Word[]): Promise<bigint | undefined>;
  has(signature: string, ...args: Word[]): Promise<boolean>;
  words(signature: string, ...args: Word[]): Promise<bigint[] | undefined>;
  /** Also undefined for the zero address. */
  address(signature: string, ...args: Word[]): Promise<Address | undefined>;
  text(signature: string): Promise<string | undefined>;
  /** The answer as `decode` reads it; undefined if that throws. */
  decoded<T>(decode: (answer: Hex) => T, signature: string, ...args: Word[]): Promise<T | undefined>;
}

const selectors = new Map<string, Hex>();

function calldataOf(signature: string, args: Word[]): Hex {
  const selector = selectors.get(signature) ?? toFunctionSelector(signature);
  selectors.set(signature, selector);
  return concat([selector, ...args.map((arg) => toHex(BigInt(arg), { size: 32 }))]);
}

export function wordsOf(data: Hex): bigint[] {
  return (data.slice(2).match(/.{64}/g) ?? []).map((word) => BigInt(`0x${word}`));
}

export function addressOf(word: bigint): Address {
  return toHex(BigInt.asUintN(160, word), { size: 20 });
}

export function viewsAt(chain: EvmChain, to: string, at: At): Views {
  async function call(signature: string, args: Word[]): Promise<Hex> {
    const answer = await chain.call({ to, data: calldataOf(signature, args) }, at);
    // An address with no code answers every call with nothing, and so does the fallback of Compound's Timelock.
    if (answer.length < 66) throw new ContractError("no-function", `${to} has no function ${signature}`);
    return answer;
  }

  async function decoded<T>(decode: (answer: Hex) => T, signature: string, ...args: Word[]): Promise<T | undefined> {
    const answer = await unlessRefused(call(signature, args));
    try {
      return answer && decode(answer);
    } catch {
      return undefined;
    }
  }

  const get: Views["get"] = async (signature, ...args) => BigInt((await call(signature, args)).slice(0, 66));
  const find: Views["find"] = (signature, ...args) => unlessRefused(get(signature, ...args));
  return {
    get,
    find,
    decoded,
    has: async (signature, ...args) => (await find(signature, ...args)) !== undefined,
    words: (signature, ...args) => decoded(wordsOf, signature, ...args),
    async address(signature, ...args) {
      const word = await find(signature, ...args);
      return word ? addressOf(word) : undefined;
    },
    text: (signature) => decoded((answer) => decodeAbiParameters([{ type: "string" }], answer)[0], signature),
  };
}

/** Asks for each getter once, since detection looks at some of them for several families. */
export function askingOnce(views: Views): Views {
  const answers = new Map<string, Promise<unknown>>();
  const once =
    <A extends unknown[], R>(kind: string, ask: (...args: A) => Promise<R>) =>
    (...args: A): Promise<R> => {
      const key = [kind, ...args].join();
      if (!answers.has(key)) answers.set(key, ask(...args));
      return answers.get(key) as Promise<R>;
    };
  return { ...views, has: once("has", views.has), words: once("words", views.words), text: once("text", views.text) };
}

/** The fields of `COUNTING_MODE`, which is written as a query string. Empty where the governor has none. */
export async function countingModeOf(governor: Views): Promise<URLSearchParams> {
  return new URLSearchParams(await governor.text("COUNTING_MODE()"));
}
