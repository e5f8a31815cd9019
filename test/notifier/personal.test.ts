import { expect, it } from "vitest";
import { chatState } from "../../storage/chats.ts";
import { listProposals } from "../../storage/proposals.ts";
import { until } from "../support/govcrier.ts";
import { ALICE, BOB, CAROL, DAY, TOKEN } from "../support/konoha-chain.ts";
import { createWorld } from "../support/world.ts";

async function withVoter(platform: string, ...commands: string[]) {
  const world = await createWorld({ platform });
  await world.start();
  const chat = world.server.createChat("private");
  for (const command of [...commands, "/remindme on"]) await world.server.say(chat, command);
  const before = world.texts(chat).length;
  return { ...world, chat, told: () => world.texts(chat).slice(before) };
}

it.for(["telegram", "discord"])(
  "reminds on %s only of the addresses that can still vote, once a stage",
  async (platform) => {
    const { dao, after, told, store, settled } = await withVoter(
      platform,
      `/link ${BOB}`,
      `/link ${CAROL}`,
      "/link 0xdead",
    );
    const id = await after(() => dao.propose());
    await after(() => dao.vote(id, CAROL, "no"));
    const [{ endsAt }] = await listProposals(store, "konoha");
    await after(() => dao.node.mine(undefined, { timestamp: endsAt - DAY / 2 }));
    await until(() => told().length > 1);
    await after(() => dao.pass(7200));
    await after(() => dao.node.mine(undefined, { timestamp: endsAt - 1800 }));
    await until(() => told().length > 2);
    await settled();
    const reminder = expect.stringMatching(/^#0 You have not voted yet.*\n0xb0b can still vote/s);
    expect(told()).toEqual([expect.stringMatching(/^#0 Your vote was counted.*0xca401 voted/s), reminder, reminder]);
  },
);

it("keeps a waiting reminder through a reorg that mines its proposal again", async () => {
  const { dao, after, told, store, server, chat, settled } = await withVoter("telegram", `/link ${BOB}`);
  server.revokeRights(chat, { silently: true });
  const fork = dao.node.head().number;
  const proposeAndWait = () => {
    dao.propose({ text: "Restless" });
    dao.pass(6.5 * DAY);
  };
  await after(proposeAndWait);
  await until(async () => (await chatState(store, { platform: "telegram", chat }))?.status === "paused");
  await after(() => {
    dao.reorg(fork);
    dao.node.mineEmpty(3);
    proposeAndWait();
  });
  server.restore(chat, { silently: true });
  await until(() => told().length > 0);
  await settled();
  expect(told()).toEqual([expect.stringMatching(/^#0 You have not voted yet/)]);
});

it("tells of a followed address's vote, a stake that unlocks and a vesting that is claimable", async () => {
  const { dao, after, told } = await withVoter("telegram", `/link ${BOB}`, `/link follow ${ALICE}`);
  const id = await after(() => dao.propose());
  await after(() => dao.vote(id, BOB, "no"));
  await after(() => dao.vote(id, ALICE, "yes"));
  await after(() => dao.stake(BOB, 5n * TOKEN, 30 * DAY));
  await after(() => dao.vest(BOB, dao.node.head().timestamp + 40 * DAY, 7n * TOKEN));
  expect(told()).toEqual([
    expect.stringMatching(/Your vote was counted.*0xb0b voted Against/s),
    expect.stringMatching(/0xa11ce voted For/),
  ]);
  await after(() => dao.pass(31 * DAY));
  await until(() => told().length > 2);
  await after(() => dao.pass(10 * DAY));
  await until(() => told().length > 3);
  expect(told().slice(2)).toEqual([
    expect.stringMatching(/stake has unlocked.*collect 5 /s),
    expect.stringMatching(/vesting is claimable.*collect 7 /s),
  ]);
});

it("leaves nothing of a person in the database after /unlink", async () => {
  const { dao, after, server, chat, store, told } = await withVoter(
    "telegram",
    "/link 0xfeedbeef",
    `/link follow ${ALICE}`,
  );
  await after(() => dao.vote(dao.propose(), ALICE, "yes"));
  expect(told()).toHaveLength(1);
  await server.say(chat, "/unlink");
  for (const table of ["links", "reminded", "deliveries", "chats"]) {
    expect(await store.db.selectFrom(table).selectAll().execute(), table).toEqual([]);
  }
  expect(await store.db.selectFrom("alerts").select("key").where("key", "like", "%telegram%").execute()).toEqual([]);
});
