import { readFileSync } from "node:fs";
import { Command, Option } from "commander";
import { packagePath } from "../app/package-path.ts";
import type { Config } from "../config/load.ts";
import { addAirdropCommand } from "./airdrop/command.ts";
import { addDeployCommands } from "./deploy/command.ts";
import type { InitOptions } from "./init.ts";
import type { ReadRequest } from "./read.ts";
import { stopSignal } from "./signals.ts";

// Each command imports what it needs when it runs, so that none pays for another's libraries.

interface GlobalOptions {
  config?: string;
  dao?: string;
}

function print(text: string): void {
  if (text) process.stdout.write(`${text}\n`);
}

async function logAt(level: "info" | "warn" | "error") {
  return (await import("../app/log.ts")).createLog(level);
}

async function wholeConfigOf(command: Command): Promise<Config> {
  const config = (await import("../config/load.ts")).loadConfig(command.optsWithGlobals<GlobalOptions>().config);
  (await import("../app/log.ts")).keepConfigSecrets(config);
  return config;
}

async function configOf(command: Command): Promise<Config> {
  const { dao } = command.optsWithGlobals<GlobalOptions>();
  return (await import("../app/daos.ts")).narrowTo(await wholeConfigOf(command), dao);
}

/** Like `configOf`, for the commands that can also be about a DAO that was added from a chat. */
async function configWithAddedDaos(command: Command): Promise<Config> {
  const { dao } = command.optsWithGlobals<GlobalOptions>();
  return (await import("./daos.ts")).chooseDaos(await wholeConfigOf(command), dao);
}

async function runStart(command: Command): Promise<void> {
  const signal = stopSignal();
  const config = await configOf(command);
  await (await import("./start.ts")).start(config, await logAt("info"), signal);
}

async function runDemo(command: Command): Promise<void> {
  const signal = stopSignal();
  await (await import("./demo/demo.ts")).demo({ configPath: command.optsWithGlobals<GlobalOptions>().config, signal });
}

/** Its arguments and options reach the handler under their own names. */
function readCommand(program: Command, name: ReadRequest["name"], description: string): Command {
  const command = program.command(name).description(description).option("--json", "print JSON");
  return command.action(async () => {
    const signal = stopSignal();
    const { json = false, csv, ...options } = command.opts<{ json?: boolean; csv?: boolean }>();
    const positional = command.registeredArguments.map((argument, index) => [
      argument.name(),
      command.processedArgs[index],
    ]);
    const given = [...Object.entries(options), ...positional].filter(([, value]) => value !== undefined);
    const args = Object.fromEntries(given.map(([key, value]) => [key, [value].flat().join(" ")]));
    const config = await configWithAddedDaos(command);
    print(await (await import("./read.ts")).read(config, { name, args, json, csv }, await logAt("warn"), signal));
  });
}

function addReadCommands(program: Command): void {
  const id = ["<id>", "the proposal's number or full id"] as const;
  readCommand(program, "proposals", "list the live proposals").option("--all", "the finished ones too");
  readCommand(program, "proposal", "show one proposal").argument(...id);
  readCommand(program, "votingpower", "show what an address's vote counts").argument("<address>");
  readCommand(program, "preview", "say what a proposal will do").argument(...id);
  readCommand(program, "vote", "give the link and the call for a vote")
    .argument(...id)
    .argument("<choice>", "yes, no, abstain or execute")
    .option("--options <numbers>", "the options that a yes approves on an approval proposal, such as 1,3")
    .option("--voter <address>", "who will send it, where the call depends on that");
  readCommand(program, "votes", "list who voted on a proposal, and why")
    .argument(...id)
    .addOption(new Option("--csv", "print CSV that is safe to open in a spreadsheet").conflicts("json"));
  readCommand(program, "delegates", "list the largest delegates");
  readCommand(program, "delegate", "show a delegate's power, participation and recent votes").argument("<address>");
  readCommand(program, "decode", "say what a call does")
    .requiredOption("--to <address>", "the contract called")
    .option("--selector <selector>", "the function's selector")
    .option("--signature <signature>", "its name on Starknet, or its signature on an EVM chain")
    .argument("[calldata...]");
  readCommand(program, "treasury", "show the treasury's balances and pending transfers");
}

