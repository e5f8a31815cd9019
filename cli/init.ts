import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { Logger } from "pino";
import { isOtherKind, type NetworkAdapter } from "../app/networks/adapter.ts";
import { createAdapter } from "../app/networks/create.ts";
import { namesOnChain } from "../app/networks/names.ts";
import { ContractError, NodeError } from "../chain/errors.ts";
import { canonicalAddress, DAO_KEY, type Problem } from "../config/check.ts";
import { UsageError } from "../config/errors.ts";
import { DEFAULT_CONFIG, expand } from "../config/load.ts";
import type { ChainKind } from "../config/schema.ts";
import { readEnvironment } from "../config/secrets.ts";
import { configTemplate, type Draft } from "../config/template.ts";
import { WITHOUT_PUBLIC_URL } from "./doctor/public-url.ts";

const STARKNET_MAINNET = [
  "https://api.cartridge.gg/x/starknet/mainnet/rpc/v0_10",
  "https://starknet-rpc.publicnode.com",
];

const PRESETS: Record<string, Pick<Draft, "name" | "governor" | "address">> = {
  carmine: {
    name: "Carmine",
    governor: "konoha",
    address: "0x001405ab78ab6ec90fba09e6116f373cda53b0ba557789a4578d8c1ec374ba0f",
  },
  ekubo: {
    name: "Ekubo",
    governor: "ekubo",
    address: "0x053499f7aa2706395060fe72d00388803fb2dcc111429891ad7b2d9dcea29acd",
  },
  starknet: {
    name: "Starknet",
    governor: "snapshot-x",
    address: "0x009fedaf0d7a480d21a27683b0965c0f8ded35b3f1cac39827a25a06a8a682a4",
  },
  nostra: {
    name: "Nostra",
    governor: "snapshot-x",
    address: "0x07c251045154318a2376a3bb65be47d3c90df1740d8e35c9b9d943aa3f240e50",
  },
  realms: {
    name: "Realms",
    governor: "snapshot-x",
    address: "0x07bd3419669f9f0cc8f19e9e2457089cdd4804a4c41a5729ee9c7fd02ab8ab62",
  },
};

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
  let failure: unknown = new UsageError(
    `"${address}" is neither an address nor a preset (${Object.keys(PRESETS).join(", ")}).`,
  );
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

async function detect(
  typed: string,
  given: string[] | undefined,
  log: Logger,
): Promise<Omit<Draft, "key" | "name" | "rpc"> & { name?: string }> {
  if (!given && canonicalAddress("evm", typed)) throw new UsageError("For an EVM address, name its node: --rpc URL.");
  const rpc = given ?? STARKNET_MAINNET;
  const { adapter, kind } = await connect(typed, rpc, log);
  const address = canonicalAddress(kind, typed) ?? typed;
  const found = await adapter.detect(address).catch((error: unknown) => {
    if (!(error instanceof ContractError)) throw error;
    throw new UsageError(
      `There is no contract at ${address} on ${given ? "that node's chain" : "Starknet mainnet"}. Check it, and --rpc.`,
    );
  });
  if (!found.supported) throw new UsageError(`${address} cannot be followed. ${found.reason}`);
  const { network, dao: name } = await namesOnChain(adapter.chain, address);
  return { kind, network, name, governor: found.family, address, fromBlock: await adapter.deploymentOf(address) };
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

/** Writes a commented config: for a preset, for the governor found at an address, or with Carmine as the example. */
export async function init(target: string | undefined, options: InitOptions, log: Logger): Promise<string> {
  const path = options.config ?? DEFAULT_CONFIG;
  const taken = `${path} exists already. Move it away, or pass --config FILE.`;
  if (existsSync(path)) throw new UsageError(taken);
  const publicUrl = options.publicUrl === undefined ? undefined : parsePublicUrl(options.publicUrl);
  const nodes = options.rpc && resolveNodes(options.rpc, path);
  const presetName = (
    target ?? (options.dao && Object.hasOwn(PRESETS, options.dao) ? options.dao : "carmine")
  ).toLowerCase();
  const preset = Object.hasOwn(PRESETS, presetName) ? PRESETS[presetName] : undefined;
  const key = options.dao ?? (preset ? presetName : "dao");
  if (!DAO_KEY.test(key)) throw new UsageError("--dao takes a letter, then up to 23 letters, digits, - or _.");
  const found = preset
    ? { ...preset, kind: "starknet" as const, network: "starknet" }
    : await detect(presetName, nodes, log);
  const name = options.name?.trim() || (found.name ?? options.dao ?? "Our DAO");
  const draft: Draft = { ...found, key, name, publicUrl, rpc: options.rpc ?? STARKNET_MAINNET };

  await writeFile(path, configTemplate(draft), { flag: "wx" }).catch((error: NodeJS.ErrnoException) => {
    throw new UsageError(error.code === "EEXIST" ? taken : `${path} cannot be written (${error.code}).`);
  });
  const flag = options.config ? ` --config ${path}` : "";
  return [
    `Wrote ${path} for ${draft.name} on ${draft.network}: ${draft.governor} governor${draft.fromBlock === undefined ? "" : `, from block ${draft.fromBlock}`}.`,
    publicUrl
      ? `Have a proxy pass ${publicUrl} on to 127.0.0.1:8080. examples/Caddyfile does that, with HTTPS.`
      : `There is no web.public_url. ${WITHOUT_PUBLIC_URL}.`,
    "Next, put TELEGRAM_BOT_TOKEN or DISCORD_BOT_TOKEN in .env, and run:",
    `  govcrier doctor${flag}`,
    `  govcrier start${flag}`,
    "Then add the bot to a chat and send /subscribe.",
  ].join("\n");
}
