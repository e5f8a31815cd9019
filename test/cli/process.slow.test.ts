// What only a real process shows: exit codes, signals, locks and the two output streams.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "smol-toml";
import { expect, it, onTestFinished } from "vitest";
import { deployDao, startAnvil } from "../support/anvil.ts";
import { ADDRESS, eventEnum, eventStruct, U256, u256 } from "../support/cairo-abi.ts";
import { startDiscordServer } from "../support/discord-server.ts";
import { startDnaServer } from "../support/dna-server.ts";
import { freePort, launch, readJson, run, until, workspace } from "../support/govcrier.ts";
import { ALICE, TOKEN } from "../support/konoha-chain.ts";
import { startTelegramServer } from "../support/telegram-server.ts";
import { closing, stage } from "./stage.ts";

const SECRETS = /secret|of-no-value/;
const failed = (code: number, text: string) => ({ code, stdout: "", stderr: expect.stringContaining(text) });

it("gives each kind of ending its exit code, and one helpful line", async () => {
  const { dao, document } = await stage();
  dao.propose();
  const [empty, folder] = [workspace(), workspace(document())];
  expect(await run(empty, ["--help"])).toMatchObject({ code: 0, stdout: expect.stringContaining("votingpower") });
  expect(await run(empty, ["frobnicate"])).toMatchObject(failed(64, "unknown command"));
  expect(await run(empty, ["start"])).toMatchObject(failed(78, "Run `govcrier init`"));
  expect(await run(folder, ["proposals", "--dao", "other"])).toMatchObject(failed(64, "It has: dao."));
  expect(await run(folder, ["vote", "-1", "yes"])).toMatchObject({
    code: 64,
    stderr: "“-1” is not a proposal's number. Give one such as 5, or see /proposals.\n",
  });
  dao.node.faults.down = { code: -32000, message: "Unknown key secret-in-path or secret-in-query" };
  const down = await run(folder, ["proposals", "--json"], { LOG_LEVEL: "trace" });
  expect(down).toMatchObject(failed(75, "Cannot read the chain"));
  expect(down.stderr).not.toMatch(SECRETS);

  const telegram = await closing(startTelegramServer());
  const refused = await run(workspace(document({ telegram: { api_root: telegram.apiRoot } })), ["start"], {
    TELEGRAM_BOT_TOKEN: "1:another-secret",
  });
  expect(refused).toMatchObject(failed(78, "Telegram refused the bot's token"));
  expect(refused.stderr).not.toMatch(SECRETS);
});

it("shares its database with read commands and backups, but not with a second bot", async () => {
  const { dao, document } = await stage();
  const telegram = await closing(startTelegramServer());
  const chat = telegram.createChat();
  const folder = workspace(
    document({ telegram: { api_root: telegram.apiRoot }, entry: { chats: `telegram:${chat}` } }),
  );
  writeFileSync(join(folder, ".env"), `TELEGRAM_BOT_TOKEN=${telegram.token}`);
  dao.propose({ text: "History" });
  expect((await run(folder, ["proposals"])).stdout).toContain("#0 History");
  dao.propose({ text: "Read first" });
  expect(await readJson(folder, "vote", "#1", "no", "--dao", "the dao")).toMatchObject({
    url: null,
    call: { to: dao.address, entrypoint: "vote", calldata: ["0x1", "0x2"] },
  });

  const bot = launch(folder, []);
  await bot.logged("Following the chain");
  const [power, second, backup, copy] = await Promise.all([
    readJson(folder, "votingpower", ALICE),
    run(folder, ["start"]),
    run(folder, ["db", "backup", "backup.db"]),
    run(folder, ["db", "copy", "copy.db"]),
    dao.propose({ text: "Meanwhile" }),
  ]);
  expect(power).toMatchObject({ power: String(400n * TOKEN) });
  expect(second).toMatchObject(failed(75, "Another govcrier is already running"));
  expect(backup).toMatchObject({ code: 0, stdout: expect.stringContaining("Backed up") });
  expect(copy).toMatchObject(failed(75, "Stop it first"));
  expect(readdirSync(folder).filter((file) => /^(backup|copy)/.test(file))).toEqual(["backup.db"]);

  await telegram.waitForMessages(chat, 2);
  const { code, stdout, stderr } = await bot.stop("SIGTERM");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^To become this bot's operator, open \S+\n.*\n$/)]);
  const logged = stderr.trim().split("\n");
  expect(logged.map((line) => JSON.parse(line).msg)).toEqual(["Starting", "Following the chain", "Stopped"]);
  expect(telegram.messages(chat).map(({ text }) => /Read first|Meanwhile/.exec(text)?.[0])).toEqual([
    "Read first",
    "Meanwhile",
  ]);
});

