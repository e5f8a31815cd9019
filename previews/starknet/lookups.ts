import type { Logger } from "pino";
import { PrunedStateError, unlessRefused } from "../../chain/errors.ts";
import { type ClassCode, type ContractCode, classCode, codeAt } from "../../chain/starknet/abi/code.ts";
import type { At, StarknetChain } from "../../chain/starknet/types.ts";
import { shortHex } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";
import type { PreviewSettings } from "../../governance/preview.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { createMemo, type EffectLookups } from "../effects/lookups.ts";
import { type ShownToken, unreadableToken, untrustedToken } from "../effects/tokens.ts";
import { FAMOUS_SYMBOLS, wellKnownTokens } from "./known-tokens.ts";
import type { TokenReader } from "./tokens.ts";
import type { PreviewContext } from "./types.ts";

interface LookupSources {
  chain: StarknetChain;
  settings: PreviewSettings;
  log: Logger;
  readToken: TokenReader;
}

/**
 * What one preview asks of the chain, each question once. Only `code` and `declared` can throw, with a `NodeError`:
 * everything else is a detail that a preview can do without.
 */
export interface Lookups extends EffectLookups {
  dao: PreviewContext;
  chainId(): Promise<string>;
  /** Undefined if there is no contract. */
  code(address: string): Promise<ContractCode | undefined>;
  /** Undefined if the class is not declared. */
  declared(classHash: string): Promise<ClassCode | undefined>;
  /** The tokens whose symbols need no address beside them. */
  trustedTokens(): Promise<Token[]>;
  /** The address of the contract or account with this label. */
  labelled(label: string): string | undefined;
  view(address: string, entrypoint: string, calldata?: bigint[]): Promise<bigint[] | undefined>;
  storage(address: string, variable: string): Promise<bigint | undefined>;
  /** The answer of the first of these views that exists, as one felt or a u256. */
  number(address: string, entrypoints: string[], calldata?: bigint[]): Promise<bigint | undefined>;
}

export function createLookups({ chain, settings, log, readToken }: LookupSources, context: PreviewContext): Lookups {
  const labels: Record<string, string> = {
    "0x0": "the zero address",
    [context.executor]: "governance",
    ...(settings.treasury && { [settings.treasury]: "the treasury" }),
    ...context.labels,
    ...settings.labels,
  };
  const once = createMemo();
  const chainId = (): Promise<string> => once("chain id", () => chain.chainId());

  function optional<T>(key: string, ask: () => Promise<T>): Promise<T | undefined> {
    return once(key, () =>
      ask().catch((error: unknown) => {
        log.debug({ err: error, lookup: key }, "A preview leaves out a detail");
        return undefined;
      }),
    );
  }

  async function atContext<T>(read: (at: At) => Promise<T>): Promise<T> {
    try {
      return await read(context.at);
    } catch (error) {
      if (error instanceof PrunedStateError && context.at !== "latest") return read("latest");
      throw error;
    }
  }

  async function trustedAddresses(): Promise<string[]> {
    // Not optional: without the chain's id, a real USDC would be called an imitation.
    const wellKnown = wellKnownTokens(await chainId()).map(({ address }) => address);
    return [...new Set([context.votingToken.address, ...(context.tokens ?? []), ...settings.tokens, ...wellKnown])];
  }

  async function claimed(address: string): Promise<Token | undefined> {
    if (address === context.votingToken.address) return context.votingToken;
    return optional(`token ${address}`, () => readToken(address));
  }

  async function trustedTokens(): Promise<Token[]> {
    return (await Promise.all((await trustedAddresses()).map(claimed))).flatMap((token) => token ?? []);
  }

  async function token(address: string): Promise<ShownToken> {
    const [found, trusted] = await Promise.all([claimed(address), trustedAddresses()]);
    if (!found) return unreadableToken(address);
    if (trusted.includes(address)) return found;
    const ownSymbols = (await trustedTokens()).map(({ symbol }) => symbol);
    return untrustedToken(found, [...FAMOUS_SYMBOLS, ...ownSymbols]);
  }

  async function name(address: string): Promise<string> {
    const label = labels[address];
    if (label !== undefined) return label;
    const trusted = (await trustedAddresses()).includes(address) ? await claimed(address) : undefined;
    if (trusted) return `the ${trusted.symbol} token`;
    return oneLine((await optional(`name ${address}`, () => chain.nameOf(address))) ?? "", 60) || shortHex(address);
  }

  function view(address: string, entrypoint: string, calldata: bigint[] = []): Promise<bigint[] | undefined> {
    return optional(`${entrypoint}(${calldata.join()}) of ${address}`, () =>
      atContext((at) => chain.call(address, entrypoint, calldata, at)),
    );
  }

  async function number(address: string, entrypoints: string[], calldata?: bigint[]): Promise<bigint | undefined> {
    for (const entrypoint of entrypoints) {
      const [low, high = 0n, ...rest] = (await view(address, entrypoint, calldata)) ?? [];
      if (low !== undefined && rest.length === 0) return low + (high << 128n);
    }
    return undefined;
  }

  return {
    chainKey: "starknet",
    dao: context,
    chainId,
    balance: (token, holder) => number(token, ["balance_of", "balanceOf"], [BigInt(holder)]),
    supply: (token) => number(token, ["total_supply", "totalSupply"]),
    storage: (address, variable) =>
      optional(`${variable} of ${address}`, () => atContext((at) => chain.storage(address, variable, [], at))),
    code: (address) => once(`code ${address}`, () => unlessRefused(atContext((at) => codeAt(chain, address, at)))),
    declared: (classHash) => once(`class ${classHash}`, () => unlessRefused(classCode(chain, classHash))),
    labelled(label) {
      const plain = (text: string): string => text.toLowerCase().replace(/^the /, "");
      return Object.entries(labels).find(([, other]) => plain(other) === plain(label))?.[0];
    },
    name,
    token,
    trustedTokens,
    view,
    number,
  };
}
