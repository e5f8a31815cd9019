// `govcrier doctor`: tries everything that the config names, and prints what works and what does not.
import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Logger } from "pino";
import { checkWatch } from "../../app/bot.ts";
import { connectChains } from "../../app/daos.ts";
import { describeDatabase, openDatabase } from "../../app/database.ts";
import { scrub } from "../../app/log.ts";
import type { NetworkAdapter } from "../../app/networks/adapter.ts";
import { createPlatforms, TOKEN_NAMES } from "../../app/platforms.ts";
import { ConfigError, TemporaryError } from "../../config/errors.ts";
import type { Config } from "../../config/load.ts";
import type { NetworkConfig } from "../../config/schema.ts";
import type { PlatformName } from "../../messages/platform.ts";
import { MismatchError } from "../../notifier/follow/cursors.ts";
import { type Cursor, readCursors } from "../../storage/feeds.ts";
import { isPostgresUrl } from "../../storage/open.ts";
import { platformsWithoutToken } from "../start.ts";
import { check, type Finding } from "./check.ts";
import { checkDao, withHistory } from "./daos.ts";
import { checkNodes } from "./nodes.ts";
import { checkPublicUrl, WITHOUT_PUBLIC_URL } from "./public-url.ts";
import { checkGateways, checkSpaces } from "./snapshot.ts";

const LABELS = { ok: "ok  ", note: "note", wrong: "FAIL", down: "FAIL" };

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

/** One network's nodes, its other services and its DAOs. */
function checkNetwork(
  config: Config,
  adapter: NetworkAdapter,
  stored: Promise<Cursor[] | undefined>,
  log: Logger,
): Promise<Finding>[] {
  // A database that does not open has its own line.
  const cursors = stored.catch(() => undefined);
  const daos = Object.entries(config.daos)
    .filter(([, dao]) => dao.network === adapter.id)
    .map(([id, dao]) =>
      checkDao(
        adapter,
        id,
        dao,
        cursors.then((all) => all?.find((cursor) => cursor.id === id)),
      ),
    );
  const nodes = checkNodes(adapter.id, config.networks[adapter.id] as NetworkConfig, log, Promise.all(daos));
  const surveys = Promise.all(nodes).then((reports) => reports.flatMap(({ survey }) => survey ?? []));
  return [
    ...nodes.map(async (report) => (await report).finding),
    ...Object.entries(adapter.services).map(([name, probe]) => check(`networks.${adapter.id}.${name}`, probe)),
    ...daos.map(async (report) => withHistory(adapter, await report, await surveys)),
  ];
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
  const { adapters, daos, hubs, spaces } = await connectChains(config, { log });
  const stored = storedCursors(config);
  const checks = [
    check("database", () => checkDatabase(config, stored)),
    ...adapters.flatMap((adapter) => checkNetwork(config, adapter, stored, log)),
    ...hubs.flatMap((hub) => checkSpaces(hub, spaces, stored)),
    ...checkGateways(
      config,
      daos.some(({ governor }) => governor.complete),
    ),
    ...config.watches.map((watch, index) =>
      check(`watches[${index}]`, () => checkWatch(config, index, adapters).then(() => `${watch.event} can be watched`)),
    ),
    checkPlatforms(config, log),
    checkWeb(config),
  ];
  print(`ok    ${config.path}: valid`);
  const verdicts: string[] = [];
  for (const pending of checks) {
    for (const { subject, verdict, text, details = [] } of [await pending].flat()) {
      verdicts.push(verdict);
      const told = text.replace(`${config.path}: `, "");
      const line = `${LABELS[verdict]}  ${told.startsWith(subject) ? told : `${subject}: ${told}`}`;
      print(scrub([line, ...details].join("\n      ")));
    }
  }
  if (verdicts.includes("wrong")) throw new ConfigError("Fix what failed above, and run govcrier doctor again.");
  if (verdicts.includes("down"))
    throw new TemporaryError("Something above did not answer. Check its URL, or try again later.");
}
