// The client for Snapshot's hub. The hub allows an IP address 100 requests a minute, and all spaces share them.
import PQueue from "p-queue";
import { z } from "zod";
import { NodeError } from "../../chain/errors.ts";
import {
  type HttpReply,
  type HttpRequest,
  parseHttpUrl,
  parseJson,
  sendHttp,
  type Transport,
} from "../../chain/rpc/http.ts";
import { currentPriority, type Priority } from "../../chain/rpc/priority.ts";
import { oneLine } from "../../governance/proposal-text.ts";

/** The hub's limits on one request. */
export const MAX_ROOT_FIELDS = 5;
export const MAX_LIST_LENGTH = 100;
export const MAX_PAGE_SIZE = 1000;

const TIMEOUT_MS = 30_000;
const MAX_REPLY_BYTES = 64 * 1024 * 1024;
const MAX_ERROR_LENGTH = 200;
const RATE_WINDOW_SECONDS = 60;
/** A command that would wait behind more requests than this is refused at once. */
const MAX_WAITING_COMMANDS = 10;

/** At most `intervalCap` requests in any `interval` milliseconds. */
type RequestQuota = { intervalCap: number; interval: number };

/** Each kind of work has its own share, so that none can starve another: 40, 20 and 15 requests a minute at most. */
const PACE: Record<Priority, RequestQuota> = {
  live: { intervalCap: 1, interval: 1500 },
  people: { intervalCap: 10, interval: 30_000 },
  history: { intervalCap: 5, interval: 20_000 },
};

export interface HubOptions {
  url: string;
  apiKey?: string;
  signal?: AbortSignal;
  onRequest?(name: string): void;
  /** False only for a hub that has no limit. */
  paced?: boolean;
  transport?: Transport;
}

export interface Hub {
  /** Runs one query whose root fields are `fields`, and gives each field's answer in order. Throws `NodeError`. */
  query(name: string, fields: string[]): Promise<unknown[]>;
  /** Asks for a closed proposal's final count, which the hub otherwise makes only when someone opens its page. */
  requestFinalScores(id: string): Promise<void>;
}

const answer = z.object({
  data: z.record(z.string(), z.unknown()).nullish(),
  errors: z.array(z.object({ message: z.string() })).optional(),
});

/** A GraphQL literal. JSON's strings, numbers and lists of them are valid as they are. */
export const literal: (value: string | number | string[]) => string = JSON.stringify;

/** Checks one field's answer. The hub is at fault if it does not fit. */
export function parseAnswer<T>(schema: z.ZodType<T>, value: unknown): T {
  const { success, data } = schema.safeParse(value);
  if (!success) throw new NodeError("The hub sent an answer of an unexpected shape");
  return data;
}

/** Whether two hosts are the same, or differ only in their first label, as hub.snapshot.org and seq.snapshot.org do. */
function isSameSite(one: URL, other: URL): boolean {
  const parent = ({ hostname }: URL): string => /^[^.]+\.(.+\.[a-z]+)$/.exec(hostname)?.[1] ?? hostname;
  return one.protocol === other.protocol && parent(one) === parent(other);
}

export function createHub({ url, apiKey, signal, onRequest, paced = true, transport = sendHttp }: HubOptions): Hub {
  const endpoint = parseHttpUrl(`${url}/graphql`);
  const { host } = endpoint;
  const queueOf = (share: RequestQuota): PQueue => new PQueue(paced ? { ...share, strict: true } : {});
  const queues = { live: queueOf(PACE.live), people: queueOf(PACE.people), history: queueOf(PACE.history) };
  const limits = { timeoutMs: TIMEOUT_MS, maxBytes: MAX_REPLY_BYTES, signal };
  let limitedUntil = 0;

  function overLimit(): NodeError {
    return new NodeError(`${host} has had too many requests from this machine; waiting until it takes more`);
  }

  async function exchange(name: string, request: Pick<HttpRequest, "url" | "body">): Promise<HttpReply> {
    if (Date.now() < limitedUntil) throw overLimit();
    onRequest?.(name);
    const reply = await transport({ ...request, ...limits, headers: apiKey ? { "x-api-key": apiKey } : {} });
    if (reply.status === 401)
      throw new NodeError(`${host} refuses the key in SNAPSHOT_API_KEY. Correct it, or remove it`);
    if (reply.status !== 429) return reply;
    const seconds = Number(reply.headers["ratelimit-reset"] ?? reply.headers["retry-after"]) || RATE_WINDOW_SECONDS;
    limitedUntil = Date.now() + Math.min(seconds, RATE_WINDOW_SECONDS) * 1000;
    throw overLimit();
  }

  async function send(name: string, request: Pick<HttpRequest, "url" | "body">): Promise<HttpReply> {
    const queue = queues[currentPriority()];
    if (queue === queues.people && queue.size >= MAX_WAITING_COMMANDS) throw new NodeError(`${host} is busy`);
    try {
      // A signal of its own, since many requests may wait at once.
      return await queue.add(() => exchange(name, request), { signal: signal && AbortSignal.any([signal]) });
    } catch (error) {
      throw signal?.aborted ? new NodeError(`The request to ${host} was stopped`) : error;
    }
  }

  return {
    async query(name, fields) {
      const query = `query ${name} { ${fields.map((field, index) => `f${index}: ${field}`).join(" ")} }`;
      const { status, body } = await send(name, { url: endpoint, body: JSON.stringify({ query }) });
      const { data, errors = [] } = answer.safeParse(parseJson(body)).data ?? {};
      // An older hub reports an error under status 200, with null in place of the list.
      if (status === 200 && data && errors.length === 0) return fields.map((_, index) => data[`f${index}`]);
      const reason = errors[0] ? `: ${oneLine(errors[0].message, MAX_ERROR_LENGTH)}` : " with no GraphQL data";
      throw new NodeError(`${host} answered HTTP ${status}${reason}`);
    },
    async requestFinalScores(id) {
      const asked = parseHttpUrl(`${url}/api/scores/${encodeURIComponent(id)}`);
      const { location } = (await send("FinalScores", { url: asked })).headers;
      // The hub redirects to its sequencer, which does the counting.
      const next = typeof location === "string" && URL.canParse(location, asked.href) && new URL(location, asked);
      if (next && isSameSite(asked, next)) await transport({ url: next, ...limits });
    },
  };
}
