import { unescape as decode } from "node:querystring";
import { type Logger, pino } from "pino";
import { secretsInUrl } from "../chain/scrub.ts";
import type { Config } from "./config/load.ts";

const LEVELS = ["trace", "debug", "info", "warn", "error", "silent"];

/** What must never be printed. Each part keeps its own secrets out of its errors; this is the last line of defence. */
const secrets = new Set<string>();
/** Hiding anything shorter would riddle the log with holes. */
const SHORTEST_SECRET = 8;

export function keepSecret(...values: (string | undefined)[]): void {
  for (const value of values) {
    if (value && value.length >= SHORTEST_SECRET) secrets.add(value).add(decode(value));
  }
}

export function keepConfigSecrets({ secrets: tokens, networks, database }: Config): void {
  keepSecret(...Object.values(tokens), URL.canParse(database) ? new URL(database).password : undefined);
  for (const url of Object.values(networks).flatMap(({ rpc }) => rpc)) keepSecret(...secretsInUrl(new URL(url)));
}

export function scrub(text: string): string {
  return [...secrets].reduce((clean, secret) => clean.replaceAll(secret, "[hidden]"), text);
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
