import { type Command, Option } from "commander";
import type { AirdropFlags } from "./airdrop.ts";

export function addAirdropCommand(program: Command): void {
  program
    .command("airdrop")
    .description("turn a list of addresses and amounts into an airdrop's Merkle root and proofs, as JSON")
    .argument("<file>", "a CSV or tab-separated file, with amounts in tokens")
    .option("--decimals <count>", "the token's decimals; 0 reads the amounts as base units", "18")
    .addOption(
      new Option("--decimal-mark <mark>", "how the file writes fractions (default: found from the amounts)").choices([
        "point",
        "comma",
      ]),
    )
    .action(async (file: string, flags: AirdropFlags) => (await import("./airdrop.ts")).airdrop(file, flags));
}
