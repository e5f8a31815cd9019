import { NodeError } from "../../chain/errors.ts";
import type { BlockHeader, Chain } from "../../chain/types.ts";
import type { Moment } from "../../governance/model.ts";

/** The headers that one range of blocks needs, each fetched once. */
export interface Headers {
  at(number: number): Promise<BlockHeader>;
  /** Throws unless the node is on the same branch as the range's last block. */
  confirm(): Promise<void>;
  /** The first block from `from` to `to` that has reached the moment, if any has. */
  firstAt(moment: Moment, from: number, to: number): Promise<number | undefined>;
}

export function hasReached(moment: Moment, at: { block: number; timestamp: number }): boolean {
  return "block" in moment ? at.block >= moment.block : at.timestamp >= moment.timestamp;
}

export function createHeaders(chain: Chain, last: BlockHeader): Headers {
  const cache = new Map([[last.number, Promise.resolve(last)]]);
  const fetched: BlockHeader[] = [];
  let confirmed: Promise<void> | undefined;

  function at(number: number): Promise<BlockHeader> {
    const known = cache.get(number);
    if (known) return known;
    const header = chain.header(number);
    cache.set(number, header);
    header.then(
      (found) => fetched.push(found),
      () => cache.delete(number),
    );
    return header;
  }

  async function confirm(): Promise<void> {
    if ((await chain.header(last.number)).hash !== last.hash)
      throw new NodeError(`The node has another block ${last.number} than the stream`);
  }

  /**
   * Searches for a block by its time. It guesses from the pace of blocks, which takes a few steps on a steady chain,
   * and bisects when a guess gains little.
   */
  async function search(timestamp: number, from: number, to: number): Promise<number> {
    let [low, high] = await Promise.all([at(from), at(to)]);
    if (low.timestamp >= timestamp) return from;
    // Earlier searches have often fetched blocks close by.
    for (const known of fetched) {
      if (known.number <= low.number || known.number >= high.number) continue;
      if (known.timestamp >= timestamp) high = known;
      else low = known;
    }
    for (let poorGuesses = 0; high.number - low.number > 1; ) {
      const span = high.number - low.number;
      const share = poorGuesses < 2 ? (timestamp - low.timestamp) / (high.timestamp - low.timestamp) : 0.5;
      const guess = await at(low.number + Math.min(Math.max(Math.ceil(span * share), 1), span - 1));
      if (guess.timestamp >= timestamp) high = guess;
      else low = guess;
      poorGuesses = high.number - low.number > span / 2 && poorGuesses < 2 ? poorGuesses + 1 : 0;
    }
    return high.number;
  }

  return {
    at,
    confirm() {
      confirmed ??= confirm().catch((error: unknown) => {
        confirmed = undefined;
        throw error;
      });
      return confirmed;
    },
    async firstAt(moment, from, to) {
      if (from > to) return undefined;
      if ("block" in moment) return moment.block <= to ? Math.max(moment.block, from) : undefined;
      if (last.timestamp < moment.timestamp || (await at(to)).timestamp < moment.timestamp) return undefined;
      return search(moment.timestamp, from, to);
    },
  };
}
