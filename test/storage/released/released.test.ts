// What users stored with any release must open, whole, in this one. A file here is never recorded again.
// To add a release's: RECORD=VERSION npx vitest run --project unit test/storage/released
import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { expect, it } from "vitest";
import { scheduledAnnouncements } from "../../../storage/cards.ts";
import { findDraft, saveDraft } from "../../../storage/drafts.ts";
import { linksOf, wantsReminders } from "../../../storage/people.ts";
import { listProposals } from "../../../storage/proposals.ts";
import { subscriptionsOf } from "../../../storage/subscriptions.ts";
import { watchesOf } from "../../../storage/watches.ts";
import { until, workspace } from "../../support/govcrier.ts";
import { BOB, CAROL, TOKEN } from "../../support/konoha-chain.ts";
import { createWorld } from "../../support/world.ts";
import { history } from "./history.ts";

const [GROUP, PAUSED] = ["-1001000000001", "-1001000000002"];
const DRAFT = { kind: "signal", args: { text: "Later" } };

async function record(file: string) {
  const world = await createWorld({ database: ":memory:" });
  const { server, dao, store } = world;
  await world.start();
  const admin = (chat: string, text: string) => server.say(chat, text, { admin: true });
  for (const chat of [GROUP, PAUSED]) await admin(server.createChat("group", chat), "/subscribe");
  for (const text of ["/settings large-vote on", "/settings quorum off", "/settings ping @voters"])
    await admin(GROUP, text);
  const own = server.createChat("private");
  for (const text of [`/link ${BOB}`, `/link follow ${CAROL}`, "/remindme on"]) await server.say(own, text);
  for (const [index, step] of history(dao).entries()) {
    if (index === 5) server.revokeRights(PAUSED, { silently: true });
    await world.after(step);
  }
  for (const text of ["/watch add 0xf00 Ping", "/title 1 Weekly call", "/announce 1 in 60 days Last chance"])
    await admin(GROUP, text);
  await saveDraft(store, "konoha", DRAFT);
  await world.settled();
  await world.stop();
  await sql`vacuum into ${file}`.execute(store.db);
}

const { RECORD } = process.env;
if (RECORD) it(`records ${RECORD}`, () => record(join(import.meta.dirname, `${RECORD}.sqlite`)));

const files = readdirSync(import.meta.dirname).filter((name) => name.endsWith(".sqlite"));

it("has a database for each release", () => expect(files).toEqual(["0.1.0.sqlite", "0.2.0.sqlite"]));

it.for(files)("opens %s with all that it holds, and carries on from it", async (name) => {
  const database = join(workspace(), "govcrier.db");
  copyFileSync(join(import.meta.dirname, name), database);
  const world = await createWorld({ database });
  const { server, dao, store } = world;
  const group = { platform: "telegram", chat: GROUP };
  const person = `telegram:${server.member}`;

  expect(await listProposals(store, "konoha")).toMatchObject([
    { number: 1, status: "active", tally: { for: 0n, against: 250n * TOKEN } },
    { number: 0, status: "executed", outcome: "passed early", preview: [{ function: "add_transfer" }] },
  ]);
  const [subscription] = await subscriptionsOf(store, group);
  expect(subscription).toMatchObject({
    mention: "@voters",
    alerts: expect.arrayContaining(["proposed", "large-vote"]),
  });
  expect(subscription.alerts).not.toContain("quorum");
  expect(await watchesOf(store, group)).toMatchObject([{ watch: { event: "Ping" } }]);
  expect(await scheduledAnnouncements(store, group)).toMatchObject([{ number: 1 }]);
  expect((await linksOf(store, person)).map(({ relation }) => relation).sort()).toEqual(["own", "followed"].sort());
  expect(await wantsReminders(store.db, person)).toBe(true);
  expect(await findDraft(store, "konoha", "BbaQt7zEsvBLqUPbbut3w-5G")).toEqual(DRAFT);

  for (const step of history(dao)) step();
  for (const chat of [GROUP, PAUSED]) server.createChat("group", chat);
  await world.start();
  await world.after(() => dao.passDeadline("1"));
  // What was owed to the paused chat goes out, nothing is told twice, and the group's own title still holds.
  await until(() => world.titles(PAUSED).length === 3);
  expect(world.titles(PAUSED).map((title) => title.split(":")[0])).toEqual([
    "#1 New proposal",
    "#1 Quorum reached",
    "#1 Rejected",
  ]);
  // The announcement's time will have come by some later run of this test.
  const told = world.texts(GROUP).filter((text) => !text.includes("Last chance"));
  expect(told).toEqual([expect.stringMatching(/^#1 Rejected: Weekly call/)]);
});
