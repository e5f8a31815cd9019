import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pino } from "pino";
import { parse } from "smol-toml";
import { expect, it } from "vitest";
import { init } from "../../cli/init.ts";
import { checkConfig } from "../../config/load.ts";
import { workspace } from "../support/govcrier.ts";

const GOOD = `[networks.snapshot]
kind = "snapshot"
hub = "http://127.0.0.1:9/graphql"

[daos.polls]
network = "snapshot"
governor = "snapshot"
space = "Name.eth"
`;
const load = (text: string) => checkConfig("govcrier.toml", parse(text), {});

it("takes a hub, a space and gateways as people paste them", () => {
  expect(load(`ipfs = "http://127.0.0.1:9/ipfs/"\n${GOOD}`)).toMatchObject({
    ipfs: ["http://127.0.0.1:9"],
    networks: { snapshot: { hub: "http://127.0.0.1:9" } },
    daos: { polls: { address: "name.eth" } },
  });
});

it.for([
  [GOOD.replace(/space.*/, ""), "daos.polls.space is missing"],
  [GOOD.replace("Name.eth", "https://snapshot.box/#/s:name.eth"), "daos.polls.space must be the id of a space"],
  [`${GOOD}address = "0x1"`, "daos.polls.address is only for Starknet and EVM networks"],
  [GOOD.replace("hub =", "rpc ="), "networks.snapshot.rpc is only for Starknet and EVM networks"],
  [GOOD.replace('kind = "snapshot"', 'kind = "evm"'), "networks.snapshot.hub is only for Snapshot networks"],
  [GOOD.replace('governor = "snapshot"', 'governor = "snapshot-x"'), "daos.polls.governor must be one of snapshot"],
  [`${GOOD}[[watches]]\naddress = "0x1"\nevent = "Paid"\nchats = "discord:1"`, "watches[0].network must be a chain"],
])("refuses a config with the words %#", ([text, words]) => {
  expect(() => load(text)).toThrow(words);
});

it.for([
  ["starknet", "0x9fedaf0d"],
  ["nostra", "0x7c251045"],
  ["realms", "0x7bd34196"],
])("init %s writes a config for its Snapshot X space", async ([preset, start]) => {
  const config = join(workspace(), "govcrier.toml");
  await init(preset, { config, rpc: ["http://127.0.0.1:9"] }, pino({ level: "silent" }));
  const { ipfs, daos } = load(readFileSync(config, "utf8"));
  expect([ipfs.length, daos[preset].governor, daos[preset].address.slice(0, 10)]).toEqual([1, "snapshot-x", start]);
});
