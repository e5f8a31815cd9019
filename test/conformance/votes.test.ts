// The votes that the bot stores from real governors' recordings add up to those governors' own tallies.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pino } from "pino";
import { expect, onTestFinished, test } from "vitest";
import { serve } from "../../../shared/recordings/replay.mjs";
import { read } from "../../cli/read.ts";
import { loadConfig } from "../../config/load.ts";
import { run, workspace } from "../support/govcrier.ts";

test.for(["konoha", "carmine", "ekubo", "oz-cairo"])("%s", async (name) => {
  const recording = fileURLToPath(new URL(`../../../shared/recordings/${name}`, import.meta.url));
  const { governor, address, fromBlock } = JSON.parse(readFileSync(`${recording}/expected.json`, "utf8"));
  const node = await serve(recording, {});
  onTestFinished(node.close);
  const folder = workspace({
    networks: { main: { kind: "starknet", rpc: [node.url], poll_ms: 20 } },
    daos: { dao: { network: "main", governor, address, from_block: fromBlock } },
  });
  const warnings = [];
  const log = pino({ level: "warn" }, { write: (line) => void (JSON.parse(line).level >= 40 && warnings.push(line)) });
  const config = loadConfig(join(folder, "govcrier.toml"));
  const ask = async (command, args = {}) =>
    JSON.parse(await read(config, { name: command, args, json: true }, log, new AbortController().signal));

  const proposals = await ask("proposals", { all: "true" });
  for (const proposal of proposals) {
    const votes = await ask("votes", { id: proposal.id });
    const sum = (side: string) =>
      String(votes.reduce((total, { choice, weight }) => total + BigInt(choice === side ? (weight ?? 0) : 0), 0n));
    expect([sum("yes"), sum("no"), sum("abstain")], `#${proposal.number}`).toEqual([
      proposal.for,
      proposal.against,
      proposal.abstain ?? "0",
    ]);
  }
  expect(await ask("delegates")).not.toEqual([]);
  expect(warnings).toEqual([]);
  const { id } = proposals.find((proposal) => proposal.for !== "0");
  expect((await run(folder, ["votes", id, "--csv"])).stdout).toMatch(/^voter,choice,weight,reason\n0x\w+,\w+,\d+,/);
});
