import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseEnv } from "node:util";
import { readText } from "./text.ts";

export type Environment = Record<string, string | undefined>;

const NAMES = [
  "TELEGRAM_BOT_TOKEN",
  "TELEGRAM_WEBHOOK_SECRET",
  "DISCORD_BOT_TOKEN",
  "DNA_TOKEN",
  "SQD_API_KEY",
] as const;

export type Secrets = Partial<Record<(typeof NAMES)[number], string>>;

/** The process's environment, over the `.env` of each folder; an earlier folder wins. Empty values count as unset. */
export function readEnvironment(folders: string[], env: Environment = process.env): Environment {
  const files = folders.map((folder) => join(folder, ".env")).filter((path) => existsSync(path));
  const layers = [env, ...files.map((path) => parseEnv(readText(path)) as Environment)];
  return Object.fromEntries(
    layers.reverse().flatMap((layer) => Object.entries(layer).filter(([, value]) => value?.trim())),
  );
}

export function secretsOf(env: Environment, fallback: Environment = {}): Secrets {
  return Object.fromEntries(NAMES.map((name) => [name, (env[name] ?? fallback[name])?.trim()]));
}
