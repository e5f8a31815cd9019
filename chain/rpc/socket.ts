// JSON-RPC over WebSocket, for `wss://` URLs: plain calls, and subscriptions.
import type { WebSocket } from "ws";
import { NodeError } from "../errors.ts";
import { backoff } from "../waiting.ts";
import { MAX_REPLY_BYTES } from "./exchange.ts";
import {
  connectionError,
  type HttpReply,
  identityHeaders,
  parseJson,
  sendHttp,
  TransientError,
  type Transport,
  timeoutError,
} from "./http.ts";

export interface Frame {
  id?: unknown;
  error?: unknown;
  params?: { result?: unknown };
}

export interface Socket {
  /** Sends a request, and resolves with the frame that answers it. */
  ask(request: { id: number }, timeoutMs: number): Promise<Frame>;
  closed: Promise<void>;
  close(): void;
}

const CONNECT_TIMEOUT_MS = 5_000;
/** A socket that has not answered one ping by the next is dead. */
const PING_EVERY_MS = 15_000;

export function isSocketUrl(url: URL): boolean {
  return url.protocol === "ws:" || url.protocol === "wss:";
}

/** Connects until `signal` aborts. An idle socket does not keep the process alive. */
export async function openSocket(url: URL, signal: AbortSignal, onNotice?: (frame: Frame) => void): Promise<Socket> {
  const socket = await connect(url);
  const waiting = new Map<unknown, (answer: Frame | NodeError) => void>();
  const dropped = (): NodeError => new TransientError(`${url.host} dropped the connection`);
  const close = (): void => socket.terminate();
  let received = 0;

  socket.on("message", (data) => {
    received++;
    const frame = parseJson(String(data)) as Frame | null | undefined;
    if (typeof frame !== "object" || frame === null) return;
    if (waiting.has(frame.id)) waiting.get(frame.id)?.(frame);
    // An error with no id, such as a rate limit, may be about any request.
    else if (frame.error && (frame.id ?? null) === null) for (const settle of waiting.values()) settle(frame);
    else onNotice?.(frame);
  });
  keepAlive(socket);
  const closed = new Promise<void>((resolve) => socket.once("close", () => resolve())).then(() => {
    signal.removeEventListener("abort", close);
    for (const settle of waiting.values()) settle(dropped());
  });
  if (signal.aborted) close();
  signal.addEventListener("abort", close);

  return {
    closed,
    close,
    ask: (request, timeoutMs) =>
      new Promise((resolve, reject) => {
        const settle = (answer: Frame | NodeError): void => {
          clearTimeout(timer);
          waiting.delete(request.id);
          if (answer instanceof NodeError) reject(answer);
          else resolve({ ...answer, id: request.id });
        };
        const receivedBefore = received;
        const timer = setTimeout(() => {
          settle(timeoutError(url.host, timeoutMs));
          // A gateway may go on answering pings after it has lost the node behind it.
          if (received === receivedBefore) close();
        }, timeoutMs);
        waiting.set(request.id, settle);
        socket.send(JSON.stringify(request), (error) => error && settle(dropped()));
      }),
  };
}

async function connect(url: URL): Promise<WebSocket> {
  const { WebSocket } = await import("ws");
  const socket = new WebSocket(`${url.origin}${url.pathname}${url.search}`, {
    headers: identityHeaders(url),
    handshakeTimeout: CONNECT_TIMEOUT_MS,
    maxPayload: MAX_REPLY_BYTES,
  });
  return new Promise((resolve, reject) => {
    socket.once("upgrade", (response) => response.socket.unref());
    socket.once("open", () => resolve(socket));
    socket.on("error", (error) => {
      const status = /^Unexpected server response: (\d+)/.exec(error.message)?.[1];
      reject(
        status ? new NodeError(`${url.host} answered HTTP ${status} to a WebSocket`) : connectionError(url.host, error),
      );
    });
  });
}

function keepAlive(socket: WebSocket): void {
  let answered = true;
  const timer = setInterval(() => {
    if (!answered) return socket.terminate();
    answered = false;
    socket.ping();
  }, PING_EVERY_MS).unref();
  const alive = (): void => {
    answered = true;
  };
  socket.on("pong", alive).on("message", alive);
  socket.once("close", () => clearInterval(timer));
}

/** Where the same server takes HTTP. Infura and Pathfinder mark their sockets with `/ws` in the path. */
function httpUrlOf(url: URL): URL {
  const http = new URL(url.href.replace(/^ws/, "http"));
  http.pathname = http.pathname.replace(/^\/ws(?=\/|$)/, "");
  return http;
}

/** Sends calls over one socket. While it cannot be opened, they go to the same server over HTTP. */
export function createSocketTransport(url: URL, signal: AbortSignal): Transport {
  let opening: Promise<Socket | undefined> | undefined;
  let failures = 0;
  let retryAt = 0;

  async function open(): Promise<Socket | undefined> {
    try {
      const socket = await openSocket(url, signal);
      failures = 0;
      void socket.closed.then(() => {
        opening = undefined;
      });
      return socket;
    } catch {
      retryAt = Date.now() + backoff(failures++, 1_000, 60_000);
      opening = undefined;
      return undefined;
    }
  }

  async function overSocket(socket: Socket, body: string, timeoutMs: number): Promise<HttpReply> {
    // One frame for each call: the refusal of a batch would have no id to match it by.
    const parsed = JSON.parse(body) as { id: number } | { id: number }[];
    const frames = await Promise.all([parsed].flat().map((request) => socket.ask(request, timeoutMs)));
    return { status: 200, headers: {}, body: JSON.stringify(Array.isArray(parsed) ? frames : frames[0]) };
  }

  return async (request) => {
    if (Date.now() >= retryAt) opening ??= open();
    const socket = await opening;
    if (socket) return overSocket(socket, request.body ?? "", request.timeoutMs);
    return sendHttp({ ...request, url: httpUrlOf(url) }).catch((error: unknown) => {
      // With neither way open, the next call tries both.
      retryAt = 0;
      throw error;
    });
  };
}
