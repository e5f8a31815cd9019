import { type Hex, hexToString, parseAbi, size, toFunctionSelector } from "viem";
import { createCache } from "../../chain/cache.ts";
import { unlessRefused } from "../../chain/errors.ts";
import { decodeValues } from "../../chain/evm/abi.ts";
import { contractAt } from "../../chain/evm/contract.ts";
import type { At, EvmChain } from "../../chain/evm/types.ts";
import { shortHex } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";

const LIFE_MS = 60_000;
const SYMBOL_LENGTH = 20;
/** A uint256 has 78 digits. */
const MAX_DECIMALS = 77;

const ABI = parseAbi([
  "function decimals() view returns (uint256)",
  "function balanceOf(address holder) view returns (uint256)",
]);

const token = (symbol: string, decimals: number, address: string): Token => ({ address, symbol, decimals });

const WELL_KNOWN: Readonly<Record<number, Token[]>> = {
  1: [
    token("USDC", 6, "0xa0b86991c6218b36c1d19d4a2e9eb0ce3606eb48"),
    token("USDT", 6, "0xdac17f958d2ee523a2206206994597c13d831ec7"),
    token("DAI", 18, "0x6b175474e89094c44da98b954eedeac495271d0f"),
    token("WETH", 18, "0xc02aaa39b223fe8d0a0e5c4f27ead9083c756cc2"),
    token("WBTC", 8, "0x2260fac5e5542a773aa44fbcfedf7c193bc2c599"),
  ],
  10: [
    token("USDC", 6, "0x0b2c639c533813f4aa9d7837caf62653d097ff85"),
    token("WETH", 18, "0x4200000000000000000000000000000000000006"),
  ],
  137: [token("USDC", 6, "0x3c499c542cef5e3811e1192ce70d8cc03d5c3359")],
  8453: [
    token("USDC", 6, "0x833589fcd6edb6e08f4c7c32d4f71b54bda02913"),
    token("WETH", 18, "0x4200000000000000000000000000000000000006"),
  ],
  42161: [
    token("USDC", 6, "0xaf88d065e77c8cc2239327c5edb3a432268e5831"),
    token("WETH", 18, "0x82af49447d8a07e3bd95bd0d56f35241523fbab1"),
  ],
};

interface TokenFacts {
  symbol?: string;
  /** Absent for an NFT, and for what is no token. */
  decimals?: number;
}

export interface Tokens {
  wellKnown(): Promise<Token[]>;
  facts(address: string): Promise<TokenFacts>;
  /** With its own symbol, trusted or not. */
  get(address: string): Promise<Token>;
}

export function createTokens(chain: EvmChain): Tokens {
  const wellKnown = async (): Promise<Token[]> => WELL_KNOWN[Number(await chain.chainId())] ?? [];

  async function load(address: string): Promise<TokenFacts> {
    const listed = (await wellKnown()).find((each) => each.address === address);
    if (listed) return listed;
    const [symbol, decimals] = await Promise.all([
      unlessRefused(chain.call({ to: address, data: toFunctionSelector("symbol()") }, "latest")),
      contractAt(chain, address, ABI, "latest").find("decimals"),
    ]);
    return {
      symbol: symbol && symbolText(symbol),
      decimals: decimals !== undefined && decimals <= MAX_DECIMALS ? Number(decimals) : undefined,
    };
  }

  const cache = createCache<Promise<TokenFacts>>(500, LIFE_MS);
  const facts = (address: string): Promise<TokenFacts> => cache(address, () => load(address));

  async function get(address: string): Promise<Token> {
    const { symbol, decimals } = await facts(address);
    return { address, symbol: symbol ?? unitsOf(address), decimals: decimals ?? 0 };
  }

  return { wellKnown, facts, get };
}

/** What stands for the symbol of a token that gives none. */
export function unitsOf(address: string): string {
  return `units of ${shortHex(address)}`;
}

/** Old tokens, such as MKR, give a bytes32. */
function symbolText(data: Hex): string | undefined {
  const text = size(data) === 32 ? hexToString(data) : decodeValues([{ type: "string" }], data)?.values[0];
  return (typeof text === "string" && oneLine(text.slice(0, 200), SYMBOL_LENGTH)) || undefined;
}

export function tokenBalance(chain: EvmChain, address: string, holder: string, at: At): Promise<bigint | undefined> {
  return contractAt(chain, address, ABI, at).find("balanceOf", holder as Hex);
}
