import { z } from "zod";
import { evmPreviewShape } from "../previews/evm/settings.ts";

// Messages complete "KEY …", and never repeat the value, which may hold a secret.

export const GOVERNORS = {
  starknet: ["konoha", "openzeppelin", "ekubo", "snapshot-x", "auto"],
  evm: [
    "openzeppelin",
    "bravo",
    "compound",
    "alpha",
    "optimism",
    "agora",
    "agora-2",
    "nouns",
    "nouns-builder",
    "snapshot-x",
    "auto",
  ],
  snapshot: ["snapshot"],
} as const;

export type NetworkKind = keyof typeof GOVERNORS;
/** The kinds of network that have blocks and contracts. */
export type ChainKind = Exclude<NetworkKind, "snapshot">;

export const DEFAULT_HUB = "https://hub.snapshot.org";

const text = (example: string) =>
  z.string(`must be text in quotes, such as "${example}"`).trim().min(1, `must not be empty; it is like "${example}"`);

const httpUrl = (example: string) => {
  const hint = `must be an http or https URL, such as "${example}"`;
  return z
    .string(hint)
    .trim()
    .refine((value) => /^https?:\/\/\S+$/i.test(value) && URL.canParse(value), hint);
};

const NODE_URL_HINT = 'must be an http or https URL, such as "https://node.example/rpc/v0_10", or a ws or wss one';
const nodeUrl = z
  .string(NODE_URL_HINT)
  .trim()
  .refine((value) => /^(http|ws)s?:\/\/\S+$/i.test(value) && URL.canParse(value), NODE_URL_HINT);

const root = (example: string) => httpUrl(example).transform((url) => url.replace(/\/+$/, ""));

/** A schema for a list, which also takes a single value without brackets. */
const listOf = <T extends z.ZodType>(item: T, missing?: string) =>
  z.preprocess((value) => (value === undefined || Array.isArray(value) ? value : [value]), z.array(item, missing));

export const ADDRESS_HINT = 'must be an address in quotes: "0x" and hex digits';
const address = z
  .string(ADDRESS_HINT)
  .trim()
  .toLowerCase()
  .regex(/^0x[0-9a-f]{1,64}$/, ADDRESS_HINT);

const whole = (least: number) => {
  const hint = `must be a whole number, at least ${least}, without quotes`;
  return z.int(hint).min(least, hint);
};

const CHAT = /^(?:(telegram):(-?\d+|@\w+)(?:\/(\d+))?|(discord):(\d{1,20}))$/;
const CHAT_HINT =
  'must be like "telegram:-1001234567890", "telegram:-1001234567890/TOPIC" or "discord:1234567890123456789"';
const chat = z
  .string(CHAT_HINT)
  .trim()
  .regex(CHAT, CHAT_HINT)
  .transform((value): { platform: string; chat: string; topic?: string } => {
    const [, telegram, telegramChat = "", topic, , discordChat = ""] = CHAT.exec(value) ?? [];
    return telegram ? { platform: "telegram", chat: telegramChat, topic } : { platform: "discord", chat: discordChat };
  });

const LISTEN = /^(?:(?:\[([0-9a-f:]+)\]|([\w.-]*)):)?(\d{1,5})$/i;
const LISTEN_HINT = 'must be a host and port, such as "127.0.0.1:8080"';
const listen = z
  .union([z.string(), z.int()], LISTEN_HINT)
  .transform((value) => LISTEN.exec(String(value).trim()))
  .refine((parts) => parts !== null && Number(parts[3]) <= 65_535, LISTEN_HINT)
  .transform((parts) => ({ host: parts?.[1] || parts?.[2] || "127.0.0.1", port: Number(parts?.[3]) }));

/** A schema for one of some names, in any case, since people write "Starknet" and "OpenZeppelin". */
const oneOf = <const T extends string>(names: T[]) => {
  const quoted = names.map((name) => `"${name}"`);
  const hint = `must be ${quoted.slice(0, -1).join(", ")} or ${quoted.at(-1)}`;
  return z.string(hint).trim().toLowerCase().pipe(z.enum(names, hint));
};

const network = z.strictObject({
  kind: oneOf(["starknet", "evm", "snapshot"]),
  rpc: listOf(nodeUrl, "must be a node's URL, or a list of them")
    .refine((urls) => urls.length > 0, "needs at least one node URL")
    .default([]),
  hub: root(DEFAULT_HUB).optional(),
  apibara: root("https://mainnet.starkstream.io").optional(),
  sqd: root("https://v2.archive.subsquid.io/network/starknet-mainnet").optional(),
  sourcify: root("https://sourcify.dev/server").optional(),
  explorer: root("https://voyager.online").optional(),
  naming_contract: address.optional(),
  poll_ms: whole(1).optional(),
  stall_seconds: whole(1).default(120),
});

