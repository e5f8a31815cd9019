import type { Currency } from "./types.ts";

// Explorers and coins by chain id. The tables are our own, since viem/chains loads many hundreds of modules.
// A test compares them with viem's.
export const EXPLORERS: Readonly<Record<number, string>> = {
  1: "https://etherscan.io",
  10: "https://optimistic.etherscan.io",
  56: "https://bscscan.com",
  100: "https://gnosisscan.io",
  130: "https://uniscan.xyz",
  137: "https://polygonscan.com",
  324: "https://explorer.zksync.io",
  5000: "https://mantlescan.xyz",
  8453: "https://basescan.org",
  42161: "https://arbiscan.io",
  42220: "https://celoscan.io",
  43114: "https://snowtrace.io",
  59144: "https://lineascan.build",
  81457: "https://blastscan.io",
  84532: "https://sepolia.basescan.org",
  421614: "https://sepolia.arbiscan.io",
  534352: "https://scrollscan.com",
  11155111: "https://sepolia.etherscan.io",
};

const COINS: Readonly<Record<number, string>> = {
  56: "BNB",
  100: "XDAI",
  137: "POL",
  5000: "MNT",
  42220: "CELO",
  43114: "AVAX",
};

export function currencyOf(chainId: number): Currency {
  return { symbol: COINS[chainId] ?? "ETH", decimals: 18 };
}
