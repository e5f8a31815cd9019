import { createCache } from "../../chain/cache.ts";
import { decodeByteArray, decodeShortString } from "../../chain/starknet/felt.ts";
import type { StarknetChain } from "../../chain/starknet/types.ts";
import type { Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { MAX_DECIMALS, MAX_SYMBOL_LENGTH } from "../effects/tokens.ts";
import { wellKnownTokens } from "./known-tokens.ts";

const MAX_CACHED_TOKENS = 1000;

/** What a token says of itself; undefined if that makes no sense. Throws what the chain throws. */
export type TokenReader = (address: string) => Promise<Token | undefined>;

export function createTokenReader(chain: StarknetChain): TokenReader {
  const cache = createCache<Promise<Token | undefined>>(MAX_CACHED_TOKENS);

  async function read(address: string): Promise<Token | undefined> {
    const known = wellKnownTokens(await chain.chainId()).find((token) => token.address === address);
    if (known) return known;
    const [symbolFelts, [decimals]] = await Promise.all([
      chain.call(address, "symbol", [], "latest"),
      chain.call(address, "decimals", [], "latest"),
    ]);
    if (decimals === undefined || decimals > MAX_DECIMALS) return undefined;
    const symbol = oneLine(textOf(symbolFelts) ?? "", MAX_SYMBOL_LENGTH) || "tokens";
    return { address, symbol, decimals: Number(decimals) };
  }

  return (address) => cache(address, () => read(address));
}

/** A view's answer as text: one felt holding a short string, or a ByteArray. */
export function textOf(felts: bigint[]): string | undefined {
  const [first] = felts;
  return felts.length === 1 && first !== undefined ? decodeShortString(first) : decodeByteArray(felts)?.text;
}
