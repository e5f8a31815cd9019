/** `govcrier deploy`, then `govcrier start` on the config that it printed, with a chat on each platform. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { CallData } from "starknet";
import { expect, onTestFinished } from "vitest";
import { canonicalFelt } from "../../chain/starknet/felt.ts";
import { configTemplate } from "../../config/template.ts";
import type { ChatMessage } from "../support/chat-server.ts";
import { startDiscordServer } from "../support/discord-server.ts";
import { freePort, launch, readJson, run, until, workspace } from "../support/govcrier.ts";
import { startTelegramServer } from "../support/telegram-server.ts";
import { type Devnet, daoAt, STEEP_CURVE, type TestDao } from "./devnet.ts";

export const headline = ({ text }: ChatMessage): string => text.split("\n")[0] ?? "";

/** With the holders of `deployDao`. */
async function deploy(devnet: Devnet, folder: string) {
  const [alice, bob, carol, dave, guardian] = devnet.accounts;
  const { rpc, privateKey } = devnet.credentials(alice);
  const holders = [`${alice}:400`, `${bob}:350`, `${carol}:250`, `${dave}:0:1000`];
  const curve = STEEP_CURVE.map((point) => point.join(":")).join();
  const flags = {
    rpc,
    account: alice,
    name: "Acorn",
    symbol: "ACN",
    treasury: "100000",
    guardian,
    curve,
    "max-open": "20",
  };
  const args = [
    ...Object.entries(flags).flatMap(([name, value]) => [`--${name}`, value]),
    ...holders.flatMap((holder) => ["--holder", holder]),
  ];
  const { code, stdout, stderr } = await run(folder, ["deploy", ...args], { STARKNET_PRIVATE_KEY: privateKey });
  expect(code, stderr).toBe(0);
  const printed = (label: string) => new RegExp(`^${label} +(0x\\w+)$`, "m").exec(stderr)?.[1] ?? "";
  const dao = daoAt(devnet, {
    governance: printed("Governance"),
    treasury: printed("Treasury"),
    floatingToken: printed("Floating token"),
    votingToken: printed("Voting token"),
    firstBlock: (await devnet.head()).number,
  });
  return { dao, config: stdout };
}

function configOf({ url }: Devnet, { governance, firstBlock }: TestDao): string {
  const dao = { key: "dao", name: "Acorn", governor: "konoha", address: governance, fromBlock: firstBlock };
  return configTemplate({ ...dao, kind: "starknet", rpc: [url] });
}

interface BotOptions {
  /** Turns the signing page on. */
  /** True, or more lines for the `[web]` table. */
  web?: boolean | string;
  /** A stream's URL. */
  apibara?: string;
  /** A DAO to follow in place of a new one. */
  existing?: TestDao;
}

