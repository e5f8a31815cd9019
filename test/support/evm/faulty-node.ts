import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import type { Anvil } from "../anvil.ts";

/** A loopback server that lasts as long as the test. Gives its URL. */
export async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

interface Request {
  id: number;
  method: string;
  params: unknown[];
}

type Answer = { result: unknown } | { error: { code: number; message: string; data?: unknown } };

/** Anvil, but for the requests that `fault` answers itself. */
export function faultyNode(anvil: Anvil, fault: (request: Request) => Answer | undefined): Promise<string> {
  async function answer(request: Request): Promise<unknown> {
    const own = fault(request);
    if (own) return { jsonrpc: "2.0", id: request.id, ...own };
    const headers = { "content-type": "application/json" };
    return (await fetch(anvil.url, { method: "POST", headers, body: JSON.stringify(request) })).json();
  }
  return serve(async (incoming, response) => {
    const body = (await json(incoming)) as Request | Request[];
    response.end(JSON.stringify(await (Array.isArray(body) ? Promise.all(body.map(answer)) : answer(body))));
  });
}

export const refusal = (message: string, code = -32000, data?: unknown): Answer => ({ error: { code, message, data } });
