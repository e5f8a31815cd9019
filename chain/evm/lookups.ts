import { getAddress, parseAbi } from "viem";
import type { ChainLookups } from "../lookup-types.ts";
import { parseAddress } from "./address.ts";
import { contractAt } from "./contract.ts";
import { hasEns } from "./ens.ts";
import type { EvmChain } from "./types.ts";

const ABI = parseAbi([
  "function name() view returns (string)",
  "function symbol() view returns (string)",
  "function decimals() view returns (uint8)",
  "function token() view returns (address)",
  "function comp() view returns (address)",
]);

const NETWORK_NAMES: Readonly<Record<number, string>> = {
  1: "ethereum",
  10: "optimism",
  56: "bsc",
  100: "gnosis",
  130: "unichain",
  137: "polygon",
  324: "zksync",
  5000: "mantle",
  8453: "base",
  31337: "local",
  42161: "arbitrum",
  42220: "celo",
  43114: "avalanche",
  59144: "linea",
  81457: "blast",
  84532: "base-sepolia",
  421614: "arbitrum-sepolia",
  534352: "scroll",
  11155111: "sepolia",
};

function addressFault(hex: string): string | undefined {
  const digits = hex.slice(2);
  if (digits.length === 40) {
    const isMixedCase = /[a-f]/.test(digits) && /[A-F]/.test(digits);
    if (!isMixedCase || getAddress(hex) === hex) return undefined;
    return "has a mistake in it: its capital letters do not match its checksum. Copy it again from where you got it.";
  }
  if (parseAddress(hex)) return undefined;
  return digits.length >= 60 && digits.length <= 64
    ? "is a Starknet address or a transaction's hash. This chain needs an Ethereum address, which has 40 digits."
    : `has ${digits.length} digits, but an address on this chain has 40. Copy it again.`;
}

export function createEvmLookups(chain: EvmChain): ChainLookups {
  const contract = (address: string) => contractAt(chain, address, ABI, "latest");
  return {
    addressFault,
    hasNamesLike: async (name) => !/\.stark$/i.test(name) && (await hasEns(chain)),

    async networkName() {
      const id = Number(await chain.chainId());
      return NETWORK_NAMES[id] ?? `chain-${id}`;
    },
    async daoName(address) {
      const governor = contract(address);
      const name = await governor.find("name");
      if (name) return name;
      const token = (await governor.find("token")) ?? (await governor.find("comp"));
      return token && contract(token).find("name");
    },
    async token(address) {
      const [symbol, decimals] = await Promise.all([
        contract(address).find("symbol"),
        contract(address).find("decimals"),
      ]);
      return decimals === undefined ? undefined : { symbol: symbol || "tokens", decimals };
    },
    async missingAccount(address) {
      const [code, balance] = await Promise.all([chain.code(address, "latest"), chain.balance(address, "latest")]);
      if (code !== "0x" || balance > 0n || (await chain.nonce(address, "latest")) > 0n) return undefined;
      const { symbol } = await chain.currency();
      return `${address} holds no ${symbol}, has never sent a transaction and is not a contract on this chain. Check that it is the right address.`;
    },
  };
}
