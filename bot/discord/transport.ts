// Carries the REST library's requests. Its own client costs enough CPU to slow a large fan-out.
import { STATUS_CODES } from "node:http";
import type { RESTOptions, ResponseLike } from "discord.js";
import { type Exchange, exchange, textOf } from "../../chain/rpc/exchange.ts";

/** As in the library. Its signal tells of nothing else here, and listening to it would cost more than a timer. */
const TIMEOUT_MS = 15_000;

/** Sends a request whose body, if it has one, is JSON. The bot uploads no files. */
export const makeRequest: RESTOptions["makeRequest"] = async (url, { method, headers, body }) => {
  if (body && typeof body !== "string") throw new Error("only JSON can be sent");
  const { origin, pathname, search } = new URL(url);
  const reply = await exchange({
    origin,
    path: pathname + search,
    method: method as Exchange["method"],
    headers: headers as Exchange["headers"],
    body: body ?? undefined,
    timeoutMs: TIMEOUT_MS,
  });
  const { status, bytes } = reply;
  const get = (name: string): string | null => reply.headers[name.toLowerCase()]?.toString() ?? null;
  return {
    status,
    statusText: STATUS_CODES[status] ?? "",
    ok: status >= 200 && status < 300,
    // The library only looks headers up, and a real `Headers` would check and copy every one of them.
    headers: { get, has: (name) => get(name) !== null } as ResponseLike["headers"],
    body: null,
    bodyUsed: false,
    text: async () => textOf(reply),
    json: async () => JSON.parse(textOf(reply)),
    arrayBuffer: async () => new Uint8Array(bytes).buffer,
  };
};
