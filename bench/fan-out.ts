import { setTimeout as sleep } from "node:timers/promises";
import { renderDiscord } from "../bot/discord/render.ts";
import { renderTelegram } from "../bot/telegram/render.ts";
import { alertMessage } from "../messages/alert.ts";
import { openStore } from "../storage/open.ts";
import { listProposals } from "../storage/proposals.ts";
import { startDiscordServer } from "../test/support/discord-server.ts";
import { createKonohaChain } from "../test/support/konoha-chain.ts";
import { startTelegramServer } from "../test/support/telegram-server.ts";
import { cleanUp, closing, count, daoTables, percentile, type Row, spread, start, startBot } from "./harness.ts";

const LATENCY_MS = 100;
const PLATFORMS = {
  Telegram: { serve: startTelegramServer, limit: 30, render: renderTelegram },
  Discord: { serve: startDiscordServer, limit: 50, render: renderDiscord },
};

async function stage(platform: string, size: number, limits: boolean, unreached = 0) {
  const dao = createKonohaChain();
  const { url } = closing(await dao.node.listen());
  const server = closing(await PLATFORMS[platform].serve({ limits, latencyMs: LATENCY_MS }));
  const chats = Array.from({ length: size }, () => server.createChat());
  const config = { networks: { sim: { kind: "starknet", rpc: [url], poll_ms: 50 } }, daos: daoTables([dao]) };
  const bot = await startBot(config, { server, liftLimits: !limits, subscribers: chats, unreached });

  /** Messages a second, from the first that is accepted to the last. */
  function rateOf(begin: () => unknown): Promise<number> {
    const waiting = new Set(chats);
    let first: number | undefined;
    return new Promise((resolve) => {
      server.settings.onMessage = ({ chat }) => {
        if (!waiting.delete(chat)) return;
        first ??= performance.now();
        if (waiting.size === 0) resolve(((size - 1) * 1000) / (performance.now() - first));
      };
      begin();
    });
  }
  return { dao, server, chats, bot, rateOf, fanOut: () => rateOf(() => dao.propose({ text: "Meet on Mondays" })) };
}

/** The alert that the bot sent, so that the baseline gives the server as much to check. */
async function alertIn(database: string, chain) {
  const store = await openStore(database);
  const [proposal] = await listProposals(store, "dao0").finally(store.close);
  const dao = { id: "dao0", name: "dao0", governor: chain.governor(), chain: chain.node.chain(), labels: {} };
  const view = { dao, number: 0, current: proposal, annotation: {}, undone: false, now: proposal.startsAt };
  return alertMessage({ type: "proposal", kind: "proposed", proposal }, view);
}

export async function paced(): Promise<Row[]> {
  const rows = [];
  for (const [platform, { limit }] of Object.entries(PLATFORMS)) {
    const { server, fanOut } = await stage(platform, 1000, true);
    const rate = await fanOut();
    const { rateLimited } = server.stats;
    rows.push({
      what: `1,000 ${platform} chats, limits enforced (goal: 95%, no 429)`,
      measured: `${rate.toFixed(1)}/s, ${((100 * rate) / limit).toFixed(1)}%, ${rateLimited} × 429`,
      baseline: `${limit}/s`,
      met: rate >= 0.95 * limit && rateLimited === 0,
    });
    await cleanUp();
  }
  return rows;
}

export async function unpaced(scale: number): Promise<Row[]> {
  const rows = [];
  const size = 10_000 * scale;
  for (const platform of Object.keys(PLATFORMS)) {
    const { dao, server, chats, bot, rateOf, fanOut } = await stage(platform, size, false);
    const before = bot.cpuMs();
    const ours = await fanOut();
    const cpuMs = (bot.cpuMs() - before) / size;
    await bot.close();
    const body = PLATFORMS[platform].render(await alertIn(bot.database, dao));
    const bare = await rateOf(() =>
      start("send-loop", { platform: server.platform, apiRoot: server.apiRoot, token: server.token, chats, body }),
    );
    rows.push({
      what: `${count(size)} ${platform} chats, limits lifted (goal: 70%)`,
      measured: `${count(ours)}/s, ${Math.round((100 * ours) / bare)}%, ${cpuMs.toFixed(2)} ms of CPU each`,
      baseline: `${count(bare)}/s`,
      met: ours >= 0.7 * bare,
    });
    await cleanUp();
  }
  return rows;
}

/** From the command reaching the bot to Telegram accepting the answer. */
export async function commands(scale: number): Promise<Row[]> {
  const { server, fanOut } = await stage("Telegram", 10_000 * scale, false);
  let askers = 5000;
  async function ask() {
    const [chat, asked] = [server.createChat(), performance.now()];
    await server.say(chat, "/proposals", { user: String(askers++) });
    // The server holds back every answer, also the one that carries the command.
    return performance.now() - asked - LATENCY_MS;
  }

  await fanOut();
  await sleep(1000);
  const [idle, busy] = [[], []];
  while (idle.length < 110) idle.push(await ask());
  while (busy.length < 200) {
    let done = false;
    void fanOut().then(() => {
      done = true;
    });
    while (!done) busy.push(await ask());
    await sleep(500);
  }
  const what = `/proposals during a fan-out to ${count(10_000 * scale)}, p99 (goal: 50 ms)`;
  return [{ what, measured: spread(busy), baseline: spread(idle.slice(10)), met: percentile(busy, 0.99) <= 50 }];
}

/** From the block to the first message, and the slowest command while the rest are being queued. */
export async function million(): Promise<Row[]> {
  const [size, real] = [1_000_000, 2000];
  const { dao, server, bot } = await stage("Telegram", real, true, size - real);
  // The bot is left to finish starting.
  await sleep(2000);
  const first = new Promise<number>((resolve) => {
    server.settings.onMessage = () => resolve(performance.now());
  });
  const proposedAt = performance.now();
  dao.propose({ text: "Meet on Mondays" });
  const firstMs = (await first) - proposedAt;
  const answers = [];
  for (let asker = 5000; performance.now() - proposedAt < 15_000; asker++) {
    const [chat, asked] = [server.createChat(), performance.now()];
    await server.say(chat, "/proposals", { user: String(asker) });
    answers.push(performance.now() - asked - LATENCY_MS);
    await sleep(100);
  }
  return [
    {
      what: `First message of an alert to ${count(size)} subscriptions (goal: 250 ms)`,
      measured: `${count(firstMs)} ms`,
      met: firstMs <= 250,
    },
    {
      what: "The slowest /proposals in the next 15 s",
      measured: `${count(Math.max(...answers))} ms; ${server.stats.rateLimited} × 429; ${bot.peakMemory()} MB`,
    },
  ];
}

export async function memory(scale: number): Promise<Row[]> {
  const small = await stage("Telegram", 2, true);
  await small.fanOut();
  await small.server.say(small.server.createChat(), "/votingpower 0xb0b");
  await sleep(20_000);
  const one = small.bot.peakMemory();
  await cleanUp();

  const large = await stage("Telegram", 100_000 * scale, true);
  void large.fanOut();
  const asked = performance.now();
  await large.server.waitForMessages(large.chats[0], 1);
  const firstMs = performance.now() - asked;
  await sleep(20_000);
  const many = large.bot.peakMemory();
  return [
    { what: "Memory, one DAO on Telegram (goal: 150 MB)", measured: `${one} MB`, met: one <= 150 },
    {
      what: `Memory, ${count(100_000 * scale)} subscriptions in mid fan-out (goal: 300 MB)`,
      measured: `${many} MB; first message after ${count(firstMs)} ms`,
      met: many <= 300,
    },
  ];
}
