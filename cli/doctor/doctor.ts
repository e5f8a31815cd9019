import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { checkWatch } from "../../app/bot.ts";
import { checkContract, connectChains } from "../../app/daos.ts";
import { describeDatabase, openDatabase } from "../../app/database.ts";
import { scrub } from "../../app/log.ts";
import { isOtherKind, type NetworkAdapter } from "../../app/networks/adapter.ts";
import { createAdapter } from "../../app/networks/create.ts";
import { createPlatforms, TOKEN_NAMES } from "../../app/platforms.ts";
import { reasonOf } from "../../chain/errors.ts";
import { ConfigError, TemporaryError } from "../../config/errors.ts";
import type { Config } from "../../config/load.ts";
import { formatDateTime } from "../../governance/format.ts";
import { type PlatformName, TokenError } from "../../messages/platform.ts";
import { checkIdentity, daoIdentity, MismatchError } from "../../notifier/follow/cursors.ts";
import { type Cursor, readCursors } from "../../storage/feeds.ts";
import { isPostgresUrl } from "../../storage/open.ts";
import { platformsWithoutToken } from "../start.ts";
import { checkPublicUrl, WITHOUT_PUBLIC_URL } from "./public-url.ts";

/** Someone is waiting, so this is shorter than the bot's own patience. */
const PATIENCE_SECONDS = 15;
/** How the sources say that a key was refused. */
const REFUSED_KEY = /\b(DNA_TOKEN|SQD_API_KEY|HTTP 40[13])\b/;
const LABELS = { ok: "ok  ", note: "note", wrong: "FAIL", down: "FAIL" };

interface Finding {
  subject: string;
  /** A wrong config stays wrong; a service that is down may come back. */
  verdict: keyof typeof LABELS;
  text: string;
}

async function check(subject: string, work: () => Promise<string>): Promise<Finding> {
  const late = sleep(PATIENCE_SECONDS * 1000, undefined, { ref: false }).then(() => {
    throw new TemporaryError(`no answer within ${PATIENCE_SECONDS} s`);
  });
  try {
    return { subject, verdict: "ok", text: await Promise.race([late, work()]) };
  } catch (error) {
    const text = reasonOf(error);
    const lasting = [TokenError, MismatchError, ConfigError].some((kind) => error instanceof kind);
    return { subject, verdict: lasting || REFUSED_KEY.test(text) ? "wrong" : "down", text };
  }
}

/** The DAOs' cursors, if there is a database. It makes no file: one made by another user would lock the bot out. */
async function storedCursors({ database, path, daos }: Config): Promise<Cursor[] | undefined> {
  if (!isPostgresUrl(database) && !existsSync(database)) return undefined;
  const store = await openDatabase(database, path);
  return readCursors(store, Object.keys(daos)).finally(() => store.close());
}

async function checkDatabase({ database }: Config, stored: Promise<Cursor[] | undefined>): Promise<string> {
  if (await stored) return describeDatabase(database);
  let folder = dirname(database);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  try {
    accessSync(`${folder}/.`, constants.W_OK);
  } catch {
    throw new ConfigError(`${folder} is not a folder that this user may write in`);
  }
  return `${database} will be made at the first start`;
}

/** Starknet's chain ids are short strings, and an EVM chain's are known by their decimals. */
function chainName(id: string): string {
  const text = Buffer.from(id.slice(2), "hex").toString("latin1");
  return /^\w{6,}$/.test(text) ? text : BigInt(id).toString();
}

/** Each URL alone, since failover would hide a dead one. */
function checkNodes(config: Config, log: Logger): Promise<Finding>[] {
  return Object.entries(config.networks).flatMap(([id, network]) => {
    const chainIds: string[] = [];
    return network.rpc.map((url, index) =>
      check(`networks.${id}.rpc[${index}]`, async () => {
        const { host } = new URL(url);
        const { chain } = await createAdapter({ id, network: { ...network, rpc: [url] }, daos: [], secrets: {}, log });
        const chainId = await chain.chainId().then(chainName, (error: unknown) => {
          if (!isOtherKind(error)) throw error;
          throw new MismatchError(`${host} is not a node of kind "${network.kind}". Check the URL and the kind`);
        });
        chainIds.push(chainId);
        if (chainId !== chainIds[0]) {
          throw new MismatchError(`${host} is on chain ${chainId}, but another of these nodes is on ${chainIds[0]}`);
        }
        const head = await chain.head();
        return `${host} is on chain ${chainId}, at block ${head.number} of ${formatDateTime(head.timestamp)}`;
      }),
    );
  });
}

