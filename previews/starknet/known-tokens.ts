import type { Token } from "../../governance/model.ts";

const MAINNET = "0x534e5f4d41494e";
const SEPOLIA = "0x534e5f5345504f4c4941";

const token = (symbol: string, decimals: number, address: string): Token => ({ address, symbol, decimals });

/** The fee tokens have the same addresses on mainnet, on Sepolia and on a devnet, which uses one of their chain ids. */
const FEE_TOKENS = [
  token("STRK", 18, "0x4718f5a0fc34cc1af16a1cdee98ffb20c31f5cd61d6ab07201858f4287c938d"),
  token("ETH", 18, "0x49d36570d4e46f48e99674bd3fcc84644ddd6b96f7c741b1562b82f9e004dc7"),
];

// From StarkGate's list (starknet-io/starknet-addresses). Each chain has two USDCs: Circle's own, then the bridged one.
const BY_CHAIN: Record<string, Token[]> = {
  [MAINNET]: [
    ...FEE_TOKENS,
    token("USDC", 6, "0x33068f6539f8e6e6b131e6b2b814e6c34a5224bc66947c47dab9dfee93b35fb"),
    token("USDC", 6, "0x53c91253bc9682c04929ca02ed00b3e423f6710d2ee7e0d5ebb06f3ecf368a8"),
    token("USDT", 6, "0x68f5c6a61780768455de69077e07e89787839bf8166decfbf92b645209c0fb8"),
    token("WBTC", 8, "0x3fe2b97c1fd336e750087d68b9b867997fd64a2661ff3ca5a7c771641e8e7ac"),
    token("DAI", 18, "0x5574eb6b8789a91466f902c380d978e472db68170ff82a5b650b95a58ddf4ad"),
  ],
  [SEPOLIA]: [
    ...FEE_TOKENS,
    token("USDC", 6, "0x512feac6339ff7889822cb5aa2a86c848e9d392bb0e3e237c008674feed8343"),
    token("USDC", 6, "0x53b40a647cedfca6ca84f542a0fe36736031905a9639a7f19a3c1e66bfd5080"),
    token("USDT", 6, "0x2ab8758891e84b968ff11361789070c6b1af2df618d6d2f4a78b0757573c6eb"),
    token("WBTC", 8, "0x452bd5c0512a61df7c7be8cfea5e4f893cb40e126bdc40aee6054db955129e"),
  ],
};

export function isMainnet(chainId: string): boolean {
  return chainId === MAINNET;
}

export function wellKnownTokens(chainId: string): Token[] {
  return BY_CHAIN[chainId] ?? FEE_TOKENS;
}

/** Symbols that people trust at sight, on whichever chain they meet them. */
export const FAMOUS_SYMBOLS = [...new Set(Object.values(BY_CHAIN).flatMap((tokens) => tokens.map((t) => t.symbol)))];
