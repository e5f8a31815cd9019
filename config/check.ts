import type { z } from "zod";
import { evmPreviewShape } from "../previews/evm/settings.ts";
import { isPostgresUrl } from "../storage/open.ts";
import {
  ADDRESS_HINT,
  type ChainKind,
  type ConfigFile,
  DEFAULT_HUB,
  GOVERNORS,
  keysAt,
  type NetworkKind,
} from "./schema.ts";

export interface Problem {
  key: string;
  /** Completes "KEY …". */
  message: string;
}

const STARKNET_ADDRESS_BOUND = 2n ** 251n;
/** A DAO's key. It is short because it must fit in a link, and in Telegram's 64 bytes for a button. */
export const DAO_KEY = /^[A-Za-z][\w-]{0,23}$/;

function keyOf(path: PropertyKey[]): string {
  return path
    .map((part) => (typeof part === "number" ? `[${part}]` : `.${String(part)}`))
    .join("")
    .slice(1);
}

function valueAt(document: unknown, path: PropertyKey[]): unknown {
  return path.reduce((value, part) => (value as Record<PropertyKey, unknown> | undefined)?.[part], document);
}

function unknownKey(path: PropertyKey[], key: string): Problem {
  const known = keysAt(path);
  const hint = /token$|key$|secret/i.test(key)
    ? "Secrets go in the environment or .env: TELEGRAM_BOT_TOKEN, DISCORD_BOT_TOKEN, DNA_TOKEN, SQD_API_KEY, SNAPSHOT_API_KEY"
    : path.length > 0 && keysAt([]).includes(key)
      ? "Move it above the first [table]"
      : `Check its spelling${known.length > 0 ? `; the keys here are ${known.join(", ")}` : ""}`;
  return { key: keyOf([...path, key]), message: `is not a known key. ${hint}` };
}

const TYPE_NAMES: Record<string, string> = {
  object: "a table",
  record: "a table",
  array: "a list in [brackets]",
  string: "text in quotes",
};