it("reports its health through a stall, takes a webhook, and announces a watch", async () => {
  const { dao, document } = await stage();
  const abi = [eventStruct("Paid", { "#to": ADDRESS, amount: U256 }), eventEnum("Event", { Paid: "Paid" })];
  dao.node.mine((block) => block.deploy("0xc0", { abi, functions: {} }));
  const telegram = await closing(startTelegramServer());
  const [operator, group, watchers] = [telegram.createChat("private"), telegram.createChat(), telegram.createChat()];
  const port = await freePort();
  const folder = workspace(
    document({
      operator_chats: `telegram:${operator}`,
      network: { stall_seconds: 2 },
      telegram: { api_root: telegram.apiRoot, webhook: true },
      web: { listen: port, public_url: "https://vote.example.org" },
      watches: [
        { name: "Gifts", address: "0xc0", event: "Paid", where: { to: "0xb0b" }, chats: `telegram:${watchers}` },
      ],
    }),
  );
  const get = (path: string, init?: RequestInit) => fetch(`http://127.0.0.1:${port}${path}`, init);

  dao.node.faults.down = 404;
  const bot = launch(folder, ["start"], { TELEGRAM_BOT_TOKEN: telegram.token, LOG_LEVEL: "trace" });
  await bot.logged("Serving");
  expect([(await get("/healthz")).status, (await get("/readyz")).status]).toEqual([200, 503]);
  expect((await telegram.waitForMessages(operator, 1))[0].text).toContain("Check the node");
  await until(async () => (await (await get("/healthz")).json()).state === "stalled", "the stall to show");

  dao.node.faults.down = undefined;
  const mining = setInterval(() => dao.pass(2), 100);
  onTestFinished(() => clearInterval(mining));
  expect((await telegram.waitForMessages(operator, 2))[1].text).toContain("Reading again");
  await until(async () => (await get("/readyz")).ok, "readiness");
  expect((await (await get("/healthz")).json()).networks.main).toMatchObject({ current: expect.any(Number) });

  dao.node.mine((block) => {
    block.at("0xc0").emit(["Paid", "0xa11ce"], u256(111n));
    block.at("0xc0").emit(["Paid", "0xb0b"], u256(222n));
  });
  expect((await telegram.waitForMessages(watchers, 1))[0].text).toMatch(/Gifts.*222/s);

  await telegram.listening();
  expect(telegram.webhook().url).toBe("https://vote.example.org/telegram");
  const answer = telegram.say(group, "/status");
  const body = JSON.stringify(telegram.takeUpdates()[0]);
  const deliver = (secret: string) =>
    get("/telegram", { method: "POST", body, headers: { "x-telegram-bot-api-secret-token": secret } });
  expect([(await deliver("wrong")).status, (await deliver(telegram.webhook().secret)).status]).toEqual([401, 200]);
  expect((await answer).text).toContain("The DAO");

  const metrics = await (await get("/metrics")).text();
  expect(metrics).toContain('govcrier_commands_total{platform="telegram",command="status"} 1');
  expect(metrics).toMatch(/govcrier_deliveries_total\{platform="telegram",request="send",result="ok"\} [1-9]/);
  const names = new Set(metrics.match(/govcrier_\w+/g));
  expect(new Set(readFileSync("docs/operations.md", "utf8").match(/govcrier_\w+/g))).toEqual(names);

  const { code, stderr } = await bot.stop("SIGINT");
  expect(code).toBe(0);
  const posts = [operator, group, watchers].flatMap((chat) => telegram.messages(chat));
  expect(stderr + metrics + JSON.stringify(posts)).not.toMatch(SECRETS);
  expect(telegram.messages(watchers)).toHaveLength(1);
});

it("runs the config of Konoha's own bot", async () => {
  const { dao, url } = await stage();
  const dna = await closing(startDnaServer({ rpc: url, token: "dna-secret" }));
  const telegram = await closing(startTelegramServer());
  const chat = telegram.createChat();
  const path = join(workspace(), "theirs.toml");
  const theirs = {
    telegram: { bot_api_key: telegram.token, chat_id: Number(chat), api_root: telegram.apiRoot },
    apibara: { url: dna.url, token: "dna-secret" },
    starknet: { nodeUrl: url, chain: "SN_MAIN" },
    governance: { gov_contract_address: dao.address, event_selector: "0x1" },
  };
  writeFileSync(path, stringify(theirs));
  const bot = launch(workspace(), [], { CONFIG_PATH: path });
  await bot.logged("Following the chain");
  dao.propose({ text: "Old habits" });
  expect((await telegram.waitForMessages(chat, 1))[0].text).toContain("Old habits");
  await until(() => dna.stats.opened > 0, "the stream");
  expect(await bot.stop("SIGTERM")).toMatchObject({ code: 0, stderr: expect.not.stringMatching(SECRETS) });
});

it("takes an EVM DAO from init to a vote, in Discord", async () => {
  const anvil = await startAnvil();
  onTestFinished(anvil.stop);
  const dao = await deployDao(anvil, { governor: "openzeppelin" });
  const discord = await closing(startDiscordServer());
  const [folder, channel] = [workspace(), discord.createChat()];
  expect((await run(folder, ["init", dao.governor.address, "--rpc", anvil.url])).stdout).toMatch(
    /for Test on local: openzeppelin governor, from block \d/,
  );
  writeFileSync(join(folder, "govcrier.toml"), stringify({ discord: { api_root: discord.apiRoot } }), { flag: "a" });

  const bot = launch(folder, ["start"], { DISCORD_BOT_TOKEN: discord.token });
  await Promise.all([bot.logged("Following the chain"), discord.listening()]);
  await discord.say(channel, "/subscribe", { admin: true });
  const posted = (words: RegExp) =>
    until(() => discord.messages(channel).some(({ text }) => words.test(text)), String(words));
  const id = await dao.propose("# Pay Bob");
  await posted(/^#1 .*Pay Bob/);
  await dao.openVoting(id);
  const { call } = await readJson(folder, "vote", "1", "yes");
  await anvil.send(dao.alice, call);
  await dao.closeVoting(id);
  await posted(/^#1 .*Passed/);
  expect((await bot.stop("SIGTERM")).code).toBe(0);
});
