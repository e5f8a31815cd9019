import { expect, test } from "vitest";
import { toCsv } from "../../cli/csv.ts";
import { runRead } from "../../commands/read.ts";
import { voteSteps } from "../../storage/vote-lists.ts";
import { readVoteTotals, saveVotes, undoVotes } from "../../storage/votes.ts";
import { ALICE, BOB, CAROL, createKonohaChain, TOKEN } from "../support/konoha-chain.ts";
import { openDesk } from "./desk.ts";

const voted = (block: number, vote, proposalId = "0") => ({
  kind: "voted",
  proposalId,
  vote,
  event: { blockNumber: block },
});

/** Everyone but Carol votes on #0, which ends. Only Carol has voted on #1. */
async function withVotes() {
  const desk = await openDesk();
  const { konoha } = desk;
  const first = konoha.propose({ text: "First" });
  konoha.vote(first, BOB, "no");
  konoha.vote(first, ALICE, "yes");
  konoha.passDeadline(first);
  await desk.sync();
  konoha.vote(konoha.propose({ text: "Second" }), CAROL, "yes");
  await desk.sync();
  return desk;
}

test("lists past and new votes with the weights that the events leave out, and who has not voted", async () => {
  const desk = await withVotes();
  expect(await runRead(desk.context, "votes", { id: "0" })).toMatchObject({
    gaps: [],
    json: [
      { voter: ALICE, choice: "yes", weight: String(400n * TOKEN), reason: null },
      { voter: BOB, choice: "no", weight: String(350n * TOKEN), reason: null },
    ],
  });
  for (const line of ["/votes 0", "/votes 1", "/delegates", `/delegate ${BOB}`, "/delegate 0xdead", "/delegate"])
    await desk.type(line);
  await expect(desk.transcript()).toMatchFileSnapshot("snapshots/votes.txt");
});

test("says that a list is partial when a weight cannot be read or a vote is missing", async () => {
  const desk = await withVotes();
  desk.node.faults.down = 503;
  expect((await desk.type("/votes 0")).text).toContain("partial: the weight of 2 votes is not known");
  desk.node.faults.down = undefined;
  await desk.store.write((db) => undoVotes(db, "konoha", desk.node.head().number - 1));
  const { text } = await desk.type("/votes 1");
  expect(text).toContain("partial. Its votes add up to 0 veKON, and the contract counts 250 veKON");
  expect(text).not.toContain("not voted yet");
});

test.for(["master", "carmine", "govcrier"])("the weights on %s add up to its tally", async (shape) => {
  const desk = await openDesk();
  const konoha = createKonohaChain({ shape, node: desk.node, address: "0xda9" });
  const [dao] = desk.context.daos;
  Object.assign(dao, { address: konoha.address, governor: konoha.governor(dao.chain) });
  const id = konoha.propose({ type: 3, payload: 0xabcn });
  konoha.block(() => [konoha.vote(id, BOB, "no"), konoha.vote(id, CAROL, "yes")]);
  konoha.stake(BOB, 9n * TOKEN);
  await desk.sync();
  const { json, gaps } = await runRead(desk.context, "votes", { id });
  expect([json.map(({ weight }) => BigInt(weight) / TOKEN), gaps]).toEqual([[350n, 250n], []]);
});

test("hostile reasons stay text, and ten long ones fit a message", async () => {
  const desk = await withVotes();
  const reason = `@everyone <b>#7</b> /unlink [x](https://evil.example) \0\u202e${"*_`".repeat(600)}`;
  const votes = Array.from({ length: 12 }, (_, i) =>
    voted(99, { voter: `0xf${i}`, choice: "no", weight: 1n, reason }, "1"),
  );
  await desk.store.write((db) => saveVotes(db, "konoha", votes));
  const { text } = await desk.type("/votes 1");
  expect(text).toContain("13 votes. The 10 largest");
  expect(text.match(/#\d/g)).toEqual(["#1"]);
});

test("counts split and repeated votes once, and leaves out those of an id's earlier proposal", async () => {
  const { store } = await openDesk();
  const split = { voter: BOB, choice: "yes", weight: 6n, split: { for: 3n, against: 2n, abstain: 1n } };
  const facts = [{ kind: "proposed", proposalId: "0", event: { blockNumber: 10 } }, voted(11, split), voted(11, split)];
  const earlier = [voted(5, { voter: ALICE, choice: "no", weight: 100n })];
  for (const batch of [earlier, facts, facts, earlier]) await store.write((db) => saveVotes(db, "dao", batch));
  expect(await readVoteTotals(store.db, "dao", "0")).toMatchObject({
    count: 2,
    tally: { for: 6n, against: 4n, abstain: 2n },
  });
  expect(await voteSteps(store.db, "dao", "0", 10)).toEqual([{ moment: 11, for: 6, against: 4, abstain: 2 }]);
});

test.for([
  ["=1+1", `"'=1+1"`],
  [" \u200b+cmd|' /C calc'!A0", `"' \u200b+cmd|' /C calc'!A0"`],
  ["-2", `"'-2"`],
  ["@SUM(A1)", `"'@SUM(A1)"`],
  ["\0＝1", `"'＝1"`],
  ["\tx", `"'\tx"`],
  ["fine;=1", `"fine;'=1"`],
  ['say "no",\nthen go', `"say ""no"",\nthen go"`],
  [null, ""],
])("a reason of %j is safe in a spreadsheet", ([reason, cell]) => {
  expect(toCsv(["voter", "reason"], [{ voter: "0xb0b", reason }])).toBe(`voter,reason\n0xb0b,${cell}`);
});
