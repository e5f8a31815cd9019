import type { Command } from "commander";
import { UsageError } from "../../config/errors.ts";
import { configTemplate } from "../../config/template.ts";
import type { DeployFlags } from "./options.ts";

async function runDeploy({ dao: key = "dao", ...flags }: DeployFlags & { dao?: string }): Promise<void> {
  if (!/^[A-Za-z][\w-]{0,23}$/.test(key)) {
    throw new UsageError("--dao takes a letter, then up to 23 letters, digits, - or _.");
  }
  const options = (await import("./options.ts")).parseDeployOptions(flags, process.env.STARKNET_PRIVATE_KEY);
  const progress = (line: string) => void process.stderr.write(`${line}\n`);
  progress("These contracts have not been audited. See docs/contracts.md before you trust them with money.");
  const suite = await (await import("./suite.ts")).deploySuite({ ...options, progress });

  progress(`Governance      ${suite.governance}`);
  progress(`Treasury        ${suite.treasury}`);
  progress(`Floating token  ${suite.floatingToken}`);
  progress(`Voting token    ${suite.votingToken}`);
  process.stdout.write(
    configTemplate({
      key,
      name: options.name,
      kind: "starknet",
      rpc: [options.rpc],
      governor: "konoha",
      address: suite.governance,
      fromBlock: suite.firstBlock,
    }),
  );
}

export function addDeployCommand(program: Command): void {
  program
    .command("deploy")
    .description("deploy governance, its tokens and a treasury on Starknet, and print their config")
    .requiredOption("--rpc <url>", "a Starknet node")
    .requiredOption("--account <address>", "the account that pays the fees; its key is in STARKNET_PRIVATE_KEY")
    .requiredOption("--name <name>", "the DAO's name, and its token's")
    .option("--symbol <symbol>", "the token's symbol (default: from the name)")
    .option(
      "--holder <address:votes[:tokens]>",
      "a first holder's voting and floating tokens; repeat it for more (default: 1000000 votes to the account)",
      (holder, holders: string[] = []) => [...holders, holder],
    )
    .option("--treasury <tokens>", "the floating tokens that the treasury starts with", "1000000")
    .option("--guardian <address>", "who may cancel the treasury's pending transfers (default: nobody)")
    .option("--quorum <percent>", "the share of the voting supply that must vote", "10")
    .option("--voting-hours <hours>", "how long a vote lasts", "168")
    .action((_: object, command: Command) => runDeploy(command.optsWithGlobals()));
}
