import { fork } from "node:child_process";
import { on, once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { stringify } from "smol-toml";

export interface Row {
  what: string;
  measured: string;
  baseline?: string;
  /** Absent for a row that has no goal. */
  met?: boolean;
}

const cleanups: (() => unknown)[] = [];

/** Closed when the benchmark under way ends. */
export function closing<T extends { close(): unknown }>(thing: T): T {
  cleanups.push(() => thing.close());
  return thing;
}

export async function cleanUp() {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}

/** One of bench/processes/, which runs the built code in a process of its own. */
export function start(name: string, input: object, env = {}) {
  const path = fileURLToPath(new URL(`processes/${name}.js`, import.meta.url));
  const profiles = name === "bot" && process.env.BENCH_PROFILE;
  const child = fork(path, { env, execArgv: profiles ? ["--cpu-prof", `--cpu-prof-dir=${profiles}`] : [] });
  child.send(input);
  const exited = once(child, "exit");
  const died = exited.then(() => Promise.reject(new Error(`${name} ended early`)));
  died.catch(() => {});
  const status = (field: string) =>
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]);
  const messages = on(child, "message");
  return closing({
    next: async () => (await Promise.race([messages.next(), died])).value[0],
    send: (message: object) => child.send(message),
    /** The most resident memory it has had, in MB. */
    peakMemory: () => Math.round((status("VmHWM") * 1024) / 1e6),
    /** How long its main thread has run on a processor, in ms. */
    cpuMs: () => Number(readFileSync(`/proc/${child.pid}/schedstat`, "utf8").split(" ")[0]) / 1e6,
    close: () => child.kill() && exited,
  });
}

function configFile(config: object): string {
  const folder = mkdtempSync(join(tmpdir(), "govcrier-bench-"));
  cleanups.push(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, "govcrier.toml"), stringify(config));
  return join(folder, "govcrier.toml");
}

export function daoTables(daos, chatsOf = (_index: number) => []) {
  return Object.fromEntries(
    daos.map(({ address, fromBlock }, index) => [
      `dao${index}`,
      { network: "sim", governor: "konoha", address, from_block: fromBlock, chats: chatsOf(index) },
    ]),
  );
}

/** The bot, at the head and by default with its history read. `syncMs` is how long both took. */
export async function startBot(
  config: object,
  { server, liftLimits = false, subscribers, unreached = 0, waitForHistory = true, countCalls = () => 0 } = {},
) {
  const platform = server ? { [server.platform]: { api_root: server.apiRoot } } : {};
  const env = server ? { [`${server.platform.toUpperCase()}_BOT_TOKEN`]: server.token } : {};
  const path = configFile({ ...config, ...platform });
  if (subscribers) await start("subscribe", { path, platform: server.platform, chats: subscribers, unreached }).next();
  const bot = start("bot", { path, liftLimits, waitForHistory }, env);
  await bot.next();
  const callsToLive = countCalls();
  const { syncMs } = waitForHistory ? await bot.next() : {};
  await server?.listening();
  return { ...bot, syncMs, callsToLive, database: join(path, "../govcrier.db") };
}

export function percentile(samples: number[], share: number): number {
  return [...samples].sort((a, b) => a - b)[Math.ceil(samples.length * share) - 1];
}

export const count = (value: number) => Math.round(value).toLocaleString("en-US");
export const spread = (samples: number[]) =>
  `${percentile(samples, 0.99).toFixed(1)} ms (median ${percentile(samples, 0.5).toFixed(1)}, n = ${samples.length})`;