const dao = z.strictObject({
  name: text("Carmine").optional(),
  network: text("mainnet"),
  governor: oneOf([...new Set(Object.values(GOVERNORS).flat())]),
  /** For a Snapshot space, `resolveReferences` puts the space's id here. */
  address: address.default(""),
  space: text("name.eth")
    .toLowerCase()
    .regex(/^[^\s/:#?]{1,100}$/, 'must be the id of a space, such as "name.eth", not its link')
    .optional(),
  from_block: whole(0).optional(),
  chats: listOf(chat).default([]),
  own_chats: listOf(chat).default([]),
  vote_url: httpUrl("https://vote.example.org/proposals/{id}")
    .refine((url) => !/[{}]/.test(url.replace(/\{(id|number)\}/g, "")), "may have only {id} or {number} in braces")
    .optional(),
  treasury: address.optional(),
  tokens: listOf(address).default([]),
  labels: z.record(z.string(), text("the grants multisig"), "must be a table of addresses and their names").default({}),
  ...evmPreviewShape,
});

const filterValue = z
  .union([z.string(), z.int(), z.bigint(), z.boolean()], "must be text, a whole number, true or false")
  .transform(String);

const watch = z.strictObject({
  name: text("Large deposits").optional(),
  network: text("mainnet").optional(),
  address,
  event: text("Transfer"),
  where: z.record(z.string(), listOf(filterValue), "must be a table of key fields and their values").default({}),
  factory: z.strictObject({ event: text("PoolCreated"), field: text("pool") }).optional(),
  chats: listOf(chat, CHAT_HINT),
});

const WALLETCONNECT_RELAY = "wss://relay.walletconnect.org";
const RELAY_HINT = `must be a WebSocket URL, such as "${WALLETCONNECT_RELAY}"`;
const PROJECT_HINT = "must be the project id from Reown's dashboard: 32 hex digits, in quotes";

export const configSchema = z.strictObject({
  database: text("govcrier.db").default("govcrier.db"),
  operator_chats: listOf(chat).default([]),
  ipfs: listOf(root("https://gateway.example").transform((url) => url.replace(/\/ipfs$/, ""))).default([]),
  add_daos: oneOf(["operators", "admins"]).default("operators"),
  add_watches: oneOf(["admins", "operators", "nobody"]).default("admins"),
  telegram: z
    .strictObject({
      api_root: root("http://127.0.0.1:8081").optional(),
      webhook: z.boolean("must be true or false").default(false),
    })
    .prefault({}),
  discord: z.strictObject({ api_root: root("http://127.0.0.1:8082/api").optional() }).prefault({}),
  web: z
    .strictObject({
      listen: listen.prefault("127.0.0.1:8080"),
      metrics_listen: listen.optional(),
      public_url: root("https://vote.example.org").optional(),
      walletconnect_project_id: z
        .string(PROJECT_HINT)
        .trim()
        .regex(/^[0-9a-f]{32}$/i, PROJECT_HINT)
        .optional(),
      walletconnect_relay: z.url({ protocol: /^wss?$/, error: RELAY_HINT }).default(WALLETCONNECT_RELAY),
    })
    .optional(),
  networks: z.record(z.string(), network, "is missing. Add a [networks.NAME] table, or run `govcrier init`"),
  daos: z.record(z.string(), dao, "must be tables named like [daos.carmine]").default({}),
  watches: z.array(watch, "must be tables headed [[watches]]").default([]),
});

export type ConfigFile = z.output<typeof configSchema>;
export type NetworkConfig = z.output<typeof network>;
export type DaoConfig = z.output<typeof dao> & { abiFiles?: Record<string, unknown> };

/** The keys that the table at `path` takes. */
export function keysAt(path: PropertyKey[]): string[] {
  const tables: Record<string, object> = {
    "": configSchema.shape,
    networks: network.shape,
    daos: dao.shape,
    watches: watch.shape,
  };
  const small: Record<string, string[]> = {
    telegram: ["api_root", "webhook"],
    discord: ["api_root"],
    web: Object.keys(configSchema.shape.web.unwrap().shape),
  };
  const table = String(path[0] ?? "");
  if (table === "watches" && path[2] === "factory") return ["event", "field"];
  return path.length > 2 ? [] : (small[table] ?? Object.keys(tables[table] ?? {}));
}
