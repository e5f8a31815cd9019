// Reads old events newest first: from the node, or from an archive such as SQD or Apibara where one is configured.
import { NodeError } from "../../chain/errors.ts";
import type { BlockSource, Chain, ChainEvent } from "../../chain/types.ts";

const [FIRST_WINDOW, MAX_WINDOW] = [10_000, 2_000_000];
/** The window shrinks after one with more events than this, which bounds memory. */
const MAX_EVENTS = 20_000;

export type PastEventReader = Chain["pastEvents"];

/**
 * Reads a source's events newest first. Sources read forwards only, so it asks for one window of blocks at a time, each
 * before the last.
 */
export function readBackwards(archive: BlockSource, signal: AbortSignal): PastEventReader {
  let window = FIRST_WINDOW;
  return async (filters, first, to) => {
    const from = Math.max(first, to - window + 1);
    let events: ChainEvent[] = [];
    let reached = from - 1;
    const request = { after: { number: reached }, until: to, filters, knownBlocks: async () => [], signal };
    for await (const message of archive.follow(request)) {
      if (message.type === "range") [events, reached] = [events.concat(message.events), message.to.number];
    }
    if (reached < to) throw new NodeError(`The ${archive.name} source ended before block ${to}`);
    window = events.length > MAX_EVENTS ? Math.ceil(window / 4) : Math.min(window * 4, MAX_WINDOW);
    return { from, events };
  };
}
