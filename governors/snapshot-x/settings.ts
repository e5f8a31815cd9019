// A space's voting strategies and authenticators. No getter lists the authenticators or gives a metadata URI, so
// those are searched for in the space's events, from its creation and only as far as needed.
import { LRUCache } from "lru-cache";
import PQueue from "p-queue";
import { type Ipfs, isIpfsUri } from "../../chain/ipfs.ts";
import { withPriority } from "../../chain/rpc/priority.ts";
import { backoff, within } from "../../chain/waiting.ts";
import type { Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import type { FoundSettings } from "./details.ts";
import { settingsDocument } from "./documents.ts";
import { eventWindows } from "./search.ts";
import { type Space, strategyKey, type VotingStrategy } from "./space.ts";

const STRATEGY_LIFETIME_MS = 600_000;
/** A search that is resumed reads this many blocks again, in case a reorg replaced them. */
const SEARCH_OVERLAP = 100;
/** The wait after a failed search. A node that has pruned the events would otherwise be asked again and again. */
const SEARCH_RETRY_MS = [60_000, 3_600_000] as const;
const MAX_CREATION_WAIT_MS = 10_000;
const MAX_SYMBOL_LENGTH = 20;

type Properties = NonNullable<ReturnType<typeof settingsDocument.parse>["properties"]>;

export interface SpaceSettings {
  strategies(bits: bigint): Promise<VotingStrategy[]>;
  /** What a strategy's metadata says of it; undefined while that cannot be fetched. */
  metadata(strategy: VotingStrategy): Promise<(Properties & { name?: string }) | undefined>;
  /** The unit of votes as far as the chain alone tells it. */
  chainUnit(strategies: VotingStrategy[]): Promise<Token>;
  /** The unit of votes as Snapshot's site shows it; undefined while a document cannot be fetched. */
  unit(strategies: VotingStrategy[]): Promise<Token | undefined>;
  /** The one through which a wallet votes with a transaction, if the space has one. */
  authenticator(): Promise<string | undefined>;
  /** False once its strategies have been read and none counts a token. It asks no node. */
  mayCountToken(): boolean;
  /** What the search has found so far of these strategies and of the space. */
  found(strategies: VotingStrategy[]): FoundSettings;
  /** Takes back what `found` gave before a restart. What is known already stands. */
  remember(found: FoundSettings | undefined): void;
}

/** Finds a space's strategies, authenticators and unit of votes, from its events and its documents. */
export function createSettings(space: Space, address: string, ipfs: Ipfs): SpaceSettings {
  const byIndex = new LRUCache<number, VotingStrategy>({
    max: 256,
    ttl: STRATEGY_LIFETIME_MS,
    ignoreFetchAbort: true,
    fetchMethod: (index) => space.strategy(index),
  });
  const strategyUris = new Map<string, string>();
  const authenticators = new Set<string>();
  let spaceUri: string | undefined;
  let resumeAt: number | undefined;
  const searches = new PQueue({ concurrency: 1 });
  let failed: { error: unknown; times: number; retryAt: number } | undefined;
  let countsToken: boolean | undefined;

  async function readOn(isFound: () => boolean | Promise<boolean>): Promise<void> {
    resumeAt ??= await space.firstBlock();
    const [first, head] = [resumeAt, await space.chain.head()];
    for await (const { events, through } of eventWindows(space.chain, space.filters.settings, first, head)) {
      for (const event of events.map(space.parse)) {
        if (event?.name !== "settings") continue;
        for (const strategy of event.strategies ?? []) strategyUris.set(strategyKey(strategy), strategy.uri);
        for (const authenticator of event.authenticators ?? []) authenticators.add(authenticator);
        spaceUri = event.spaceUri ?? spaceUri;
      }
      resumeAt = Math.max(first, through - SEARCH_OVERLAP);
      if (await isFound()) return;
    }
  }

  /** Reads on through the space's events until `isFound` holds, or the head is reached. */
  function searchUntil(isFound: () => boolean | Promise<boolean>): Promise<void> {
    return searches.add(async () => {
      if (await isFound()) return;
      if (failed && Date.now() < failed.retryAt) throw failed.error;
      await withPriority("history", () => readOn(isFound)).catch((error: unknown) => {
        const times = failed?.times ?? 0;
        failed = { error, times: times + 1, retryAt: Date.now() + backoff(times, ...SEARCH_RETRY_MS) };
        throw error;
      });
      failed = undefined;
    });
  }

  /** A URI that is empty, or not on IPFS, has nothing to wait for. */
  async function propertiesAt(uri = ""): ReturnType<SpaceSettings["metadata"]> {
    const document = isIpfsUri(uri) ? await ipfs.document(uri) : {};
    if (!document) return undefined;
    const { name, properties } = settingsDocument.parse(document);
    return { ...properties, name };
  }

  async function metadata(strategy: VotingStrategy): ReturnType<SpaceSettings["metadata"]> {
    const key = strategyKey(strategy);
    if (!strategyUris.has(key)) await searchUntil(() => strategyUris.has(key));
    return propertiesAt(strategyUris.get(key));
  }

  async function chainUnit(strategies: VotingStrategy[]): Promise<Token> {
    const tokens = await Promise.all(
      strategies.flatMap((one) => (one.kind === "token" ? [space.token(one.token)] : [])),
    );
    return tokens.toSorted((a, b) => b.decimals - a.decimals)[0] ?? { address, symbol: "votes", decimals: 0 };
  }

  // The space adds up raw amounts, and the site shows the sum with the most decimals that any strategy has.
  async function unit(strategies: VotingStrategy[]): Promise<Token | undefined> {
    const known = await chainUnit(strategies);
    const others = strategies.filter(({ kind }) => kind !== "token");
    if (others.length === 0) return known;
    const described = await Promise.all(others.map(metadata));
    const own = await propertiesAt(spaceUri);
    if (!own || described.includes(undefined)) return undefined;
    const fallback = others.length === strategies.length ? described[0]?.symbol : undefined;
    return {
      address: known.address,
      symbol: oneLine(own.voting_power_symbol || fallback || "", MAX_SYMBOL_LENGTH) || known.symbol,
      decimals: Math.max(known.decimals, ...described.map((one) => one?.decimals ?? 0)),
    };
  }

  async function firstEnabled(candidates: string[]): Promise<string | undefined> {
    const enabled = await Promise.all(candidates.map(space.takesTransactions));
    return candidates.find((_, index) => enabled[index]);
  }

  /**
   * Where Snapshot's own authenticator is deployed, a space without it most likely takes only signatures. That is not
   * worth a search of its whole life, so only its creation is looked at, if the node gives that soon.
   */
  async function authenticatorFromCreation(): Promise<string | undefined> {
    const search = spaceUri === undefined ? searchUntil(() => spaceUri !== undefined) : Promise.resolve();
    await within(MAX_CREATION_WAIT_MS, Promise.allSettled([search]));
    return firstEnabled([...authenticators]);
  }

  async function authenticator(): Promise<string | undefined> {
    const official = await space.officialAuthenticator();
    if (official) return (await firstEnabled([official])) ?? authenticatorFromCreation();
    let found = await firstEnabled([...authenticators]);
    if (found) return found;
    await searchUntil(async () => {
      found = await firstEnabled([...authenticators]);
      return found !== undefined;
    });
    return found;
  }

  return {
    async strategies(bits) {
      const indices = [...bits.toString(2)].reverse().flatMap((bit, index) => (bit === "1" ? [index] : []));
      const strategies = await Promise.all(indices.map((index) => byIndex.forceFetch(index)));
      countsToken ||= strategies.some(({ kind }) => kind === "token");
      return strategies;
    },
    mayCountToken: () => countsToken ?? true,
    found(strategies) {
      const keys = strategies.map(strategyKey);
      const own = [...strategyUris].filter(([key]) => keys.includes(key));
      return { strategyUris: Object.fromEntries(own), authenticators: [...authenticators], spaceUri };
    },
    remember(found) {
      for (const [key, uri] of Object.entries(found?.strategyUris ?? {}))
        strategyUris.set(key, strategyUris.get(key) ?? uri);
      for (const authenticator of found?.authenticators ?? []) authenticators.add(authenticator);
      spaceUri ??= found?.spaceUri;
    },
    metadata,
    chainUnit,
    unit,
    authenticator,
  };
}
