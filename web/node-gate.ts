// Limits how often visitors can make a page ask a node, and shares one answer among them. What gets through then waits
// in the node's own budget, behind the alerts.
import { LRUCache } from "lru-cache";

/** Too many questions for the node, from this visitor or from all together. */
export class BusyError extends Error {
  override name = "BusyError";
}

/** Asks the node, unless the answer to `key` is on its way or younger than `lifetimeMs`. */
export type AskNode = <T>(key: string, lifetimeMs: number, question: () => Promise<T>) => Promise<T>;

interface Rate {
  burst: number;
  perSecond: number;
}

interface Answer {
  value: Promise<unknown>;
  expires: number;
}

interface Bucket {
  tokens: number;
  at: number;
}

const EVERYONE: Rate = { burst: 200, perSecond: 5 };
const ONE_VISITOR: Rate = { burst: 40, perSecond: 1 };
const MAX_ANSWERS = 500;
const MAX_VISITORS = 5_000;

/** Every question that the pages put to a node passes here. Returns a way to ask on behalf of one visitor. */
export function createNodeGate(now: () => number = Date.now): (visitor: string) => AskNode {
  const recent = new LRUCache<string, Answer>({ max: MAX_ANSWERS });
  /** Answers that never expire, such as a chain's id. Signing needs them, so a flood must not push them out. */
  const lasting = new LRUCache<string, Answer>({ max: MAX_ANSWERS });
  const visitors = new LRUCache<string, Bucket>({ max: MAX_VISITORS });
  const everyone: Bucket = { tokens: EVERYONE.burst, at: now() };

  function refill(bucket: Bucket, rate: Rate): number {
    const seconds = Math.max(0, now() - bucket.at) / 1000;
    bucket.at = now();
    bucket.tokens = Math.min(rate.burst, bucket.tokens + seconds * rate.perSecond);
    return bucket.tokens;
  }

  function charge(visitor: string): void {
    const own = visitors.get(visitor) ?? { tokens: ONE_VISITOR.burst, at: now() };
    visitors.set(visitor, own);
    if (refill(own, ONE_VISITOR) < 1 || refill(everyone, EVERYONE) < 1) throw new BusyError("Too many requests");
    own.tokens--;
    everyone.tokens--;
  }

  return (visitor) =>
    async <T>(key: string, lifetimeMs: number, question: () => Promise<T>): Promise<T> => {
      const answers = Number.isFinite(lifetimeMs) ? recent : lasting;
      let answer = answers.get(key);
      if (!answer || answer.expires <= now()) {
        charge(visitor);
        const fresh = { value: question(), expires: Number.POSITIVE_INFINITY };
        fresh.value.then(
          () => {
            fresh.expires = now() + lifetimeMs;
          },
          () => {
            fresh.expires = 0;
          },
        );
        answer = fresh;
      }
      answers.set(key, answer);
      return answer.value as Promise<T>;
    };
}
