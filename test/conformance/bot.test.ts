// `govcrier start` as a process, on the recordings, with both platforms' real libraries.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Database from "better-sqlite3";
import { describe, expect, it, onTestFinished } from "vitest";
import { serve } from "../../../shared/recordings/replay.mjs";
import { startDiscordServer } from "../support/discord-server.ts";
import { startDnaServer } from "../support/dna-server.ts";
import { launch, readJson, until, workspace } from "../support/govcrier.ts";
import { startSqdServer } from "../support/sqd-server.ts";
import { startTelegramServer } from "../support/telegram-server.ts";

const WORDS = {
  proposed: /New proposal/,
  opened: /Voting is open/,
  quorum: /Quorum reached/,
  "ends-in-a-day": /24 hours/,
  "ends-in-an-hour": /1 hour/,
  "not-executed": /not (executed|queued)/i,
  flipped: /flipped/i,
  result: /Passed|Rejected/,
  queued: /Queued/,
  executed: /Executed/,
  canceled: /Cancel+ed/,
  expired: /Expired/,
};

async function stage(name: string, replayOptions = {}) {
  const folder = fileURLToPath(new URL(`../../../shared/recordings/${name}`, import.meta.url));
  const expected = JSON.parse(readFileSync(`${folder}/expected.json`, "utf8"));
  const node = await serve(folder, replayOptions);
  onTestFinished(node.close);
  const { governor, address, fromBlock } = expected;
  const config = (network = {}, dao = {}) => ({
    networks: { main: { kind: "starknet", rpc: [node.url], poll_ms: 20, ...network } },
    daos: { dao: { name: "The DAO", network: "main", governor, address, from_block: fromBlock, ...dao } },
  });
  return { expected, node, config };
}

function query(folder: string, text: string) {
  const db = new Database(join(folder, "govcrier.db"), { readonly: true });
  try {
    return db.prepare(text).all();
  } finally {
    db.close();
  }
}

describe.for([
  ["konoha", "rpc"],
  ["konoha", "apibara"],
  ["carmine", "rpc"],
  ["carmine", "apibara"],
  ["ekubo", "rpc"],
  ["oz-cairo", "apibara"],
])("%s from %s", ([name, source]) => {
  it("posts exactly the expected alerts, across a kill -9 and the reorg", async () => {
    const { expected, node, config } = await stage(name);
    node.setHead(expected.ready);
    const servers = [await startTelegramServer({ limits: true }), await startDiscordServer({ limits: true })];
    const dna =
      source === "apibara" ? await startDnaServer({ rpc: node.url, token: "dna-secret-1", pollMs: 10 }) : undefined;
    onTestFinished(async () => void (await Promise.all([...servers, dna].map((server) => server?.close()))));
    // A Telegram group takes twenty posts a minute, which would make this slow.
    const chats = [servers[0].createChat("private"), servers[1].createChat()];
    const folder = workspace({
      ...config(dna && { apibara: dna.url }, {
        chats: servers.map((server, index) => `${server.platform}:${chats[index]}`),
      }),
      telegram: { api_root: servers[0].apiRoot },
      discord: { api_root: servers[1].apiRoot },
    });
    const env = {
      TELEGRAM_BOT_TOKEN: servers[0].token,
      DISCORD_BOT_TOKEN: servers[1].token,
      DNA_TOKEN: "dna-secret-1",
    };
    let bot = launch(folder, ["start"], env);
    await bot.logged("Following the chain");

    const show = async (block: number, branch?: string) => {
      node.setHead(block, branch);
      const hash = node.blocks().at(-1).block_hash;
      await until(
        () => query(folder, "select hash from feeds")[0].hash === hash,
        `block ${block}: ${bot.output.stderr}`,
      );
    };
    const drained = () =>
      until(
        () => query(folder, "select 1 from deliveries where state = 'pending'").length === 0,
        "the outbox",
        300_000,
      );
    const { reorg } = expected;
    for (let block = expected.ready + 1; block <= expected.head; block++) {
      if (block === reorg?.from) {
        for (const { block } of reorg.orphanedProposals) await show(block, "orphaned");
        await drained();
      }
      await show(block);
      if (block === reorg?.from) {
        await drained();
        for (const [index, server] of servers.entries()) {
          expect(
            server
              .messages(chats[index])
              .slice(-2)
              .map(({ text }) => /reorg/.test(text)),
          ).toEqual([true, true]);
        }
      }
      if (block === expected.ready + 8) await drained();
      if (block === expected.ready + 8) {
        await bot.stop("SIGKILL");
        bot = launch(folder, ["start"], env);
        await bot.logged("Following the chain");
      }
    }
    await drained();

    const listed = await readJson(folder, "proposals", "--all");
    const numberOf = (id: string) => listed.find((proposal) => proposal.id === id).number;
    for (const [index, server] of servers.entries()) {
      const all = server.messages(chats[index]);
      const undone = all.filter(({ text }) => /reorg/.test(text));
      expect(undone.map(({ text, buttons }) => [text.split(" ")[0], buttons])).toEqual(reorg ? [["#12", []]] : []);
      const posts = all.filter((post) => !undone.includes(post));
      const firstPosts = new Map();
      const told = posts.map((post) => {
        const [number] = post.text.split(" ");
        if (!firstPosts.has(number)) return firstPosts.set(number, post.id) && `${number} proposed`;
        expect(post.replyTo).toBe(firstPosts.get(number));
        return `${number} ${Object.keys(WORDS).find((kind) => WORDS[kind].test(post.text.split("\n")[0]))}`;
      });
      expect(told).toEqual(expected.alerts.map(({ proposal, kind }) => `#${numberOf(proposal)} ${kind}`));
      expect(posts.flatMap((post) => post.pings)).toEqual([]);
      expect(server.stats).toMatchObject({ rateLimited: 0, invalid: [] });
    }
    const { code, stderr } = await bot.stop("SIGTERM");
    expect(code).toBe(0);
    expect(stderr).not.toMatch(/"level":"error"|secret|of-no-value/);
  });
});

