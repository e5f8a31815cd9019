// Sends HTTP requests, and words their failures so that no part of a URL but its host reaches a log.
import { unescape as decode } from "node:querystring";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { NodeError } from "../errors.ts";
import { CutOffError, exchange, MAX_REPLY_BYTES } from "./exchange.ts";

/** A failure that is likely to be over in a moment: a rate limit, a dropped connection, a block about to arrive. */
export class TransientError extends NodeError {
  readonly retryAfterMs: number;

  constructor(message: string, retryAfterMs = 0) {
    super(message);
    this.retryAfterMs = retryAfterMs;
  }
}

/** The node, or one of the servers behind its URL, has yet to get a block. */
export class BehindError extends TransientError {}

/** The server or its gateway gave up on a request. It may be down, or the question may have been too big for it. */
export class GaveUpError extends TransientError {}

export interface HttpRequest {
  url: URL;
  /** With a body it is a POST of JSON, otherwise a GET. */
  body?: string;
  headers?: Record<string, string>;
  timeoutMs: number;
  /** A longer answer, before or after it is unzipped, is an error. */
  maxBytes?: number;
  signal?: AbortSignal;
}

export interface HttpReply {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: string;
}

export type Transport = (request: HttpRequest) => Promise<HttpReply>;

/** The server took too long, or had too much to say. A smaller question may still work. */
export class OverloadError extends NodeError {}

const DROPPED = new Set(["ECONNRESET", "EPIPE", "UND_ERR_SOCKET"]);
const unzip = promisify(gunzip);

/** Sends one request, and follows no redirect. Every failure is a `NodeError`. */
export const sendHttp: Transport = async (request) => {
  const { url, body, timeoutMs, maxBytes = MAX_REPLY_BYTES, signal } = request;
  try {
    const { status, headers, bytes } = await exchange({
      origin: url.origin,
      path: url.pathname + url.search,
      method: body === undefined ? "GET" : "POST",
      headers: {
        "accept-encoding": "gzip",
        ...(body !== undefined && { "content-type": "application/json" }),
        ...identityHeaders(url),
        ...request.headers,
      },
      body,
      timeoutMs,
      maxBytes,
      signal,
    });
    const plain = headers["content-encoding"] === "gzip" ? await unzip(bytes, { maxOutputLength: maxBytes }) : bytes;
    return { status, headers, body: plain.toString() };
  } catch (error) {
    if (error instanceof CutOffError && error.code === "timed out") throw timeoutError(url.host, timeoutMs);
    throw connectionError(url.host, error);
  }
};

/** Our name, and the URL's user and password as basic auth. */
export function identityHeaders({ username, password }: URL): Record<string, string> {
  const login = Buffer.from(`${decode(username)}:${decode(password)}`).toString("base64");
  return { "user-agent": "govcrier", ...((username || password) && { authorization: `Basic ${login}` }) };
}

export function timeoutError(host: string, timeoutMs: number): NodeError {
  return new OverloadError(`${host} did not answer within ${timeoutMs / 1000} s`);
}

function tooLarge(host: string): NodeError {
  return new OverloadError(`${host} sent an answer that is too large`);
}

export function connectionError(host: string, error: unknown): NodeError {
  if (error instanceof NodeError) return error;
  const code = (error as NodeJS.ErrnoException).code ?? "unknown error";
  if (code === "too large" || code === "ERR_BUFFER_TOO_LARGE") return tooLarge(host);
  if (DROPPED.has(code)) return new TransientError(`${host} dropped the connection`);
  return new NodeError(`${host} could not be reached (${code})`);
}

/** The error for a reply whose status is not a success. */
export function statusError(host: string, reply: HttpReply): NodeError {
  const { status } = reply;
  const message = `${host} answered HTTP ${status}`;
  if (status === 401 || status === 403) return new NodeError(`${message}: it refuses the key, or needs one`);
  if (status !== 408 && status !== 429 && status < 500) return new NodeError(message);
  return new (status === 429 ? TransientError : GaveUpError)(message, retryAfterMs(reply));
}

/** The wait that `Retry-After` asks for, in seconds or as a date; 0 if there is none. */
export function retryAfterMs({ headers }: HttpReply): number {
  const value = String(headers["retry-after"]);
  return Math.max(0, Number(value) * 1000 || Date.parse(value) - Date.now() || 0);
}

/** Parses an HTTP URL. Unlike `new URL`, it keeps the text, which may hold a key, out of its error. */
export function parseHttpUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new NodeError("An endpoint must be a URL that starts with http:// or https://");
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
