import { createCache } from "../../chain/cache.ts";
import { decodeByteArray, decodeShortString } from "../../chain/starknet/felt.ts";
import type { StarknetChain } from "../../chain/starknet/types.ts";
import { shortHex } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { FAMOUS_SYMBOLS, wellKnownTokens } from "./known-tokens.ts";

const SYMBOL_LENGTH = 16;
/** A u256 has 78 digits. */
const MAX_DECIMALS = 77n;
const CACHE_SIZE = 1000;

/** A token as a preview shows it. */
export interface ShownToken extends Token {
  /** The trusted symbol that this untrusted token has taken. */
  imitates?: string;
}

/** What a token says of itself; undefined if that makes no sense. Throws what the chain throws. */
export type TokenReader = (address: string) => Promise<Token | undefined>;

export function createTokenReader(chain: StarknetChain): TokenReader {
  const cache = createCache<Promise<Token | undefined>>(CACHE_SIZE);

  async function read(address: string): Promise<Token | undefined> {
    const known = wellKnownTokens(await chain.chainId()).find((token) => token.address === address);
    if (known) return known;
    const [symbolFelts, [decimals]] = await Promise.all([
      chain.call(address, "symbol", [], "latest"),
      chain.call(address, "decimals", [], "latest"),
    ]);
    if (decimals === undefined || decimals > MAX_DECIMALS) return undefined;
    const symbol = oneLine(textOf(symbolFelts) ?? "", SYMBOL_LENGTH) || "tokens";
    return { address, symbol, decimals: Number(decimals) };
  }

  return (address) => cache(address, () => read(address));
}

/** A view's answer as text: one felt holding a short string, or a ByteArray. */
export function textOf(felts: bigint[]): string | undefined {
  const [first] = felts;
  return felts.length === 1 && first !== undefined ? decodeShortString(first) : decodeByteArray(felts)?.text;
}

/** With no decimals to go by, amounts stay in base units and say so. */
export function unreadableToken(address: string): Token {
  return { address, symbol: `base units of ${shortHex(address)}`, decimals: 0 };
}

export function untrusted(token: Token, ownSymbols: string[]): ShownToken {
  const plain = (symbol: string): string => symbol.normalize("NFKD").replace(/\W/g, "").toUpperCase();
  const imitates = [...FAMOUS_SYMBOLS, ...ownSymbols].find((symbol) => plain(symbol) === plain(token.symbol));
  return { ...token, symbol: `${token.symbol} (${shortHex(token.address)})`, ...(imitates && { imitates }) };
}