/** Everything is stopped after the test. */
export async function startBot(devnet: Devnet, { web = false, apibara = "", existing }: BotOptions = {}) {
  const folder = workspace();
  const { dao, config } = existing
    ? { dao: existing, config: configOf(devnet, existing) }
    : await deploy(devnet, folder);
  const [telegram, discord] = [await startTelegramServer(), await startDiscordServer()];
  onTestFinished(async () => void (await Promise.all([telegram.close(), discord.close()])));
  const origin = `http://127.0.0.1:${await freePort()}`;
  const network = ["poll_ms = 50", apibara && `apibara = "${apibara}"`].join("\n");
  const tables = [
    `[telegram]\napi_root = "${telegram.apiRoot}"`,
    `[discord]\napi_root = "${discord.apiRoot}"`,
    web ? `[web]\nlisten = "${new URL(origin).host}"\npublic_url = "${origin}"\n${web === true ? "" : web}` : "",
  ];
  writeFileSync(
    join(folder, "govcrier.toml"),
    [config.replace("[networks.starknet]", `$&\n${network}`), ...tables].join("\n"),
  );
  const env = { TELEGRAM_BOT_TOKEN: telegram.token, DISCORD_BOT_TOKEN: discord.token, DNA_TOKEN: "dna-secret-1" };
  const bot = launch(folder, ["start"], env);
  await bot.logged("Following the chain");
  await Promise.all([telegram.listening(), discord.listening()]);

  function query(text: string) {
    const db = new Database(join(folder, "govcrier.db"), { readonly: true });
    try {
      return db.prepare(text).pluck().all();
    } finally {
      db.close();
    }
  }

  /** Waits until the bot has read the chain's last block. */
  async function caughtUp(): Promise<void> {
    const { block_hash } = await devnet.rpc<{ block_hash: string }>("starknet_getBlockWithTxHashes", {
      block_id: "latest",
    });
    await until(() => query("select hash from feeds")[0] === canonicalFelt(block_hash), "the bot to catch up").catch(
      (error) => Promise.reject(new Error(`${error.message}: ${bot.output.stderr}`)),
    );
  }

  /** A Telegram chat and a Discord one that take the default alerts and these. */
  async function subscribe(...extras: string[]) {
    // A Telegram group takes twenty posts a minute, which would make this slow.
    const chats = [
      { server: telegram, chat: telegram.createChat("private") },
      { server: discord, chat: discord.createChat() },
    ];
    for (const { server, chat } of chats) {
      for (const command of ["/subscribe", ...extras.map((name) => `/settings ${name} on`)]) {
        await server.say(chat, command, { admin: true });
      }
    }
    const answers = chats.map(({ server, chat }) => server.messages(chat).length);
    const posts = () => chats.map(({ server, chat }, index) => server.messages(chat).slice(answers[index]));
    let told = 0;
    return {
      posts,
      /** The posts since it was last asked. Both platforms must have had the same. */
      async news(): Promise<ChatMessage[]> {
        await caughtUp();
        await until(() => query("select 1 from deliveries where state = 'pending'").length === 0, "the outbox");
        const [onTelegram = [], onDiscord = []] = posts().map((all) => all.slice(told));
        expect(onDiscord.map(headline)).toEqual(onTelegram.map(headline));
        told += onTelegram.length;
        return onTelegram;
      },
    };
  }

  /** Each time as another person, so that no rate limit applies. */
  async function ask(command: string): Promise<ChatMessage> {
    await caughtUp();
    return telegram.say(telegram.createChat("private"), command);
  }

  /** Enters the call in a command's answer by the contract's ABI, as an explorer would, and sends it. */
  async function sendAnswer(from: string, command: string) {
    const { text } = await ask(command);
    const [, to = "", entrypoint = "", rest = ""] = /^Contract (\w+)\nFunction (\w+)\n(.*)/ms.exec(text) ?? [];
    expect(to, text).not.toBe("");
    const entered = rest.split("\n").map((line) => {
      const [, name, value = ""] = /^(\w+) (.*)$/.exec(line) ?? [];
      const typed = value === "(empty)" ? "" : value;
      if (name === "calls") return [name, JSON.parse(typed)];
      return [name, name === "calldata" ? typed.split(", ").filter(Boolean) : typed];
    });
    const { abi } = await devnet.rpc<{ abi: string }>("starknet_getClassAt", {
      block_id: "latest",
      contract_address: to,
    });
    const calldata = new CallData(JSON.parse(abi)).compile(entrypoint, Object.fromEntries(entered));
    return devnet.send(from, to, entrypoint, calldata);
  }

  /** Stops it. It must have warned of nothing but reorgs, and know what a bot that starts only now reads from history. */
  async function finish(): Promise<void> {
    await caughtUp();
    const { code, stderr } = await bot.stop("SIGTERM");
    const complaints = stderr
      .split("\n")
      .filter((line) => /"level":"(warn|error)"/.test(line) && !line.includes("Blocks were replaced"));
    expect([code, complaints, telegram.stats.invalid, discord.stats.invalid]).toEqual([0, [], [], []]);

    const late = workspace();
    writeFileSync(join(late, "govcrier.toml"), config);
    const [live, synced] = await Promise.all([folder, late].map((one) => readJson(one, "proposals", "--all")));
    expect(synced).toEqual(live);
  }

  const { alice, bob, carol, dave, guardian, governance, treasury, floatingToken, votingToken } = dao;
  const names = new Map(
    Object.entries({ alice, bob, carol, dave, guardian, governance, treasury, floatingToken, votingToken }),
  );

  /** A message with what differs from run to run (addresses, hashes, dates before 2080) replaced. */
  function steady({ text, buttons }: ChatMessage): string {
    const nameOf = (hex: string) => {
      const pattern = new RegExp(`^${hex.replace("…", "\\w+")}$`);
      const name = [...names].find(([, address]) => pattern.test(address))?.[0] ?? "hash";
      return hex.includes("…") ? `<${name}…>` : `<${name}>`;
    };
    const labels = buttons.flat().map(({ label }) => `[${label}]`);
    return [text, labels.join(" ")]
      .filter(Boolean)
      .join("\n")
      .replaceAll(" (⏳)", "")
      .replace(/0x[\da-f]+…[\da-f]+|0x[\da-f]{50,}/g, nameOf)
      .replace(/\d+ \w{3} 20[2-7]\d(, \d\d:\d\d UTC)?/g, "<time>")
      .replace(/(\d+ (days?|hours?|minutes?) )+left/g, "<some time> left");
  }

  return { dao, telegram, origin, names, caughtUp, subscribe, ask, sendAnswer, steady, finish };
}
