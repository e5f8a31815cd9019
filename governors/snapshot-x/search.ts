import type { BlockHeader, Chain, ChainEvent, EventFilter } from "../../chain/types.ts";

const FIRST_WINDOW = 10;
const MAX_WINDOW = 1_000_000;

/** Reads events oldest first, in growing windows of blocks, so that a search which ends early costs little. */
export async function* eventWindows(
  chain: Chain,
  filter: EventFilter,
  from: number,
  to: BlockHeader,
): AsyncGenerator<{ events: ChainEvent[]; through: number }> {
  for (let [start, size] = [from, FIRST_WINDOW]; start <= to.number; size = Math.min(size * 4, MAX_WINDOW)) {
    const end = start + size > to.number ? to : await chain.header(start + size - 1);
    yield { events: await chain.events([filter], start, end), through: end.number };
    start = end.number + 1;
  }
}
