import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { Logger } from "pino";
import { isOtherKind, type NetworkAdapter } from "../app/networks/adapter.ts";
import { createAdapter } from "../app/networks/create.ts";
import { namesOnChain } from "../app/networks/names.ts";
import { ContractError, NodeError } from "../chain/errors.ts";
import { CATALOGUE, type CatalogueEntry, chainWithId, isSameChain, type KnownChain } from "../config/catalogue.ts";
import { canonicalAddress, DAO_KEY, type Problem } from "../config/check.ts";
import { parseDaoTarget } from "../config/dao-target.ts";
import { UsageError } from "../config/errors.ts";
import { DEFAULT_CONFIG, expand } from "../config/load.ts";
import type { ChainKind } from "../config/schema.ts";
import { readEnvironment } from "../config/secrets.ts";
import { type ConfigDraft, configTemplate } from "../config/template.ts";
import { WITHOUT_PUBLIC_URL } from "./doctor/public-url.ts";

const STARKNET_MAINNET = [
  "https://api.cartridge.gg/x/starknet/mainnet/rpc/v0_10",
  "https://starknet-rpc.publicnode.com",
];

/** It stands for the node of an EVM preset that was given none. */
const NODE_VARIABLE = "RPC_URL";

type Found = Omit<ConfigDraft, "key" | "name" | "rpc"> & { key?: string; name?: string; note?: string };

export interface InitOptions {
  config?: string;
  dao?: string;
  name?: string;
  rpc?: string[];
  publicUrl?: string;
}

/** The first kind of chain that the address fits and the node answers as. */
async function connect(
  address: string,
  rpc: string[],
  log: Logger,
): Promise<{ adapter: NetworkAdapter; kind: ChainKind }> {
  const kinds = (["evm", "starknet"] as const).filter((kind) => canonicalAddress(kind, address));
  let failure: unknown = new UsageError(`"${address}" is too long for an address. Copy it again.`);
  for (const kind of kinds) {
    const network = { kind, rpc, stall_seconds: 120 };
    const adapter = await createAdapter({ id: "main", network, daos: [], secrets: {}, log });
    try {
      await adapter.chain.chainId();
      return { adapter, kind };
    } catch (error) {
      if (!(error instanceof NodeError)) throw error;
      const unfit = `That node is not of the kind that ${address} is an address on (${kinds.join(" or ")}). Check both.`;
      if (!(failure instanceof NodeError)) failure = isOtherKind(error) ? new UsageError(unfit) : error;
    }
  }
  throw failure;
}

/** Throws `UsageError` unless the node is on `chain`, where that is known, and the contract is a governor. */
async function examine(
  typed: string,
  chain: KnownChain | undefined,
  rpc: string[],
  log: Logger,
): Promise<{ adapter: NetworkAdapter; kind: ChainKind; address: string; governor: string }> {
  const { adapter, kind } = await connect(typed, rpc, log);
  const actual = chainWithId(kind, BigInt(await adapter.chain.chainId()));
  if (chain && !isSameChain(chain, actual))
    throw new UsageError(`That DAO is on ${chain.name}, but the node is on ${actual.name}. Check --rpc.`);
  const address = canonicalAddress(kind, typed) ?? typed;
  const found = await adapter.detect(address).catch((error: unknown) => {
    if (!(error instanceof ContractError)) throw error;
    const where = rpc === STARKNET_MAINNET ? "Starknet mainnet" : "that node's chain";
    throw new UsageError(`There is no contract at ${address} on ${where}. Check it, and --rpc.`);
  });
  if (!found.supported) throw new UsageError(`${address} cannot be followed. ${found.reason}`);
  return { adapter, kind, address, governor: found.family };
}

async function fromAddress(
  typed: string,
  chain: KnownChain | undefined,
  nodes: string[] | undefined,
  log: Logger,
): Promise<Found> {
  if (chain?.kind === "snapshot") return { kind: "snapshot", governor: "snapshot", address: typed, name: typed };
  if (!nodes && canonicalAddress("evm", typed)) throw new UsageError("For an EVM address, name its node: --rpc URL.");
  const { adapter, ...found } = await examine(typed, chain, nodes ?? STARKNET_MAINNET, log);
  const { network, dao: name } = await namesOnChain(adapter.chain, found.address);
  return { ...found, network, name, fromBlock: await adapter.deploymentOf(found.address) };
}

