import { dirname } from "node:path";
import { parse, TomlError } from "smol-toml";
import { ConfigError } from "../../config/errors.ts";
import { fromKonohaBot, isKonohaBotConfig } from "../../config/konoha-bot.ts";
import { type Config, checkConfig, findConfig } from "../../config/load.ts";
import { readEnvironment } from "../../config/secrets.ts";
import { readText } from "../../config/text.ts";
import type { History } from "./history.ts";

export const DEMO_DAO = "acorn";
/** The recording ends, which is no stall. */
const NEVER_STALLS = 1_000_000_000;

type Table = Record<string, unknown>;

const tableOf = (value: unknown): Table => (typeof value === "object" && value !== null ? (value as Table) : {});

function readOperatorsFile(path: string): Table {
  try {
    return parse(readText(path), { integersAsBigInt: "asNeeded" });
  } catch (error) {
    // The parser's own message quotes the file, secrets and all.
    if (!(error instanceof TomlError)) throw error;
    throw new ConfigError(`${path}, line ${error.line}: this is not valid TOML. \`govcrier doctor\` says more.`);
  }
}

/** The recorded DAO on the replay node. Of the operator's own config it takes only what leads to their chats. */
export function demoConfig(named: string | undefined, history: History, rpc: string, port = 0): Config {
  const path = findConfig(named);
  const file = path ? readOperatorsFile(path) : {};
  const isTheirs = isKonohaBotConfig(file) || "bot_api_key" in tableOf(file.telegram);
  const { document, secrets } = isTheirs ? fromKonohaBot(file) : { document: file, secrets: {} };
  const dao = {
    name: "Acorn (demo)",
    network: "recording",
    governor: "konoha",
    address: history.governance,
    from_block: history.firstBlock,
    labels: history.labels,
    chats: [...new Set(Object.values(tableOf(document.daos)).flatMap((entry) => tableOf(entry).chats ?? []))],
  };
  return checkConfig(
    path ?? "demo",
    {
      database: ":memory:",
      telegram: { api_root: tableOf(document.telegram).api_root },
      discord: { api_root: tableOf(document.discord).api_root },
      // With no public_url, buttons stay commands: a chat on a phone cannot open this machine's loopback.
      web: { listen: `127.0.0.1:${port}` },
      networks: { recording: { kind: "starknet", rpc, stall_seconds: NEVER_STALLS } },
      daos: { [DEMO_DAO]: dao },
    },
    { ...secrets, ...readEnvironment(path ? [dirname(path), "."] : ["."]) },
  );
}

/** Where the demo's DAO can be read in a browser on this machine. */
export function demoPagesUrl({ web }: Config): string {
  return `http://${web?.listen.host}:${web?.listen.port}/daos/${DEMO_DAO}`;
}
