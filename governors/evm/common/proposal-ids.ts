import type { Family } from "./family.ts";
import type { Views } from "./views.ts";

const MAX_LISTED = 200n;
/** A hash is never this small, so such an id shows that a governor counts its proposals. */
export const MAX_COUNTED_ID = 999_999_999n;

/** The lowest id from `low` up that is a proposal. A sequence may start anywhere, and no getter tells where. */
async function firstId(governor: Views, family: Family, low: bigint, high: bigint): Promise<bigint> {
  const inherited = await governor.find("initialProposalId()");
  if (inherited !== undefined) return inherited >= low ? inherited + 1n : low;
  const exists = (id: bigint): Promise<boolean> => governor.has(`state(${family.idType})`, id);
  if (await exists(low)) return low;
  let [missing, found] = [low, high + 1n];
  while (found - missing > 1n) {
    const middle = (missing + found) / 2n;
    if (await exists(middle)) found = middle;
    else missing = middle;
  }
  return found;
}

/** Lists a governor's newest ids, oldest first, where they count up. It remembers where the sequence starts. */
export function createIdLister(): (governor: Views, family: Family, after?: string) => Promise<string[] | undefined> {
  let first: bigint | undefined;
  return async (governor, family, after) => {
    const newest = family.newestId === undefined ? undefined : await governor.find(family.newestId);
    if (newest === undefined || newest > MAX_COUNTED_ID) return undefined;
    const known = after !== undefined && BigInt(after) <= MAX_COUNTED_ID ? BigInt(after) : 0n;
    let from = (known > newest - MAX_LISTED ? known : newest - MAX_LISTED) + 1n;
    if (known === 0n && from <= newest) {
      if (first === undefined) first = await firstId(governor, family, from, newest);
      if (first > from) from = first;
    }
    return Array.from({ length: Math.max(0, Number(newest - from) + 1) }, (_, index) => String(from + BigInt(index)));
  };
}
