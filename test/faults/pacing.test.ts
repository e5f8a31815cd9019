// The servers count requests in real time, so this runs with the suites that have the machine to themselves.
import { expect, test } from "vitest";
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
