import { readFileSync } from "node:fs";
import { join } from "node:path";
import { getAddress } from "viem";
import { expect, it } from "vitest";
import { init } from "../../cli/init.ts";
import { CATALOGUE } from "../../config/catalogue.ts";
import { parseDaoTarget } from "../../config/dao-target.ts";
import { loadConfig } from "../../config/load.ts";
import { workspace } from "../support/govcrier.ts";
import { silent } from "../support/world.ts";

const A = "0xf07DeD9dC292157749B6Fd268E37DF6EA38395B9";

function read(text: string) {
  const target = parseDaoTarget(text);
  if (target?.kind === "address") return `${target.address} on ${target.chain?.name ?? "any"}`;
  return target?.entries.map(({ key }) => key).join(" ");
}

it.for([
  [`(${A}).`, `${A} on any`],
  [A.slice(2), `${A} on any`],
  [`arb1:${A}`, `${A} on arbitrum`],
  [`https://arbiscan.io/address/${A}#readProxyContract`, `${A} on arbitrum`],
  [`optimistic.etherscan.io/address/${A}`, `${A} on optimism`],
  [`https://etherscan.io.example.org/address/${A}`, `${A} on any`],
  ["https://starkscan.co/contract/0x0da0#overview", "0x0da0 on starknet"],
  [`https://www.tally.xyz/gov/other/proposal/27?govId=eip155%3A42161%3A${A}`, `${A} on arbitrum`],
  [`https://www.tally.xyz/gov/nounsdao/delegate/${A}`, "nouns"],
  ["https://www.tally.xyz/gov/arbitrum", "arbitrum-core arbitrum-treasury"],
  [`https://vote.optimism.io/delegates/${A}`, "optimism"],
  ["agora.ensdao.org", "ens"],
  ["https://snapshot.box/#/s:Name.eth/proposal/0xabc", "name.eth on snapshot"],
  ["https://snapshot.org/#/name.eth?ref=x", "name.eth on snapshot"],
  ["https://testnet.snapshot.box/#/s-tn:name.eth", "name.eth on snapshot-testnet"],
  ["https://snapshot.box/#/sn:0x0da0/proposal/3", "0x0da0 on starknet"],
  [`https://snapshot.box/#/eth:${A}`, `${A} on ethereum`],
  ["name.eth", "name.eth on snapshot"],
  ["Lil Nouns DAO", "lil-nouns"],
  ["constructor", undefined],
])("reads %s", ([text, expected]) => expect(read(text)).toBe(expected));

it.for([
  ["https://www.tally.xyz/gov/unheard-of", "does not hold the governor's address"],
  [`https://vote.example.org/delegates/${A}`, "does not hold the governor's address"],
  [`https://etherscan.io/tx/0x${"ab".repeat(32)}`, "is not to a contract"],
  ["https://snapshot.box/#/explore", "names no space"],
  [`moon:${A}`, "does not know the chain"],
  ["0xf07D…95B9", "is a shortened address"],
])("refuses %s", ([text, reason]) => expect(() => parseDaoTarget(text)).toThrow(reason));

it.for(CATALOGUE)("has $key in the manual, and init writes a config for it that loads", async (entry) => {
  const { key, chain, address, fromBlock, treasury } = entry;
  expect(readFileSync("docs/catalogue.md", "utf8")).toContain(
    `| \`${key}\` | ${chain.name} | \`${address}\` | ${fromBlock ?? ""} |`,
  );
  if (chain.kind === "evm" && /[A-F]/.test(address)) expect(getAddress(address)).toBe(address);
  const config = join(workspace(), "govcrier.toml");
  await init(entry.name, { config }, silent);
  const { daos, networks } = loadConfig(config, { RPC_URL: "http://127.0.0.1:1" });
  expect([networks[chain.name].kind, daos[key].from_block, daos[key].treasury]).toEqual([
    chain.kind,
    fromBlock,
    treasury?.toLowerCase(),
  ]);
});