function addOperatorCommands(program: Command): void {
  const daos = program.command("daos").description("list the DAOs, or remove one that was added from a chat");
  daos
    .command("list", { isDefault: true })
    .description("list the DAOs, with who added each and how many chats follow it")
    .option("--json", "print JSON")
    .action(async ({ json = false }: { json?: boolean }, command: Command) => {
      print(await (await import("./daos.ts")).listDaos(await wholeConfigOf(command), json));
    });
  daos
    .command("remove")
    .description("stop following a DAO for every chat, and tell those chats")
    .argument("<key>")
    .action(async (key: string, _: object, command: Command) => {
      print(await (await import("./daos.ts")).removeAddedDao(await wholeConfigOf(command), key));
    });
  program
    .command("operator")
    .description("print a one-time link that makes whoever opens it an operator of the bot")
    .option("--forget", "first take the rights of all who have used such a link")
    .action(async ({ forget = false }: { forget?: boolean }, command: Command) => {
      const config = await wholeConfigOf(command);
      print(await (await import("./operator.ts")).newOperatorLink(config, forget, await logAt("error")));
    });
}

function addDatabaseCommands(program: Command): void {
  const db = program.command("db").description("copy or back up the database");
  const source = async (command: Command, named?: string): Promise<[string, string]> => {
    if (named) return [named, "The source"];
    const { database, path } = await configOf(command);
    return [database, path];
  };
  db.command("copy")
    .description("copy the database into an empty one, such as from SQLite to PostgreSQL")
    .argument("<to>", "a postgres:// URL or a path")
    .option("--from <database>", "in place of the config's database")
    .action(async (to: string, options: { from?: string }, command: Command) => {
      const [from, origin] = await source(command, options.from);
      print(await (await import("./db.ts")).copyDatabase(from, to, origin));
    });
  db.command("backup")
    .description("write a consistent copy as a SQLite file, even while the bot runs")
    .argument("<file>")
    .action(async (file: string, _: object, command: Command) => {
      const [from, origin] = await source(command);
      print(await (await import("./db.ts")).backUpDatabase(from, file, origin));
    });
}

export function createProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const program = new Command("govcrier")
    .description(`${description}.\nWith no command it starts the bot, or the demo if there is no config.`)
    .version(version)
    .option("--config <file>", "the config (default: CONFIG_PATH, or govcrier.toml)")
    .option("--dao <key>", "only this DAO")
    .configureHelp({ showGlobalOptions: true })
    .helpCommand(true)
    .exitOverride();

  program
    .command("start")
    .description("run the bot")
    .action((_: object, command: Command) => runStart(command));
  program
    .command("demo")
    .description("play a recorded DAO's history into the terminal, or into a real chat if a token is set")
    .action((_: object, command: Command) => runDemo(command));
  program
    .command("init")
    .description("write a commented config")
    .argument("[target]", "a governor's address, a link, or a name from the catalogue, such as ekubo or uniswap")
    .option(
      "--rpc <url>",
      "a node; repeat it for more (default: public Starknet mainnet nodes)",
      (url, urls: string[] = []) => [...urls, url],
    )
    .option("--name <name>", "the DAO's name")
    .option("--public-url <url>", "the public address of the voting pages")
    .action(async (target: string | undefined, _: object, command: Command) => {
      print(
        await (await import("./init.ts")).init(target, command.optsWithGlobals<InitOptions>(), await logAt("error")),
      );
    });
  program
    .command("doctor")
    .description("check the config, the nodes, the contracts, the stream and the tokens")
    .action(async (_: object, command: Command) => {
      await (await import("./doctor/doctor.ts")).doctor(
        await configWithAddedDaos(command),
        await logAt("error"),
        print,
      );
    });
  addReadCommands(program);
  addOperatorCommands(program);
  addDatabaseCommands(program);
  addDeployCommands(program);
  addAirdropCommand(program);

  return program.allowExcessArguments().action(async (options: GlobalOptions) => {
    if (program.args.length > 0) program.error(`error: unknown command '${program.args[0]}'. See govcrier --help.`);
    const hasConfig = (await import("../config/load.ts")).findConfig(options.config) !== undefined;
    await (hasConfig ? runStart : runDemo)(program);
  });
}
