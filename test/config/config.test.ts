import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { keepConfigSecrets, scrub } from "../../app/log.ts";
import { findConfig, loadConfig } from "../../config/load.ts";
import { keysAt } from "../../config/schema.ts";
import { workspace } from "../support/govcrier.ts";

const GOOD = `[networks.main]
kind = "starknet" # café
rpc = ["http://127.0.0.1:9/rpc/hunter2-key"]

[daos.carmine]
name = "Carmine"
network = "main"
governor = "konoha"
address = "0x00DA0"
`;
const EVM_ADDRESS = `0x${"ab".repeat(20)}`;
const EVM = GOOD.replace("starknet", "evm").replace("konoha", "bravo").replace("0x00DA0", EVM_ADDRESS);

/** In a folder of its own, so that the checkout's .env stays out. */
function load(config: string | Buffer, files: Record<string, string | Buffer> = {}, env = {}) {
  const [before, folder] = [process.cwd(), workspace()];
  for (const [name, content] of Object.entries({ "govcrier.toml": config, ...files })) {
    writeFileSync(join(folder, name), content);
  }
  process.chdir(folder);
  try {
    return loadConfig(undefined, env);
  } finally {
    process.chdir(before);
  }
}

function refusal(...args: Parameters<typeof load>): string {
  try {
    load(...args);
  } catch (error) {
    expect(error.exitCode, error.stack).toBe(78);
    expect(error.message).not.toContain("hunter2");
    return error.message;
  }
  return expect.unreachable("It loaded");
}

