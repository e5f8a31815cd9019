// Fetches JSON documents from IPFS. Anyone can write the URIs, so only the configured gateways are ever contacted.
import { LRUCache } from "lru-cache";
import PQueue from "p-queue";
import type { Logger } from "pino";
import { reasonOf } from "./errors.ts";
import { parseHttpUrl, parseJson, sendHttp, statusError, type Transport } from "./rpc/http.ts";

const MAX_DOCUMENT_BYTES = 1024 * 1024;
const MAX_CACHED_BYTES = 32 * 1024 * 1024;
const MAX_CONCURRENT_FETCHES = 8;
const TIMEOUT_MS = 10_000;
const MIN_RETRY_MS = 2000;
const MAX_RETRY_MS = 3_600_000;

/** A CID, perhaps with a path. No segment starts with a dot, so it cannot leave the gateway's /ipfs/. */
const IPFS_URI = /^ipfs:\/\/(?:ipfs\/)?([A-Za-z0-9][\w-]{0,127}(?:\/[\w-][\w.-]{0,99}){0,4})$/;

export interface Ipfs {
  /** The JSON object at an `ipfs://` URI, or undefined if no gateway has it yet. It never throws. */
  document(uri: string, maxBytes?: number): Promise<object | undefined>;
}

export interface IpfsOptions {
  /** The gateways' URLs, tried in order. */
  gateways: string[];
  log: Logger;
  signal?: AbortSignal;
  timeoutMs?: number;
  transport?: Transport;
}

/** For where no gateway is configured, and none is missed. */
export const NO_IPFS: Ipfs = { document: async () => undefined };

export function isIpfsUri(uri: string): boolean {
  return IPFS_URI.test(uri);
}

/**
 * Throws if a gateway cannot be reached, or refuses this client. It asks for a malformed CID, which a gateway answers
 * at once, while it might search for a real one for minutes.
 */
export async function checkGateway(gateway: string): Promise<void> {
  const url = parseHttpUrl(`${gateway}/ipfs/0`);
  const reply = await sendHttp({ url, timeoutMs: TIMEOUT_MS, maxBytes: MAX_DOCUMENT_BYTES });
  if (reply.status === 401 || reply.status === 403) throw statusError(url.host, reply);
}

export function createIpfs({ gateways, log, signal, timeoutMs = TIMEOUT_MS, transport = sendHttp }: IpfsOptions): Ipfs {
  const found = new LRUCache<string, object>({ maxSize: MAX_CACHED_BYTES });
  const missing = new LRUCache<string, { since: number; retryAt: number }>({ max: 10_000 });
  const underWay = new Map<string, Promise<object | undefined>>();
  const queue = new PQueue({ concurrency: MAX_CONCURRENT_FETCHES });

  async function fetchFrom(gateway: string, path: string, maxBytes: number): Promise<object> {
    const url = parseHttpUrl(`${gateway}/ipfs/${path}`);
    const { status, body } = await transport({ url, timeoutMs, maxBytes, signal });
    if (status !== 200) throw new Error(`${url.host} answered HTTP ${status}`);
    const document = parseJson(body);
    if (typeof document !== "object" || document === null) throw new Error(`${url.host} sent no JSON object`);
    found.set(path, document, { size: body.length });
    return document;
  }

  /** Records that no gateway had a document. The longer a document has been missing, the less often it is asked for. */
  function noteMissing(path: string, reasons: string[]): void {
    const now = Date.now();
    const since = missing.get(path)?.since;
    if (since === undefined && !signal?.aborted) {
      const reason = reasons.join("; ") || "the config names no gateway under `ipfs`";
      log.warn({ document: path, reason }, "Cannot fetch a document from IPFS; will try again");
    }
    const waitMs = Math.min(Math.max((now - (since ?? now)) / 10, MIN_RETRY_MS), MAX_RETRY_MS);
    missing.set(path, { since: since ?? now, retryAt: now + waitMs });
  }

  async function fetchFromAny(path: string, maxBytes: number): Promise<object | undefined> {
    const reasons: string[] = [];
    for (const gateway of gateways) {
      try {
        return await fetchFrom(gateway, path, maxBytes);
      } catch (error) {
        reasons.push(reasonOf(error));
      }
    }
    noteMissing(path, reasons);
    return undefined;
  }

  return {
    async document(uri, maxBytes = MAX_DOCUMENT_BYTES) {
      const path = IPFS_URI.exec(uri)?.[1];
      if (path === undefined) return undefined;
      const known = found.get(path) ?? underWay.get(path);
      const retryAt = missing.get(path)?.retryAt;
      if (known || (retryAt !== undefined && Date.now() < retryAt)) return known;
      // A new proposal's text goes before further tries at old ones.
      const fetching = queue
        .add(() => fetchFromAny(path, maxBytes), { priority: retryAt === undefined ? 1 : 0 })
        .finally(() => underWay.delete(path));
      underWay.set(path, fetching);
      return fetching;
    },
  };
}
