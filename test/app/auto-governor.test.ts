import { expect, test } from "vitest";
import { deferGovernor } from "../../app/networks/deferred-governor.ts";
import { NodeError } from "../../chain/errors.ts";
import { read } from "../../cli/read.ts";
import { configOf, log, stage } from "../cli/stage.ts";

const vote = async (config) =>
  JSON.parse(
    await read(
      config,
      { name: "vote", args: { id: "0", choice: "no" }, json: true },
      log,
      new AbortController().signal,
    ),
  );

test('on Starknet, "auto" finds the family, and a stored DAO may switch to it but not to a wrong name', async () => {
  const { dao, document } = await stage();
  dao.propose({ text: "Meet on Mondays" });
  const named = configOf(document());
  const withKind = (governor: string) => configOf(document({ database: named.database, entry: { governor } }));
  const { call } = await vote(named);
  expect(call.calldata).toEqual(["0x0", "0x2"]);
  expect((await vote(withKind("auto"))).call).toEqual(call);
  expect((await vote(configOf(document({ entry: { governor: "auto" } })))).call).toEqual(call);
  await expect(vote(withKind("ekubo"))).rejects.toThrow('must be "konoha"');
  const token = configOf(document({ entry: { governor: "auto", address: dao.votingToken } }));
  await expect(vote(token)).rejects.toThrow("looks like a token");
});

test("a governor builds no vote until its kind is known, and asks again after a failure", async () => {
  let isDown = true;
  const governor = deferGovernor(async () => {
    if (isDown) throw new NodeError("down");
    return { choices: ["yes", "no"], filters: async () => [], voteCall: () => "a call" };
  });
  await expect(governor.filters()).rejects.toThrow("down");
  isDown = false;
  expect(() => governor.voteCall()).toThrow(NodeError);
  await governor.filters();
  expect([governor.choices, governor.voteCall()]).toEqual([["yes", "no"], "a call"]);
});
