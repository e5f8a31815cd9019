import { getChecksumAddress } from "starknet";
import { unlessRefused } from "../errors.ts";
import type { ChainLookups } from "../lookup-types.ts";
import { ADDRESS_BOUND, decodeByteArray, decodeShortString, toHex } from "./felt.ts";
import type { StarknetChain } from "./types.ts";

/** The getters that lead from a governor to a contract with a name, tried in order. The first is the governor itself. */
const PATHS_TO_A_NAME = [[], ["token"], ["get_governance_token_address"], ["get_staker", "get_token"]];

function addressFault(hex: string): string | undefined {
  const [digits, value] = [hex.slice(2), BigInt(hex)];
  // An account's address is a hash, so none is this short.
  if (value >= 2n ** 136n && value < 2n ** 160n) {
    return "is an Ethereum address. This DAO is on Starknet, where an address has about 64 digits.";
  }
  if (digits.length > 64 || value >= ADDRESS_BOUND) return "is too long for a Starknet address. Copy it again.";
  const isMixedCase = /[a-f]/.test(digits) && /[A-F]/.test(digits);
  if (!isMixedCase || getChecksumAddress(hex).endsWith(digits)) return undefined;
  return "has a mistake in it: its capital letters do not match its checksum. Copy it again from where you got it.";
}

export function createStarknetLookups(chain: StarknetChain): ChainLookups {
  const view = (address: string, name: string): Promise<bigint[]> => chain.call(address, name, [], "latest");

  async function text(address: string, name: string): Promise<string | undefined> {
    const felts = await view(address, name);
    return felts.length === 1 ? decodeShortString(felts[0] ?? 0n) : decodeByteArray(felts)?.text;
  }

  async function nameAt(start: string, getters: string[]): Promise<string | undefined> {
    let address = start;
    for (const getter of getters) address = toHex((await view(address, getter))[0] ?? 0n);
    return text(address, "name");
  }

  return {
    addressFault,
    hasNamesLike: async (name) => /\.stark$/i.test(name),

    async networkName() {
      const id = decodeShortString(BigInt(await chain.chainId())) ?? "MAIN";
      const suffix = id
        .replace(/^SN_/, "")
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, "-")
        .slice(0, 15);
      return suffix === "main" ? "starknet" : `starknet-${suffix}`;
    },
    async daoName(governor) {
      for (const getters of PATHS_TO_A_NAME) {
        const name = await unlessRefused(nameAt(governor, getters));
        if (name) return name;
      }
      return undefined;
    },
    async token(address) {
      const [symbol, decimals] = await Promise.all([
        unlessRefused(text(address, "symbol")),
        unlessRefused(view(address, "decimals")),
      ]);
      const [places] = decimals ?? [];
      return places === undefined || places > 255n
        ? undefined
        : { symbol: symbol || "tokens", decimals: Number(places) };
    },
    async missingAccount(address) {
      if (await unlessRefused(chain.classHashAt(address, "latest"))) return undefined;
      return `There is no account or contract at ${address}. Check the address, unless it is a new wallet that has yet to be used.`;
    },
  };
}
