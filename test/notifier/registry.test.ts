// DAOs added from a chat, through the whole bot: real config, database, Telegram client and node client.
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { runBot } from "../../app/bot.ts";
import { createPlatforms } from "../../app/platforms.ts";
import { chooseDaos, listDaos, removeAddedDao } from "../../cli/daos.ts";
import { newOperatorLink } from "../../cli/operator.ts";
import { LIMITS } from "../../commands/core/limits.ts";
import { CATALOGUE } from "../../config/catalogue.ts";
import { checkConfig } from "../../config/load.ts";
import { readDaos } from "../../storage/daos.ts";
import { openStore } from "../../storage/open.ts";
import { listProposals } from "../../storage/proposals.ts";
import { newDatabase } from "../support/database.ts";
import { freePort, until, workspace } from "../support/govcrier.ts";
import { ALICE, createKonohaChain, DAY } from "../support/konoha-chain.ts";
import { createSnapshotHub } from "../support/snapshot-hub.ts";
import { createSpaceChain } from "../support/snapshot-x-chain.ts";
import { createStarknetNode } from "../support/starknet-node.ts";
import { startTelegramServer } from "../support/telegram-server.ts";
import { silent } from "../support/world.ts";

const CARMINE = `0x${BigInt(CATALOGUE.find(({ key }) => key === "carmine").address).toString(16)}`;
const UNLIMITED = { limits: { perSecond: Number.POSITIVE_INFINITY, perChat: () => [] } };

async function stage(settings = {}, { chainId = "SN_TEST", networks = {} } = {}) {
  const node = createStarknetNode({ chainId });
  const dao = createKonohaChain({ node });
  const [server, listening] = await Promise.all([startTelegramServer(), node.listen()]);
  const folder = workspace();
  const file = {
    database: await newDatabase(join(folder, "govcrier.db")),
    networks: { sim: { kind: "starknet", rpc: [listening.url], poll_ms: 20 }, ...networks },
    telegram: { api_root: server.apiRoot },
  };
  const configWith = (more) =>
    checkConfig(join(folder, "govcrier.toml"), { ...file, ...settings, ...more }, { TELEGRAM_BOT_TOKEN: server.token });
  const config = configWith({});
  const store = await openStore(config.database);
  let stop = async () => {};
  onTestFinished(async () => {
    await stop();
    await Promise.all([store.close(), server.close(), listening.close()]);
  });

  async function start(more = {}) {
    await stop();
    const stopping = new AbortController();
    const platforms = (await createPlatforms(config, silent)).map((platform) => ({ ...platform, ...UNLIMITED }));
    const running = runBot({ config: configWith(more), store, platforms, log: silent, signal: stopping.signal });
    stop = async () => {
      stopping.abort();
      await running.catch(() => {});
    };
    await Promise.race([server.listening(), running]);
    return { running };
  }

  const texts = (chat: string) => server.messages(chat).map(({ text }) => text);
  return {
    node,
    dao,
    server,
    config,
    store,
    start,
    stop: () => stop(),
    texts,
    admin: async (chat: string, text: string, user?: string) =>
      (await server.say(chat, text, { admin: true, user })).text,
    heard: (chat: string, words: RegExp) => until(() => texts(chat).some((text) => words.test(text)), String(words)),
    paused: (id: string) => until(async () => (await readDaos(store.db, [id]))[0].state === "paused", "the pause"),
  };
}

