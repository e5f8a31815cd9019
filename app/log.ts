import { unescape as decode } from "node:querystring";
import { type Logger, pino } from "pino";
import { secretsInUrl } from "../chain/rpc/scrub.ts";
import type { Config } from "../config/load.ts";

const LEVELS = ["trace", "debug", "info", "warn", "error", "silent"];

/** The secrets to hide in all output, in case one reaches an error's message despite the care taken elsewhere. */
const secrets = new Set<string>();
/** Shorter values are not hidden, because they would match ordinary words. */
const MIN_SECRET_LENGTH = 8;

/** Common words are not hidden either: a reader could guess the password from a line such as "[hidden].toml". */
const OUR_WORDS = ["govcrier", "postgres", "postgresql", "database", "password"];

function keepSecrets(values: (string | undefined)[], plainWords = OUR_WORDS): void {
  for (const value of values) {
    if (value && value.length >= MIN_SECRET_LENGTH && !plainWords.includes(value))
      secrets.add(value).add(decode(value));
  }
}

/** Registers the database's password, so that all output hides it. */
export function keepDatabasePassword(location: string): void {
  keepSecrets([/^\w+:\/\/[^:/]*:(.*)@/.exec(location)?.[1], /[?&]password=([^&]*)/.exec(location)?.[1]]);
}

/** Registers the config's secrets, so that all output hides them. */
export function keepConfigSecrets({
  secrets: tokens,
  networks,
  daos,
  ipfs,
  database,
  telegram,
  discord,
}: Config): void {
  keepSecrets(Object.values(tokens));
  keepDatabasePassword(database);
  const urls = Object.values(networks)
    .flatMap(({ rpc, apibara, sqd, sourcify, hub }) => [...rpc, apibara, sqd, sourcify, hub])
    .concat(ipfs);
  // A path such as /arbitrum is the network's name, and no key.
  const names = [...OUR_WORDS, ...Object.keys(networks), ...Object.keys(daos)];
  for (const url of [...urls, telegram.api_root, discord.api_root]) {
    if (url) keepSecrets(secretsInUrl(new URL(url)), names);
  }
}

/** Hides every known secret in a text. */
export function scrub(text: string): string {
  // Longest first, or one secret inside another would leave the rest of that one showing.
  const ordered = [...secrets].sort((a, b) => b.length - a.length);
  return ordered.reduce((clean, secret) => clean.replaceAll(secret, "[hidden]"), text);
}

function forPeople(line: string): string {
  const { level, time, msg, err, ...fields } = JSON.parse(line) as Record<string, unknown> & { err?: Error };
  const details = Object.entries({ ...fields, ...(err && { reason: err.message }) }).map(
    ([name, value]) => ` ${name}=${JSON.stringify(value)}`,
  );
  return `${String(time).slice(11, 19)} ${String(level).padEnd(5)} ${msg}${details.join("")}\n`;
}

/** JSON lines on standard error, or plain ones on a terminal. `LOG_LEVEL` overrides `level`. */
export function createLog(level: "info" | "warn" | "error"): Logger {
  const chosen = process.env.LOG_LEVEL?.toLowerCase() ?? "";
  return pino(
    {
      level: LEVELS.includes(chosen) ? chosen : level,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    { write: (line) => void process.stderr.write(scrub(process.stderr.isTTY ? forPeople(line) : line)) },
  );
}