/** An EVM entry is checked on the node that was given. `doctor` and `start` check every entry in any case. */
async function fromCatalogue(entry: CatalogueEntry, nodes: string[] | undefined, log: Logger): Promise<Found> {
  const { key, name, chain, governor, address, fromBlock, treasury } = entry;
  const found = { key, name, kind: chain.kind, network: chain.name, governor, address, fromBlock, treasury };
  if (chain.kind !== "evm") return found;
  if (!nodes)
    return { ...found, note: `Put the URL of a node on ${chain.name} in .env, as ${NODE_VARIABLE}=https://…` };
  try {
    return { ...found, governor: (await examine(address, chain, nodes, log)).governor };
  } catch (error) {
    if (!(error instanceof NodeError)) throw error;
    return { ...found, note: "The node did not answer, so the contract has not been checked yet." };
  }
}

async function findDao(typed: string, nodes: string[] | undefined, log: Logger): Promise<Found> {
  const target = parseDaoTarget(typed);
  if (target?.kind === "address") return fromAddress(target.address, target.chain, nodes, log);
  const keys = (entries: CatalogueEntry[]): string => entries.map(({ key }) => key).join(", ");
  const [entry, other] = target?.entries ?? [];
  if (!entry) throw new UsageError(`"${typed}" is neither an address nor a preset (${keys(CATALOGUE)}).`);
  if (other) throw new UsageError(`That DAO has several governors. Name one: ${keys(target?.entries ?? [])}.`);
  return fromCatalogue(entry, nodes, log);
}

/** A `${NAME}` is filled in to ask the node, and stays as it is in the file. */
function resolveNodes(urls: string[], path: string): string[] {
  const problems: Problem[] = [];
  const nodes = expand(urls, "--rpc", readEnvironment([dirname(path), "."]), problems) as string[];
  if (problems[0]) throw new UsageError(`--rpc ${problems[0].message}.`);
  if (nodes.some((url) => !/^(http|ws)s?:\/\/\S+$/i.test(url) || !URL.canParse(url))) {
    throw new UsageError("--rpc takes an http or https URL, or a ws or wss one.");
  }
  return nodes;
}

/** A bare domain means HTTPS. */
function parsePublicUrl(typed: string): string {
  const url = (typed.includes("://") ? typed.trim() : `https://${typed.trim()}`).replace(/\/+$/, "");
  if (/^(http|ws)s?:\/\/[^\s?#@]+$/i.test(url) && URL.canParse(url)) return url;
  throw new UsageError("--public-url takes a plain web address, such as https://vote.example.org.");
}

/** Writes a commented config: for a DAO of the catalogue, for the one at an address or a link, or with Carmine as the example. */
export async function init(target: string | undefined, options: InitOptions, log: Logger): Promise<string> {
  const path = options.config ?? DEFAULT_CONFIG;
  const taken = `${path} exists already. Move it away, or pass --config FILE.`;
  if (existsSync(path)) throw new UsageError(taken);
  const publicUrl = options.publicUrl === undefined ? undefined : parsePublicUrl(options.publicUrl);
  const nodes = options.rpc && resolveNodes(options.rpc, path);
  if (options.dao !== undefined && !DAO_KEY.test(options.dao))
    throw new UsageError("--dao takes a letter, then up to 23 letters, digits, - or _.");
  const preset = CATALOGUE.find((entry) => entry.key === options.dao)?.key ?? "carmine";
  const found = await findDao(target ?? preset, nodes, log);
  const key = options.dao ?? found.key ?? "dao";
  const name = options.name?.trim() || (found.name ?? options.dao ?? "Our DAO");
  const rpc = options.rpc ?? (found.kind === "evm" ? [`\${${NODE_VARIABLE}}`] : STARKNET_MAINNET);
  const draft: ConfigDraft = { ...found, key, name, publicUrl, rpc };

  await writeFile(path, configTemplate(draft), { flag: "wx" }).catch((error: NodeJS.ErrnoException) => {
    throw new UsageError(error.code === "EEXIST" ? taken : `${path} cannot be written (${error.code}).`);
  });
  const flag = options.config ? ` --config ${path}` : "";
  return [
    `Wrote ${path} for ${draft.name} on ${draft.network ?? draft.kind}: ${draft.governor} governor${draft.fromBlock === undefined ? "" : `, from block ${draft.fromBlock}`}.`,
    ...(found.note ? [found.note] : []),
    publicUrl
      ? `Have a proxy pass ${publicUrl} on to 127.0.0.1:8080. examples/Caddyfile does that, with HTTPS.`
      : `There is no web.public_url. ${WITHOUT_PUBLIC_URL}.`,
    "Next, put TELEGRAM_BOT_TOKEN or DISCORD_BOT_TOKEN in .env, and run:",
    `  govcrier doctor${flag}`,
    `  govcrier start${flag}`,
    "Then add the bot to a chat and send /subscribe.",
  ].join("\n");
}
