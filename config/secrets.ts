import { statSync } from "node:fs";
import { join } from "node:path";
import { ConfigError } from "./errors.ts";
import { readText } from "./text.ts";

export type Environment = Record<string, string | undefined>;

const NAMES = [
  "TELEGRAM_BOT_TOKEN",
  "TELEGRAM_WEBHOOK_SECRET",
  "DISCORD_BOT_TOKEN",
  "DNA_TOKEN",
  "SQD_API_KEY",
  "SNAPSHOT_API_KEY",
] as const;

type SecretName = (typeof NAMES)[number];

export type Secrets = Partial<Record<SecretName, string>>;

const ASSIGNMENT = /^\s*(?:export\s+)?([A-Za-z_]\w*)\s*=(?:\s*(["'`])(.*?)\2\s*(?:#.*)?|(.*?)(?:\s#.*)?)$/;

/** Parses a `.env` file. Node's `parseEnv` silently loses the variable after a line of spaces, a tab or a stray word. */
function parseEnvFile(path: string): Environment {
  const lines = readText(path).split("\n");
  const entries = lines.flatMap((line, index) => {
    const [, name, , quoted, bare] = ASSIGNMENT.exec(line) ?? [];
    if (name) return [[name, quoted ?? bare?.trim()]];
    // The file may be shared with other programs, so only a line that is meant for us has to be right.
    const ours = NAMES.find((known) => line.includes(known));
    if (ours && !/^\s*#/.test(line)) throw new ConfigError(`${path}, line ${index + 1}: write it as ${ours}=value.`);
    return [];
  });
  return Object.fromEntries(entries);
}

/** The process's environment, over the `.env` of each folder; an earlier folder wins. Empty values count as unset. */
export function readEnvironment(folders: string[], env: Environment = process.env): Environment {
  const files = folders
    .map((folder) => join(folder, ".env"))
    // Python's virtual environments often have that name too.
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory() === false);
  const layers = [env, ...files.map(parseEnvFile)];
  return Object.fromEntries(
    layers.reverse().flatMap((layer) => Object.entries(layer).filter(([, value]) => value?.trim())),
  );
}

function checked(name: SecretName, given: string | undefined): string | undefined {
  // `docker run --env-file` and cmd.exe's `set` keep the quotes.
  const value = given?.trim().replace(/^(["'])(.*)\1$/, "$2") || undefined;
  if (value && name === "TELEGRAM_WEBHOOK_SECRET" && !/^[\w-]{1,256}$/.test(value)) {
    throw new ConfigError(`${name} may hold only letters, digits, _ and -, and at most 256. Change it, or unset it.`);
  }
  if (value && /[^ -~]|["']/.test(value)) {
    throw new ConfigError(`${name} holds a character that no token has, such as a quote. Copy it again.`);
  }
  return value;
}

export function secretsOf(env: Environment, fallback: Environment = {}): Secrets {
  return Object.fromEntries(NAMES.map((name) => [name, checked(name, env[name] ?? fallback[name])]));
}
