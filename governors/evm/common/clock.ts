// Turns points on a governor's clock (ERC-6372) into times, and into the blocks at which to read it again.

import { LRUCache } from "lru-cache";
import { PrunedHistoryError, PrunedStateError } from "../../../chain/errors.ts";
import type { At, EvmChain } from "../../../chain/evm/types.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import type { Moment } from "../../../governance/model.ts";
import type { Views } from "./views.ts";

/**
 * Where a clock's present point comes from: a header's time, `block.number` as contracts see it, a header's own
 * number, or a call to the governor's `clock()` at each block.
 */
export type ClockSource = "seconds" | "blocks" | "headers" | ((block: number) => Promise<number | undefined>);

/** A governor's clock as it stands at one block. */
export interface Clock {
  now: number;
  /** It counts this chain's own blocks, so a point on it is a block's number. */
  countsOwnBlocks: boolean;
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
const MAX_PACE_AGE_MS = 10 * 60_000;
const ETHEREUM_SLOT_SECONDS = 12;
/** An estimate stands until it is off by this share of the time left, or by a minute if that is more. */
const DRIFT_SHARE = 0.02;
const DRIFT_SECONDS = 60;
/** Later than any vote, and still a date. */
const END_OF_TIME = 253_402_300_799;

/** Asks `clock()` what the governor counts, since a header cannot tell whose blocks those are. */
export async function findClockSource(
  chain: EvmChain,
  governorAt: (at: At) => Views,
): Promise<{ clock: ClockSource; unit: "blocks" | "seconds" }> {
  const read = async (block: number): Promise<number | undefined> => {
    const point = await governorAt(block).find("clock()");
    return point === undefined ? undefined : Number(point);
  };
  const head = await chain.head();
  const [now, mode] = await Promise.all([read(head.number), governorAt("latest").text("CLOCK_MODE()")]);
  const unit = new URLSearchParams(mode).get("mode") === "timestamp" ? "seconds" : "blocks";
  if (now === undefined) return { clock: unit, unit };
  // Some nodes run a call as if it were in the next block.
  if (Math.abs(now - head.timestamp) <= DRIFT_SECONDS) return { clock: "seconds", unit: "seconds" };
  if (now === head.number || now === head.number + 1) return { clock: "headers", unit };
  return { clock: now === (await chain.numberSeenByContracts(head)) ? "blocks" : read, unit };
}

export function createClocks(chain: EvmChain): (source: ClockSource, at: BlockHeader) => Promise<Clock> {
  const paces = new LRUCache<number, number>({ max: 8, ttl: MAX_PACE_AGE_MS });

  /** Seconds per tick, over the longest sample that the nodes can give. It feeds nothing but estimates. */
  async function measurePace(source: ClockSource, at: BlockHeader, now: number): Promise<number> {
    for (let span = PACE_SAMPLE; span >= 1; span = Math.floor(span / 5)) {
      // Not block 0, whose time is often made up.
      const first = Math.max(1, at.number - span);
      const then = typeof source === "function" ? await source(first).catch(unlessPruned) : first;
      if (then === undefined || then >= now) continue;
      const header = await chain.header(first).catch(unlessPruned);
      if (header) return (at.timestamp - header.timestamp) / (now - then);
    }
    return ETHEREUM_SLOT_SECONDS;
  }

  async function paceAt(source: ClockSource, at: BlockHeader, now: number): Promise<number> {
    if (at.number <= PACE_SAMPLE) return measurePace(source, at, now);
    const period = Math.floor(at.number / PACE_SAMPLE);
    const pace = paces.get(period) ?? (await measurePace(source, at, now));
    if (!paces.has(period)) paces.set(period, pace);
    return pace;
  }

  async function pointAt(source: Exclude<ClockSource, "seconds">, at: BlockHeader): Promise<number> {
    if (source === "headers") return at.number;
    // Before an upgrade gave it `clock()`, a governor counted `block.number`.
    return (source === "blocks" ? undefined : await source(at.number)) ?? chain.numberSeenByContracts(at);
  }

  return async (source, at) => {
    if (source === "seconds") {
      return {
        now: at.timestamp,
        countsOwnBlocks: false,
        timeOf: async (point) => Math.min(point, END_OF_TIME),
        momentOf: (point) => ({ timestamp: point }),
      };
    }
    const now = await pointAt(source, at);
    const countsOwnBlocks = now === at.number;
    // On Arbitrum `block.number` counts Ethereum's blocks, whose headers we cannot ask for.
    const countsEthereum = source === "blocks" && !countsOwnBlocks;
    const foreignPace = countsOwnBlocks
      ? undefined
      : countsEthereum
        ? ETHEREUM_SLOT_SECONDS
        : await paceAt(source, at, now);

    async function timeOf(point: number, before?: Earlier): Promise<number> {
      if (point <= now && countsOwnBlocks) {
        if (before && before.block >= point) return before.time;
        const header = point === now ? at : await chain.header(point).catch(unlessPruned);
        if (header) return header.timestamp;
      }
      const left = (point - now) * (foreignPace ?? (await paceAt(source, at, now)));
      const estimate = Math.min(at.timestamp + Math.ceil(left), END_OF_TIME);
      if (!before) return estimate;
      const close = Math.abs(before.time - estimate) <= Math.max(DRIFT_SECONDS, Math.abs(left) * DRIFT_SHARE);
      return close && before.time > at.timestamp === point > now ? before.time : estimate;
    }

    // Another chain's clock arrives several ticks at a time, so look again halfway there.
    const momentOf = (point: number): Moment =>
      foreignPace === undefined
        ? { block: point }
        : { timestamp: at.timestamp + Math.max(1, Math.floor(((point - now) * foreignPace) / 2)) };
    return { now, countsOwnBlocks, timeOf, momentOf };
  };
}

function unlessPruned(error: unknown): undefined {
  if (error instanceof PrunedStateError || error instanceof PrunedHistoryError) return undefined;
  throw error;
}
