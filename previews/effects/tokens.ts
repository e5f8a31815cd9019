// How a token is shown. Any contract can call itself USDC, so a symbol stands alone only if the token is trusted.

import { shortHex } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";

export const MAX_SYMBOL_LENGTH = 20;
/** A 256-bit number has 78 digits. */
export const MAX_DECIMALS = 77;

export interface ShownToken extends Token {
  /** The trusted symbol that this untrusted token has taken. */
  imitates?: string;
  /** Absent for a fungible token. "unknown" where the contract could not be asked. */
  kind?: "nft" | "unknown";
}

/** A token with no decimals to go by, whose amounts stay in base units and say so. */
export function unreadableToken(address: string): Token {
  return { address, symbol: `base units of ${shortHex(address)}`, decimals: 0 };
}

/** A token that nothing vouches for: its address follows its symbol. */
export function untrustedToken(token: Token, trustedSymbols: string[]): ShownToken {
  const plain = (symbol: string): string => symbol.normalize("NFKD").replace(/\W/g, "").toUpperCase();
  const imitates = trustedSymbols.find((symbol) => plain(symbol) === plain(token.symbol));
  return { ...token, symbol: `${token.symbol} (${shortHex(token.address)})`, ...(imitates && { imitates }) };
}
