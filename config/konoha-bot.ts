// Translates the config.toml of Konoha's own notification bot into our config, so that its users need not rewrite it.

import type { Problem } from "./check.ts";

type Table = Record<string, unknown>;

const DAO = "konoha";
const NETWORK = "starknet";

/** Our keys, and what that file calls them. */
const THEIR_KEYS: Record<string, string> = {
  [`networks.${NETWORK}.rpc`]: "starknet.nodeUrl",
  [`networks.${NETWORK}.apibara`]: "apibara.url",
  [`daos.${DAO}.address`]: "governance.gov_contract_address",
  [`daos.${DAO}.chats`]: "telegram.chat_id",
};

export function inTheirWords({ key, message }: Problem): Problem {
  const theirs = THEIR_KEYS[key.replace(/\[\d+\]$/, "")] ?? key;
  const isChat = theirs === "telegram.chat_id" && message.startsWith("must");
  return { key: theirs, message: isChat ? "must be a chat's number, such as -1001234567890" : message };
}

function tableOf(value: unknown): Table {
  return typeof value === "object" && value !== null ? (value as Table) : {};
}

/** Treats empty text as unset, because that bot's template leaves unused values empty. */
function filled(value: unknown): string | undefined {
  return value === undefined ? undefined : String(value).trim() || undefined;
}

export function isKonohaBotConfig(document: Table): boolean {
  return !("networks" in document) && ("governance" in document || "starknet" in document);
}

/** Returns our config and its tokens. It drops `event_selector` and `chain`, which the bot knows without them. */
export function fromKonohaBot(document: Table): { document: Table; secrets: Record<string, string | undefined> } {
  const { telegram, apibara, starknet, governance, ...rest } = document;
  const { bot_api_key, chat_id, ...ourTelegram } = tableOf(telegram);
  const stream = filled(tableOf(apibara).url);
  const chat = filled(chat_id);
  const network = {
    kind: "starknet",
    rpc: tableOf(starknet).nodeUrl,
    // The old client took a bare host.
    apibara: stream && (stream.includes("://") ? stream : `https://${stream}`),
  };
  const dao = {
    name: "Konoha",
    network: NETWORK,
    governor: "konoha",
    address: tableOf(governance).gov_contract_address,
    chats: chat ? [`telegram:${chat}`] : [],
  };
  return {
    document: { ...rest, telegram: ourTelegram, networks: { [NETWORK]: network }, daos: { [DAO]: dao } },
    secrets: { TELEGRAM_BOT_TOKEN: filled(bot_api_key), DNA_TOKEN: filled(tableOf(apibara).token) },
  };
}
