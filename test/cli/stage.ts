import { join } from "node:path";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import { checkConfig } from "../../config/load.ts";
import { workspace } from "../support/govcrier.ts";
import { createKonohaChain } from "../support/konoha-chain.ts";

export const log = pino({ level: "silent" });

export async function closing<T extends { close(): unknown }>(starting: Promise<T>): Promise<T> {
  const server = await starting;
  onTestFinished(async () => void (await server.close()));
  return server;
}

/** A Konoha DAO on a loopback node, and a config for it. The node's URL holds a key. */
export async function stage() {
  const dao = createKonohaChain();
  const url = `${(await closing(dao.node.listen())).url}/secret-in-path?key=secret-in-query`;
  const document = ({ network = {}, entry = {}, ...rest } = {}) => ({
    networks: { main: { kind: "starknet", rpc: [url], poll_ms: 20, ...network } },
    daos: { dao: { name: "The DAO", network: "main", governor: "konoha", address: dao.address, ...entry } },
    ...rest,
  });
  return { dao, url, document };
}

export const configOf = (document: Record<string, unknown>, env = {}) =>
  checkConfig(join(workspace(), "govcrier.toml"), document, env);