const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("a config", () => {
  it("gets its defaults, and canonical addresses", () => {
    expect(load(`${GOOD}chats = ["telegram:-100/7", "discord:42"]\n[web]\nlisten = 8081`)).toMatchObject({
      database: expect.stringMatching(/govcrier-.*govcrier\.db$/),
      web: { listen: { host: "127.0.0.1", port: 8081 } },
      networks: { main: { stall_seconds: 120 } },
      daos: {
        carmine: {
          address: "0xda0",
          chats: [
            { platform: "telegram", chat: "-100", topic: "7" },
            { platform: "discord", chat: "42" },
          ],
        },
      },
    });
  });

  it.for([
    ["a BOM", `\ufeff${GOOD}`],
    ["CRLF", GOOD.replaceAll("\n", "\r\n")],
    ["UTF-16 LE", utf16(`\ufeff${GOOD.replaceAll("\n", "\r\n")}`)],
    ["UTF-16 BE", utf16(`\ufeff${GOOD}`).swap16()],
    ["UTF-16 and no BOM", utf16(GOOD)],
    ["a legacy code page in a comment", Buffer.from(GOOD, "latin1")],
    ["capitals", GOOD.replace("starknet", "Starknet").replace("konoha", "Konoha")],
    ["one URL for a list", GOOD.replace(/\[(".*")\]/, "$1")],
  ])("reads the same with %s", ([, text]) => {
    expect(load(text)).toEqual({ ...load(GOOD), database: expect.any(String) });
  });

  it("fills in variables from the environment and .env", () => {
    const text = GOOD.replace("hunter2-key", `\${NODE_KEY}`);
    expect(load(text, { ".env": "NODE_KEY=abc" }).networks.main.rpc).toEqual(["http://127.0.0.1:9/rpc/abc"]);
    expect(refusal(text)).toBe(
      "govcrier.toml: networks.main.rpc needs NODE_KEY. Set it in the environment or in .env.",
    );
  });

  it("takes watches, whose network may be left out", () => {
    const watch = `[[watches]]\naddress = "0x0A"\nevent = "Paid"\nchats = "discord:1"\nwhere = { to = "0x1", n = [1, ${2n ** 70n}] }`;
    expect(load(GOOD + watch).watches).toMatchObject([
      { network: "main", address: "0xa", where: { to: ["0x1"], n: ["1", `${2n ** 70n}`] } },
    ]);
  });

  it("reads an ABI from a list or from a build artifact", () => {
    for (const abi of [[], { abi: [] }]) {
      const config = load(`${EVM}abis = { ${EVM_ADDRESS} = "a.json" }`, { "a.json": JSON.stringify(abi) });
      expect(config.daos.carmine.abiFiles).toEqual({ [EVM_ADDRESS]: abi });
    }
  });

  it("is documented: every key is in docs/config.md, and its examples load", () => {
    const page = readFileSync("docs/config.md", "utf8");
    const keys = ["telegram", "discord", "web", "networks", "daos", "watches"].flatMap((table) => keysAt([table]));
    expect([...keys, "database", "operator_chats"].filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
    const [whole, watches, konoha] = [...page.matchAll(/```toml\n(.*?)```/gs)].map(([, text]) => text);
    expect(load(whole + watches, {}, { NODE_KEY: "abc" }).watches).toHaveLength(2);
    expect(Object.keys(load(konoha).daos)).toEqual(["konoha"]);
  });

  it("may be the worked example", () => {
    expect(load(readFileSync("examples/chancey.toml")).daos.chancey.calls.length).toBeGreaterThan(5);
  });
});

describe("a wrong config", () => {
  const watch = `${GOOD}[[watches]]\naddress = "0x1"\nevent = "Paid"\n`;
  it.for([
    ["", "networks is missing. Add a [networks.NAME] table"],
    ['networks = "main"', "networks must be a table"],
    ["[networks]", "networks is empty. Add a [networks.NAME] table"],
    [`add_daos = "anyone"\n${GOOD}`, 'add_daos must be "operators" or "admins"'],
    [GOOD.replace(/rpc.*/, ""), "networks.main.rpc is missing. It must be a node's URL"],
    [GOOD.replace(/rpc.*/, "rpc = []"), "networks.main.rpc needs at least one node URL"],
    [GOOD.replace("http:", "ftp:"), "networks.main.rpc[0] must be an http or https URL"],
    [GOOD.replace('key"]', "key]"), "line 3 (rpc)"],
    [GOOD.replace('"Carmine"', "“Carmine”"), "Use straight quotes"],
    [GOOD.replace("name =", "name\u00a0="), "invisible character"],
    [`\`\`\`toml\n${GOOD}\`\`\``, "Remove the ``` lines"],
    [`database = "C:\\Users\\me.db"\n${GOOD}`, "Write a Windows path in single quotes"],
    [Buffer.from(GOOD.replace("Carmine", "#1 Café"), "latin1"), "line 6: this is not UTF-8"],
    [GOOD.replace('"0x00DA0"', "0xDA0"), "daos.carmine.address must be an address in quotes"],
    [GOOD.replace("00DA0", "f".repeat(64)), "daos.carmine.address is not a Starknet address"],
    [EVM.replace(EVM_ADDRESS, "0xda0"), "daos.carmine.address is not an EVM address"],
    [GOOD.replace("konoha", "aragon"), 'governor must be "konoha", "openzeppelin", "ekubo", '],
    [GOOD.replace("konoha", "bravo"), "governor must be one of konoha, openzeppelin, ekubo"],
    [GOOD.replace('"main"', '"mainnet"'), "daos.carmine.network must name one of the [networks] tables: main"],
    [GOOD.replace("daos.carmine", 'daos."my dao"'), "daos.my dao needs another key"],
    [`${GOOD}[daos${GOOD.split("[daos")[1].replace("carmine", "Carmine")}`, "cannot tell it from carmine"],
    [`${GOOD}from_block = "5"`, "from_block must be a whole number"],
    [`${GOOD}chats = [-1001234]`, 'daos.carmine.chats[0] must be like "telegram:'],
    [`${GOOD}adress = "0x1"`, "daos.carmine.adress is not a known key. Check its spelling; the keys here are name,"],
    [`${GOOD}database = "a.db"`, "Move it above the first [table]"],
    [`${GOOD}roles = ["A"]`, "daos.carmine.roles is only for EVM networks"],
    [`${EVM}roles = "A"`, "daos.carmine.roles must be a list"],
    [`${EVM}abis = { ${EVM_ADDRESS} = "gone.json" }`, "there is no such file"],
    [`${EVM}abis = { ${EVM_ADDRESS} = "govcrier.toml" }`, "govcrier.toml is not JSON"],
    [`${EVM}abis = { ${EVM_ADDRESS} = "other.json" }`, "must name an ABI file. other.json is neither a JSON list"],
    [`${GOOD}[telegram]\ntoken = "hunter2"`, "telegram.token is not a known key. Secrets go in the environment"],
    [`${GOOD}[telegram]\nwebhook = true`, "telegram.webhook needs web.public_url"],
    [`${GOOD}[web]\nlisten = "http://localhost"`, "web.listen must be a host and port"],
    [`${GOOD}[web]\npublic_url = "https://me:hunter2@127.0.0.1"`, "web.public_url must be a plain URL"],
    [`database = "mysql://me:hunter2@127.0.0.1/db"\n${GOOD}`, "database must be a file's path or a postgres:// URL"],
    [`database = "host=127.0.0.1 password=hunter2"\n${GOOD}`, "database must be a file's path or a postgres:// URL"],
    [`database = "postgres://me:hunter2/x@127.0.0.1/db"\n${GOOD}`, "In a password, write / as %2F"],
    [watch, 'watches[0].chats is missing. It must be like "telegram:'],
    [`${watch}chats = []`, "watches[0].chats needs at least one chat"],
    [`${GOOD}[watches]\nevent = "Paid"`, "watches must be tables headed [[watches]]"],
  ])("names the file, the key and the fix (%#)", ([text, expected]) => {
    const message = refusal(text, { "other.json": "{}" });
    expect(message).toMatch(/^govcrier\.toml[:,] /);
    expect(message).toContain(expected);
  });

  it("has all its faults told at once", () => {
    expect(refusal(GOOD.replace("starknet", "solana").replace("konoha", "x")).split("\n")).toHaveLength(2);
  });
});

describe("secrets", () => {
  it.for([
    "DNA_TOKEN=abc",
    "   \nDNA_TOKEN=abc",
    "a stray note\nDNA_TOKEN=abc",
    "\tDNA_TOKEN =\tabc  # ours",
    'export DNA_TOKEN="abc" # "ours"',
    "# DNA_TOKEN goes here\nDNA_TOKEN='abc'\r\n",
    utf16("\ufeffDNA_TOKEN=abc\r\n"),
  ])("come from .env as people write it (%#)", (text) => {
    expect(load(GOOD, { ".env": text }).secrets).toEqual({ DNA_TOKEN: "abc" });
  });

  it("come from the environment first, where empty means unset", () => {
    const env = { DNA_TOKEN: '"first"', SQD_API_KEY: "" };
    const { secrets } = load(GOOD, { ".env": "DNA_TOKEN=second\nSQD_API_KEY=a#b" }, env);
    expect(secrets).toEqual({ DNA_TOKEN: "first", SQD_API_KEY: "a#b" });
    expect(load(GOOD, { ".env": readFileSync(".env.example") }).secrets).toEqual({});
  });

  it("are not looked for in a folder called .env", () => {
    const folder = workspace();
    mkdirSync(join(folder, ".env"));
    writeFileSync(join(folder, "a.toml"), GOOD);
    expect(loadConfig(join(folder, "a.toml"), { DNA_TOKEN: "abc" }).secrets.DNA_TOKEN).toBe("abc");
  });

  it.for([
    ["DNA_TOKEN: hunter2", ".env, line 1: write it as DNA_TOKEN=value."],
    ["DISCORD_BOT_TOKEN=“hunter2”", "DISCORD_BOT_TOKEN holds a character that no token has"],
    ["TELEGRAM_WEBHOOK_SECRET=hunter2!", "TELEGRAM_WEBHOOK_SECRET may hold only"],
  ])("are refused, unshown, when mistyped: %s", ([text, expected]) => {
    expect(refusal(GOOD, { ".env": text })).toContain(expected);
  });

  it("are scrubbed from whatever is printed, and plain words are not", () => {
    const database = 'database = "postgres://me:p%40ssphrase@127.0.0.1/db?password=second-one"\n';
    const text = database + GOOD.replace("/rpc/", "/arbitrum/").replaceAll("main", "arbitrum");
    keepConfigSecrets(load(text, {}, { DNA_TOKEN: "hunter2-key-and-more" }));
    keepConfigSecrets(load(`database = "postgres://govcrier:govcrier@127.0.0.1/db"\n${GOOD}`));
    expect(scrub("p@ssphrase p%40ssphrase second-one hunter2-key hunter2-key-and-more")).toBe(
      Array(5).fill("[hidden]").join(" "),
    );
    expect(scrub("govcrier.toml: networks.arbitrum")).toBe("govcrier.toml: networks.arbitrum");
  });
});

describe("the config of Konoha's own bot", () => {
  const theirs = `[telegram]
bot_api_key = "1:hunter2"
chat_id = -1001234567890
[apibara]
url = "127.0.0.1:7171"
token = "dna_hunter2"
[starknet]
nodeUrl = "http://127.0.0.1:9"
chain = "SN_MAIN"
[governance]
gov_contract_address = "0x00da0"
event_selector = "0x1b5f21c50bf3288fb310446824298a349f0ed9e28fb480cc9a4d54d034652e1"
`;

  it.for([theirs, theirs.replace(/-100\d+/, '"$&"')])("is read as it is (%#)", (text) => {
    expect(load(text)).toMatchObject({
      networks: { starknet: { rpc: ["http://127.0.0.1:9"], apibara: "https://127.0.0.1:7171" } },
      daos: { konoha: { address: "0xda0", chats: [{ platform: "telegram", chat: "-1001234567890" }] } },
      secrets: { TELEGRAM_BOT_TOKEN: "1:hunter2", DNA_TOKEN: "dna_hunter2" },
    });
  });

  it("has its faults told under its own keys", () => {
    expect(refusal(theirs.replace(/nodeUrl.*/, ""))).toContain("starknet.nodeUrl is missing");
    expect(refusal(theirs.replace("0x00da0", ""))).toContain("governance.gov_contract_address must be an address");
    expect(refusal(theirs.replace(/-100\d+/, '"our group"'))).toContain("telegram.chat_id must be a chat's number");
  });

  it("is found as config.toml, but another program's config.toml is not", () => {
    const before = process.cwd();
    process.chdir(workspace());
    onTestFinished(() => process.chdir(before));
    writeFileSync("config.toml", Buffer.from('title = "Café"', "latin1"));
    expect(findConfig(undefined, {})).toBeUndefined();
    writeFileSync("config.toml", utf16(theirs));
    expect(findConfig(undefined, {})).toBe("config.toml");
    expect(findConfig(undefined, { CONFIG_PATH: "b.toml" })).toBe("b.toml");
    expect(findConfig("a.toml", { CONFIG_PATH: "b.toml" })).toBe("a.toml");
  });
});
