// What `deploy` reads from the chain about the addresses that it was given.
import { RpcError, type RpcProvider } from "starknet";
import { decodeByteArray, decodeShortString, selectorOf } from "../../chain/starknet/felt.ts";
import { UsageError } from "../../config/errors.ts";

export type AddressKind = "account" | "contract" | "nothing";

export interface ExistingToken {
  symbol?: string;
  decimals: number;
  supply: bigint;
}

/** A Cairo 0 proxy has this catch-all entry point, and may have any function behind it. */
const FALLBACK_SELECTOR = 0n;
const TOKEN_FUNCTIONS = ["transfer", "transfer_from", "balance_of", "total_supply", "decimals"];
const MAX_DECIMALS = 18;

/** Tells whether the contract at an address may have a function. Undefined if nothing is deployed there. */
async function functionsAt(provider: RpcProvider, address: string): Promise<((name: string) => boolean) | undefined> {
  try {
    const { entry_points_by_type: entryPoints } = await provider.getClassAt(address);
    const selectors = new Set(entryPoints.EXTERNAL.map(({ selector }) => BigInt(selector)));
    return (name) => selectors.has(BigInt(selectorOf(name))) || selectors.has(FALLBACK_SELECTOR);
  } catch (error) {
    if (error instanceof RpcError && error.isType("CONTRACT_NOT_FOUND")) return undefined;
    throw error;
  }
}

export async function kindOfAddress(provider: RpcProvider, address: string): Promise<AddressKind> {
  const has = await functionsAt(provider, address);
  if (!has) return "nothing";
  return has("__execute__") ? "account" : "contract";
}

/** Throws `UsageError` unless the address is a token that governance can take as a stake. */
export async function readExistingToken(provider: RpcProvider, address: string): Promise<ExistingToken> {
  const has = await functionsAt(provider, address);
  if (!has) throw new UsageError("There is no contract at --token on that node's chain.");
  const missing = TOKEN_FUNCTIONS.filter((name) => !has(name));
  if (missing.length > 0) throw new UsageError(`--token cannot be staked: it has no ${missing.join(", ")}.`);

  const view = async (entrypoint: string): Promise<bigint[]> =>
    (await provider.callContract({ contractAddress: address, entrypoint })).map(BigInt);
  const [[decimals = 0n], [low = 0n, high = 0n], symbol] = await Promise.all([
    view("decimals"),
    view("total_supply"),
    has("symbol") ? view("symbol") : [],
  ]);
  if (decimals > MAX_DECIMALS) throw new UsageError(`--token has more than ${MAX_DECIMALS} decimals.`);
  return {
    symbol: symbol.length === 1 ? decodeShortString(symbol[0] ?? 0n) : decodeByteArray(symbol)?.text,
    decimals: Number(decimals),
    supply: low + (high << 128n),
  };
}
