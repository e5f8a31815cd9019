// The budget of one node URL. Every call to it waits here, by priority, and leaves in batches at the rate that the
// node allows. A call that is refused for a limit is sent again, and the rest of its batch is not.
import { NodeError } from "../errors.ts";
import type { NodeLimits } from "../types.ts";
import { backoff } from "../waiting.ts";
import { retryAfterMs, TransientError, type Transport } from "./http.ts";
import { currentPriority, PRIORITIES, type Priority } from "./priority.ts";
import { createRangeLimit, type RangeLimit } from "./range-limit.ts";
import { createRateLimit } from "./rate-limit.ts";
import { type Outcome, type RpcRequest, readReply } from "./replies.ts";
import { createScrubber } from "./scrub.ts";

/** The node's plan has no calls left. */
class QuotaError extends NodeError {}

/** Checks and converts a result. If it throws, the node's answer counts as garbage. */
export type Parse<T> = (result: unknown) => T;

/** The client of one node. Calls of one priority that are made in the same tick travel as one batch. */
export interface RpcNode {
  host: string;
  /** Makes one call. Throws `RpcError` for the node's own errors, and `NodeError` when it gave no usable answer. */
  call<T = unknown>(method: string, params: unknown, parse?: Parse<T>): Promise<T>;
  /**
   * Keeps the calls that `start` makes in one batch if the node allows it, so that one server answers them all. Once
   * they are answered, `wereSplit` tells whether a limit on batches or on the rate parted them.
   */
  together<T>(start: () => T): { calls: T; wereSplit(): boolean };
  range: RangeLimit;
  limits(): NodeLimits;
}

interface RpcNodeOptions {
  url: URL;
  transport: Transport;
  timeoutMs: number;
  signal: AbortSignal;
  onRequest?(method: string): void;
  /** True if another node could answer now. A rate-limited call then fails over instead of waiting. */
  hasSpare(): boolean;
  onQuota(state: "spent" | "restored"): void;
}

interface Group {
  /** The batches in which its calls were answered. */
  batches: Set<Call[]>;
}

