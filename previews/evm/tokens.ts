// Reads what a token contract says of itself.

import { type Hex, hexToString, parseAbi, size, toFunctionSelector } from "viem";
import { createCache } from "../../chain/cache.ts";
import { unlessRefused } from "../../chain/errors.ts";
import { decodeValues } from "../../chain/evm/abi.ts";
import { contractAt } from "../../chain/evm/contract.ts";
import type { At, EvmChain } from "../../chain/evm/types.ts";
import type { Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { MAX_DECIMALS, MAX_SYMBOL_LENGTH, unreadableToken } from "../effects/tokens.ts";
import { wellKnownTokens } from "./known-chains.ts";

const LIFETIME_MS = 60_000;
const ERC_721 = "0x80ac58cd";

const ABI = parseAbi([
  "function decimals() view returns (uint256)",
  "function balanceOf(address holder) view returns (uint256)",
  "function supportsInterface(bytes4 id) view returns (bool)",
]);

interface TokenFacts {
  symbol?: string;
  /** Optional in ERC-20, so a token without it need not be an NFT. */
  decimals?: number;
  nft?: boolean;
}

export interface Tokens {
  /** The well-known tokens that a treasury is asked for. */
  wellKnown(): Promise<Token[]>;
  facts(address: string): Promise<TokenFacts>;
  /** With its own symbol, trusted or not. */
  get(address: string): Promise<Token>;
}

export function createTokens(chain: EvmChain): Tokens {
  const chainId = async (): Promise<number> => Number(await chain.chainId());

  async function load(address: string): Promise<TokenFacts> {
    const listed = wellKnownTokens(await chainId()).find((each) => each.address === address);
    if (listed) return listed;
    const contract = contractAt(chain, address, ABI, "latest");
    const [symbol, decimals] = await Promise.all([
      unlessRefused(chain.call({ to: address, data: toFunctionSelector("symbol()") }, "latest")),
      contract.find("decimals"),
    ]);
    return {
      symbol: symbol && symbolText(symbol),
      decimals: decimals !== undefined && decimals <= MAX_DECIMALS ? Number(decimals) : undefined,
      // Nouns and its forks give zero decimals.
      nft: !decimals && (await contract.find("supportsInterface", ERC_721)) === true,
    };
  }

  const cache = createCache<Promise<TokenFacts>>(500, LIFETIME_MS);
  const facts = (address: string): Promise<TokenFacts> => cache(address, () => load(address));

  async function get(address: string): Promise<Token> {
    const { symbol, decimals } = await facts(address);
    return { address, symbol: symbol ?? unreadableToken(address).symbol, decimals: decimals ?? 0 };
  }

  return { wellKnown: async () => wellKnownTokens(await chainId(), "treasury"), facts, get };
}

/** Old tokens, such as MKR, give a bytes32. */
function symbolText(data: Hex): string | undefined {
  const text = size(data) === 32 ? hexToString(data) : decodeValues([{ type: "string" }], data)?.values[0];
  return (typeof text === "string" && oneLine(text.slice(0, 200), MAX_SYMBOL_LENGTH)) || undefined;
}

export function tokenBalance(chain: EvmChain, address: string, holder: string, at: At): Promise<bigint | undefined> {
  return contractAt(chain, address, ABI, at).find("balanceOf", holder as Hex);
}
