import type { Logger } from "pino";
import { NodeError, reasonOf } from "./errors.ts";
import type { BlockSource, FollowRequest, SourceMessage } from "./types.ts";
import { abortable, pause } from "./waiting.ts";

interface FailoverOptions {
  primary: BlockSource;
  fallback: BlockSource;
  log: Logger;
  /** How long the primary may keep failing before the fallback takes over. */
  graceMs?: number;
  /** How long it may yield nothing. */
  silenceMs?: number;
  /** The first wait before it is tried again. The wait doubles, up to twelve times this. */
  retryMs?: number;
}

const MAX_RETRY_FACTOR = 12;

/** Follows `primary` while it works and `fallback` while it does not. After a switch it resumes at the next block. */
export function createFailoverSource(options: FailoverOptions): BlockSource {
  const { primary, fallback, log, graceMs = 3_000, silenceMs = 10_000, retryMs = 5_000 } = options;
  // Shared by all streams, since the reader follows anew after every rewind and error.
  let down = false;
  let failingSince: number | undefined;
  let retry = { at: 0, waitMs: 0 };

  function retryLater(): void {
    // A primary that has worked for a while starts again with a short wait.
    const recent = Date.now() < retry.at + retryMs * MAX_RETRY_FACTOR;
    const waitMs = recent ? Math.min(retry.waitMs * 2, retryMs * MAX_RETRY_FACTOR) : retryMs;
    retry = { at: Date.now() + waitMs, waitMs };
  }

  /** The primary's stream, which throws when it is silent. Time that the reader takes does not count. */
  async function* watched(request: FollowRequest, signal: AbortSignal): AsyncGenerator<SourceMessage> {
    const silent = new AbortController();
    const stop = (): void => silent.abort();
    signal.addEventListener("abort", stop);
    let timer = setTimeout(stop, silenceMs);
    try {
      for await (const message of abortable(silent.signal, (own) => primary.follow({ ...request, signal: own }))) {
        clearTimeout(timer);
        yield message;
        timer = setTimeout(stop, silenceMs);
      }
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
    }
    if (!silent.signal.aborted || signal.aborted) return;
    failingSince ??= Date.now() - silenceMs;
    throw new NodeError(`Nothing came for ${silenceMs / 1000} s`);
  }

  /**
   * Tests whether the primary works again, and discards what it yields. It runs beside the fallback, so it delays
   * nothing.
   */
  async function probe(position: () => FollowRequest, signal: AbortSignal): Promise<void> {
    while (down) {
      await pause(Math.max(0, retry.at - Date.now()), signal);
      if (signal.aborted) return;
      try {
        for await (const _ of watched(position(), signal)) {
          if (down) log.info(`${primary.name} is back and takes over from ${fallback.name}`);
          down = false;
          failingSince = undefined;
          return;
        }
      } catch (error) {
        log.debug({ reason: reasonOf(error) }, `${primary.name} is still down`);
      }
      if (!signal.aborted) retryLater();
    }
  }

  async function* follow(request: FollowRequest, signal: AbortSignal): AsyncGenerator<SourceMessage> {
    let { after } = request;
    const position = (): FollowRequest => ({ ...request, after, signal });
    const finished = (): boolean => signal.aborted || after.number >= (request.until ?? Number.POSITIVE_INFINITY);

    async function* withFallback(own: AbortSignal): AsyncGenerator<SourceMessage> {
      void probe(position, own);
      for await (const message of fallback.follow({ ...position(), signal: own })) {
        yield message;
        if (!down) return;
      }
    }

    while (!finished()) {
      const onPrimary = !down;
      try {
        for await (const message of onPrimary ? watched(position(), signal) : abortable(signal, withFallback)) {
          if (onPrimary) failingSince = undefined;
          if (message.type === "range") after = message.to;
          yield message;
          if (message.type === "rewind") return;
        }
        if (!finished() && onPrimary === !down) throw new NodeError("The stream of blocks ended");
      } catch (error) {
        if (!onPrimary) throw error;
        failingSince ??= Date.now();
        if (Date.now() - failingSince < graceMs) await pause(graceMs / 10, signal);
        else if (!down) {
          log.warn({ reason: reasonOf(error) }, `${primary.name} is down; ${fallback.name} takes over`);
          down = true;
          retryLater();
        }
      }
    }
  }

  return {
    get name() {
      return down ? fallback.name : primary.name;
    },
    follow: (request) => abortable(request.signal, (signal) => follow(request, signal)),
  };
}
