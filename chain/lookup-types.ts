/** Questions about names, accounts and tokens that each kind of chain answers in its own way. */
export interface ChainLookups {
  /** A key for the config, such as "arbitrum" or "starknet-sepolia". */
  networkName(): Promise<string>;
  /** A governor's own name, or else its token's. */
  daoName(governor: string): Promise<string | undefined>;
  /** The token at an address; undefined unless the contract is a fungible token. */
  token(address: string): Promise<{ symbol: string; decimals: number } | undefined>;
  /** Why a typed address is not one of this chain, completing "It …". Undefined if nothing is wrong with its form. */
  addressFault(hex: string): string | undefined;
  /** A sentence on why no one seems to own the address. Undefined if there is an account. */
  missingAccount(address: string): Promise<string | undefined>;
  /** Whether names such as this one can exist on the chain. */
  hasNamesLike(name: string): Promise<boolean>;
}
