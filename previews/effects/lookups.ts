// What wording an effect asks of a chain. Each kind of chain answers in its own way.

import type { ShownToken } from "./tokens.ts";

/** Stands for the chain's own coin where a token's address is expected. */
export const COIN = "coin";

export interface EffectLookups {
  /** Tells this chain from the others that one proposal reaches. */
  chainKey: string;
  /** An address as people know it: its label, its name, or its short form. */
  name(address: string): Promise<string>;
  token(address: string): Promise<ShownToken>;
  /** Undefined where it cannot be read, or says nothing about the call. So is `supply`. */
  balance(token: string, holder: string): Promise<bigint | undefined>;
  supply(token: string): Promise<bigint | undefined>;
}

/** Remembers each answer by its key, so that one preview asks each question once. */
export function createMemo(): <T>(key: string, ask: () => Promise<T>) => Promise<T> {
  const answers = new Map<string, Promise<unknown>>();
  return <T>(key: string, ask: () => Promise<T>): Promise<T> => {
    const answer = (answers.get(key) as Promise<T> | undefined) ?? ask();
    answers.set(key, answer);
    return answer;
  };
}
