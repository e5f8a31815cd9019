import { Argument, type Command } from "commander";
import { CLASS_NAMES, type ClassName } from "./classes.ts";

function signingCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .requiredOption("--rpc <url>", "a Starknet node")
    .requiredOption("--account <address>", "the account that pays the fees; its key is in STARKNET_PRIVATE_KEY")
    .option("--dry-run", "print the plan and the fee, and sign nothing")
    .option("-y, --yes", "do not ask before signing");
}

export function addDeployCommands(program: Command): void {
  signingCommand(program, "deploy", "deploy governance, its tokens and a treasury on Starknet, and print their config")
    .requiredOption("--name <name>", "the DAO's name, and its token's")
    .option("--symbol <symbol>", "the token's symbol (default: from the name)")
    .option(
      "--holder <address:votes[:tokens]>",
      "a first holder's voting and floating tokens; repeat it for more (default: 1000000 votes to the account)",
      (holder, holders: string[] = []) => [...holders, holder],
    )
    .option("--treasury <tokens>", "the floating tokens that the treasury starts with (default: 1000000)")
    .option("--token <address>", "an existing token to stake, in place of a new one")
    .option("--curve <days:rate,...>", "lock lengths, and the votes for 100 tokens", "30:100,90:100,180:100,365:100")
    .option("--guardian <address>", "who may cancel proposals and pending transfers (default: nobody)")
    .option("--quorum <percent>", "the share of the voting supply that must vote yes", "10")
    .option(
      "--min-quorum <votes>",
      "the fewest yes votes that pass a proposal (default: the first quorum, or 2% of an existing token's supply)",
    )
    .option("--voting-hours <hours>", "how long a vote lasts", "168")
    .option("--delay-hours <hours>", "how long a passed proposal waits after its deadline", "48")
    .option("--window-days <days>", "how long it can then be executed", "14")
    .option("--max-open <count>", "how many open proposals one proposer may have", "3")
    .action(async (_: object, command: Command) => (await import("./deploy.ts")).deploy(command.optsWithGlobals()));

  signingCommand(program, "declare", "declare classes of our contracts on Starknet, and print their hashes")
    .addArgument(new Argument("<classes...>", "the classes' names").choices(CLASS_NAMES))
    .action(async (names: ClassName[], _: object, command: Command) => {
      await (await import("./declare.ts")).declare(names, command.opts());
    });
}
