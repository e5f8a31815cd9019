import { expect, test, vi } from "vitest";
import { withPacedWrites } from "../../notifier/follow/background.ts";
import { openSqlite } from "../../storage/sqlite.ts";
import { ownClock } from "../chain/clock.ts";

test("other work runs between history's transactions, and one that fails holds up no other", async () => {
  const clock = ownClock();
  const store = openSqlite(":memory:");
  const paced = withPacedWrites(store);
  const order: string[] = [];
  const slowWrite = (name: string) =>
    paced.write(async () => {
      order.push(name);
      setTimeout(() => order.push("alert"), 0);
      vi.setSystemTime(Date.now() + 40);
      if (name === "second") throw new Error("Disk full");
    });
  const results = await clock.finish(Promise.allSettled(["first", "second", "third"].map(slowWrite)));
  expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
  expect(order.slice(0, 5)).toEqual(["first", "alert", "second", "alert", "third"]);
  await store.close();
});
