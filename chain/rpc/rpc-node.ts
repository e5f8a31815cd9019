import { NodeError } from "../errors.ts";
import { type HttpReply, parseJson, statusError, TransientError, type Transport } from "./http.ts";
import { createScrubber } from "./scrub.ts";

/** A node's own JSON-RPC error, scrubbed of anything secret. */
export class RpcError extends NodeError {
  readonly code: number;
  /** The node's words alone. */
  readonly detail: string;
  readonly data: unknown;

  constructor(host: string, method: string, code: number, detail: string, data: unknown) {
    super(`${host} refused ${method}: ${detail} (${code})`);
    this.code = code;
    this.detail = detail;
    this.data = data;
  }
}

/** Checks and converts a result. If it throws, the node's answer counts as garbage. */
export type Parse<T> = (result: unknown) => T;

/** One URL. Calls made in the same tick travel as one batch. */
export interface RpcNode {
  host: string;
  /** Throws RpcError for the node's own errors, and NodeError when it gave no usable answer. */
  call<T = unknown>(method: string, params: unknown, parse?: Parse<T>): Promise<T>;
}

interface RpcNodeOptions {
  url: URL;
  transport: Transport;
  timeoutMs: number;
  signal: AbortSignal;
  onRequest?(method: string): void;
}

interface Waiting {
  request: { jsonrpc: "2.0"; id: number; method: string; params: unknown };
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Answer {
  id?: unknown;
  result?: unknown;
  error?: { code?: unknown; message?: unknown; data?: unknown } | null;
}

const MAX_BATCH = 50;
const MAX_IN_FLIGHT = 8;
/** How long batches stay small after a refusal, which may have had another cause. */
const SMALL_BATCHES_MS = 600_000;
/** With other statuses, a body is a proxy's and not the node's. */
const NODE_STATUSES = new Set([200, 400, 404, 405, 413, 422, 500, 501]);

export function createRpcNode({ url, transport, timeoutMs, signal, onRequest }: RpcNodeOptions): RpcNode {
  const { host } = url;
  const scrub = createScrubber(url);
  const queue: Waiting[] = [];
  let reduced = { size: MAX_BATCH, until: 0 };
  let nextId = 1;
  let inFlight = 0;
  let scheduled = false;

  function flush(): void {
    scheduled = false;
    const size = Date.now() < reduced.until ? reduced.size : MAX_BATCH;
    while (queue.length > 0 && inFlight < MAX_IN_FLIGHT) {
      const batch = queue.splice(0, size);
      inFlight++;
      send(batch)
        .catch((error: unknown) => {
          // What waits behind a dead node would only time out in its turn.
          const failed = error instanceof TransientError ? batch : [...batch, ...queue.splice(0)];
          for (const waiting of failed) waiting.reject(error);
        })
        .finally(() => {
          inFlight--;
          flush();
        });
    }
  }

  async function send(batch: Waiting[]): Promise<void> {
    if (signal.aborted) throw new NodeError("Stopped before the node answered");
    const requests = batch.map(({ request }) => request);
    const body = JSON.stringify(batch.length === 1 ? requests[0] : requests);
    const reply = await transport({ url, body, timeoutMs, signal });
    const parsed = parseJson(reply.body);
    if (batch.length > 1 && refusesBatch(reply, parsed)) {
      reduced = { size: batch.length >> 1, until: Date.now() + SMALL_BATCHES_MS };
      queue.unshift(...batch);
      return;
    }
    if (!NODE_STATUSES.has(reply.status)) throw statusError(host, reply);
    const answers = [parsed].flat().filter(isAnswer);
    const byId = new Map(answers.map((answer) => [answer.id, answer]));
    for (const { request, resolve, reject } of batch) {
      const answer = byId.get(request.id) ?? (batch.length === 1 ? answers.find(({ error }) => error) : undefined);
      if (answer?.error) reject(errorOf(request.method, answer.error));
      else if (reply.status !== 200) reject(statusError(host, reply));
      else if (answer && "result" in answer) resolve(answer.result);
      else reject(new TransientError(`${host} gave no JSON-RPC answer to ${request.method}`));
    }
  }

  function errorOf(method: string, error: NonNullable<Answer["error"]>): NodeError {
    const detail = scrub(String(error.message ?? error)).slice(0, 500);
    if (error.code === 429 || /rate.?limit|too many requests/i.test(detail)) {
      return new TransientError(`${host} is limiting our requests`);
    }
    const clean = JSON.stringify(error.data, (_, value: unknown) => (typeof value === "string" ? scrub(value) : value));
    return new RpcError(host, method, Number(error.code), detail, parseJson(clean));
  }

  return {
    host,
    async call<T>(method: string, params: unknown, parse?: Parse<T>): Promise<T> {
      onRequest?.(method);
      const result = await new Promise((resolve, reject) => {
        queue.push({ request: { jsonrpc: "2.0", id: nextId++, method, params }, resolve, reject });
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

function isAnswer(value: unknown): value is Answer {
  return typeof value === "object" && value !== null;
}

function refusesBatch({ status, body }: HttpReply, parsed: unknown): boolean {
  if (!Array.isArray(parsed)) {
    if (status === 200 || status === 500) return isAnswer(parsed);
    return NODE_STATUSES.has(status) || (status === 403 && /batch/i.test(body));
  }
  return parsed
    .filter(isAnswer)
    .some(({ error }) => error && (error.code === -32600 || /\bbatch/i.test(String(error.message))));
}
