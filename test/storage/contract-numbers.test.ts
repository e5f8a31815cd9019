import { copyFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { findLinkedProposal } from "../../storage/linked-proposal.ts";
import { openStore } from "../../storage/open.ts";
import { findProposal, undoProposals } from "../../storage/proposals.ts";
import { workspace } from "../support/govcrier.ts";

const keyOf = (id: string) => `${id}a`.padEnd(12, "f").slice(-12);

/** The released database, with a DAO added as that release numbered an OpenZeppelin governor: from 1. */
async function releasedWith(ids: string[]) {
  const path = join(workspace(), "released.sqlite");
  copyFileSync(join(import.meta.dirname, "released/0.1.0.sqlite"), path);
  const db = new Database(path);
  const first = (table: string) => db.prepare(`select * from ${table}`).get() as Record<string, string>;
  const insert = (table: string, row: object) =>
    db
      .prepare(`insert into ${table} (${Object.keys(row)}) values (${Object.keys(row).map((name) => `@${name}`)})`)
      .run(row);
  const [dao, sample] = ["comp", first("proposals")];
  insert("feeds", { ...first("feeds"), id: dao, identity: `openzeppelin at 0x${"1".repeat(40)} on chain 0x1` });
  for (const [index, id] of ids.entries()) {
    const [number, key, tracked] = [index + 1, keyOf(id), JSON.parse(sample.document)];
    const document = JSON.stringify({ ...tracked, proposal: { ...tracked.proposal, id, key } });
    const row = { ...sample, dao, id, key, number, document };
    insert("proposals", row);
    insert("proposal_numbers", { dao, id, number });
    insert("proposal_undo", { dao, id, from_block: 9, to_block: 9, previous: JSON.stringify(row) });
    insert("alerts", { ...first("alerts"), id: 1000 + index, key, feed: dao, proposal_key: key, number });
  }
  db.close();
  const store = await openStore(path);
  onTestFinished(() => store.close());
  const linked = async (number: number, key?: string) =>
    (await findLinkedProposal(store, dao, BigInt(number), key))?.id;
  const typed = async (number: number) => (await findProposal(store, dao, BigInt(number)))?.id;
  return { store, linked, typed };
}

test("people type the contract's ids, and old links still reach their proposals", async () => {
  const { store, linked, typed } = await releasedWith(["394", "395", "396"]);
  expect([await typed(3), await typed(396)]).toEqual([undefined, "396"]);
  expect([await linked(3, keyOf("396")), await linked(3), await linked(396, keyOf("396"))]).toEqual([
    "396",
    "396",
    "396",
  ]);
  expect(await linked(3, keyOf("395"))).toBeUndefined();

  const alerts = await store.db
    .selectFrom("alerts")
    .select("number")
    .where("feed", "=", "comp")
    .orderBy("id")
    .execute();
  expect(alerts.map(({ number }) => number)).toEqual([394, 395, 396]);
  await store.write((db) => undoProposals(db, "comp", 8));
  expect((await findProposal(store, "comp", 394n))?.number).toBe(394);
});

test("where an old number is now another proposal's, the key decides", async () => {
  const { linked, typed } = await releasedWith(["2", "3", "4"]);
  expect([await linked(3, keyOf("4").slice(0, 8)), await linked(3, keyOf("3")), await typed(3)]).toEqual([
    "4",
    "3",
    "3",
  ]);
});

test("hashed ids keep their numbers", async () => {
  const hash = String(2n ** 200n);
  expect(await (await releasedWith([hash])).typed(1)).toBe(hash);
});

test("only an EVM DAO of which nothing was ever seen has its past read again", async () => {
  const histories = async (ids: string[]) =>
    (await releasedWith(ids)).store.db.selectFrom("histories").select(["dao", "state"]).execute();
  expect(await histories([])).toEqual([{ dao: "comp", state: "reading" }]);
  expect(await histories(["1"])).toEqual([]);
});
