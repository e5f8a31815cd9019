// What one preview asks of each EVM chain that its calls reach. The same address can be anything on another chain, so
// every chain has lookups of its own, and the config's labels and ABIs apply on the DAO's chain alone.

import { type AbiParameter, type Hex, toFunctionSelector, zeroAddress } from "viem";
import { NodeError, PrunedStateError, unlessRefused } from "../../chain/errors.ts";
import { decodeValues } from "../../chain/evm/abi.ts";
import { currencyOf } from "../../chain/evm/networks.ts";
import type { EvmNodes } from "../../chain/evm/no-node.ts";
import type { At, EvmChain } from "../../chain/evm/types.ts";
import { shortHex } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";
import { beforeDeadline } from "../../governance/preview-deadline.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { COIN, createMemo, type EffectLookups } from "../effects/lookups.ts";
import { type ShownToken, unreadableToken, untrustedToken } from "../effects/tokens.ts";
import type { FunctionFinder, KnownFunction } from "./functions.ts";
import { type Destination, knownContract, wellKnownTokens } from "./known-chains.ts";
import type { EvmPreviewSettings } from "./settings.ts";
import { createTokens, type Tokens, tokenBalance } from "./tokens.ts";
import type { EvmPreviewContext } from "./types.ts";

const MAX_ENS_LOOKUPS = 40;
const MAX_ENS_NAME_LENGTH = 60;
/** Another chain's node may use this much of a preview's deadline on one question. */
const SHARE_OF_DEADLINE = 0.3;

/** These stand where a call's sender or target cannot be told from its data. Each is its own name. */
export const BRIDGED_SENDER = "the sender's account there";
export const RECEIVERS_TIMELOCK = "the receiver's timelock";
export const BRIDGE = "the bridge";
export const MODULES_SAFE = "the module's Safe";
export const UNKNOWN_CONTRACT = "an unknown contract";

export function isPlaceholder(address: string): boolean {
  return !address.startsWith("0x");
}

export interface EvmLookups extends EffectLookups {
  chainId?: number;
  /** Present on the DAO's own chain. */
  dao?: EvmPreviewContext;
  /** By address. */
  labels: Record<string, string>;
  /** The tokens whose symbols need no address beside them. */
  trustedTokens(): Promise<Token[]>;
  /** Undefined where it cannot be read. */
  hasCode(address: string): Promise<boolean | undefined>;
  /** Today's balances, code and settings bear on the calls. */
  live: boolean;
  /** What a getter with no arguments, such as "votingDelay()", gives today. */
  view(address: string, getter: string, type: AbiParameter): Promise<unknown>;
  /** The contract that a getter such as "vault()" points to. Unlike a setting, it is read for past proposals too. */
  addressIn(address: string, getter: string): Promise<string | undefined>;
  /** What the config or Sourcify calls a contract's function. */
  findFunction(address: string, selector: Hex): Promise<KnownFunction | undefined>;
  /** Role names, by their keccak256. */
  roles: ReadonlyMap<string, string>;
  /** The lookups of the chain that a bridge leads to. */
  on(destination: Destination): Promise<EvmLookups>;
}

/** What a previewer keeps from one preview to the next. */
export interface LookupSources {
  finder: FunctionFinder;
  roles: ReadonlyMap<string, string>;
  evmNodes?: EvmNodes;
}

/** The DAO's own chain. */
interface Home {
  chain: EvmChain;
  settings: EvmPreviewSettings;
  context: EvmPreviewContext;
}

/** Reads a chain's state. It gives undefined where the chain has no node. */
type Read = <T>(ask: (chain: EvmChain, at: At) => Promise<T>) => Promise<T | undefined>;

const tokenReaders = new WeakMap<EvmChain, Tokens>();

/** One cache of tokens for each chain, whichever DAO asks. */
export function tokensOf(chain: EvmChain): Tokens {
  const tokens = tokenReaders.get(chain) ?? createTokens(chain);
  tokenReaders.set(chain, tokens);
  return tokens;
}

/** Gives the lookups of each chain for one preview. `home` is absent for a DAO on another kind of chain. */
export function createChainLookups(
  sources: LookupSources,
  { home, settled }: { home?: Home & { id: number }; settled?: boolean },
): EvmLookups["on"] {
  const once = createMemo();

  function on(destination: Destination): Promise<EvmLookups> {
    const { id, name } = destination;
    return once(String(id ?? name), async () => {
      const own = id === home?.id ? home : undefined;
      const finding = own || id === undefined ? undefined : sources.evmNodes?.(id);
      const read = own ? homeReader(own) : otherReader(finding && (await beforeDeadline(finding, SHARE_OF_DEADLINE)));
      const coin = currencyOf(id ?? home?.id ?? 1);
      const currency = { ...coin, symbol: destination.coin ?? coin.symbol };
      return { ...createLookups({ ...sources, destination, home: own, read, currency, live: !settled }), on };
    });
  }

  return on;
}

/** The DAO's own node must answer: its failure is thrown, so that the preview is tried again. */
function homeReader({ chain, context }: Home): Read {
  return async (ask) => {
    if (context.noNode) return undefined;
    try {
      return await ask(chain, context.at);
    } catch (error) {
      if (error instanceof PrunedStateError && context.at !== "latest") return ask(chain, "latest");
      throw error;
    }
  };
}

