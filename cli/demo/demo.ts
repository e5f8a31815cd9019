import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { createLog, keepConfigSecrets } from "../../app/log.ts";
import { createPlatforms } from "../../app/platforms.ts";
import { ConfigError } from "../../config/errors.ts";
import { demoConfig } from "./config.ts";
import { loadHistory } from "./history.ts";
import { playInChats } from "./in-chat.ts";
import { playInteractively, playThrough } from "./in-terminal.ts";
import { startReplayNode } from "./replay-node.ts";

/** Time to read a post, and within Telegram's twenty a minute in a group. */
const PACE_MS = 3500;

function pace(): number {
  const given = process.env.DEMO_PACE_MS?.trim();
  if (!given) return PACE_MS;
  if (!/^\d{1,6}$/.test(given)) throw new ConfigError("DEMO_PACE_MS must be milliseconds, such as 1000.");
  return Number(given);
}

/** A port on loopback for the demo's pages. The system picks it, so that it cannot be a running bot's. */
async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Plays the recorded DAO through the real bot: into real chats if a token is set, or else into the terminal. */
export async function demo({ configPath, signal }: { configPath?: string; signal: AbortSignal }): Promise<void> {
  const history = loadHistory();
  const node = await startReplayNode(history);
  try {
    const config = demoConfig(configPath, history, node.url, await freePort());
    keepConfigSecrets(config);
    const hasToken = config.secrets.TELEGRAM_BOT_TOKEN ?? config.secrets.DISCORD_BOT_TOKEN;
    // In the terminal, the log would land in the middle of the chat.
    const log = createLog(hasToken ? "warn" : "error");
    const context = { history, node, config, log, signal };
    if (hasToken) await playInChats(context, await createPlatforms(config, log), pace());
    else if (process.stdin.isTTY && process.stdout.isTTY) await playInteractively(context, pace());
    else await playThrough(context);
  } finally {
    node.close();
  }
}
