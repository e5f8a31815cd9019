import { sql } from "kysely";
import { expect, it, onTestFinished } from "vitest";
import { openStore } from "../../storage/open.ts";
import { prepared } from "../../storage/prepared.ts";
import { newDatabase } from "../support/database.ts";

it("builds a query once, and gives it each call's own values, as values", async () => {
  const store = await openStore(await newDatabase());
  onTestFinished(store.close);
  let builds = 0;
  const pick = prepared(({ arg, ids, texts, rows }) => {
    builds++;
    return sql`select v.id, v.name from ${rows("table", ["id bigint", "name text"])}
      where (v.id in ${ids("ids")} or v.name in ${texts("names")}) and v.id <> ${arg("except")} order by v.id`;
  });
  const awkward = `it's "7" \\ ? $1 🗳`;
  const table = [
    [-1, "007"],
    [2, awkward],
    [2 ** 53 - 1, null],
  ];
  const answers = await Promise.all([
    pick(store.db, { table, ids: [-1, 2 ** 53 - 1], names: [], except: -1 }),
    store.write((db) => pick(db, { table, ids: [], names: [awkward, "7"], except: 0 })),
    pick(store.db, { table: [], ids: [2], names: [], except: 0 }),
  ]);
  expect(answers).toEqual([[{ id: 2 ** 53 - 1, name: null }], [{ id: 2, name: awkward }], []]);
  expect(builds).toBe(1);
});
