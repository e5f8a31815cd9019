import type { Logger } from "pino";
import { formatDateTime } from "../governance/format.ts";
import { type PlatformName, TokenError } from "../messages/platform.ts";
import { MismatchError } from "../notifier/cursors.ts";
import { reasonOf } from "../notifier/waiting.ts";
import { checkWatch } from "./bot.ts";
import { createKit, type Kit } from "./chains/kit.ts";
import type { Config } from "./config/load.ts";
import { checkContract, connectChains } from "./daos.ts";
import { describeDatabase, openDatabase } from "./database.ts";
import { ConfigError, TemporaryError } from "./errors.ts";
import { scrub } from "./log.ts";
import { createPlatforms, TOKEN_NAMES } from "./platforms.ts";
import { platformsWithoutToken } from "./start.ts";

interface Finding {
  subject: string;
  /** A wrong config stays wrong; a service that is down may come back. */
  verdict: "ok" | "wrong" | "down";
  text: string;
}

async function check(subject: string, work: () => Promise<string>): Promise<Finding> {
  try {
    return { subject, verdict: "ok", text: await work() };
  } catch (error) {
    const text = reasonOf(error);
    const refused = error instanceof TokenError || /\b(DNA_TOKEN|SQD_API_KEY)\b/.test(text);
    return {
      subject,
      verdict: refused || error instanceof MismatchError || error instanceof ConfigError ? "wrong" : "down",
      text,
    };
  }
}

/** Each URL alone, since failover would hide a dead one. */
function checkNodes(config: Config, log: Logger): Promise<Finding>[] {
  return Object.entries(config.networks).flatMap(([id, network]) => {
    const chainIds: string[] = [];
    return network.rpc.map((url, index) =>
      check(`networks.${id}.rpc[${index}] (${new URL(url).host})`, async () => {
        const { chain } = await createKit({ id, network: { ...network, rpc: [url] }, daos: [], secrets: {}, log });
        const [chainId, head] = await Promise.all([chain.chainId(), chain.head()]);
        if (chainIds.push(chainId) && chainId !== chainIds[0]) {
          throw new MismatchError(`is on chain ${chainId}, but another of this network's nodes is on ${chainIds[0]}`);
        }
        return `chain ${chainId}, block ${head.number} of ${formatDateTime(head.timestamp)}`;
      }),
    );
  });
}

function checkChains(config: Config, kits: Kit[]): Promise<Finding>[] {
  return kits.flatMap((kit) => [
    ...Object.entries(kit.services).map(([name, probe]) => check(`networks.${kit.id}.${name}`, probe)),
    ...Object.entries(config.daos)
      .filter(([, dao]) => dao.network === kit.id)
      .map(([id, dao]) =>
        check(`daos.${id}`, async () => {
          if ((await checkContract(kit, id, dao)) === "recognized")
            return `the contract is a governor of the ${dao.governor} kind`;
          throw new MismatchError(
            `the contract does not look like a ${dao.governor} governor. Is it the token's address?`,
          );
        }),
      ),
  ]);
}

async function checkPlatforms(config: Config, log: Logger): Promise<Finding[]> {
  const findings: Finding[] = platformsWithoutToken(config).map((platform) => ({
    subject: TOKEN_NAMES[platform] ?? platform,
    verdict: "wrong",
    text: `is not set, but the config names ${platform} chats. Set it in the environment or in .env`,
  }));
  const platforms = await createPlatforms(config, log);
  if (platforms.length + findings.length === 0) {
    return [
      {
        subject: "tokens",
        verdict: "ok",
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

/** Checks all that the bot needs, and posts nothing. */
export async function doctor(config: Config, log: Logger, print: (line: string) => void): Promise<void> {
  const { kits } = await connectChains(config, { log });
  const checks = [
    check("database", async () => {
      await (await openDatabase(config.database, config.path)).close();
      return describeDatabase(config.database);
    }),
    ...checkNodes(config, log),
    ...checkChains(config, kits),
    ...config.watches.map((watch, index) =>
      check(`watches[${index}]`, () => checkWatch(config, index, kits).then(() => `${watch.event} can be watched`)),
    ),
    checkPlatforms(config, log),
  ];
  print(`ok    ${config.path}: valid`);
  const verdicts: string[] = [];
  for (const pending of checks) {
    for (const { subject, verdict, text } of [await pending].flat()) {
      verdicts.push(verdict);
      print(scrub(`${verdict === "ok" ? "ok  " : "FAIL"}  ${text.startsWith(subject) ? text : `${subject}: ${text}`}`));
    }
  }
  if (verdicts.includes("wrong")) throw new ConfigError("Fix what failed above, and run govcrier doctor again.");
  if (verdicts.includes("down"))
    throw new TemporaryError("Something above did not answer. Check its URL, or try again later.");
}
