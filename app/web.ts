import { readFile } from "node:fs/promises";
import type { Hono } from "hono";
import { ConfigError, TemporaryError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { createIdentityApp, createMetricsApp, createWebApp, type WebOptions } from "../web/app.ts";
import { serveWeb, type WebServer } from "../web/server.ts";
import { packagePath } from "./package-path.ts";

type WebConfig = NonNullable<Config["web"]>;

/** What the bot and `govcrier doctor` both know, and another bot does not. */
export function identitySecret({ secrets, web }: Config): string {
  return [secrets.TELEGRAM_BOT_TOKEN, secrets.DISCORD_BOT_TOKEN, web?.public_url].join(" ");
}

/** Answers only the identity route on the bot's port. Undefined if the port is taken, as it is while the bot runs. */
export function serveIdentityAlone(config: Config, web: WebConfig): Promise<WebServer | undefined> {
  return listenOn(config.path, createIdentityApp(identitySecret(config), web.public_url), web.listen).catch(
    (error: unknown) => {
      if (error instanceof TemporaryError) return undefined;
      throw error;
    },
  );
}

export async function startWeb(
  config: Config,
  web: WebConfig,
  options: Omit<WebOptions, "clientScript" | "publicUrl" | "walletConnect" | "identitySecret">,
): Promise<WebServer> {
  const { listen, public_url: publicUrl, walletconnect_project_id: projectId, walletconnect_relay: relayUrl } = web;
  const bundle = (name: string): Promise<string> => readFile(packagePath(`dist/web/${name}.js`), "utf8");
  const clientScript = await bundle("client");
  const walletConnect = projectId ? { projectId, relayUrl, script: await bundle("wallet-connect") } : undefined;
  const app = createWebApp({
    ...options,
    metrics: web.metrics_listen ? undefined : options.metrics,
    publicUrl,
    clientScript,
    walletConnect,
    identitySecret: identitySecret(config),
  });
  const server = await listenOn(config.path, app, listen);
  options.log.info({ host: listen.host, port: server.port }, "Serving the signing page");
  if (!web.metrics_listen || !options.metrics) return server;
  try {
    const metrics = await listenOn(
      config.path,
      createMetricsApp(options.metrics),
      web.metrics_listen,
      "metrics_listen",
    );
    options.log.info({ host: web.metrics_listen.host, port: metrics.port }, "Serving the metrics");
    return { port: server.port, close: async () => void (await Promise.all([server.close(), metrics.close()])) };
  } catch (error) {
    await server.close();
    throw error;
  }
}

async function listenOn(path: string, app: Hono, listen: WebConfig["listen"], key = "listen"): Promise<WebServer> {
  try {
    return await serveWeb(app, listen);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const where = `${path}: web.${key} (${listen.host}:${listen.port})`;
    if (code === "EADDRINUSE")
      throw new TemporaryError(`${where} is in use. Stop what holds the port, or choose another.`);
    throw code
      ? new ConfigError(`${where} cannot be used (${code}). Choose an address of this machine and a port above 1023.`)
      : error;
  }
}
