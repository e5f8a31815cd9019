import type { Logger } from "pino";
import { runBot } from "../../app/bot.ts";
import { openDatabase } from "../../app/database.ts";
import type { Platform } from "../../app/platforms.ts";
import { pause } from "../../chain/waiting.ts";
import type { CommandRequest, Inbox, Reply } from "../../commands/core/types.ts";
import type { Config } from "../../config/load.ts";
import { daoStatuses } from "../../notifier/follow/status.ts";
import { readCursors } from "../../storage/feeds.ts";
import { countWaiting, nextJobAt } from "../../storage/outbox.ts";
import type { History } from "./history.ts";
import { NOT_RECORDED, NOTHING_TO_SIGN, PARTLY_RECORDED, withLines } from "./notes.ts";
import type { ReplayNode } from "./replay-node.ts";

const CHECK_MS = 5;
/** A delivery due within this long is under way; a later one is scheduled, or its chat is failing. */
const UNDER_WAY_MS = 6000;
/** One slow chat holds the story back no longer than this for each block. */
const MAX_DELIVERY_WAIT_MS = 15_000;
const MAX_LAST_ALERT_WAIT_MS = 60_000;
const GIVES_A_CALL = new Set(["vote", "propose"]);

export interface DemoContext {
  history: History;
  node: ReplayNode;
  config: Config;
  log: Logger;
  signal: AbortSignal;
}

export interface PlaybackOptions {
  platforms: Platform[];
  /** The wait after each block that brought a post. */
  paceMs: number;
  /** Stands between a platform and the real command handlers. */
  handle(request: CommandRequest, handle: Inbox["handle"]): Promise<Reply | undefined>;
  /** Runs once the bot has synced the past. `play` goes through the story. */
  run(play: () => Promise<void>, signal: AbortSignal): Promise<void>;
}

/** Answers a command, and adds a note if the recording lacked something or if the answer holds a call to sign. */
async function answerWithDemoNotes(
  node: ReplayNode,
  inbox: Inbox,
  request: CommandRequest,
): Promise<Reply | undefined> {
  const before = node.misses;
  const reply = await inbox.handle(request);
  if (!reply) return undefined;
  const missed = node.misses > before;
  if (reply.refused) return missed ? { ...reply, message: { lines: [NOT_RECORDED], tone: "warning" } } : reply;
  const hasCall =
    GIVES_A_CALL.has(request.name.toLowerCase()) && reply.message.lines.some(([lead]) => lead === "Contract ");
  const notes = [...(missed ? [PARTLY_RECORDED] : []), ...(hasCall ? [NOTHING_TO_SIGN] : [])];
  return notes.length > 0 ? { ...reply, message: withLines(reply.message, notes) } : reply;
}

/** Runs the real bot on the replay node, until the context's signal aborts or a platform stops listening. */
export async function runDemoBot(
  { history, node, config, log, ...context }: DemoContext,
  options: PlaybackOptions,
): Promise<void> {
  const over = new AbortController();
  const signal = AbortSignal.any([context.signal, over.signal]);
  const store = await openDatabase(config.database, config.path);
  let [readTo, posts] = [-1, 0];

  async function until(condition: () => boolean | Promise<boolean>): Promise<void> {
    while (!signal.aborted && !(await condition())) await pause(CHECK_MS, signal);
  }

  async function isSynced(): Promise<boolean> {
    const statuses = [...(await daoStatuses(store, Object.keys(config.daos))).values()];
    return readTo >= history.openingBlock && statuses.every((status) => status.history.state === "complete");
  }

  /** The stream runs ahead of the DAO, whose alerts are queued only when its own cursor moves. */
  async function hasHandledHead(): Promise<boolean> {
    return (await readCursors(store, Object.keys(config.daos))).every(({ block }) => block >= node.head);
  }

  async function delivered(): Promise<boolean> {
    const next = await Promise.all(options.platforms.map(({ name }) => nextJobAt(store, name)));
    return next.every((at) => at === undefined || at > Date.now() + UNDER_WAY_MS);
  }

  /** Plays the recording a block at a time. Any faster, and the bot would merge the alerts into a digest. */
  async function play(): Promise<void> {
    while (node.head < history.blocks.length - 1 && !signal.aborted) {
      const before = posts;
      node.head++;
      await until(hasHandledHead);
      const deadline = Date.now() + MAX_DELIVERY_WAIT_MS;
      await until(async () => Date.now() > deadline || (await delivered()));
      if (posts > before) await pause(options.paceMs, signal);
    }
    // The story can fill a Telegram group's minute, and the closing note must not overtake its last alert.
    const deadline = Date.now() + MAX_LAST_ALERT_WAIT_MS;
    await until(async () => Date.now() > deadline || (await countWaiting(store)).length === 0);
  }

  const platforms = options.platforms.map(
    (platform): Platform => ({
      ...platform,
      send(...post) {
        posts++;
        return platform.send(...post);
      },
      async listen(inbox, listening) {
        await until(isSynced);
        const handle: Inbox["handle"] = (request) =>
          options.handle(request, (asked) => answerWithDemoNotes(node, inbox, asked));
        await platform.listen({ ...inbox, handle }, listening);
        over.abort();
      },
    }),
  );
  const networks = Object.fromEntries(
    Object.entries(config.networks).map(([id, network]) => [id, { ...network, poll_ms: options.paceMs > 0 ? 100 : 5 }]),
  );

  const bot = runBot({
    config: { ...config, networks },
    store,
    platforms,
    log,
    signal,
    onProgress(_, { block }) {
      readTo = block;
    },
  });
  const story = until(isSynced).then(() => (signal.aborted ? undefined : options.run(play, signal)));
  try {
    await Promise.all([bot.finally(() => over.abort()), story]);
  } finally {
    over.abort();
    await Promise.allSettled([bot, story]);
    await store.close();
  }
}
