// Compiles contracts/src into contracts/classes. With --check it changes nothing, and fails if the classes
// differ from the source or the source is not formatted.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { hash } from "starknet";
import { packagePath } from "../app/package-path.ts";
import type { ClassName } from "../cli/deploy/classes.ts";

/** Each class's module. The option token comes before the deployer, whose source holds its hash. */
const MODULES: Record<ClassName, string> = {
  Distributor: "distribution::distributor",
  DistributionProposal: "examples::distribution_proposal",
  Governance: "governance::contract",
  Treasury: "treasury::contract",
  VotingToken: "tokens::voting_token",
  FloatingToken: "tokens::floating_token",
  OptionToken: "examples::option_token",
  OptionDeployer: "examples::option_deployer",
  ExampleAmm: "examples::amm",
  ExampleLendingMarket: "examples::lending_market",
};

const PROJECT = packagePath("contracts");
const CLASSES = join(PROJECT, "classes");
const OPTION_DEPLOYER = join(PROJECT, "src/examples/option_deployer.cairo");

class BuildError extends Error {}

function run(tool: string, ...args: string[]): void {
  const path = execFileSync(packagePath("scripts/toolchain.sh"), [tool], { stdio: ["ignore", "pipe", "inherit"] });
  const { status } = spawnSync(path.toString().trim(), args, { stdio: "inherit" });
  if (status !== 0) throw new BuildError(`${tool} ${args.join(" ")} failed.`);
}

/** Puts the option token's class hash in the deployer's source or, when checking, requires it there. */
function pinOptionToken(classHash: string, checking: boolean): void {
  const source = readFileSync(OPTION_DEPLOYER, "utf8");
  if (source.includes(classHash)) return;
  if (checking)
    throw new BuildError("option_deployer.cairo holds another hash than OptionToken's. Build without --check.");
  writeFileSync(OPTION_DEPLOYER, source.replace(/0x[0-9a-f]+(?=\.try_into)/, classHash));
}

/** Gives the names of the class files and their contents. */
function compileAll(scratch: string, checking: boolean): Map<string, string> {
  const files = new Map<string, string>();
  const hashes: Record<string, string> = {};
  const [sierraPath, casmPath] = [join(scratch, "sierra.json"), join(scratch, "casm.json")];
  for (const [name, module] of Object.entries(MODULES)) {
    console.error(`Compiling ${name}`);
    run("starknet-compile", PROJECT, "--contract-path", `govcrier::${module}::${name}`, sierraPath);
    run("starknet-sierra-compile", sierraPath, casmPath);
    const { sierra_program_debug_info: _, ...sierra } = JSON.parse(readFileSync(sierraPath, "utf8"));
    files.set(`${name}.json`, JSON.stringify(sierra));
    files.set(`${name}.casm.json`, JSON.stringify(JSON.parse(readFileSync(casmPath, "utf8"))));
    const classHash = hash.computeSierraContractClassHash(sierra);
    hashes[name] = classHash;
    if (name === "OptionToken") pinOptionToken(classHash, checking);
  }
  return files.set("hashes.json", JSON.stringify(hashes, null, 2));
}

function check(files: Map<string, string>): void {
  const committed = existsSync(CLASSES) ? readdirSync(CLASSES) : [];
  const stale = [...new Set([...files.keys(), ...committed])].filter(
    (name) => !committed.includes(name) || readFileSync(join(CLASSES, name), "utf8").trimEnd() !== files.get(name),
  );
  if (stale.length > 0) {
    throw new BuildError(`contracts/classes differs from the source in ${stale.join(", ")}. Build without --check.`);
  }
}

function write(files: Map<string, string>): void {
  rmSync(CLASSES, { recursive: true, force: true });
  mkdirSync(CLASSES);
  for (const [name, content] of files) writeFileSync(join(CLASSES, name), `${content}\n`);
}

const checking = parseArgs({ options: { check: { type: "boolean" } } }).values.check ?? false;
const scratch = mkdtempSync(join(tmpdir(), "govcrier-classes-"));
try {
  run("cairo-format", "--recursive", ...(checking ? ["--check"] : []), join(PROJECT, "src"));
  (checking ? check : write)(compileAll(scratch, checking));
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true });
}
