import { starknetId } from "starknet";
import { createCache } from "../cache.ts";
import { ContractError } from "../errors.ts";
import { FIELD_PRIME, toHex } from "./felt.ts";
import type { StarknetChain } from "./types.ts";

const LIFETIME_MS = 600_000;
/** Starknet ID's alphabet. The encoder drops any other character, which would resolve someone else's name. */
const DOMAIN = /^([a-z0-9这来-]{1,48}\.){1,8}stark$/;

/** Resolves Starknet ID names to addresses, and addresses to names. */
export function createNames(
  call: StarknetChain["call"],
  namingContract: () => Promise<string | undefined>,
): Pick<StarknetChain, "resolveName" | "nameOf"> {
  const addresses = createCache<Promise<string | undefined>>(1_000, LIFETIME_MS);
  const names = createCache<Promise<string | undefined>>(5_000, LIFETIME_MS);
  let absentUntil = 0;

  async function ask(entrypoint: string, calldata: bigint[]): Promise<bigint[]> {
    const contract = await namingContract();
    if (!contract || Date.now() < absentUntil) return [];
    try {
      // The last argument is an empty hint.
      return await call(contract, entrypoint, [...calldata, 0n], "latest");
    } catch (error) {
      if (!(error instanceof ContractError)) throw error;
      if (error.reason === "no-contract") absentUntil = Date.now() + LIFETIME_MS;
      return [];
    }
  }

  async function resolveName(text: string): Promise<string | undefined> {
    const name = text.trim().toLowerCase();
    if (!DOMAIN.test(name)) return undefined;
    const labels = name.split(".").slice(0, -1).map(starknetId.useEncoded);
    if (labels.some((label) => label >= FIELD_PRIME)) return undefined;
    return addresses(name, async () => {
      const [address] = await ask("domain_to_address", [BigInt(labels.length), ...labels]);
      return address ? toHex(address) : undefined;
    });
  }

  return {
    resolveName,
    nameOf: (address) =>
      names(address, async () => {
        const name = starknetId.useDecoded((await ask("address_to_domain", [BigInt(address)])).slice(1));
        // A reverse record can outlive the name, so it counts only if the name points back.
        return (await resolveName(name)) === toHex(BigInt(address)) ? name : undefined;
      }),
  };
}