/** The message for an issue. It rewords zod's default messages, which cannot follow a key's name in a sentence. */
function inOurWords(issue: z.core.$ZodIssue, value: unknown): string {
  const isOurs = !/^(Invalid input|Too small)/.test(issue.message);
  if (isOurs && !(value !== undefined && issue.message.startsWith("is missing"))) return issue.message;
  if (issue.code === "invalid_type") return `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
  return issue.code === "too_small" ? "must not be empty" : "is not valid. See docs/config.md";
}

export function describeIssues(issues: z.core.$ZodIssue[], document: unknown): Problem[] {
  return issues.flatMap((issue) => {
    if (issue.code === "unrecognized_keys") return issue.keys.map((key) => unknownKey(issue.path, key));
    const value = valueAt(document, issue.path);
    // A single value stands for a list of one, so its path may end in an index that the file does not have.
    const absent = value === undefined && typeof issue.path.at(-1) !== "number";
    const message = inOurWords(issue, value);
    return {
      key: keyOf(issue.path),
      message: absent && !message.startsWith("is missing") ? `is missing. It ${message}` : message,
    };
  });
}

/** Says what is wrong with a database's location. A mistyped URL would become a file with the password in its name. */
export function databaseProblem(location: string): string | undefined {
  const looksRemote = /:\/\/|^postgres(ql)?:|(^|\s)(host|password|dbname)=/i.test(location);
  if (!isPostgresUrl(location)) return looksRemote ? "must be a file's path or a postgres:// URL" : undefined;
  // The driver takes a URL with no host, for a socket.
  const valid = URL.canParse(location.replace("@/", "@localhost/")) && !location.includes("#");
  return valid ? undefined : "is not a valid URL. In a password, write / as %2F, ? as %3F and # as %23";
}

/** An address in its chain's canonical form, or undefined if it is not an address on that kind of chain. */
export function canonicalAddress(kind: ChainKind, address: string): string | undefined {
  if (kind === "evm") return /^0x[0-9a-f]{40}$/i.test(address) ? address.toLowerCase() : undefined;
  const valid = /^0x[0-9a-f]{1,64}$/i.test(address) && BigInt(address) < STARKNET_ADDRESS_BOUND;
  return valid ? `0x${BigInt(address).toString(16)}` : undefined;
}

/** Checks what one table says against another, and puts addresses in their chain's canonical form. */
export function resolveReferences(config: ConfigFile): Problem[] {
  const problems: Problem[] = [];
  const names = Object.keys(config.networks);

  function kindOf(key: string, network: string | undefined): NetworkKind | undefined {
    if (network !== undefined && names.includes(network)) return config.networks[network]?.kind;
    problems.push({ key, message: `must name one of the [networks] tables: ${names.join(", ") || "there are none"}` });
    return undefined;
  }

  function address(key: string, kind: NetworkKind, value: string): string {
    // A space's labels, tokens and treasury are those of the EVM chain that its Safe is on.
    const canonical = canonicalAddress(kind === "snapshot" ? "evm" : kind, value);
    const form =
      kind !== "starknet" ? "an EVM address: 0x and 40 hex digits" : "a Starknet address: check for an extra digit";
    if (!canonical) problems.push({ key, message: `is not ${form}` });
    return canonical ?? value;
  }

  function refuse(table: string, values: object, keys: string[], kind: string): void {
    for (const [key, value] of Object.entries(values)) {
      if (keys.includes(key) && value !== undefined && String(value) !== "") {
        problems.push({ key: `${table}.${key}`, message: `is only for ${kind} networks. Remove it` });
      }
    }
  }

  function missing(key: string, hint: string): void {
    problems.push({ key, message: `is missing. It ${hint}` });
  }

  for (const [id, network] of Object.entries(config.networks)) {
    const [table, { kind }] = [`networks.${id}`, network];
    if (kind !== "starknet") refuse(table, network, ["apibara", "sqd", "naming_contract"], "Starknet");
    if (kind !== "evm") refuse(table, network, ["sourcify"], "EVM");
    if (kind === "snapshot") {
      refuse(table, network, ["rpc", "explorer"], "Starknet and EVM");
      network.hub = (network.hub ?? DEFAULT_HUB).replace(/\/graphql$/, "");
      continue;
    }
    refuse(table, network, ["hub"], "Snapshot");
    if (network.rpc.length === 0) missing(`${table}.rpc`, "must be a node's URL, or a list of them");
    network.naming_contract &&= address(`${table}.naming_contract`, kind, network.naming_contract);
  }

  /** A DAO is a contract on a chain, or a space on Snapshot. */
  function locate(table: string, kind: NetworkKind, dao: ConfigFile["daos"][string]): string {
    if (kind === "snapshot") {
      refuse(table, dao, ["address", "from_block", "voting_token"], "Starknet and EVM");
      if (!dao.space) missing(`${table}.space`, 'must be the id of a space, such as "name.eth"');
      return dao.space ?? "";
    }
    refuse(table, dao, ["space"], "Snapshot");
    if (!dao.address) missing(`${table}.address`, ADDRESS_HINT);
    return dao.address && address(`${table}.address`, kind, dao.address);
  }

  for (const [id, dao] of Object.entries(config.daos)) {
    const table = `daos.${id}`;
    if (!DAO_KEY.test(id)) {
      problems.push({ key: table, message: "needs another key: a letter, then up to 23 letters, digits, - or _" });
    }
    const twin = Object.keys(config.daos).find((other) => other.toLowerCase() === id.toLowerCase());
    if (twin !== id) problems.push({ key: table, message: `needs another key: commands cannot tell it from ${twin}` });
    const kind = kindOf(`${table}.network`, dao.network);
    if (!kind) continue;
    if (kind === "snapshot" && dao.governor === "auto") dao.governor = "snapshot";
    if (!GOVERNORS[kind].some((governor) => governor === dao.governor)) {
      problems.push({
        key: `${table}.governor`,
        message: `must be one of ${GOVERNORS[kind].join(", ")} on a network of kind "${kind}"`,
      });
    }
    if (kind === "starknet") refuse(table, dao, Object.keys(evmPreviewShape), "EVM");
    dao.address = locate(table, kind, dao);
    dao.treasury &&= address(`${table}.treasury`, kind, dao.treasury);
    dao.tokens = dao.tokens.map((token, index) => address(`${table}.tokens[${index}]`, kind, token));
    dao.labels = Object.fromEntries(
      Object.entries(dao.labels).map(([key, label]) => [address(`${table}.labels.${key}`, kind, key), label]),
    );
  }

  for (const [index, watch] of config.watches.entries()) {
    watch.network ??= names.length === 1 ? names[0] : undefined;
    const kind = kindOf(`watches[${index}].network`, watch.network);
    if (watch.chats.length === 0) problems.push({ key: `watches[${index}].chats`, message: "needs at least one chat" });
    if (kind === "snapshot")
      problems.push({ key: `watches[${index}].network`, message: "must be a chain: Snapshot has no events" });
    else if (kind) watch.address = address(`watches[${index}].address`, kind, watch.address);
  }

  if (names.length === 0 && problems.length === 0) {
    problems.push({ key: "networks", message: "is empty. Add a [networks.NAME] table, or run `govcrier init`" });
  }
  if (config.telegram.webhook && !config.web?.public_url) {
    problems.push({ key: "telegram.webhook", message: "needs web.public_url, for Telegram to call" });
  }
  if (config.web?.public_url && /[?#@]/.test(config.web.public_url)) {
    problems.push({
      key: "web.public_url",
      message: "must be a plain URL with no login, query or fragment: it is posted in chats",
    });
  }
  return problems;
}