/** Another chain's node only adds detail, so the preview goes on without it once it fails or is slow. */
function otherReader(configured: EvmChain | undefined): Read {
  let chain = configured;
  return async (ask) => {
    if (!chain) return undefined;
    const asking = ask(chain, "latest").then((value) => ({ value }), ignoreNodeError);
    const answer = await beforeDeadline(asking, SHARE_OF_DEADLINE);
    if (!answer) chain = undefined;
    return answer?.value;
  };
}

function ignoreNodeError(error: unknown): undefined {
  if (error instanceof NodeError) return undefined;
  throw error;
}

interface LookupOptions extends LookupSources {
  destination: Destination;
  home?: Home;
  read: Read;
  currency: Omit<Token, "address">;
  live: boolean;
}

function createLookups(options: LookupOptions): Omit<EvmLookups, "on"> {
  const { destination, home, read, currency, live, finder, roles } = options;
  const chainId = destination.id;
  const once = createMemo();
  const named = new Set<string>();
  const labels: Record<string, string> = {
    [zeroAddress]: "the zero address",
    ...home?.context.labels,
    ...(home?.settings.treasury && { [home.settings.treasury]: "the treasury" }),
    ...home?.settings.labels,
  };

  /** Asks each question about an address once. */
  const ask = <T>(question: string, address: string, how: (chain: EvmChain, at: At) => Promise<T>) =>
    once(
      `${question} ${address}`,
      async (): Promise<T | undefined> => (isPlaceholder(address) ? undefined : read(how)),
    );

  const trustedTokens = (): Promise<Token[]> =>
    once("trusted tokens", async () => {
      const listed = home?.settings.tokens ?? [];
      const own = await Promise.all(listed.map((address) => read((chain) => tokensOf(chain).get(address))));
      return [home?.context.votingToken, ...own, ...wellKnownTokens(chainId)].filter((each) => each !== undefined);
    });

  async function name(address: string): Promise<string> {
    if (isPlaceholder(address)) return address;
    const label =
      labels[address] ??
      (await trustedTokens()).find((token) => token.address === address)?.symbol ??
      knownContract(chainId, address)?.name;
    if (label) return label;
    if (named.size < MAX_ENS_LOOKUPS) named.add(address);
    const ens = named.has(address)
      ? await ask("name", address, (chain) => chain.nameOf(address).catch(ignoreNodeError))
      : undefined;
    // Cutting a long name could make it read as another.
    return ens && ens === oneLine(ens, MAX_ENS_NAME_LENGTH) ? ens : shortHex(address);
  }

  async function token(address: string): Promise<ShownToken> {
    if (address === COIN) return { ...currency, address };
    if (isPlaceholder(address)) return { address, symbol: "base units of a token", decimals: 0, kind: "unknown" };
    const [trusted, facts] = await Promise.all([
      trustedTokens(),
      ask("token", address, (chain) => tokensOf(chain).facts(address)),
    ]);
    const { symbol, decimals, nft } = facts ?? {};
    const own = trusted.find((each) => each.address === address);
    if (own && (own.decimals > 0 || decimals === 0 || nft)) return { ...own, ...(nft && { kind: "nft" }) };
    if (!symbol && decimals === undefined && !nft) return { ...unreadableToken(address), kind: "unknown" };

    const symbols = [currency, ...trusted].map((each) => each.symbol);
    const shown = own ?? untrustedToken({ address, symbol: symbol ?? "tokens", decimals: decimals ?? 0 }, symbols);
    if (nft) return { ...shown, kind: "nft" };
    return decimals === undefined ? { ...shown, symbol: `base units of ${shown.symbol}` } : shown;
  }

  async function readGetter(address: string, getter: string, type: AbiParameter): Promise<unknown> {
    const call = { to: address, data: toFunctionSelector(getter) };
    const data = await ask(getter, address, (chain, at) => unlessRefused(chain.call(call, at)));
    return data && decodeValues([type], data)?.values[0];
  }

  const view: EvmLookups["view"] = async (...question) => (live ? readGetter(...question) : undefined);

  async function addressIn(address: string, getter: string): Promise<string | undefined> {
    const found = await readGetter(address, getter, { type: "address" });
    return typeof found === "string" && found !== zeroAddress ? found.toLowerCase() : undefined;
  }

  async function balance(token: string, holder: string): Promise<bigint | undefined> {
    if (!live || (token !== COIN && isPlaceholder(token))) return undefined;
    return ask(`balance of ${token}`, holder, (chain, at) =>
      token === COIN ? chain.balance(holder, at) : tokenBalance(chain, token, holder, at),
    );
  }

  return {
    chainKey: String(chainId ?? destination.name),
    chainId,
    dao: home?.context,
    labels,
    live,
    roles,
    trustedTokens,
    name,
    token,
    view,
    addressIn,
    balance,
    supply: (address) => view(address, "totalSupply()", { type: "uint256" }) as Promise<bigint | undefined>,
    hasCode: (address) =>
      ask("code", address, async (chain, at) => (await chain.code(address, live ? at : "latest")) !== "0x"),
    findFunction: (address, selector) =>
      once(`${selector} of ${address}`, async () =>
        isPlaceholder(address) ? undefined : finder.find({ address, selector, chainId, isHome: !!home, read }),
      ),
  };
}