interface Call {
  request: RpcRequest;
  /** Shared by the calls that travel together. */
  group?: Group;
  alone?: boolean;
  /** When it was first refused for the rate. */
  refusedAt?: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

const MAX_BATCH = 50;
/** The most requests under way, by priority. Each has its own, so a slow search of the past holds up no alert. */
const MAX_IN_FLIGHT: Record<Priority, number> = { live: 8, people: 4, history: 4 };
/** How long batches stay small after a refusal, which may have had another cause. */
const SMALL_BATCHES_MS = 3_600_000;
/** How long a call may be refused for the rate. Some plans count by the minute, if the node has answered at all. */
const MAX_REFUSED_MS = { afterAnswers: 65_000, otherwise: 5_000 };
/** Calls fail rather than wait longer than this for `Retry-After`. */
const MAX_PAUSE_MS = 30_000;
/** A node with a spent quota is asked again after the first wait, which doubles up to the second. */
const QUOTA_RETRY_MS = [5_000, 60_000] as const;

export function createRpcNode(options: RpcNodeOptions): RpcNode {
  const { url, transport, timeoutMs, signal, onRequest, hasSpare, onQuota } = options;
  const { host } = url;
  const sender = { host, scrub: createScrubber(url) };
  const rate = createRateLimit();
  const range = createRangeLimit();
  const queues: Record<Priority, Call[]> = { live: [], people: [], history: [] };
  const inFlight: Record<Priority, number> = { live: 0, people: 0, history: 0 };
  let smallBatches = { size: MAX_BATCH, until: 0 };
  let spent: { tries: number; retryAt: number } | undefined;
  let group: Group | undefined;
  let answeredAt = Number.NEGATIVE_INFINITY;
  let nextId = 1;
  let scheduled = false;
  let timer: NodeJS.Timeout | undefined;

  const batchSize = (): number => (Date.now() < smallBatches.until ? smallBatches.size : MAX_BATCH);
  const quotaError = (): NodeError => new QuotaError(`${host} has no calls left in its plan's quota`);
  const rateError = (): NodeError => new TransientError(`${host} is limiting our requests`, rate.pausedMs());
  signal.addEventListener("abort", flush);

  /** Why no call should wait for this node now, if there is a reason. */
  function obstacle(): NodeError | undefined {
    if (signal.aborted) return new NodeError("Stopped before the node answered");
    if (spent && Date.now() < spent.retryAt) return quotaError();
    return rate.pausedMs() > MAX_PAUSE_MS ? rateError() : undefined;
  }

  function flush(): void {
    scheduled = false;
    clearTimeout(timer);
    const error = obstacle();
    for (const priority of PRIORITIES) {
      const queue = queues[priority];
      if (error) for (const call of queue.splice(0)) call.reject(error);
      while (queue.length > 0 && inFlight[priority] < MAX_IN_FLIGHT[priority]) {
        const batch = takeBatch(queue, batchSize(), rate.room(priority));
        if (batch.length === 0) {
          rate.noteFull();
          timer = setTimeout(flush, rate.waitMs());
          return;
        }
        void send(batch, priority);
      }
    }
  }

  async function send(batch: Call[], priority: Priority): Promise<void> {
    const requests = batch.map(({ request }) => request);
    const [sentAt, testsQuota] = [Date.now(), spent];
    inFlight[priority]++;
    rate.noteSent(batch.length);
    try {
      const body = JSON.stringify(batch.length === 1 ? requests[0] : requests);
      const reply = await transport({ url, body, timeoutMs, signal });
      const outcomes = readReply(sender, requests, reply);
      learnRate(outcomes, sentAt, retryAfterMs(reply));
      learnBatchSize(outcomes);
      learnQuota(outcomes, requests, testsQuota);
      for (const [index, call] of batch.entries())
        if (outcomes[index]?.kind === "result") call.group?.batches.add(batch);
      queues[priority].unshift(...batch.filter((call, index) => !settle(call, outcomes[index] as Outcome)));
    } catch (error) {
      // What waits behind a dead node would only time out in its turn.
      const failed = error instanceof TransientError ? batch : [...batch, ...queues[priority].splice(0)];
      for (const call of failed) call.reject(error);
    }
    inFlight[priority]--;
    flush();
  }

  function learnRate(outcomes: Outcome[], sentAt: number, waitMs: number): void {
    const refused = outcomes.filter((outcome) => outcome.kind === "rate");
    if (refused.length < outcomes.length) {
      answeredAt = Date.now();
      rate.noteAnswered(outcomes.length - refused.length);
    }
    if (refused[0]) rate.noteRefused({ sentAt, retryAfterMs: waitMs, perSecond: refused[0].perSecond });
  }

  function learnBatchSize(outcomes: Outcome[]): void {
    const refusal = outcomes.find((outcome) => outcome.kind === "batch");
    if (!refusal) return;
    const size = refusal.size && refusal.size < outcomes.length ? refusal.size : outcomes.length >> 1;
    smallBatches = { size: Math.min(size, batchSize()), until: Date.now() + SMALL_BATCHES_MS };
  }

  /**
   * Notes from a batch's answers whether the quota is spent. `before` is how it stood when the calls left: if it has
   * changed since, the answers are out of date.
   */
  function learnQuota(outcomes: Outcome[], requests: RpcRequest[], before: typeof spent): void {
    if (before !== spent) return;
    if (outcomes.some(({ kind }) => kind === "quota")) {
      const tries = before ? before.tries + 1 : 0;
      spent = { tries, retryAt: Date.now() + backoff(tries, ...QUOTA_RETRY_MS) };
      if (!before) onQuota("spent");
      return;
    }
    // Providers tell the chain's id for free.
    const paid = (index: number): boolean => !requests[index]?.method.endsWith("_chainId");
    if (before && outcomes.some(({ kind }, index) => kind === "result" && paid(index))) {
      spent = undefined;
      onQuota("restored");
    }
  }

  function hasWaitedEnough(call: Call): boolean {
    call.refusedAt ??= Date.now();
    const { afterAnswers, otherwise } = MAX_REFUSED_MS;
    return Date.now() - call.refusedAt > (call.refusedAt - answeredAt < afterAnswers ? afterAnswers : otherwise);
  }

  /** Resolves or rejects a call with its outcome. False if the call has to be sent again. */
  function settle(call: Call, outcome: Outcome): boolean {
    if (outcome.kind === "result") call.resolve(outcome.result);
    else if (outcome.kind === "error") call.reject(outcome.error);
    else if (outcome.kind === "quota") call.reject(quotaError());
    else if (outcome.kind === "rate" && (hasSpare() || hasWaitedEnough(call))) call.reject(rateError());
    else {
      call.alone ||= outcome.kind === "split";
      return false;
    }
    return true;
  }

  return {
    host,
    range,
    limits: () => ({
      callsPerSecond: rate.perSecond(),
      callsPerBatch: batchSize() < MAX_BATCH ? batchSize() : undefined,
      blocksPerSearch: Number.isFinite(range.blocks()) ? range.blocks() : undefined,
    }),
    together(start) {
      const batches = new Set<Call[]>();
      group = { batches };
      try {
        return { calls: start(), wereSplit: () => batches.size > 1 };
      } finally {
        group = undefined;
      }
    },
    async call<T>(method: string, params: unknown, parse?: Parse<T>): Promise<T> {
      onRequest?.(method);
      const result = await new Promise((resolve, reject) => {
        const request = { jsonrpc: "2.0" as const, id: nextId++, method, params };
        queues[currentPriority()].push({ request, group, resolve, reject });
        if (!scheduled) setImmediate(flush);
        scheduled = true;
      });
      try {
        return parse ? parse(result) : (result as T);
      } catch (error) {
        throw error instanceof NodeError ? error : new NodeError(`${host} gave a malformed answer to ${method}`);
      }
    },
  };
}

/** Takes the next batch off the queue. A group is kept whole where it fits in a batch, even if it overfills the rate. */
function takeBatch(queue: Call[], maxSize: number, room: number): Call[] {
  if (room === 0) return [];
  if (queue[0]?.alone) return queue.splice(0, 1);
  const splitsGroup = (at: number): boolean =>
    queue[at]?.group !== undefined && queue[at].group === queue[at - 1]?.group;
  let size = 1;
  while (size < Math.min(maxSize, room, queue.length) && !queue[size]?.alone) size++;
  let whole = size;
  while (whole > 0 && splitsGroup(whole)) whole--;
  if (whole > 0) return queue.splice(0, whole);
  // Beyond one more call, a group could be refused for ever by a node that counts a batch as a whole.
  return queue.splice(0, size < maxSize && !splitsGroup(size + 1) && !queue[0]?.refusedAt ? size + 1 : size);
}
