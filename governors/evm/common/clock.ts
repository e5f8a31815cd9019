import { createCache } from "../../../chain/cache.ts";
import type { EvmChain } from "../../../chain/evm/types.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import type { Moment } from "../../../governance/model.ts";
import type { Profile } from "./profile.ts";

/** A governor's clock (ERC-6372) as it stands at one block. */
export interface Clock {
  now: number;
  /** When the clock reaches a point, or reached it. `before` is what the last reading said. */
  timeOf(point: number, before?: Earlier): Promise<number>;
  /** The first block at which the clock may show a point that is still to come. */
  momentOf(point: number): Moment;
}

export interface Earlier {
  time: number;
  /** The block of that reading. */
  block: number;
}

/** Enough blocks to even out missed slots. */
const PACE_SAMPLE = 5_000;
const PACE_LIFE_MS = 10 * 60_000;
const ETHEREUM_SLOT_SECONDS = 12;
/** An estimate stands until it is off by this share of the time left, or by a minute if that is more. */
const DRIFT_SHARE = 0.02;
const DRIFT_SECONDS = 60;
/** Later than any vote, and still a date. */
const END_OF_TIME = 253_402_300_799;

export function createClocks(chain: EvmChain): (unit: Profile["clock"], at: BlockHeader) => Promise<Clock> {
  const paces = createCache<Promise<number>>(8, PACE_LIFE_MS);

  /** Seconds per block. A reorg can only move it a little, and it feeds nothing but estimates. */
  function paceAt(at: BlockHeader): Promise<number> {
    // Not block 0, whose time is often made up.
    const first = Math.max(1, at.number - PACE_SAMPLE);
    if (first >= at.number) return Promise.resolve(ETHEREUM_SLOT_SECONDS);
    const measure = async (): Promise<number> =>
      (at.timestamp - (await chain.header(first)).timestamp) / (at.number - first);
    return at.number > PACE_SAMPLE ? paces(String(Math.floor(at.number / PACE_SAMPLE)), measure) : measure();
  }

  return async (unit, at) => {
    if (unit === "seconds") {
      return {
        now: at.timestamp,
        timeOf: async (point) => Math.min(point, END_OF_TIME),
        momentOf: (point) => ({ timestamp: point }),
      };
    }
    const now = await chain.numberSeenByContracts(at);
    // On Arbitrum the clock counts Ethereum's blocks, whose headers we cannot ask for.
    const borrowed = now !== at.number;

    async function timeOf(point: number, before?: Earlier): Promise<number> {
      if (point <= now && !borrowed) {
        if (before && before.block >= point) return before.time;
        return point === now ? at.timestamp : (await chain.header(point)).timestamp;
      }
      const left = (point - now) * (borrowed ? ETHEREUM_SLOT_SECONDS : await paceAt(at));
      const estimate = Math.min(at.timestamp + Math.ceil(left), END_OF_TIME);
      if (!before) return estimate;
      const close = Math.abs(before.time - estimate) <= Math.max(DRIFT_SECONDS, Math.abs(left) * DRIFT_SHARE);
      return close && before.time > at.timestamp === point > now ? before.time : estimate;
    }

    // Ethereum's blocks never come faster than its slots, but Arbitrum learns of them several at a time.
    const momentOf = (point: number): Moment =>
      borrowed
        ? { timestamp: at.timestamp + Math.max(1, Math.floor(((point - now) * ETHEREUM_SLOT_SECONDS) / 2)) }
        : { block: point };
    return { now, timeOf, momentOf };
  };
}
