import { setMaxListeners } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { createReplyTurns } from "../../notifier/delivery/reply-turns.ts";
import { ensureChat } from "../../storage/chats.ts";
import { openStore } from "../../storage/open.ts";
import { newDatabase } from "../support/database.ts";

/** One turn a minute, so an answer that waits for a second one would outlast the test. */
const SENDER = { name: "telegram", limits: { perSecond: 1 / 60, perChat: () => [] } };

/** A store with one chat that has an alert due, and is busy for `busyMs`. */
async function sending(busyMs = 0, wrap = (store) => store) {
  const store = await openStore(await newDatabase());
  onTestFinished(store.close);
  await store.write(async (db) => {
    await ensureChat(db, { platform: "telegram", chat: "1" });
    await db
      .updateTable("chats")
      .set({ due_at: Date.now(), busy_until: Date.now() + busyMs })
      .execute();
  });
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const awaitTurn = createReplyTurns(wrap(store));
  const answer = (maxWaitMs = 3_600_000) =>
    awaitTurn(SENDER, { deadline: Date.now() + maxWaitMs, signal: stop.signal });
  const booked = () => store.db.selectFrom("pacing").selectAll().execute();
  return { answer, booked, stop };
}

test("a chat that is waiting out a failure makes no answer wait", async () => {
  const { answer, booked } = await sending(600_000);
  expect(await Promise.all([answer(0), answer(0), answer(0)])).toEqual([true, true, true]);
  expect(await booked()).toEqual([]);
});

test("an answer that cannot wait, or is let go at a stop, books no time", async () => {
  const { answer, booked, stop } = await sending();
  expect(await answer()).toBe(true);
  const before = await booked();
  const waiting = [answer(), answer()];
  expect(await answer(3000)).toBe(false);
  stop.abort();
  expect(await Promise.all(waiting)).toEqual([true, true]);
  expect(await booked()).toEqual(before);
});

test("an answer does not wait for a locked database, and books no time once the lock ends", async () => {
  let unlock;
  let late;
  const locked = new Promise((resolve) => {
    unlock = resolve;
  });
  const { answer, booked } = await sending(0, (store) => ({
    ...store,
    write(work) {
      late = locked.then(() => new Promise((later) => setTimeout(later, 10))).then(() => store.write(work));
      return late;
    },
  }));
  expect(await answer()).toBe(true);
  unlock();
  expect(await late).toBeTypeOf("number");
  expect(await booked()).toEqual([]);
});
