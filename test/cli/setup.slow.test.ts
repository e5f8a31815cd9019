// init, doctor and db, in this process.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it, onTestFinished } from "vitest";
import { openDatabase } from "../../app/database.ts";
import { backUpDatabase, copyDatabase } from "../../cli/db.ts";
import { doctor } from "../../cli/doctor/doctor.ts";
import { init } from "../../cli/init.ts";
import { read } from "../../cli/read.ts";
import { loadConfig } from "../../config/load.ts";
import { startDiscordServer } from "../support/discord-server.ts";
import { startDnaServer } from "../support/dna-server.ts";
import { workspace } from "../support/govcrier.ts";
import { createKonohaChain } from "../support/konoha-chain.ts";
import { startSqdServer } from "../support/sqd-server.ts";
import { createStarknetNode } from "../support/starknet-node.ts";
import { startTelegramServer } from "../support/telegram-server.ts";
import { closing, configOf, log, stage } from "./stage.ts";

const NO_SUCH_METHOD = { code: -32601, message: "Method not found" };
const exit = (exitCode: number, text: string) => ({ exitCode, message: expect.stringContaining(text) });

describe("init", () => {
  const fresh = () => join(workspace(), "govcrier.toml");

  it.for([
    [undefined, "carmine", "konoha"],
    ["Ekubo", "ekubo", "ekubo"],
  ])("writes the preset %s, which loads with or without its commented keys", async ([target, key, governor]) => {
    const config = fresh();
    await init(target, { config }, log);
    expect(loadConfig(config, {}).daos).toMatchObject({ [key]: { governor } });
    writeFileSync(config, readFileSync(config, "utf8").replace(/^# (?=\[|\S+ = )/gm, ""));
    expect(loadConfig(config, {})).toMatchObject({
      web: { listen: { port: 8080 } },
      daos: { [key]: { from_block: 0 } },
    });
    await expect(init(target, { config }, log)).rejects.toMatchObject(exit(64, "exists already"));
  });

  it("detects the governor and its first block, and keeps a key out of the file", async () => {
    const { dao, url } = await stage();
    dao.node.mineEmpty(20);
    const config = fresh();
    writeFileSync(join(dirname(config), ".env"), `NODE_URL=${url}`);
    await init("0x0DA0", { config, rpc: [`\${NODE_URL}`], dao: "ours", name: 'The "DAO"' }, log);
    expect(loadConfig(config, {})).toMatchObject({
      networks: { "starknet-test": { rpc: [url] } },
      daos: { ours: { name: 'The "DAO"', governor: "konoha", address: "0xda0", from_block: dao.fromBlock } },
    });
    expect(readFileSync(config, "utf8")).not.toContain("secret-in");
  });

  it("names a DAO after its token where the governor has no name", async () => {
    const { url } = await stage();
    const config = fresh();
    expect(await init("0xda0", { config, rpc: [url] }, log)).toContain("for veKON on starknet-test");
  });

  it("says what is wrong with an address or a node, and writes nothing", async () => {
    const { dao, url } = await stage();
    const config = fresh();
    const failure = (target: string, rpc = url) => expect(init(target, { config, rpc: [rpc] }, log)).rejects;
    await failure("nobody").toMatchObject(exit(64, "neither an address nor a preset"));
    await failure("0x123").toMatchObject(exit(64, "There is no contract at 0x123"));
    await failure(dao.votingToken).toMatchObject(exit(64, "Is it the token's address?"));
    await failure(dao.address, "localhost:1").toMatchObject(exit(64, "--rpc takes an http or https URL"));
    dao.node.faults.down = NO_SUCH_METHOD;
    await failure(dao.address).toMatchObject(exit(64, "That node is not of the kind"));
    dao.node.faults.down = 404;
    await failure(dao.address).toMatchObject({ name: "NodeError" });
    expect(existsSync(config)).toBe(false);
  });
});

describe("doctor", () => {
  async function examine(config) {
    const lines: string[] = [];
    const code = await doctor(config, log, (line) => lines.push(line)).then(
      () => 0,
      (error) => error.exitCode,
    );
    expect(lines.join("\n")).not.toMatch(/secret|of-no-value/);
    return { code, lines, failures: lines.filter((line) => line.startsWith("FAIL")).join("\n") };
  }

  it("checks every service, token and chat, and makes no file and no post", async () => {
    const { url, document } = await stage();
    const dna = await closing(startDnaServer({ rpc: url, token: "dna-secret" }));
    const sqd = await closing(startSqdServer({ rpc: url, apiKey: "sqd-secret" }));
    const [telegram, discord] = [await closing(startTelegramServer()), await closing(startDiscordServer())];
    const [group, channel] = [telegram.createChat(), discord.createChat()];
    const everything = document({
      network: { apibara: dna.url, sqd: sqd.url },
      entry: { chats: [`telegram:${group}`, `discord:${channel}`] },
      telegram: { api_root: telegram.apiRoot },
      discord: { api_root: discord.apiRoot },
    });
    const env = {
      DNA_TOKEN: "dna-secret",
      SQD_API_KEY: "sqd-secret",
      TELEGRAM_BOT_TOKEN: telegram.token,
      DISCORD_BOT_TOKEN: discord.token,
    };
    const config = configOf(everything, env);
    const healthy = await examine(config);
    expect(healthy).toMatchObject({ code: 0, failures: "", lines: { length: 11 } });
    expect(healthy.lines[2]).toContain("is on chain SN_TEST, at block 1");
    expect([readdirSync(dirname(config.path)), telegram.messages(group)]).toEqual([[], []]);

    const wrong = Object.fromEntries(Object.keys(env).map((name) => [name, "1:another-secret"]));
    for (const tokens of [wrong, {}]) {
      const { code, failures } = await examine(configOf(everything, tokens));
      expect(code).toBe(78);
      for (const name of Object.keys(env)) expect(failures).toContain(name);
    }
    telegram.kick(group);
    expect(await examine(config)).toMatchObject({ code: 78, failures: expect.stringContaining(`telegram:${group}`) });
  });

  it.for([
    [404, 75, "answered HTTP 404"],
    [401, 78, "it refuses the key"],
    [NO_SUCH_METHOD, 78, 'is not a node of kind "starknet"'],
    [undefined, 78, "another of these nodes is on"],
  ])("finds a spare node's fault that failover would hide (%#)", async ([down, code, text]) => {
    const { url, document } = await stage();
    const spare = createStarknetNode({ chainId: "SN_OTHER" });
    spare.faults.down = down;
    const rpc = [url, (await closing(spare.listen())).url];
    expect(await examine(configOf(document({ network: { rpc } })))).toMatchObject({
      code,
      failures: expect.stringContaining(text),
    });
  });

  it.for([
    [{ entry: { governor: "ekubo" } }, 'daos.dao.governor must be "konoha"'],
    [{ entry: { address: "0x123" } }, "daos.dao.address has no contract"],
    [{ entry: { address: "0xda001" } }, "Is it the token's address?"],
    [{ entry: { from_block: 9999 } }, "daos.dao.from_block is past the chain's head"],
    [
      { watches: [{ address: "0xda0", event: "Nope", chats: "discord:1" }] },
      'watches[0]: The contract has no event "Nope"',
    ],
  ])("finds a config that does not fit the chain (%#)", async ([changes, text]) => {
    const { document } = await stage();
    expect(await examine(configOf(document(changes)))).toMatchObject({
      code: 78,
      failures: expect.stringContaining(text),
    });
  });

  it("finds a DAO whose stored history is another contract's, as start would", async () => {
    const { dao, document } = await stage();
    const config = configOf(document());
    await read(config, { name: "proposals", args: {}, json: true }, log, new AbortController().signal);
    expect(await examine(config)).toMatchObject({ code: 0 });

    const { address } = createKonohaChain({ node: dao.node, address: "0xda1" });
    expect(await examine(configOf(document({ database: config.database, entry: { address } })))).toMatchObject({
      code: 78,
      failures: expect.stringMatching(/^FAIL {2}daos.dao: the database holds it as konoha at 0xda0 .* at 0xda1 /),
    });
  });
});

describe("the database", () => {
  it("is refused, untouched, if it is from a newer version or is not one", async () => {
    const [newer, other] = ["newer.db", "notes.txt"].map((name) => join(workspace(), name));
    await (await openDatabase(newer, "a.toml")).close();
    new Database(newer).exec("insert into migrations values ('9999-future')").close();
    writeFileSync(other, "Some notes, long enough to fill the place of SQLite's header.".repeat(3));
    for (const [path, text] of [
      [newer, "written by a newer govcrier"],
      [other, "not a database"],
    ]) {
      const before = readFileSync(path);
      await expect(openDatabase(path, "a.toml")).rejects.toMatchObject(exit(78, text));
      expect(readFileSync(path).equals(before)).toBe(true);
    }
  });

  it("is backed up and copied whole, and never over another", async () => {
    const { dao, document } = await stage();
    dao.propose({ text: "Keep me" });
    const config = configOf(document());
    await read(config, { name: "proposals", args: {}, json: true }, log, new AbortController().signal);
    const folder = workspace();
    const [backup, copy] = [join(folder, "backup.db"), join(folder, "copy.db")];
    await backUpDatabase(config.database, backup, "a.toml");
    expect(readdirSync(folder)).toEqual(["backup.db"]);
    await copyDatabase(backup, copy, "a.toml");
    const restored = new Database(copy);
    onTestFinished(() => void restored.close());
    expect(restored.prepare("select document from proposals").pluck().all()).toEqual([
      expect.stringContaining("Keep me"),
    ]);

    const failure = (run, to: string, from = config.database) =>
      expect((async () => run(from, to, "a.toml"))()).rejects;
    await failure(backUpDatabase, backup).toMatchObject(exit(64, "exists already"));
    await failure(backUpDatabase, join(folder, "unmounted", "a.db")).toMatchObject(exit(64, "There is no folder"));
    await failure(copyDatabase, copy).toMatchObject(exit(64, "already holds govcrier's data"));
    await failure(copyDatabase, copy, join(folder, "gone.db")).toMatchObject(exit(64, "There is no database"));
    await failure(copyDatabase, "mysql://me:secret@127.0.0.1/db").toMatchObject({
      message: "The target must be a file's path or a postgres:// URL.",
    });
  });
});
