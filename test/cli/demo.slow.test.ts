import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pino } from "pino";
import { describe, expect, onTestFinished, test } from "vitest";
import { connectChains } from "../../app/daos.ts";
import { renderText } from "../../bot/terminal/render.ts";
import { demoConfig } from "../../cli/demo/config.ts";
import { HISTORY_FILE, loadHistory } from "../../cli/demo/history.ts";
import { runDemoBot } from "../../cli/demo/playback.ts";
import { startReplayNode } from "../../cli/demo/replay-node.ts";
import { startDiscordServer } from "../support/discord-server.ts";
import { launch, MAIN, run, until, workspace } from "../support/govcrier.ts";
import { startTelegramServer } from "../support/telegram-server.ts";

const history = loadHistory();
const [delegate, staker] = history.examples;
const PAYMENT = "/propose send_tokens_to_address receiver=0x123 amount=5000000000000000000 token_addr=ACN";
const STORY = [
  "#1 New proposal",
  "#1 Quorum reached",
  "#2 New proposal",
  "#1 Voting ends in 24 hours or less",
  "#1 Passed",
  "#2 Rejected",
  "#1 Executed",
  "#3 New proposal",
  "#3 Quorum reached",
  "#3 Passed early",
  "#3 Executed",
  "#4 New proposal",
  "#5 New proposal",
  "#4 Voting ends in 24 hours or less",
];
const headlines = (posts: string[]) => posts.flatMap((post) => /^#\d [^:]+(?=:)/.exec(post) ?? []);

async function withInput(input: string, close: boolean) {
  const child = spawn(process.execPath, [MAIN, "demo"], { cwd: workspace(), env: {} });
  onTestFinished(() => void child.kill("SIGKILL"));
  child.stdin[close ? "end" : "write"](input);
  const [stdout, [code]] = await Promise.all([text(child.stdout), once(child, "exit")]);
  return { stdout, code };
}

describe("with no terminal", () => {
  test("no config plays the whole story, links nowhere and leaves nothing", async () => {
    const folder = workspace();
    const { code, stdout, stderr } = await run(folder, []);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(headlines(stdout.split("\n"))).toEqual(STORY);
    expect(stdout).toMatch(/^This is a govcrier demo.*2 live, 4 closed.*150,000 veACN.*475,000 ACN.*To go live/s);
    expect(stdout).not.toMatch(/https?:|recording (lacks|has no)/);
    expect(readdirSync(folder)).toEqual([]);
  });

  test("answers piped commands", async () => {
    const commands = [`/votingpower ${staker}`, "/votingpower 0x123", "/vote 4 no", PAYMENT];
    const { code, stdout } = await withInput(commands.join("\n"), true);
    const [stake, nothing, vote, draft] = commands.map((line) => stdout.split(`> ${line}\n`)[1]?.split("\n> ")[0]);
    expect(code).toBe(0);
    expect(stake).toMatch(/a staker: 120,000 veACN.*voted/s);
    expect(nothing).toContain("holds no veACN");
    expect(vote).toMatch(/opinion 2.*no real network/s);
    expect(draft).toMatch(/Send 5 ACN.*submit_custom_proposal.*no real network/s);
    expect(stdout).not.toMatch(/recording (lacks|has no)/);
  });

  test("does not wait on an open and silent input", async () => {
    expect(await withInput("", false)).toMatchObject({ code: 0, stdout: expect.stringContaining("end of the demo") });
  });

  test("a config that is not TOML is named, and not quoted", async () => {
    const folder = workspace();
    writeFileSync(join(folder, "govcrier.toml"), "[telegram]\nbot_api_key = secret-word\n");
    const { code, stderr } = await run(folder, ["demo"]);
    expect(code).toBe(78);
    expect(stderr).toContain("govcrier.toml, line 2");
    expect(stderr).not.toContain("secret-word");
  });
});

describe("the recording", () => {
  async function stage() {
    const node = await startReplayNode(history);
    const stop = new AbortController();
    onTestFinished(() => node.close());
    const config = demoConfig(join(workspace({}), "govcrier.toml"), history, node.url);
    return { history, node, config, log: pino({ level: "silent" }), signal: stop.signal, stop };
  }

  test("is small", () => {
    expect(statSync(HISTORY_FILE).size).toBeLessThan(400_000);
  });

  test("tells any address's votes, its unlocks and the treasury at every block", async () => {
    const { node, config, log } = await stage();
    const [{ governor }] = (await connectChains(config, { log })).daos;
    const powers = new Set();
    for (; node.head < history.blocks.length; node.head++) {
      for (const address of [...Object.keys(history.labels), history.governance, "0x123"]) {
        const { power } = await governor.votingPower(address, []);
        if ([delegate, "0x123"].includes(address)) powers.add(power / 10n ** 18n);
        await governor.unlocks(address);
      }
      await governor.treasury();
      await governor.draftKinds();
    }
    expect(powers).toEqual(new Set([150_000n, 0n]));
    expect(node.misses).toBe(0);
  });

  test("says so when it lacks an answer", async () => {
    const { stop, ...rest } = await stage();
    const gap = structuredClone(history);
    delete gap.calls[history.governance].get_voting_power;
    const node = await startReplayNode(gap);
    onTestFinished(() => node.close());
    rest.config.networks.recording.rpc = [node.url];
    let answer = "";
    const platform = {
      name: "terminal",
      limits: { perSecond: 1000, perChat: () => [] },
      async listen(inbox) {
        const from = { platform: "terminal", chat: "you" };
        const reply = await inbox.handle({ name: "votingpower", args: "0x1", from, userId: "you", isPrivate: true });
        answer = renderText(reply.message);
        stop.abort();
      },
    };
    const show = { platforms: [platform], paceMs: 0, handle: (asked, handle) => handle(asked), run: async () => {} };
    await runDemoBot({ ...rest, node }, show);
    expect(answer).toMatch(/^The demo's recording has no answer to that/);
  });
});

describe.each([
  { platform: "telegram", start: startTelegramServer, variable: "TELEGRAM_BOT_TOKEN", greeting: "/start" },
  { platform: "discord", start: startDiscordServer, variable: "DISCORD_BOT_TOKEN", greeting: "/subscribe" },
])("on $platform", ({ platform, start, variable, greeting }) => {
  async function open() {
    const server = await start();
    onTestFinished(() => server.close());
    return { server, chat: server.createChat(), roots: { [platform]: { api_root: server.apiRoot } } };
  }

  test("plays once a chat has subscribed, with a config that holds only api_root", async () => {
    const { server, chat: group, roots } = await open();
    // The story is more than a Telegram group takes in a minute.
    const chat = platform === "telegram" ? server.createChat("private") : group;
    const folder = workspace(roots);
    writeFileSync(join(folder, ".env"), `${variable}=${server.token}\n`);
    const demo = launch(folder, ["demo"], { DEMO_PACE_MS: "0" });
    await server.listening();
    expect(demo.output.stdout).toContain("Send /subscribe");
    expect((await server.say(chat, greeting, { admin: true })).text).toContain("This is a govcrier demo");
    expect((await server.waitForMessages(chat, 2))[1].text).toContain("Pay for the security audit");
    // At a chat's own pace the story takes half a minute, so only one platform sits through it.
    if (platform !== "telegram") return;
    await until(() => demo.output.stdout.includes("The story is over"), "the story's end", 150_000);

    const posts = server.messages(chat);
    expect(headlines(posts.map((post) => post.text))).toEqual(STORY);
    expect(posts.at(-1)?.text).toContain("To go live");
    expect(
      posts.flatMap(({ links, buttons }) => [...links, ...buttons.flat().flatMap(({ url }) => url ?? [])]),
    ).toEqual([]);
    expect((await server.say(chat, "/proposals")).text).toContain("2 live");
    expect(await demo.stop("SIGINT")).toMatchObject({ code: 0, stderr: "" });
  }, 180_000);

  test("takes a real config's standing chats, and leaves its database and node alone", async () => {
    const { server, chat, roots } = await open();
    const node = await startReplayNode(history);
    onTestFinished(() => node.close());
    const folder = workspace({
      ...roots,
      database: "real.db",
      networks: { main: { kind: "evm", rpc: node.url } },
      daos: { real: { network: "main", governor: "bravo", address: "0x1", chats: [`${platform}:${chat}`] } },
    });
    const demo = launch(folder, ["demo"], { [variable]: server.token, DEMO_PACE_MS: "0" });
    const [first, second] = await server.waitForMessages(chat, 2);
    expect(first.text).toContain("This is a govcrier demo");
    expect(second.text).toContain("Pay for the security audit");
    const pages = /http:\/\/127\.0\.0\.1:\d+\/daos\/acorn/.exec(demo.output.stdout)?.[0] ?? "";
    expect(await (await fetch(pages)).text()).toContain("Pay for the security audit");
    expect((await demo.stop("SIGTERM")).code).toBe(0);
    // Any question of an EVM client would have been a miss.
    expect(node.misses).toBe(0);
    expect(readdirSync(folder)).toEqual(["govcrier.toml"]);
  });
});