function checkChains(
  config: Config,
  adapters: NetworkAdapter[],
  stored: Promise<Cursor[] | undefined>,
): Promise<Finding>[] {
  return adapters.flatMap((adapter) => [
    ...Object.entries(adapter.services).map(([name, probe]) => check(`networks.${adapter.id}.${name}`, probe)),
    ...Object.entries(config.daos)
      .filter(([, dao]) => dao.network === adapter.id)
      .map(([id, dao]) =>
        check(`daos.${id}`, async () => {
          const label = await checkContract(adapter, id, dao);
          const { number } = await adapter.chain.head();
          if ((dao.from_block ?? 0) > number + 1) {
            throw new MismatchError(`daos.${id}.from_block is past the chain's head, ${number}. Lower or remove it`);
          }
          // A database that does not open has its own line.
          const cursor = (await stored.catch(() => undefined))?.find((known) => known.id === id);
          checkIdentity(
            cursor,
            daoIdentity({ kind: dao.governor, address: dao.address }, await adapter.chain.chainId()),
          );
          return `the contract is ${label}`;
        }),
      ),
  ]);
}

async function checkPlatforms(config: Config, log: Logger): Promise<Finding[]> {
  const findings: Finding[] = platformsWithoutToken(config).map((platform) => ({
    subject: TOKEN_NAMES[platform] ?? platform,
    verdict: "wrong",
    text: `not set, but the config names ${platform} chats. Set it in the environment or in .env`,
  }));
  const platforms = await createPlatforms(config, log);
  if (platforms.length + findings.length === 0) {
    return [
      {
        subject: "tokens",
        verdict: "note",
        text: "none is set, so no chat is served. Set TELEGRAM_BOT_TOKEN or DISCORD_BOT_TOKEN",
      },
    ];
  }
  const listed = [
    ...[...Object.values(config.daos), ...config.watches].flatMap((entry) => entry.chats),
    ...config.operator_chats,
  ];
  for (const platform of platforms) {
    const token = await check(
      TOKEN_NAMES[platform.name] ?? platform.name,
      async () => `the bot is ${await platform.identify()}`,
    );
    findings.push(token);
    const places = new Map(
      listed.map((place) => [`${place.platform}:${place.chat}${place.topic ? `/${place.topic}` : ""}`, place]),
    );
    for (const [name, place] of token.verdict === "ok" ? places : []) {
      if (place.platform !== platform.name) continue;
      const finding = await check(name, async () => {
        const obstacle = await platform.cannotPost({ ...place, platform: place.platform as PlatformName });
        if (obstacle) throw new MismatchError(obstacle);
        return "the bot can post there";
      });
      findings.push(finding);
    }
  }
  return findings;
}

async function checkWeb(config: Config): Promise<Finding> {
  const { web } = config;
  const publicUrl = web?.public_url;
  if (!web || !publicUrl) return { subject: "web.public_url", verdict: "note", text: `not set. ${WITHOUT_PUBLIC_URL}` };
  return check("web.public_url", () => checkPublicUrl(config, web, publicUrl));
}

/** Checks all that the bot needs, and posts nothing. */
export async function doctor(config: Config, log: Logger, print: (line: string) => void): Promise<void> {
  const { adapters } = await connectChains(config, { log });
  const stored = storedCursors(config);
  const checks = [
    check("database", () => checkDatabase(config, stored)),
    ...checkNodes(config, log),
    ...checkChains(config, adapters, stored),
    ...config.watches.map((watch, index) =>
      check(`watches[${index}]`, () => checkWatch(config, index, adapters).then(() => `${watch.event} can be watched`)),
    ),
    checkPlatforms(config, log),
    checkWeb(config),
  ];
  print(`ok    ${config.path}: valid`);
  const verdicts: string[] = [];
  for (const pending of checks) {
    for (const { subject, verdict, text } of [await pending].flat()) {
      verdicts.push(verdict);
      const told = text.replace(`${config.path}: `, "");
      print(scrub(`${LABELS[verdict]}  ${told.startsWith(subject) ? told : `${subject}: ${told}`}`));
    }
  }
  if (verdicts.includes("wrong")) throw new ConfigError("Fix what failed above, and run govcrier doctor again.");
  if (verdicts.includes("down"))
    throw new TemporaryError("Something above did not answer. Check its URL, or try again later.");
}
