// Writes previews/evm/package-signatures.ts: the state-changing functions in the ABIs that the makers of widely used
// contracts publish on npm. The packages are unpacked in a temporary folder, and none of their code is run.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type AbiFunction, type AbiParameter, toFunctionSelector, toFunctionSignature } from "viem";
import { componentsOf, itemsOf } from "../chain/evm/abi.ts";

/** Where two packages name a function's arguments differently, the earlier one wins. */
const PACKAGES = [
  "@openzeppelin/contracts@5.7.0",
  "@openzeppelin/contracts@4.9.6",
  "@safe-global/safe-deployments@1.37.63",
  "@safe-global/safe-modules-deployments@3.0.10",
  "@ensdomains/ens@0.6.2",
  "@ensdomains/resolver@0.3.1",
  "@ensdomains/ens-archived-contracts@0.0.2",
  "@ensdomains/ensjs@4.3.1",
  "@ensnode/datasources@1.17.0",
  "@uniswap/governance@1.0.2",
  "@uniswap/v2-core@1.0.1",
  "@uniswap/v2-periphery@1.1.0-beta.0",
  "@uniswap/v3-core@1.0.1",
  "@uniswap/v3-periphery@1.4.4",
  "@uniswap/v3-staker@1.0.2",
  "@uniswap/v4-core@1.0.2",
  "@uniswap/permit2-sdk@1.4.0",
  "@arbitrum/nitro-contracts@3.2.0",
  "@arbitrum/token-bridge-contracts@1.2.5",
  "@offchainlabs/upgrade-executor@1.1.1",
  "@eth-optimism/contracts@0.6.0",
  "@eth-optimism/contracts-bedrock@0.17.3",
  "@ethereum-attestation-service/eas-contracts@1.9.0",
  "@aave/core-v3@1.19.3",
  "@aave/periphery-v3@3.0.1",
  "@aave/governance-v2@1.0.0",
  "@compound-finance/compound-js@0.6.2",
  "@nouns/contracts@0.3.0",
  "@sablier/v2-core@1.2.0",
  "@superfluid-finance/ethereum-contracts@1.15.2",
  "@gnosis.pm/zodiac@4.0.3",
  "zodiac-roles-sdk@3.4.8",
  "@aragon/apps-agent@2.1.0",
  "@aragon/apps-finance@3.0.0",
  "@aragon/apps-token-manager@2.1.0",
  "@aragon/osx-ethers@1.4.0",
  "@cowprotocol/contracts@1.8.0",
  "@balancer-labs/v2-deployments@3.2.0",
];

const OUTPUT = new URL("../previews/evm/package-signatures.ts", import.meta.url);
/** Test contracts, their tools, and compiler dumps. */
const NOT_DEPLOYED =
  /mock|(?<!at|la)test|harness|echidna|\.[ts]\.sol|build-info|forge-std|\/(Vm|Std\w+|console2?)\.|\.dbg\./i;
const MAX_SIGNATURE_LENGTH = 600;
const MAX_ENTRY_LENGTH = 20_000;

function unpack(spec: string, folder: string): void {
  mkdirSync(folder);
  const packed = execFileSync("npm", ["pack", spec, "--ignore-scripts", "--silent"], { cwd: folder, encoding: "utf8" });
  execFileSync("tar", ["xzf", packed.trim()], { cwd: folder });
}

/** The functions of an ABI, of an artifact, or of an object that holds ABIs by name. */
function functionsIn(json: unknown): AbiFunction[] {
  const own = itemsOf("function", json);
  if (own || typeof json !== "object" || json === null) return own ?? [];
  return Object.values(json).flatMap((value) => itemsOf("function", value) ?? []);
}

function functionsOf(folder: string): AbiFunction[] {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.(json|m?js)$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => !NOT_DEPLOYED.test(path.slice(folder.length)));
  return files.sort().flatMap((path) => {
    const text = readFileSync(path, "utf8");
    return path.endsWith(".json") ? functionsIn(parsed(text)) : functionsInScript(text);
  });
}

/** Undefined for what is not JSON, such as a configuration file with comments. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Some packages keep their ABIs as object literals in JavaScript. Each entry is turned into JSON, and never run. */
function functionsInScript(source: string): AbiFunction[] {
  if (!source.includes("stateMutability")) return [];
  const starts: number[] = [];
  const entries: unknown[] = [];
  for (const { 0: brace, index } of source.matchAll(/[{}]/g)) {
    if (brace === "{") starts.push(index);
    const literal = brace === "}" ? source.slice(starts.pop(), index + 1) : "";
    if (literal.length > MAX_ENTRY_LENGTH || !literal.includes("stateMutability")) continue;
    const json = literal.replace(/['`]/g, '"').replace(/([{,]\s*)(\w+):/g, '$1"$2":');
    entries.push(parsed(json.replace(/,(\s*[\]}])/g, "$1")));
  }
  return functionsIn(entries);
}

function changesState(abi: AbiFunction): boolean {
  return !abi.constant && abi.stateMutability !== "view" && abi.stateMutability !== "pure";
}

function listText(parameters: readonly AbiParameter[]): string {
  const texts = parameters.map((parameter) => {
    const type = parameter.type.replace("tuple", () => listText(componentsOf(parameter)));
    return `${type} ${parameter.name ?? ""}`.trim();
  });
  return `(${texts.join(",")})`;
}

const root = mkdtempSync(join(tmpdir(), "govcrier-signatures-"));
const bySelector = new Map<string, AbiFunction>();
const ambiguous = new Set<string>();
try {
  for (const [index, spec] of PACKAGES.entries()) {
    const folder = join(root, String(index));
    unpack(spec, folder);
    const before = bySelector.size;
    for (const abi of functionsOf(folder).filter(changesState)) {
      const selector = toFunctionSelector(abi);
      const earlier = bySelector.get(selector);
      if (!earlier) bySelector.set(selector, abi);
      else if (toFunctionSignature(earlier) !== toFunctionSignature(abi)) ambiguous.add(selector);
    }
    console.log(`${spec}: ${bySelector.size - before} new`);
    rmSync(folder, { recursive: true });
  }
} finally {
  rmSync(root, { recursive: true, force: true });
}

const lines = [...bySelector]
  .filter(([selector]) => !ambiguous.has(selector))
  .map(([selector, abi]) => `${abi.name}${listText(abi.inputs)} ${selector}`)
  .filter((line) => line.length <= MAX_SIGNATURE_LENGTH)
  .sort();
writeFileSync(
  OUTPUT,
  `// Written by \`npm run build:signatures\`. Each line is a function's signature and its selector.

export const PACKAGE_SIGNATURES: string = \`
${lines.join("\n")}
\`;
`,
);
console.log(`Wrote ${lines.length} signatures.`);
