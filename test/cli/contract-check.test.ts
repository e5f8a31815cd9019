// Which Starknet contracts are refused when a DAO is first followed, and which never are.
import Database from "better-sqlite3";
import { expect, it } from "vitest";
import { read } from "../../cli/read.ts";
import { createKonohaChain } from "../support/konoha-chain.ts";
import { type KonohaShape, SHAPES } from "../support/konoha-contracts.ts";
import { closing, configOf, log } from "./stage.ts";

async function withProposal(shape: KonohaShape) {
  const dao = createKonohaChain({ shape });
  dao.propose();
  const { url } = await closing(dao.node.listen());
  const newConfig = () =>
    configOf({
      networks: { main: { kind: "starknet", rpc: [url] } },
      daos: { dao: { network: "main", governor: "konoha", address: dao.address } },
    });
  return { dao, newConfig };
}

const proposals = async (config) =>
  JSON.parse(await read(config, { name: "proposals", args: {}, json: true }, log, new AbortController().signal));

it.for(Object.keys(SHAPES))("follows Konoha in its %s shape", async (shape) => {
  expect(await proposals((await withProposal(shape)).newConfig())).toHaveLength(1);
});

it("refuses an unknown class for a new DAO, and carries on with one that the last release stored", async () => {
  const { dao, newConfig } = await withProposal("master");
  const stored = newConfig();
  await proposals(stored);
  // The last release kept no record of history.
  new Database(stored.database).exec("delete from histories").close();
  dao.node.mine((block) => block.deploy(dao.address, { abi: [], functions: { get_value: () => [1] } }));
  expect(await proposals(stored)).toHaveLength(1);
  await expect(proposals(newConfig())).rejects.toThrow("no governor that govcrier knows");
});
