import { readFile } from "node:fs/promises";
import { ConfigError, TemporaryError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { createWebApp, type WebOptions } from "../web/app.ts";
import { serveWeb } from "../web/server.ts";
import { packagePath } from "./package-path.ts";

export async function startWeb(
  path: string,
  { listen, public_url: publicUrl }: NonNullable<Config["web"]>,
  options: Omit<WebOptions, "clientScript" | "publicUrl">,
): ReturnType<typeof serveWeb> {
  const clientScript = await readFile(packagePath("dist/web/client.js"), "utf8");
  try {
    const server = await serveWeb(createWebApp({ ...options, publicUrl, clientScript }), listen);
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
