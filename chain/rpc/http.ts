import http from "node:http";
import https from "node:https";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { NodeError } from "../errors.ts";

/** A failure that is likely to be over in a moment: a rate limit, a dropped connection, a block about to arrive. */
export class TransientError extends NodeError {
  readonly retryAfterMs: number;

  constructor(message: string, retryAfterMs = 0) {
    super(message);
    this.retryAfterMs = retryAfterMs;
  }
}

export interface HttpRequest {
  url: URL;
  /** With a body it is a POST of JSON, otherwise a GET. */
  body?: string;
  headers?: Record<string, string>;
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface HttpReply {
  status: number;
  headers: http.IncomingHttpHeaders;
  body: string;
}

export type Transport = (request: HttpRequest) => Promise<HttpReply>;

const MAX_REPLY_BYTES = 128 * 1024 * 1024;
const agents = { http: new http.Agent({ keepAlive: true }), https: new https.Agent({ keepAlive: true }) };
const unzip = promisify(gunzip);

/** A URL's user and password travel as basic auth. Failures are NodeErrors that name only the host. */
export const sendHttp: Transport = async (request) => {
  try {
    return await exchange(request);
  } catch (error) {
    if (error instanceof NodeError) throw error;
    const code = (error as NodeJS.ErrnoException).code ?? "unknown error";
    if (code === "ECONNRESET" || code === "EPIPE") {
      throw new TransientError(`${request.url.host} dropped the connection`);
    }
    throw new NodeError(`${request.url.host} could not be reached (${code})`);
  }
};

async function exchange({ url, body, headers, timeoutMs, signal }: HttpRequest): Promise<HttpReply> {
  const secure = url.protocol === "https:";
  const outgoing = (secure ? https : http).request(url, {
    method: body === undefined ? "GET" : "POST",
    agent: secure ? agents.https : agents.http,
    signal,
    headers: {
      "accept-encoding": "gzip",
      "user-agent": "govcrier",
      ...(body !== undefined && { "content-type": "application/json" }),
      ...headers,
    },
  });
  let timer: NodeJS.Timeout | undefined;
  const chunks: Buffer[] = [];
  const incoming = await new Promise<http.IncomingMessage>((resolve, reject) => {
    const giveUp = (problem: string): void => {
      reject(new NodeError(`${url.host} ${problem}`));
      outgoing.destroy();
    };
    timer = setTimeout(giveUp, timeoutMs, `did not answer within ${timeoutMs / 1000} s`);
    outgoing.on("error", reject).on("response", (response) => {
      let size = 0;
      response.on("error", reject).on("end", () => resolve(response));
      response.on("data", (chunk: Buffer) => {
        size += chunk.length;
        if (size > MAX_REPLY_BYTES) giveUp("sent an answer that is too large");
        else chunks.push(chunk);
      });
    });
    outgoing.end(body);
  }).finally(() => clearTimeout(timer));

  const raw = Buffer.concat(chunks);
  const zipped = incoming.headers["content-encoding"] === "gzip";
  const bytes = zipped ? await unzip(raw, { maxOutputLength: MAX_REPLY_BYTES }) : raw;
  return { status: incoming.statusCode ?? 0, headers: incoming.headers, body: bytes.toString() };
}

/** The error for a reply whose status is not a success. */
export function statusError(host: string, { status, headers }: HttpReply): NodeError {
  const message = `${host} answered HTTP ${status}`;
  if (status === 401 || status === 403) return new NodeError(`${message}: it refuses the key, or needs one`);
  if (status !== 408 && status !== 429 && status < 500) return new NodeError(message);
  return new TransientError(message, Number(headers["retry-after"]) * 1000 || 0);
}

/** Unlike `new URL`, it does not put the text in its error. */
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