describe.for(["konoha", "carmine", "ekubo", "oz-cairo"])("%s", (name) => {
  const valuesOf = (proposals) =>
    Object.fromEntries(
      proposals.map((one) => [
        one.id,
        [one.status, one.for, one.against, one.endsAt, one.proposer, one.recomputed ?? null],
      ]),
    );

  it("gives its values through the read commands", async () => {
    const { expected, config } = await stage(name);
    const folder = workspace(config());
    expect(valuesOf(await readJson(folder, "proposals", "--all"))).toEqual(valuesOf(expected.proposals));
    for (const { address, power } of expected.accounts) {
      expect(await readJson(folder, "votingpower", address)).toMatchObject({ address, power });
    }
    for (const { id, says = [], warns, args } of expected.proposals) {
      const { calls } = await readJson(folder, "preview", id);
      for (const words of says) expect(calls.map((call) => call.summary).join("\n")).toContain(words);
      if (warns)
        expect(
          calls.flatMap((call) => call.warnings),
          warns,
        ).not.toEqual([]);
      if (args) expect(calls[0].args).toEqual(args);
    }
    expect(query(folder, "select 1 from deliveries")).toEqual([]);
  });

  it("fills the same database from RPC, Apibara and SQD", async () => {
    const { node, config } = await stage(name);
    const [dna, sqd] = [
      await startDnaServer({ rpc: node.url }),
      await startSqdServer({ rpc: node.url, apiKey: "sqd-secret-1", behind: 7 }),
    ];
    onTestFinished(async () => void (await Promise.all([dna.close(), sqd.close()])));
    const stored = [];
    for (const network of [{}, { apibara: dna.url }, { sqd: sqd.url }]) {
      const folder = workspace(config(network));
      const bot = launch(folder, ["start"], { SQD_API_KEY: "sqd-secret-1" });
      await bot.logged("Following the chain");
      await until(() => query(folder, "select 1 from histories where state = 'complete'").length > 0, "its history");
      expect((await bot.stop("SIGTERM")).stderr.match(/"level":"(warn|error)".*/g)).toEqual([
        expect.stringContaining("Set TELEGRAM_BOT_TOKEN"),
      ]);
      // When a finished proposal was last read depends on where the ranges fell.
      const rows = query(
        folder,
        "select number, json_remove(document, '$.proposal.asOf', '$.leader') as document from proposals order by number",
      );
      stored.push(rows.map(({ number, document }) => [number, JSON.parse(document)]));
    }
    expect(stored[1]).toEqual(stored[0]);
    expect(stored[2]).toEqual(stored[0]);
  });
});

it("keeps the result at the deadline where a pruned node still has that state", async () => {
  // Proposal 6 was made at block 42, passed at 46 and flipped at 48.
  const { config } = await stage("konoha", { keep: 15 });
  const proposals = await readJson(workspace(config()), "proposals", "--all");
  expect(proposals).toHaveLength(13);
  expect(proposals.find(({ id }) => id === "6")).toMatchObject({ status: "passed", recomputed: "rejected" });
});
