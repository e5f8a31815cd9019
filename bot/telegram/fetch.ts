import * as http from "node:http";
import * as https from "node:https";

/** An idle connection is closed before a server or a NAT is likely to drop it under a request. */
const KEEP_ALIVE = { keepAlive: true, timeout: 30_000 };
const PLAIN = { request: http.request, agent: new http.Agent(KEEP_ALIVE) };
const SECURE = { request: https.request, agent: new https.Agent(KEEP_ALIVE) };

interface JsonRequest {
  method: string;
  headers: Record<string, string>;
  body: string;
  signal: AbortSignal;
}

/** As much of `fetch` as grammY uses for JSON calls. It costs less CPU than node-fetch, and CPU bounds a large fan-out. */
export function fetchJson(url: string, { method, headers, body, signal }: JsonRequest): Promise<{ json(): unknown }> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) return reject(new Error("aborted"));
    const target = new URL(url);
    const { request, agent } = target.protocol === "https:" ? SECURE : PLAIN;
    const outgoing = request(target, { method, headers, agent }, (incoming) => {
      const chunks: Buffer[] = [];
      incoming.on("data", (chunk: Buffer) => chunks.push(chunk));
      incoming.on("error", reject);
      incoming.on("end", () => resolve({ json: () => JSON.parse(Buffer.concat(chunks).toString()) }));
    });
    outgoing.on("error", reject);
    // grammY makes a signal for each request, so the listener goes when the request does.
    signal.addEventListener("abort", () => outgoing.destroy(new Error("aborted")));
    outgoing.end(body);
  });
}
