// The whole bot in a Discord server: commands that act on another channel than the one they are given in.
import { expect, test } from "vitest";
import { subscriptionsOf } from "../../storage/subscriptions.ts";
import { createWorld } from "../support/world.ts";

const admin = { admin: true };
/** Has Manage Server, but unlike the owner does not see a hidden channel. */
const manager = { admin: true, user: "900000000000000077" };

async function start() {
  const world = await createWorld({ platform: "discord" });
  const { server } = world;
  const [lobby, forum] = [server.createChat(), server.createChat("forum")];
  await world.start();
  const subscriptions = (chat: string) => subscriptionsOf(world.store, { platform: "discord", chat });
  return { world, server, lobby, forum, subscriptions };
}

test("a forum is subscribed, set up and unsubscribed from another channel", async () => {
  const { world, server, lobby, forum, subscriptions } = await start();
  const there = { ...manager, options: { channel: forum } };
  expect((await server.say(lobby, "/subscribe", there)).text).toContain("its own post in #channel");
  await world.after(() => world.dao.propose());
  expect(server.threads(forum)).toHaveLength(1);

  const settings = await server.say(lobby, "/settings", there);
  expect((await server.press(settings, "Mute")).text).toContain("Only this chat's admins");
  expect((await server.press(settings, "Mute", manager)).text).toContain("Muted.");
  expect([await subscriptions(lobby), await subscriptions(forum)]).toMatchObject([[], [{ muted: true }]]);

  expect((await server.say(lobby, "/unsubscribe", there)).text).toBe("Unsubscribed #channel from Konoha.");
  expect(await subscriptions(forum)).toEqual([]);
  expect(server.stats.invalid).toEqual([]);
});

test("a picked channel must be this server's, seen by the admin and open to the bot", async () => {
  const { server, lobby, forum, subscriptions } = await start();
  const subscribe = async (channel: string, as = {}, from = lobby) =>
    (await server.say(from, "/subscribe", { ...as, options: { channel } })).text;
  const direct = server.createChat("private");
  expect(await subscribe(forum)).toContain("Only this chat's admins");
  expect(await subscribe(forum, {}, direct)).toContain("Only a Discord server");
  for (const other of [direct, server.createChat("category"), "123456789012345678"]) {
    expect(await subscribe(other, admin)).toContain("Pick a channel of this server");
  }
  server.change(forum, { hidden: true, denied: ["embed"] });
  expect(await subscribe(forum, manager)).toContain("that you can see");
  expect(await subscribe(forum, admin)).toMatch(/cannot post in #channel.*Embed Links/);
  expect([await subscriptions(forum), await subscriptions(lobby), await subscriptions(direct)]).toEqual([[], [], []]);
});

test("/subscribe in a forum's post subscribes the forum, unless it picks the post; in a thread, the thread", async () => {
  const { server, lobby, forum, subscriptions } = await start();
  const [post, picked, thread] = [server.createThread(forum), server.createThread(forum), server.createThread(lobby)];
  await server.say(post, "/subscribe", admin);
  await server.say(picked, "/subscribe", { admin: true, options: { channel: picked } });
  await server.say(lobby, "/subscribe", admin);
  await server.say(thread, "/subscribe", admin);
  await server.say(picked, "/settings mute", admin);
  const states = await Promise.all([forum, post, picked, thread].map(subscriptions));
  expect(states).toMatchObject([[{ muted: false }], [], [{ muted: true }], [{ muted: false }]]);
});

test.for(["forum", "group"] as const)("a proposal's thread in a %s shares its channel's flag", async (kind) => {
  const { world, server, lobby } = await start();
  const channel = await world.subscribedChat(kind);
  await server.say(lobby, "/settings threads on", { admin: true, options: { channel } });
  await world.after(() => world.dao.propose());
  const [{ id: thread }] = server.threads(channel);
  const [first] = server.messages(kind === "forum" ? thread : channel);
  const number = first.text.split(" ")[0];
  const card = await server.say(thread, `/proposal ${number}`);

  expect((await server.say(thread, `/flag ${number}`, admin)).text).toContain("as a scam in #channel");
  await expect
    .poll(() => [first, card].map(({ text }) => /Flagged/.test(text)), { timeout: 60_000 })
    .toEqual([true, true]);
  expect((await server.say(thread, `/vote ${number} yes`)).text).toContain("flagged as a scam");
  expect((await server.say(lobby, `/proposal ${number}`)).text).not.toContain("Flagged");
});
