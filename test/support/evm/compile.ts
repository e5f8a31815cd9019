import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Abi, Hex } from "viem";

export interface Artifact {
  abi: Abi;
  bytecode: Hex;
}

const require = createRequire(import.meta.url);
const FOLDER = fileURLToPath(new URL("contracts/", import.meta.url));
const CACHE = fileURLToPath(new URL("../../../node_modules/.cache/govcrier/", import.meta.url));
const FROM_LIBRARY = [
  "governance/TimelockController.sol",
  "proxy/ERC1967/ERC1967Proxy.sol",
  "proxy/beacon/BeaconProxy.sol",
  "proxy/beacon/UpgradeableBeacon.sol",
];

let artifacts: Record<string, Artifact> | undefined;

/**
 * A contract of test/support/evm/contracts or one of the library's above, compiled once per version of the source.
 * A name such as "uniswap/GovernorAlpha" gives that contract as Uniswap published it.
 */
export function artifact(name: string): Artifact {
  if (name.startsWith("uniswap/")) {
    const { abi, bytecode } = require(`@uniswap/governance/build/${name.slice("uniswap/".length)}.json`);
    return { abi, bytecode: `0x${bytecode}` };
  }
  artifacts ??= load();
  const found = artifacts[name];
  if (!found) throw new Error(`There is no test contract ${name}`);
  return found;
}

function load(): Record<string, Artifact> {
  const own = readdirSync(FOLDER).sort();
  const files = [...own, ...FROM_LIBRARY.map((path) => `@openzeppelin/contracts/${path}`)];
  const input = JSON.stringify({
    language: "Solidity",
    sources: Object.fromEntries(own.map((file) => [file, { content: readFileSync(FOLDER + file, "utf8") }])),
    settings: {
      evmVersion: "cancun",
      outputSelection: Object.fromEntries(files.map((file) => [file, { "*": ["abi", "evm.bytecode.object"] }])),
    },
  });
  const versions = ["solc", "@openzeppelin/contracts", "openzeppelin-contracts-4"].map(
    (name) => require(`${name}/package.json`).version,
  );
  const path = `${CACHE}${createHash("sha256").update(`${versions}${input}`).digest("hex").slice(0, 16)}.json`;
  if (!existsSync(path)) {
    mkdirSync(CACHE, { recursive: true });
    // Renamed into place, since test files run side by side.
    const draft = `${path}.${process.pid}`;
    writeFileSync(draft, JSON.stringify(compile(input)));
    renameSync(draft, path);
  }
  return JSON.parse(readFileSync(path, "utf8"));
}

interface Output {
  errors?: { severity: string; formattedMessage: string }[];
  contracts: Record<string, Record<string, { abi: Abi; evm: { bytecode: { object: string } } }>>;
}

function compile(input: string): Record<string, Artifact> {
  const read = (path: string) => ({ contents: readFileSync(require.resolve(path), "utf8") });
  const output: Output = JSON.parse(require("solc").compile(input, { import: read }));
  const errors = output.errors?.filter(({ severity }) => severity === "error") ?? [];
  if (errors.length > 0) throw new Error(errors.map(({ formattedMessage }) => formattedMessage).join("\n"));
  return Object.fromEntries(
    Object.values(output.contracts)
      .flatMap((contracts) => Object.entries(contracts))
      .map(([name, { abi, evm }]) => [name, { abi, bytecode: `0x${evm.bytecode.object}` }]),
  );
}
