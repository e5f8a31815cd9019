// Installs the last commit outside the checkout, from `npm pack` and from a git URL, and runs what was installed.
// Usage: npm run check:package [-- pack | git]
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { stringify } from "smol-toml";
import { startDiscordServer } from "../test/support/discord-server.ts";
import { startDnaServer } from "../test/support/dna-server.ts";
import { createKonohaChain } from "../test/support/konoha-chain.ts";
import { startTelegramServer } from "../test/support/telegram-server.ts";

const MAX_RUN_MS = 120_000;
const repository = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "govcrier-package-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** As a user's shell has it: no token, and none of the checkout's tools, which `npm run` puts on the path. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/_BOT_TOKEN$|^CONFIG_PATH$|^npm_config_local_prefix$/.test(name)),
  ),
  PATH: process.env.PATH?.replace(/[^:;]*node_modules[\\/]\.bin[:;]/g, ""),
  // Where SQLite has to be compiled, this saves minutes.
  CFLAGS: "-O0",
  CXXFLAGS: "-O0",
};

function shell(cwd: string, command: string, timeout?: number): string {
  console.error(`$ ${command}`);
  return execSync(command, { cwd, env, timeout, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/** Each gives what to pass to `npm install`. */
const ROUTES: Record<string, () => string> = {
  pack() {
    shell(scratch, `git clone --quiet "${join(repository, ".git")}" clone`);
    const clone = join(scratch, "clone");
    // Without the development packages, so that the build has to fetch its own tools.
    shell(clone, "npm ci --omit=dev --ignore-scripts --no-audit --no-fund");
    shell(clone, "npm pack --loglevel=warn");
    return join(clone, readdirSync(clone).find((file) => file.endsWith(".tgz")) ?? assert.fail("No tarball"));
  },
  git: () => `git+${pathToFileURL(repository).href.replace(/\/$/, "")}`,
};

/** A stream, both platforms and the web server, so that every library that `start` can load has to be there. */
async function checkStart(app: string): Promise<void> {
  const dao = createKonohaChain();
  const node = await dao.node.listen();
  const dna = await startDnaServer({ rpc: node.url });
  const [telegram, discord] = [await startTelegramServer(), await startDiscordServer()];
  const chats = [telegram, discord].map((server) => ({ server, id: server.createChat() }));
  const listed = chats.map(({ server, id }) => `${server.platform}:${id}`);
  const config = {
    telegram: { api_root: telegram.apiRoot },
    discord: { api_root: discord.apiRoot },
    web: { listen: "127.0.0.1:0" },
    networks: { local: { kind: "starknet", rpc: [node.url], apibara: dna.url } },
    daos: { dao: { network: "local", governor: "konoha", address: dao.address, chats: listed } },
  };
  writeFileSync(join(app, "govcrier.toml"), stringify(config));
  writeFileSync(join(app, ".env"), `TELEGRAM_BOT_TOKEN=${telegram.token}\nDISCORD_BOT_TOKEN=${discord.token}\n`);

  const installed = join(app, "node_modules", "govcrier");
  const main = join(installed, JSON.parse(readFileSync(join(installed, "package.json"), "utf8")).bin.govcrier);
  const bot = spawn(process.execPath, [main, "start"], { cwd: app, env, timeout: MAX_RUN_MS, killSignal: "SIGKILL" });
  process.on("exit", () => bot.kill("SIGKILL"));
  const exited = once(bot, "close");
  let log = "";
  const following = new Promise<void>((resolve) =>
    bot.stderr.on("data", (text) => {
      log += text;
      if (log.includes("Following the chain")) resolve();
    }),
  );
  const whileRunning = <T>(step: Promise<T>): Promise<T> =>
    Promise.race([step, exited.then(() => assert.fail(`govcrier start ended early:\n${log}`))]);

  await whileRunning(following);
  dao.propose({ text: "Ship it" });
  for (const { server, id } of chats) {
    assert.match((await whileRunning(server.waitForMessages(id, 1)))[0]?.text ?? "", /Ship it/);
  }
  const script = await fetch(`http://127.0.0.1:${/"port":(\d+)/.exec(log)?.[1]}/client.js`);
  assert.equal(script.status, 200);
  bot.kill("SIGTERM");
  // Windows has no SIGTERM to handle: the process is just ended.
  assert.equal((await exited)[0], process.platform === "win32" ? null : 0, log);
  assert.doesNotMatch(log, /"level":"error"/);
  await Promise.all([node, dna, telegram, discord].map((server) => server.close()));
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROUTES)) {
  const source = ROUTES[name]?.() ?? assert.fail(`Name one of: ${Object.keys(ROUTES).join(", ")}`);
  const app = join(scratch, `from-${name}`);
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), "{}");
  shell(app, `npm install --no-audit --no-fund "${source}"`);
  for (const path of ["LICENSE", "contracts/classes", "docs/config.md", "examples/govcrier.service"]) {
    assert.ok(existsSync(join(app, "node_modules", "govcrier", path)), `${path} is not in the package`);
  }
  assert.match(shell(app, "npx --no govcrier demo", MAX_RUN_MS), /New proposal/);
  await checkStart(app);
  console.log(`Installed from ${name}: demo and start work.`);
}
// The stand-in servers' clients can keep idle sockets and timers, which would hold this process open.
process.exit(0);
