import { PrunedHistoryError, PrunedStateError } from "../../chain/errors.ts";
import type { BlockHeader } from "../../chain/types.ts";
import type { Fact } from "../../governance/governor.ts";
import type { Proposal } from "../../governance/model.ts";
import type { FollowedDao } from "./cursors.ts";
import type { Headers } from "./headers.ts";

export function isPruned(error: unknown): boolean {
  return error instanceof PrunedStateError || error instanceof PrunedHistoryError;
}

interface ReadRequest {
  id: string;
  previous?: Proposal;
  /** The facts not yet taken in, which may reach past `block`. */
  facts: Fact[];
  block: number;
}

/** Reads a proposal at a block, and returns it with the facts that it has taken in. */
export type StateReader = (request: ReadRequest) => Promise<{ proposal: Proposal; taken: Fact[] }>;

/** Reads at the block asked for or, where the nodes have pruned that, at the oldest block that they still hold. */
export function createStateReader({ chain, governor }: FollowedDao, headers: Headers): StateReader {
  let fallbacks: Promise<number[]> | undefined;
  /** No block up to this one is worth asking for. */
  let prunedThrough = -1;

  async function readAt({ id, previous, facts }: ReadRequest, at: BlockHeader): ReturnType<StateReader> {
    const taken = facts.filter((fact) => fact.event.blockNumber <= at.number);
    return { proposal: await governor.read({ id, previous, facts: taken, at, headers }), taken };
  }

  async function readIfHeld(
    request: ReadRequest,
    block: number,
  ): Promise<Awaited<ReturnType<StateReader>> | undefined> {
    try {
      return await readAt(request, await headers.at(block));
    } catch (error) {
      if (isPruned(error)) return undefined;
      throw error;
    }
  }

  /** The oldest block with state, and a later one, since a pruning node's window moves on. */
  async function findFallbacks(request: ReadRequest): Promise<number[]> {
    const head = await chain.head();
    let [pruned, held] = [request.block, head.number];
    while (held - pruned > 1) {
      const middle = Math.floor((pruned + held) / 2);
      if (await readIfHeld(request, middle)) held = middle;
      else pruned = middle;
    }
    prunedThrough = pruned;
    return [held, Math.ceil((held + head.number) / 2)];
  }

  return async (request) => {
    // An earlier fallback may have put the proposal ahead of this block; it must not go back in time.
    const block = Math.max(request.block, request.previous?.asOf.block ?? 0);
    const ahead = block > request.block && block > (await chain.head()).number;
    const first = ahead || block <= prunedThrough ? undefined : await readIfHeld(request, block);
    if (first) return first;
    fallbacks ??= findFallbacks(request).catch((error: unknown) => {
      fallbacks = undefined;
      throw error;
    });
    for (const at of await fallbacks) {
      const read = at > block && (await readIfHeld(request, at));
      if (read) return read;
    }
    return readAt(request, await chain.head());
  };
}