it("adds a DAO by its address, says what is live, and follows it across a restart", async () => {
  const { dao, server, start, admin, heard, texts, config } = await stage({ add_daos: "admins" });
  dao.propose({ text: "Already open" });
  await start();
  const [group, other] = [server.createChat(), server.createChat()];
  expect(await admin(group, "/proposals")).toMatch(/^This chat follows no DAO yet/);
  expect(await admin(group, `/subscribe ${dao.votingToken}`)).toMatch(/cannot be followed.*looks like a token/);
  expect(await admin(group, "/subscribe 0x123")).toMatch(/^There is no contract at 0x123 on sim/);
  expect(await admin(group, "/subscribe uniswap")).toMatch(/^Uniswap is on ethereum, which this bot does not read/);
  expect(await admin(group, "/subscribe 0xda0 network=http://127.0.0.1:1")).toMatch(/has no network called/);
  expect((await server.say(group, "/subscribe 0xda0")).text).toMatch(/^Only this chat's admins/);

  const answer = await admin(group, "/subscribe to https://explorer.example/contract/0x0da0 on sim, please");
  expect(answer).toMatch(/^Subscribed to veKON \(0xda0\)\n+It is a Konoha governor on sim: 0xda0/);
  expect(answer).toMatch(/1 proposal is live now.*#0 Already open/s);
  dao.propose({ text: "Second" });
  await heard(group, /^#1 New proposal: Second/);

  await start();
  dao.propose({ text: "Third" });
  await heard(group, /^#2 New proposal: Third/);
  expect(texts(group).filter((text) => text.includes("New proposal"))).toHaveLength(2);
  expect(await admin(group, "/proposal vekon 2")).toContain("Third");

  for (const line of ["/subscribe", "/help", "/status", "/daos", "/proposals", "/subscribe vek"])
    expect(await admin(other, line), line).not.toMatch(/vekon/i);
  expect(await admin(other, "/proposals vekon-xda0")).toMatch(/^There is no DAO called|does not understand/);
  expect(await admin(other, "/subscribe 0xda0")).toMatch(/^Subscribed to veKON/);
  await admin(group, "/flag 2 A scam");
  expect(await admin(other, "/proposal 2")).not.toContain("A scam");
  expect(await admin(other, "/daos remove vekon")).toMatch(/^Only the bot's operator/);
  expect(JSON.parse(await listDaos(config, true))).toMatchObject([{ addedBy: "chat", chats: 2, followed: true }]);
  expect(Object.values((await chooseDaos(config, undefined)).daos)).toMatchObject([{ governor: "konoha" }]);
});

it.for([60, 30 * DAY])(
  "costs no calls while nobody follows, and keeps quiet about a pause of %i s",
  async (seconds) => {
    const { node, dao, server, start, admin, heard, texts, paused, config } = await stage({ add_daos: "admins" });
    dao.propose({ text: "Before" });
    await start();
    const group = server.createChat();
    await admin(group, "/subscribe 0xda0");
    const [{ key }] = JSON.parse(await listDaos(config, true));
    await admin(group, "/unsubscribe");
    await paused(key);

    // The stream may finish the poll that it had begun.
    const polls = node.totalRequests();
    await until(() => node.totalRequests() > polls + 3);
    const asked: string[] = [];
    node.faults.before = (method, params) => asked.push(`${method} ${JSON.stringify(params)}`);
    dao.propose({ text: "Meanwhile" });
    dao.vote("0", ALICE, "no");
    dao.block(() => {}, { seconds });
    dao.propose({ text: "Lately" });
    await until(() => asked.length > 10);
    expect(asked.filter((call) => /da0|getEvents/.test(call))).toEqual([]);

    expect(await admin(group, "/subscribe 0xda0")).toMatch(/^Subscribed to/);
    dao.propose({ text: "After" });
    await heard(group, /New proposal: After/);
    expect(texts(group).filter((text) => /^#\d/.test(text))).toHaveLength(1);
    await until(async () => /After.*Lately.*Meanwhile.*Before/s.test(await admin(group, "/proposals")));
    expect(await admin(group, "/proposal 0")).toMatch(/Against 400/);
  },
);

it.for([2 * 3600, 30 * DAY])("keeps a proposal's flag and buttons through a pause of %i s", async (seconds) => {
  const { node, server, store, start, admin, heard, paused, config } = await stage({ add_daos: "admins" });
  // A space's proposal has one key when it is read from its event, and another when it is read from the contract.
  const space = createSpaceChain({ node });
  space.propose();
  await start();
  const group = server.createChat();
  await admin(group, `/subscribe ${space.address}`);
  space.propose();
  await heard(group, /^#2 New proposal/);
  for (const number of [1, 2]) await admin(group, `/flag ${number} Scam ${number}`);
  const [{ key }] = JSON.parse(await listDaos(config, true));
  const keys = async () => (await listProposals(store, key)).map((proposal) => proposal.key);
  await until(async () => (await listProposals(store, key)).every(({ partial }) => !partial));
  const before = await keys();
  await admin(group, "/unsubscribe");
  await paused(key);

  space.pass(seconds);
  await admin(group, `/subscribe ${space.address}`);
  await until(async () => (await readDaos(store.db, [key]))[0].state === "active" && (await keys()).length === 2);
  expect(await keys()).toEqual(before);
  expect(await admin(group, "/proposal 2")).toContain("Scam 2");
});

it.for([60, 30 * DAY])(
  "keeps quiet about a pause of %i s that began with a reorg which it did not see",
  async (seconds) => {
    const { node, dao, server, start, stop, admin, heard, texts, paused, config } = await stage({ add_daos: "admins" });
    dao.propose({ text: "Before" });
    await start();
    const group = server.createChat();
    await admin(group, "/subscribe 0xda0");
    node.mineEmpty(1);
    const fork = node.head().number;
    dao.propose({ text: "Replaced" });
    await heard(group, /New proposal: Replaced/);
    const [{ key }] = JSON.parse(await listDaos(config, true));
    await admin(group, "/unsubscribe");
    await paused(key);

    await stop();
    dao.reorg(fork);
    dao.propose({ text: "Meanwhile" });
    dao.block(() => {}, { seconds });
    dao.propose({ text: "Lately" });
    await start();
    await admin(group, "/subscribe 0xda0");
    dao.propose({ text: "After" });
    await heard(group, /New proposal: After/);
    expect(texts(group).filter((text) => /^#\d.*(Meanwhile|Lately)/.test(text))).toEqual([]);
    await until(async () => /After.*Lately.*Meanwhile.*Before/s.test(await admin(group, "/proposals")));
  },
);

it("lets only the operator add and remove, once a one-time link has made them known", async () => {
  const port = await freePort();
  const { node, dao, server, start, admin, heard, config } = await stage(
    { web: { listen: port } },
    { chainId: "SN_MAIN" },
  );
  const carmine = createKonohaChain({ node, address: CARMINE });
  await start();
  const [group, desk] = [server.createChat(), server.createChat("private", "42")];
  const operator = (text: string) => admin(desk, text, "42");
  expect(await operator("/subscribe carmine")).toMatch(/^Only the bot's operator can add a DAO/);

  const link = /https:\S+/.exec(await newOperatorLink(config, false, silent))[0];
  expect((await server.open(link, { user: "42" })).text).toMatch(/^You are now this bot's operator/);
  expect((await server.open(link, { user: "43" })).text).toMatch(/^That code is wrong, used or expired/);

  expect(await operator("/subscribe ekubo")).toMatch(/^There is no contract at 0x5349/);
  const added = await server.press(await server.say(desk, "/subscribe", { user: "42" }), "Carmine", { user: "42" });
  expect(added.text).toMatch(/^Subscribed to Carmine\n/);
  expect(await admin(group, `/subscribe ${dao.address}`)).toMatch(/^Only the bot's operator/);
  expect(await admin(group, `/subscribe https://voyager.online/contract/${CARMINE}`)).toMatch(
    /^Subscribed to Carmine\n/,
  );
  expect(await operator("/daos")).toContain("carmine · sim · added by an operator, 2 chats");
  expect(await (await fetch(`http://127.0.0.1:${port}/`)).text()).toContain("Carmine");

  expect(await operator("/daos remove carmine")).toMatch(/Removed Carmine|Alerts for Carmine have stopped/);
  await heard(group, /^Alerts for Carmine have stopped/);
  await heard(desk, /^Alerts for Carmine have stopped/);
  await start({ add_daos: "admins" });
  expect(await admin(group, "/subscribe carmine")).toMatch(/has removed that DAO, and only they can add it again/);
  await admin(group, `/subscribe ${dao.address}`);
  const [{ key }] = JSON.parse(await listDaos(config, true));
  for (const path of ["/", "/api/v1/daos"])
    expect(await (await fetch(`http://127.0.0.1:${port}${path}`)).text()).not.toContain("veKON");
  expect((await fetch(`http://127.0.0.1:${port}/daos/${key}`)).status).toBe(200);
  expect(await removeAddedDao(config, key)).toBe(`Removed ${key}. The bot will tell 1 chat.`);
  await heard(group, /^Alerts for veKON .* have stopped/);

  expect(await operator("/subscribe carmine")).toMatch(/^Subscribed to Carmine\n/);
  carmine.propose({ text: "Back again" });
  await heard(desk, /New proposal: Back again/);
  await newOperatorLink(config, true, silent);
  expect(await operator("/daos remove carmine")).toMatch(/^Only the bot's operator/);

  const clash = { carmine: { network: "sim", governor: "konoha", address: dao.address } };
  await expect(start({ daos: clash }).then(({ running }) => running)).rejects.toThrow("daos.carmine needs another key");
});

it("adds Snapshot spaces, shows a look-alike's id, and holds a chat to its quotas", async () => {
  const hub = createSnapshotHub({ perMinute: 100_000 });
  const { url, close } = await hub.listen();
  onTestFinished(close);
  const networks = { polls: { kind: "snapshot", hub: url, poll_ms: 2000 } };
  const { server, start, admin, heard, texts, paused, store } = await stage({ add_daos: "admins" }, { networks });
  for (const id of ["ens.eth", "fake.eth", "more.eth"]) hub.addSpace(id, { name: "ENS Polls" });
  hub.propose("ens.eth", { title: "Open poll" });
  await start();
  const group = server.createChat();
  expect(await admin(group, "/subscribe nobody.eth")).toMatch(/^Snapshot has no space/);
  expect(await admin(group, "/subscribe ENS polls")).toMatch(/^Subscribed to ENS Polls\n.*#1 Open poll/s);

  await admin(group, "/unsubscribe ens-polls");
  await paused("ens-polls");
  hub.propose("ens.eth", { title: "Unheard" });
  expect(await admin(group, "/subscribe https://snapshot.box/#/s:ens.eth/proposals")).toMatch(
    /^Subscribed to ENS Polls\n/,
  );
  hub.propose("ens.eth", { title: "Heard", created: hub.now() + 2 });
  await heard(group, /^#3 .*Heard/);
  expect(texts(group).filter((text) => /^#\d/.test(text))).toHaveLength(1);

  expect(await admin(group, "/subscribe fake.eth")).toMatch(/^Subscribed to ENS Polls \(fake\.eth\)/);
  const row = await store.db.selectFrom("daos").selectAll().where("id", "=", "fake-eth").executeTakeFirst();
  const subscription = await store.db.selectFrom("subscriptions").selectAll().executeTakeFirst();
  const fillers = Array.from({ length: LIMITS.addedDaosPerChat - 2 }, (_, index) => `filler-${index}`);
  await store.write(async (db) => {
    for (const id of fillers) {
      hub.addSpace(id);
      await db
        .insertInto("daos")
        .values({ ...row, id, address: id })
        .execute();
      await db
        .insertInto("subscriptions")
        .values({ ...subscription, dao: id })
        .execute();
    }
  });
  expect(await admin(group, "/subscribe more.eth")).toMatch(/^The limit is 10 added DAOs in a chat/);
  await admin(group, "/unsubscribe filler-0");
  expect(await admin(group, "/subscribe more.eth")).toMatch(/^The limit is 10 new DAOs a day/);
  expect(await admin(server.createChat(), "/subscribe more.eth")).toMatch(/^Subscribed/);
});

it("asks which network is meant where an address has a governor on two", async () => {
  const twin = createKonohaChain({ node: createStarknetNode({ chainId: "SN_SEPOLIA" }) });
  const { url, close } = await twin.node.listen();
  onTestFinished(close);
  const networks = { test: { kind: "starknet", rpc: [url], poll_ms: 20 } };
  const { server, start, admin } = await stage({ add_daos: "admins" }, { networks });
  await start();
  const group = server.createChat();
  expect(await admin(group, "/subscribe 0xda0")).toMatch(/^There is a governor at that address on sim, test\./);
  expect(await admin(group, "/subscribe sepolia.voyager.online/contract/0xda0")).toContain("governor on test");
  expect(await admin(group, "/subscribe 0xda0 network=sim")).toContain("governor on sim");
  expect(await admin(group, "/proposals vekon")).toMatch(/^Two DAOs have that name/);
});

it("takes an address among ordinary words, and a name before its network", async () => {
  const { server, start, admin } = await stage({ add_daos: "admins" });
  await start();
  const group = server.createChat();
  for (const words of ["contract 0xda0", "this one: 0xda0", "our governor is 0xda0 on sim"])
    expect(await admin(group, `/subscribe ${words}`), words).toMatch(/subscribed to veKON/i);
  expect(await admin(group, "/subscribe Heron 0xda0")).toContain("address, link or name alone");
  expect(await admin(group, "/subscribe uniswap on ethereum")).toMatch(/^The bot has no network called “ethereum”/);
  expect(await admin(group, "/subscribe uniswap on sim")).toMatch(/^Uniswap is on ethereum/);
});

it("unsubscribes by the address or the link that subscribed", async () => {
  const { server, start, admin } = await stage({ add_daos: "admins" });
  await start();
  const group = server.createChat();
  for (const words of ["0xda0", "https://explorer.example/contract/0x0da0 on sim"]) {
    await admin(group, `/subscribe ${words}`);
    expect(await admin(group, "/unsubscribe 0x123")).toMatch(/^This chat is not subscribed to “0x123”.*vekon-xda0/);
    expect(await admin(group, `/unsubscribe from ${words}`), words).toMatch(/^Unsubscribed from veKON/);
  }
});
