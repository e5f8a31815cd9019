// Shares contract reads, so that asking the same thing again and again costs the node nothing.
import { createHash } from "node:crypto";
import { createCache } from "./cache.ts";
import { ContractError } from "./errors.ts";
import { currentPriority } from "./rpc/priority.ts";
import type { BlockRef } from "./types.ts";

export interface ReadCache {
  /** `question` holds everything that the answer depends on. People's reads are cached, and history's
   * are shared while they are under way. */
  read<T>(question: unknown[], ask: () => Promise<T>): Promise<T>;
  /** A new head empties the cache, so no answer is older than the blocks that the bot has announced. */
  noteHead(head: BlockRef): void;
}

const MAX_ANSWERS = 2_000;
const MAX_AGE_MS = 15_000;
/** With no live head for this long, nothing is following the chain, and nothing would empty the cache. */
const MAX_UNFOLLOWED_MS = 60_000;

function keyOf(question: unknown[]): string {
  const text = JSON.stringify(question, (_, value: unknown) => (typeof value === "bigint" ? `${value}` : value));
  return createHash("sha256").update(text).digest("base64");
}

/** A caller may change the list that it is given. */
function ownCopy<T>(answer: unknown): T {
  return (Array.isArray(answer) ? [...answer] : answer) as T;
}

/** Shares the answers to contract reads among commands and pages, until the next block. */
export function createReadCache(enabled = false): ReadCache {
  const empty = () => createCache<Promise<unknown>>(MAX_ANSWERS, MAX_AGE_MS);
  let answers = empty();
  let headHash: string | undefined;
  let followedAt = Number.NEGATIVE_INFINITY;
  const underWay = new Map<string, Promise<unknown>>();

  /** History reads many proposals at once and at one block, and each asks for the same settings of their DAO. */
  function share(key: string, ask: () => Promise<unknown>): Promise<unknown> {
    const answer = underWay.get(key) ?? ask().finally(() => underWay.delete(key));
    underWay.set(key, answer);
    return answer;
  }

  return {
    noteHead({ hash }) {
      if (!enabled) return;
      if (currentPriority() === "live") followedAt = Date.now();
      if (hash !== headHash) [headHash, answers] = [hash, empty()];
    },
    async read<T>(question: unknown[], ask: () => Promise<T>): Promise<T> {
      if (currentPriority() === "history") return ownCopy(await share(keyOf(question), ask));
      if (currentPriority() !== "people" || Date.now() - followedAt > MAX_UNFOLLOWED_MS) return ask();
      // A revert is an answer too, and is kept like one.
      const answer = await answers(keyOf(question), () =>
        ask().catch((error: unknown) => (error instanceof ContractError ? error : Promise.reject(error))),
      );
      if (answer instanceof ContractError) throw answer;
      return ownCopy(answer);
    },
  };
}
