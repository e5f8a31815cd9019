import { readFile } from "node:fs/promises";
import { ConfigError, TemporaryError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { createWebApp, type WebOptions } from "../web/app.ts";
import { serveWeb } from "../web/server.ts";
import { packagePath } from "./package-path.ts";

export async function startWeb(
  path: string,
  {
    listen,
    public_url: publicUrl,
    walletconnect_project_id: projectId,
    walletconnect_relay: relayUrl,
  }: NonNullable<Config["web"]>,
  options: Omit<WebOptions, "clientScript" | "publicUrl" | "walletConnect">,
): ReturnType<typeof serveWeb> {
  const bundle = (name: string): Promise<string> => readFile(packagePath(`dist/web/${name}.js`), "utf8");
  const clientScript = await bundle("client");
  const walletConnect = projectId ? { projectId, relayUrl, script: await bundle("wallet-connect") } : undefined;
  try {
    const server = await serveWeb(createWebApp({ ...options, publicUrl, clientScript, walletConnect }), listen);
    options.log.info({ host: listen.host, port: server.port }, "Serving the signing page");
    return server;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const where = `${path}: web.listen (${listen.host}:${listen.port})`;
    if (code === "EADDRINUSE")
      throw new TemporaryError(`${where} is in use. Stop what holds the port, or choose another.`);
    throw code
      ? new ConfigError(`${where} cannot be used (${code}). Choose an address of this machine and a port above 1023.`)
      : error;
  }
}
