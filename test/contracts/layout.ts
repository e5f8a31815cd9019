import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const UPGRADEABLE = ["Governance", "Treasury", "VotingToken"];

/** The members of a struct or the variants of an enum, each on one line and without comments or attributes. */
function membersOf(body: string): string[] {
  const members = body.replace(/\/\/.*|#\[.*\]|\bpub /g, "").split(/,\s*\n/);
  return members.map((member) => member.trim().replace(/\s+/g, " ")).filter(Boolean);
}

/**
 * Reads from Cairo sources what the upgradeable contracts store: a line for each variable, which is found by its name,
 * and for each member of a stored struct or enum, which is found by its position.
 */
export function storageLayout(folder: string): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const source = files
    .filter((file) => file.endsWith(".cairo") && !/^(tests|examples)/.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8"))
    .join("\n");

  function variablesOf(module: string): string[] {
    const [, body] = new RegExp(`pub mod ${module} \\{.*?struct Storage \\{(.*?)\\}`, "s").exec(source) ?? [];
    if (body === undefined) throw new Error(`${module} has no storage`);
    return membersOf(body).flatMap((member) => {
      const component = /: (\w+)::Storage$/.exec(member)?.[1];
      return component ? variablesOf(component) : [member];
    });
  }

  const variables = UPGRADEABLE.flatMap((contract) => variablesOf(contract).map((member) => `${contract}.${member}`));
  const types = [...source.matchAll(/starknet::Store\)\]\s+pub (?:struct|enum) (\w+) \{(.*?)\}/gs)];
  const members = types.flatMap(([, name, body]) =>
    membersOf(body).map((member, index) => `${name}[${index}] ${member}`),
  );
  return [...variables, ...members].sort();
}
