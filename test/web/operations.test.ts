import { Hono } from "hono";
import { expect, test } from "vitest";
import { buildClientScript } from "../../scripts/build-web.ts";
import type { Health } from "../../web/app.ts";
import { serveWeb } from "../../web/server.ts";
import { startKonohaSite } from "./site.ts";

test.each([
  ["starting", 503],
  ["ready", 200],
  ["stalled", 503],
] as const)("is alive when %s, and its readiness is %i", async (state, readiness) => {
  const health: Health = { state, networks: { testnet: { current: 5, head: 9, state: "syncing" } } };
  const { site } = await startKonohaSite({ health: async () => health });
  const [alive, ready] = await Promise.all([fetch(`${site.origin}/healthz`), fetch(`${site.origin}/readyz`)]);
  expect([alive.status, await alive.json()]).toEqual([200, health]);
  expect([ready.status, await ready.json()]).toEqual([readiness, health]);
});

test("is alive but not ready when its health cannot be read, and shows no error's text", async () => {
  const fail = () => Promise.reject(new Error("password=hunter2"));
  const { site } = await startKonohaSite({ health: fail, metrics: fail });
  for (const [path, status] of Object.entries({ healthz: 200, readyz: 503, metrics: 500 })) {
    const response = await fetch(`${site.origin}/${path}`);
    expect(response.status).toBe(status);
    expect(await response.text()).not.toContain("hunter2");
  }
});

test("serves metrics as they are given", async () => {
  const contentType = "text/plain; version=0.0.4; charset=utf-8";
  const { site } = await startKonohaSite({ metrics: async () => ({ contentType, body: "up 1\n" }) });
  const response = await fetch(`${site.origin}/metrics`);
  expect([response.headers.get("content-type"), await response.text()]).toEqual([contentType, "up 1\n"]);
});

test("passes Telegram's requests on, if it has a webhook and they are not huge", async () => {
  const telegramWebhook = async (request: Request) =>
    new Response(`${request.headers.get("x-secret")} ${await request.text()}`, { status: 202 });
  const post = (origin: string, body: string) =>
    fetch(`${origin}/telegram`, { method: "POST", body, headers: { "x-secret": "s" } });
  const { site } = await startKonohaSite({ telegramWebhook });
  const response = await post(site.origin, "{}");
  expect([response.status, await response.text()]).toEqual([202, "s {}"]);
  expect((await post(site.origin, "x".repeat(1024 * 1024 + 1))).status).toBe(413);
  expect((await post((await startKonohaSite()).site.origin, "{}")).status).toBe(404);
});

test("reports a port in use, and closes even while a request hangs", async () => {
  let arrived = false;
  const app = new Hono().get("/", () => {
    arrived = true;
    return new Promise<Response>(() => {});
  });
  const server = await serveWeb(app, { host: "127.0.0.1", port: 0 });
  await expect(serveWeb(app, { host: "127.0.0.1", port: server.port })).rejects.toThrow("EADDRINUSE");
  const request = fetch(`http://127.0.0.1:${server.port}/`).catch(() => "cut off");
  await expect.poll(() => arrived, { timeout: 60_000 }).toBe(true);
  await server.close();
  expect(await request).toBe("cut off");
});

test("the page's script is small, names no other site and evaluates no text", async () => {
  const script = await buildClientScript();
  expect(script).toContain("wallet_addInvokeTransaction");
  expect(script).not.toMatch(/https?:\/\/|\beval\(|new Function/);
  // The one script that it can load is WalletConnect's, from the address that the server gives.
  expect(script.match(/import\([^)]*\)/g)).toEqual([expect.stringMatching(/\.scriptUrl\)$/)]);
  expect(script.length).toBeLessThan(15_000);
});
