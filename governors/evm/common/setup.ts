import { LRUCache } from "lru-cache";
import type { Address } from "viem";
import { canonical } from "../../../chain/evm/address.ts";
import type { At } from "../../../chain/evm/types.ts";
import type { EvmPreviewContext } from "../../../previews/evm/types.ts";
import { findClockSource } from "./clock.ts";
import type { EvmGovernorOptions, Executors, Family, GovernorSetup, Profile } from "./family.ts";
import { countingModeOf, type Views, viewsAt } from "./views.ts";

const MAX_CACHE_MS = 60 * 60_000;

/** Remembers the result of `load` for an hour. A failure is not remembered. */
function remembered<T extends object>(load: () => Promise<T>): { get(): Promise<T>; clear(): void } {
  const cache = new LRUCache<string, Promise<T>>({ max: 1, ttl: MAX_CACHE_MS });
  const loadOrClear = (): Promise<T> =>
    load().catch((error: unknown) => {
      cache.clear();
      throw error;
    });
  return {
    get() {
      const value = cache.get("value") ?? loadOrClear();
      if (!cache.has("value")) cache.set("value", value);
      return value;
    },
    clear: () => cache.clear(),
  };
}

/**
 * Gathers what the reader needs to know of one governor, and caches it. `findFamily` throws `ContractError` for a
 * contract that is not a governor.
 */
export function createSetup(options: EvmGovernorOptions, findFamily: () => Promise<Family>): GovernorSetup {
  const { chain, previewer, settings } = options;
  const address = canonical(options.address);
  const views = (at: At): Views => viewsAt(chain, address, at);
  const family = remembered(findFamily);
  const profile = remembered(async () => readProfile(await family.get()));
  const recentExecutors = remembered(() => executors("latest"));

  async function findToken({ tokenGetters }: Family): Promise<Address | undefined> {
    if (settings.voting_token) return canonical(settings.voting_token);
    for (const getter of tokenGetters) {
      const found = await views("latest").address(getter);
      if (found) return found;
    }
    return undefined;
  }

  async function readProfile(family: Family): Promise<Profile> {
    const governor = views("latest");
    const [tokenAddress, { clock, unit }, mode] = await Promise.all([
      findToken(family),
      family.countsSeconds ? ({ clock: "seconds", unit: "seconds" } as const) : findClockSource(chain, views),
      family.quorumOf ? undefined : countingModeOf(governor),
    ]);
    // "quorum=bravo", like Bravo itself, counts yes votes alone.
    const counted = mode?.get("quorum")?.split(",") ?? [];
    const [token, hasSuperQuorum] = await Promise.all([
      tokenAddress ? previewer.token(tokenAddress) : { address, symbol: "votes", decimals: 18 },
      mode !== undefined && governor.has("superQuorum(uint256)", 0),
    ]);
    const quorumOf = family.quorumOf ?? [
      "for",
      ...(["against", "abstain"] as const).filter((part) => counted.includes(part)),
    ];
    const overridable = mode?.get("overridable") === "true";
    return { family, token, tokenAddress, clock, unit, quorumOf, overridable, hasSuperQuorum };
  }

  async function executors(at: At): Promise<Executors> {
    const timelock = await views(at).address((await family.get()).executor.getter);
    return timelock ? { timelock } : { accessManager: await views(at).address("accessManager()") };
  }

  async function previewContext(at: At, settled = false): Promise<EvmPreviewContext> {
    const [{ family, token, unit }, { timelock: executor = address, accessManager }] = await Promise.all([
      profile.get(),
      settled ? recentExecutors.get() : executors(at),
    ]);
    return {
      at,
      settled,
      governor: address,
      executor,
      accessManager,
      payer: family.paysFromGovernor ? address : undefined,
      votingToken: token,
      clock: unit,
      labels: {
        ...(accessManager && { [accessManager]: "the access manager" }),
        [executor]: family.executor.label,
        [address]: "the governor",
      },
    };
  }

  function forget(): void {
    for (const cache of [family, profile, recentExecutors]) cache.clear();
  }

  return { ...options, address, views, family: family.get, profile: profile.get, executors, previewContext, forget };
}
