import type { Logger } from "pino";
import { NodeError } from "../errors.ts";
import { TransientError } from "../rpc/http.ts";
import type { BlockRange, BlockSource, Chain, FollowRequest, SourceMessage } from "../types.ts";
import { abortable, pause } from "../waiting.ts";
import { createSqdGateway, type SqdOptions } from "./sqd-gateway.ts";

interface SqdSourceOptions extends SqdOptions {
  chain: Chain;
  live: BlockSource;
  log: Logger;
  /** The waits before each further try of a request that failed in passing. */
  retryDelaysMs?: number[];
}

/** How long a failure, or the gateway's height, is remembered. */
const RECHECK_MS = 300_000;
const MAX_RETRY_AFTER_MS = 15_000;

/** Reads history from SQD as far as it has it, and the rest from `live`. */
export function createSqdSource(options: SqdSourceOptions): BlockSource {
  const { chain, live, log, retryDelaysMs = [250, 1_000, 3_000] } = options;
  let warnedOfSunset = false;
  const gateway = createSqdGateway(options, (date) => {
    if (!warnedOfSunset) log.warn({ date }, "SQD says that this gateway will be shut down");
    warnedOfSunset = true;
  });
  /** The gateway has nothing for a reader past this block. */
  let exhausted = { after: -1, until: 0 };
  let reading = 0;

  async function retried<T>(ask: () => Promise<T>, signal: AbortSignal): Promise<T> {
    for (const delay of retryDelaysMs) {
      try {
        return await ask();
      } catch (error) {
        if (!(error instanceof TransientError) || error.retryAfterMs > MAX_RETRY_AFTER_MS) throw error;
        await pause(Math.max(delay, error.retryAfterMs), signal);
      }
    }
    return ask();
  }

  async function* history(request: FollowRequest, signal: AbortSignal): AsyncGenerator<BlockRange> {
    let cursor = request.after;
    const [height, head] = await Promise.all([retried(() => gateway.height(signal), signal), chain.head()]);
    exhausted = { after: height, until: Date.now() + RECHECK_MS };
    const end = Math.min(height, head.number, request.until ?? height);
    while (cursor.number < end) {
      const from = cursor.number + 1;
      const { first, last, events } = await retried(() => gateway.page(request.filters, from, end, signal), signal);
      // SQD never tells of a reorg, so both ends of each page are checked against the node.
      const [start, to] = await Promise.all([
        first.number === from ? first : chain.header(from),
        chain.header(last.number),
      ]);
      if (to.hash !== last.hash) throw new NodeError(`${gateway.host} and the node differ on block ${to.number}`);
      // The cursor is orphaned, which is for the live source to repair.
      if (cursor.hash !== undefined && start.parentHash !== cursor.hash) return;
      yield { type: "range", from, to, events, head: head.number };
      cursor = to;
    }
  }

  async function* follow(request: FollowRequest, signal: AbortSignal): AsyncGenerator<SourceMessage> {
    let { after } = request;
    if (after.number < exhausted.after || Date.now() >= exhausted.until) {
      reading++;
      try {
        for await (const range of history(request, signal)) {
          yield range;
          after = range.to;
        }
      } catch (error) {
        if (signal.aborted) return;
        if (!(error instanceof NodeError)) throw error;
        log.warn({ reason: error.message }, `SQD failed; ${live.name} reads the history`);
        exhausted = { after: -1, until: Date.now() + RECHECK_MS };
      } finally {
        reading--;
      }
    }
    yield* live.follow({ ...request, after, signal });
  }

  return {
    get name() {
      return reading > 0 ? "sqd" : live.name;
    },
    follow: (request) => abortable(request.signal, (signal) => follow(request, signal)),
  };
}

/**
 * Reads the gateway's last block, and compares it with the node's if `chain` is given.
 * Throws a NodeError that names what is wrong.
 */
export async function checkSqd(options: SqdOptions & { chain?: Chain }): Promise<{ height: number }> {
  const gateway = createSqdGateway(options);
  const height = await gateway.height();
  if (height < 0) throw new NodeError(`${gateway.host} has no blocks`);
  const number = Math.min(height, (await options.chain?.head())?.number ?? height);
  const { last } = await gateway.page([], number, number);
  const expected = await options.chain?.header(number);
  if (expected && expected.hash !== last.hash)
    throw new NodeError(`${gateway.host} serves another chain than the node`);
  return { height };
}
