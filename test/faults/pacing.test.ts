// The servers count requests in real time, so this runs with the suites that have the machine to themselves.
import { expect, test } from "vitest";
import { until } from "../support/govcrier.ts";
import { createWorld } from "../support/world.ts";

test.for(["telegram", "discord"])("keeps within the limits of %s in a fan-out", async (platform) => {
  const world = await createWorld({ platform, server: { limits: true } });
  const chats = [];
  for (let made = 0; made < 60; made++) chats.push(await world.subscribedChat());
  await world.start();
  await world.after(() => world.dao.propose());
  expect(chats.map((chat) => world.texts(chat).length)).toEqual(chats.map(() => 1));
  expect(world.server.stats.rateLimited).toBe(0);
});

test.for([1, 20])("%d people who ask without a pause share Telegram's limit with a fan-out", async (people) => {
  const world = await createWorld({ rateLimit: true, server: { limits: true } });
  const { server } = world;
  const chats = [];
  for (let made = 0; made < 60; made++) chats.push(await world.subscribedChat());
  await world.start();
  world.dao.propose();
  const reached = () => chats.filter((chat) => world.texts(chat).length > 0).length;
  await until(() => reached() > 0);
  let [asked, answered] = [0, 0];
  async function keepAsking() {
    for (; reached() < 50; answered++)
      await server.say(server.createChat(), "/proposals", { user: `${5000 + asked++}` });
  }
  const asking = Promise.all(Array.from({ length: people }, keepAsking));
  await until(() => reached() >= 50);
  expect(answered).toBeGreaterThan(1);
  expect(answered).toBeLessThanOrEqual(reached() + 5);
  expect(server.stats.rateLimited).toBe(0);
  await asking;
});
