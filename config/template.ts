import type { ChainKind, NetworkKind } from "./schema.ts";

export interface ConfigDraft {
  key: string;
  name: string;
  kind: NetworkKind;
  /** The network's key, such as "arbitrum". By default it is the kind. */
  network?: string;
  rpc: string[];
  governor: string;
  address: string;
  fromBlock?: number;
  treasury?: string;
  publicUrl?: string;
}

const SERVICES: Record<ChainKind, string> = {
  starknet: `# Stream blocks as they come, in place of polling. It needs DNA_TOKEN.
# apibara = "https://mainnet.starkstream.io"
# Read history faster. It needs SQD_API_KEY.
# sqd = "https://v2.archive.subsquid.io/network/starknet-mainnet"`,
  evm: `# Look up verified contracts' ABIs, for previews.
# sourcify = "https://sourcify.dev/server"`,
};

const IPFS_LINES = `# The gateways from which titles, choices and whitelists are fetched, tried in order. This one is Snapshot's.
ipfs = ["https://pineapple.fyi"]
`;

/** A JSON string or list of strings is valid TOML too. */
const toml = JSON.stringify;

function webTable(publicUrl: string | undefined): string {
  const off = publicUrl ? "" : "# ";
  return `# The pages on which people read proposals and sign votes. They need a public HTTPS address (docs/operations.md).
# Without one, voters must type the call into a block explorer.
${off}[web]
${off}listen = "127.0.0.1:8080"
${off}public_url = ${toml(publicUrl ?? "https://vote.example.org")}
# Lets people sign with Ready, Safe and other wallets that need WalletConnect (docs/signing-page.md).
# walletconnect_project_id = "0123456789abcdef0123456789abcdef"`;
}

function networkTable({ kind, network = kind, rpc }: ConfigDraft): string {
  const head = `[networks.${network}]\nkind = "${kind}"`;
  if (kind === "snapshot") return head;
  return `${head}
# Tried in order. \${NAME} in a URL is filled in from the environment.
rpc = ${toml(rpc).replaceAll('","', '", "')}
${SERVICES[kind]}`;
}

function contractLines({ address, fromBlock, treasury }: ConfigDraft): string {
  return `address = "${address}"
# Where its history starts. Without it, the bot looks for the block that deployed it.
${fromBlock === undefined ? "# from_block = 0" : `from_block = ${fromBlock}`}${treasury ? `\ntreasury = "${treasury}"` : ""}`;
}

export function configTemplate(draft: ConfigDraft): string {
  const { key, name, kind, network = kind, governor, address, publicUrl } = draft;
  const isSpace = kind === "snapshot";
  return `# govcrier's config. docs/config.md lists every key.
# Secrets stay out of it: put TELEGRAM_BOT_TOKEN or DISCORD_BOT_TOKEN in the environment, or in .env beside this file.

# A SQLite file beside this one, or "postgres://…".
database = "govcrier.db"
# Who is told when the feed stalls and when it recovers.
# operator_chats = ["telegram:123456789"]
# Lets any chat's admins add a DAO with /subscribe. Without it, only you can.
# add_daos = "admins"
${governor === "snapshot-x" ? IPFS_LINES : ""}
${webTable(publicUrl)}

${networkTable(draft)}

[daos.${key}]
name = ${toml(name)}
network = "${network}"
governor = "${governor}"
${isSpace ? `space = ${toml(address)}` : contractLines(draft)}
# Chats that follow it without a /subscribe.
# chats = ["telegram:-1001234567890", "discord:1234567890123456789"]
# The DAO's own chats, whose /title and /flag reach every chat.
# own_chats = ["telegram:-1001234567890"]
# The DAO's own voting site, where vote buttons lead if the bot has no page of its own.
# vote_url = "https://vote.example.org/proposals/{id}"

# Names for addresses, in previews.
# [daos.${key}.labels]
# "${isSpace ? `0x${"0".repeat(40)}` : address}" = "${isSpace ? "nobody" : "governance"}"
`;
}
