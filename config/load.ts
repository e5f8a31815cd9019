import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parse, TomlError } from "smol-toml";
import { isPostgresUrl } from "../storage/open.ts";
import { databaseProblem, describeIssues, type Problem, resolveReferences } from "./check.ts";
import { ConfigError } from "./errors.ts";
import { fromKonohaBot, inTheirWords, isKonohaBotConfig } from "./konoha-bot.ts";
import { type ConfigFile, configSchema, type DaoConfig } from "./schema.ts";
import { type Environment, readEnvironment, type Secrets, secretsOf } from "./secrets.ts";
import { readText } from "./text.ts";

export const DEFAULT_CONFIG = "govcrier.toml";

export interface Config extends ConfigFile {
  path: string;
  daos: Record<string, DaoConfig>;
  secrets: Secrets;
}

/** The file named, or the one that is there: ours, or Konoha's bot's. */
export function findConfig(named: string | undefined, env: Environment = process.env): string | undefined {
  if (named ?? env.CONFIG_PATH) return named ?? env.CONFIG_PATH;
  if (existsSync(DEFAULT_CONFIG)) return DEFAULT_CONFIG;
  // Many programs have a config.toml, in any encoding. Without its zero bytes, UTF-16 reads as ASCII.
  const text = existsSync("config.toml") ? readFileSync("config.toml", "latin1").replaceAll("\0", "") : "";
  return text.includes("gov_contract_address") ? "config.toml" : undefined;
}

const SYNTAX_HINTS: [RegExp, string][] = [
  [/^\s*```/, "Remove the ``` lines that came with the text."],
  [/[^\S \t]|\p{Cf}/u, "It holds an invisible character, as text copied from a page can. Type the line again."],
  [/[“”‘’]/, 'Use straight quotes (").'],
  [/\\/, "Write a Windows path in single quotes, or with forward slashes."],
];

function parseToml(path: string, text: string): Record<string, unknown> {
  try {
    return parse(text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The parser's own message goes on to quote the file, secrets and all.
    const reason = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    const line = text.split("\n")[error.line - 1] ?? "";
    const key = /^\s*([\w.-]+)\s*=/.exec(line)?.[1];
    const hint =
      SYNTAX_HINTS.find(([sign]) => sign.test(line))?.[1] ??
      'Each line is key = value, with text in quotes ("), and each key and [table] comes once.';
    throw new ConfigError(`${path}, line ${error.line}${key ? ` (${key})` : ""}: ${reason}. ${hint}`);
  }
}

/** Fills in `${NAME}` from the environment, so that a key in a URL can stay out of the file. */
export function expand(value: unknown, key: string, env: Environment, problems: Problem[]): unknown {
  if (Array.isArray(value)) return value.map((item) => expand(item, key, env, problems));
  if (typeof value === "object" && value !== null && !(value instanceof Date)) {
    const within = (name: string): string => (key ? `${key}.${name}` : name);
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, expand(item, within(name), env, problems)]),
    );
  }
  if (typeof value !== "string") return value;
  return value.replace(/\$\{([A-Z_][A-Z0-9_]*)\}/g, (_, name: string) => {
    if (env[name] === undefined) problems.push({ key, message: `needs ${name}. Set it in the environment or in .env` });
    return env[name] ?? "";
  });
}

function readAbis(path: string, id: string, dao: DaoConfig): Record<string, unknown> {
  const files = Object.entries(dao.abis ?? {}).map(([address, file]): [string, unknown] => {
    try {
      const json = JSON.parse(readText(resolve(dirname(path), file)));
      if (Array.isArray(json) || Array.isArray(json?.abi)) return [address.toLowerCase(), json];
      throw new ConfigError(`${file} is neither a JSON list nor has one under "abi".`);
    } catch (error) {
      const reason = error instanceof ConfigError ? error.message : `${file} is not JSON.`;
      throw new ConfigError(`${path}: daos.${id}.abis.${address} must name an ABI file. ${reason}`);
    }
  });
  return Object.fromEntries(files);
}

/** Validates a parsed config. Paths in it are relative to the file. */
export function checkConfig(path: string, parsed: Record<string, unknown>, env: Environment): Config {
  const theirs = isKonohaBotConfig(parsed) ? fromKonohaBot(parsed) : undefined;
  function refuse(problems: Problem[]): never {
    const told = theirs ? problems.map(inTheirWords) : problems;
    const lines = told.map(({ key, message }) => `${path}: ${key} ${message}.`);
    throw new ConfigError(lines.join("\n"));
  }

  const unset: Problem[] = [];
  const document = expand(theirs?.document ?? parsed, "", env, unset);
  if (unset.length > 0) refuse(unset);
  const { data, error } = configSchema.safeParse(document);
  if (error) refuse(describeIssues(error.issues, document));
  const problems = resolveReferences(data);
  const message = databaseProblem(data.database);
  if (message) problems.push({ key: "database", message });
  if (problems.length > 0) refuse(problems);

  const isPath = !isPostgresUrl(data.database) && data.database !== ":memory:";
  return {
    ...data,
    path,
    database: isPath ? resolve(dirname(path), data.database) : data.database,
    daos: Object.fromEntries(
      Object.entries(data.daos).map(([id, dao]) => [id, { ...dao, abiFiles: readAbis(path, id, dao) }]),
    ),
    secrets: secretsOf(env, theirs?.secrets),
  };
}

export function loadConfig(named: string | undefined, processEnv: Environment = process.env): Config {
  const path = findConfig(named, processEnv);
  if (!path)
    throw new ConfigError(
      `There is no ${DEFAULT_CONFIG} here. Run \`govcrier init\` to write one, or pass --config FILE.`,
    );
  return checkConfig(path, parseToml(path, readText(path)), readEnvironment([dirname(path), "."], processEnv));
}
