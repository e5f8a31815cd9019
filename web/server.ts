import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { Hono } from "hono";

export interface WebServer {
  /** The port in use, also when 0 was asked for. */
  port: number;
  close(): Promise<void>;
}

/** How long requests in flight get to finish at shutdown. */
const DRAIN_MS = 2_000;

/** Rejects with Node's own error, such as EADDRINUSE, if it cannot listen. */
export async function serveWeb(app: Hono, { host, port }: { host: string; port: number }): Promise<WebServer> {
  // The adapter would otherwise replace Request and Response for every library in the process.
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer({ headersTimeout: 15_000, requestTimeout: 30_000 }, listener);
  await once(server.listen(port, host), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const cutOff = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(cutOff);
    },
  };
}
