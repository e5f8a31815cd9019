import type { Logger } from "pino";
import type { AbiFunction } from "viem";
import { createCache } from "../../chain/cache.ts";
import { NodeError } from "../../chain/errors.ts";
import { itemsOf } from "../../chain/evm/abi.ts";
import { parseHttpUrl, parseJson, sendHttp, statusError } from "../../chain/rpc/http.ts";

// A new proposal's alert waits for its preview, so Sourcify gets little time, and a rest after it fails.
const TIMEOUT_MS = 3_000;
const REST_MS = 60_000;
const LIFETIME_MS = 10 * 60_000;

/** Gives the functions of a verified contract; none for any other, or while Sourcify is down. */
export function createSourcify(
  base: string,
  log: Logger,
): (chainId: number, address: string) => Promise<AbiFunction[]> {
  const cache = createCache<Promise<AbiFunction[]>>(200, LIFETIME_MS);
  let restUntil = 0;

  async function load(chainId: number, address: string): Promise<AbiFunction[]> {
    if (Date.now() < restUntil) throw new NodeError("Sourcify is resting");
    const url = parseHttpUrl(base);
    url.pathname = `${url.pathname.replace(/\/+$/, "")}/v2/contract/${chainId}/${address}`;
    url.searchParams.set("fields", "abi");
    const reply = await sendHttp({ url, timeoutMs: TIMEOUT_MS });
    if (reply.status === 404) return [];
    if (reply.status !== 200) throw statusError(url.host, reply);
    return itemsOf("function", parseJson(reply.body)) ?? [];
  }

  return async (chainId, address) => {
    try {
      return await cache(`${chainId} ${address}`, () => load(chainId, address));
    } catch (error) {
      if (!(error instanceof NodeError)) throw error;
      if (Date.now() >= restUntil) {
        log.warn({ reason: error.message }, "Previews go on without Sourcify for a while");
        restUntil = Date.now() + REST_MS;
      }
      return [];
    }
  };
}
