// One HTTP request and its whole reply. It makes no stream and no signal, which cost more than the request itself.
import { Agent, type Dispatcher, util } from "undici";

export interface Exchange {
  origin: string;
  path: string;
  method: Dispatcher.HttpMethod;
  headers: Record<string, string>;
  body?: string;
  /** The limit on the whole exchange, from connecting to the last byte. Without one, `signal` must end it. */
  timeoutMs?: number;
  maxBytes?: number;
  signal?: AbortSignal | null;
}

export interface RawReply {
  status: number;
  /** Their names are in lower case. */
  headers: Record<string, string | string[] | undefined>;
  bytes: Buffer;
}

export const MAX_REPLY_BYTES = 128 * 1024 * 1024;

/** The connection pool. Its connections outlast the pause between two polls, but not a NAT's memory of them. */
const agent = new Agent({ keepAliveTimeout: 20_000, keepAliveMaxTimeout: 30_000 });

/** This side ended the exchange. Like the errors of a connection, it has a `code` and never holds the URL. */
export class CutOffError extends Error {
  override name = "CutOffError";
  readonly code: "timed out" | "aborted" | "too large";

  constructor(code: CutOffError["code"]) {
    super(`no answer (${code})`);
    this.code = code;
  }
}

const utf8 = new TextDecoder();

/** A reply's body as text, without the byte order mark that some proxies add. */
export function textOf({ bytes }: RawReply): string {
  return utf8.decode(bytes);
}

/** Sends one request, and follows no redirect. */
export function exchange(request: Exchange): Promise<RawReply> {
  const { origin, path, method, headers, body, timeoutMs, maxBytes = MAX_REPLY_BYTES, signal } = request;
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw new CutOffError("aborted");
    const chunks: Buffer[] = [];
    let [status, size] = [0, 0];
    let replyHeaders: RawReply["headers"] = {};
    let failure: Error | undefined;
    let hangUp: ((error: Error) => void) | undefined;

    function release(): void {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }

    function fail(error: Error): void {
      if (failure) return;
      failure = error;
      release();
      reject(error);
      hangUp?.(error);
    }

    const abort = (): void => fail(new CutOffError("aborted"));
    const timer = timeoutMs === undefined ? undefined : setTimeout(() => fail(new CutOffError("timed out")), timeoutMs);
    signal?.addEventListener("abort", abort);
    agent.dispatch(
      { origin, path, method, headers, body },
      {
        onConnect(stop) {
          // A request that was given up while it waited for a connection must not go out.
          if (failure) stop(failure);
          else hangUp = stop;
        },
        onHeaders(code, rawHeaders) {
          status = code;
          replyHeaders = util.parseHeaders(rawHeaders);
          return true;
        },
        onData(chunk) {
          size += chunk.length;
          if (size > maxBytes) fail(new CutOffError("too large"));
          else chunks.push(chunk);
          return true;
        },
        onComplete() {
          release();
          resolve({ status, headers: replyHeaders, bytes: Buffer.concat(chunks, size) });
        },
        onError: fail,
      },
    );
  });
}
