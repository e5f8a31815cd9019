import { type Hex, keccak256, stringToHex, zeroAddress } from "viem";
import { NodeError } from "../../chain/errors.ts";
import type { EvmChain } from "../../chain/evm/types.ts";
import { shortHex } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { warn } from "../effects/phrases.ts";
import { COMMON_ROLES } from "./common-signatures.ts";
import type { EvmPreviewSettings } from "./settings.ts";
import { type Tokens, unitsOf } from "./tokens.ts";
import type { EvmPreviewContext } from "./types.ts";

const ENS_LOOKUPS_PER_PREVIEW = 40;
const ENS_NAME_LENGTH = 60;

/** Stands for the sender of a call on another chain, which each bridge derives in its own way. */
export const BRIDGED_SENDER = "bridged";

interface NamedToken extends Token {
  /** It gave its decimals, as an NFT does not. */
  fungible: boolean;
  warnings: string[];
}

/** What things are called within one preview. */
export interface Names {
  /** Its label, its symbol if it is a trusted token, its ENS name, or its short form. */
  address(address: string): Promise<string>;
  /** The symbol of an untrusted token comes with its address. */
  token(address: string): Promise<NamedToken>;
  /** The name that a bytes32 is the keccak256 of. */
  hash(hash: string): string | undefined;
}

export interface Directory {
  names(context: EvmPreviewContext): Names;
  /** For calls that run on another chain, where our addresses may mean anything. */
  foreign: Names;
  trustedTokens(context: EvmPreviewContext): Promise<Token[]>;
  /** The labels in force, by address. */
  labels(context: EvmPreviewContext): Record<string, string>;
  hashes: ReadonlyMap<string, string>;
}

export function createDirectory(chain: EvmChain, settings: EvmPreviewSettings, tokens: Tokens): Directory {
  const roles = [...COMMON_ROLES, ...(settings.roles ?? [])];
  const hashes = new Map<Hex, string>(roles.map((role) => [keccak256(stringToHex(role)), role]));
  const hash = (value: string): string | undefined => hashes.get(value as Hex);

  const labels = (context: EvmPreviewContext): Record<string, string> => ({
    [zeroAddress]: "the zero address",
    ...context.labels,
    ...(settings.treasury && { [settings.treasury]: "the treasury" }),
    ...settings.labels,
  });

  async function trustedTokens(context: EvmPreviewContext): Promise<Token[]> {
    const [wellKnown, ...own] = await Promise.all([tokens.wellKnown(), ...settings.tokens.map(tokens.get)]);
    return [context.votingToken, ...own, ...wellKnown];
  }

  function names(context: EvmPreviewContext): Names {
    const labelled = labels(context);
    const asked = new Set<string>();

    async function address(address: string): Promise<string> {
      const label =
        labelled[address] ?? (await trustedTokens(context)).find((each) => each.address === address)?.symbol;
      if (label) return label;
      if (asked.size < ENS_LOOKUPS_PER_PREVIEW) asked.add(address);
      const name = asked.has(address) ? await chain.nameOf(address).catch(ignoreNodeError) : undefined;
      // Cutting a long name could make it read as another.
      return name && name === oneLine(name, ENS_NAME_LENGTH) ? name : shortHex(address);
    }

    async function token(address: string): Promise<NamedToken> {
      const [trusted, { symbol, decimals }] = await Promise.all([trustedTokens(context), tokens.facts(address)]);
      const own = trusted.find((each) => each.address === address);
      if (own) return { ...own, fungible: decimals !== undefined || own.decimals > 0, warnings: [] };
      const taken = [...trusted, await chain.currency()].some(
        (each) => each.symbol.toUpperCase() === symbol?.normalize("NFKC").toUpperCase(),
      );
      return {
        address,
        symbol: symbol ? `${symbol} (${shortHex(address)})` : unitsOf(address),
        decimals: decimals ?? 0,
        fungible: decimals !== undefined,
        warnings: symbol && taken ? [warn.untrustedToken(symbol)] : [],
      };
    }

    return { address, token, hash };
  }

  const foreign: Names = {
    address: async (address) => (address === BRIDGED_SENDER ? "the sender's account there" : shortHex(address)),
    token: async (address) => ({ address, symbol: unitsOf(address), decimals: 0, fungible: false, warnings: [] }),
    hash,
  };

  return { names, foreign, trustedTokens, labels, hashes };
}

/** A name is not worth holding a preview back for. */
function ignoreNodeError(error: unknown): undefined {
  if (error instanceof NodeError) return undefined;
  throw error;
}
