// The whole bot in this process, with no `from_block`, behind a provider that plays one plan.
import { join } from "node:path";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import { runBot } from "../../app/bot.ts";
import { createPlatforms } from "../../app/platforms.ts";
import { loadConfig } from "../../config/load.ts";
import { daoStatuses } from "../../notifier/follow/status.ts";
import { openStore } from "../../storage/open.ts";
import { listProposals } from "../../storage/proposals.ts";
import { until, workspace } from "./govcrier.ts";
import type { Plan } from "./plans.ts";
import { startProvider } from "./provider.ts";
import { startTelegramServer } from "./telegram-server.ts";

/** On the tightest plans, history gets only the few calls a second that polling leaves. */
const MAX_WAIT_MS = 480_000;

/** Resolves once it is following the head. */
export async function startBehindPlan(name: string, plan: Plan, node: { kind: string; url: string }, dao: object) {
  const [provider, telegram] = await Promise.all([startProvider(node.url, plan), startTelegramServer()]);
  const chat = telegram.createChat("private");
  const folder = workspace({
    networks: { main: { kind: node.kind, rpc: [provider.url], poll_ms: 500 } },
    daos: { dao: { network: "main", ...dao, chats: [`telegram:${chat}`] } },
    telegram: { api_root: telegram.apiRoot },
  });
  const loaded = loadConfig(join(folder, "govcrier.toml"));
  const config = { ...loaded, secrets: { TELEGRAM_BOT_TOKEN: telegram.token } };
  const logged = [];
  const log = pino({ level: "warn" }, { write: (line) => logged.push(line) });
  const store = await openStore(":memory:");
  const stop = new AbortController();
  let live = false;
  const onProgress = (_, { block, head }) => (live ||= block >= head);
  const platforms = await createPlatforms(config, log);
  const running = runBot({ config, store, platforms, log, signal: stop.signal, onProgress });
  onTestFinished(async () => {
    stop.abort();
    await running;
    await Promise.all([provider.close(), telegram.close(), store.close()]);
  });
  const status = async () => (await daoStatuses(store, ["dao"])).get("dao");
  const waitFor = (condition, what: string) =>
    until(condition, what, MAX_WAIT_MS).catch((error) => {
      throw new Error(`${name}: ${error.message}\n${logged.slice(-5).join("")}`);
    });
  await waitFor(async () => live && (await status()).state === "live", "the head");
  return {
    name,
    config,
    status,
    waitFor,
    titles: () => telegram.messages(chat).map(({ text }) => text.split("\n")[0]),
    proposals: () => listProposals(store, "dao"),
    historyRead: () => waitFor(async () => (await status()).history.state !== "reading", "its history"),
  };
}
