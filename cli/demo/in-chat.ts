import { randomBytes } from "node:crypto";
import type { Platform } from "../../app/platforms.ts";
import { reasonOf } from "../../chain/errors.ts";
import { pause } from "../../chain/waiting.ts";
import type { Message } from "../../messages/message.ts";
import { DeliveryError, type Destination } from "../../messages/platform.ts";
import { DEMO_DAO, demoPagesUrl } from "./config.ts";
import { ending, opening, withLines } from "./notes.ts";
import { type DemoContext, runDemoBot } from "./playback.ts";

const MAX_TRIES = 3;
const CHECK_MS = 100;

const print = (text: string): void => void process.stdout.write(`${text}\n`);
const keyOf = ({ platform, chat, topic }: Destination): string => `${platform} ${chat} ${topic ?? ""}`;

/** Plays once a chat has subscribed, and answers until it is stopped. */
export async function playInChats(context: DemoContext, platforms: Platform[], paceMs: number): Promise<void> {
  const { history, config, log } = context;
  const configured = platforms.flatMap(({ name }) =>
    (config.daos[DEMO_DAO]?.chats ?? [])
      .filter(({ platform }) => platform === name)
      .map((place): Destination => ({ ...place, platform: name })),
  );
  const subscribers = new Map<string, Destination>();
  let ended = false;

  /** Posts one of the demo's notes, and returns whether that worked. Notes are not alerts, so they skip the outbox. */
  async function tell(to: Destination, message: Message, signal: AbortSignal): Promise<boolean> {
    const nonce = randomBytes(8).toString("hex");
    for (let tries = 1; !signal.aborted; tries++) {
      try {
        await platforms.find(({ name }) => name === to.platform)?.send(to, message, { nonce });
        return true;
      } catch (error) {
        const failure = error instanceof DeliveryError ? error.failure : undefined;
        if (tries === MAX_TRIES || !(failure?.kind === "rate-limited" || failure?.kind === "unavailable")) {
          log.warn({ platform: to.platform, chat: to.chat, reason: reasonOf(error) }, "Cannot post in a chat");
          break;
        }
        await pause(failure.kind === "rate-limited" ? failure.retryAfterMs : 1000, signal);
      }
    }
    return false;
  }

  print(`This is a govcrier demo, on ${platforms.map(({ name }) => name).join(" and ")}. Ctrl-C stops it.`);
  print(`Its web pages are at ${demoPagesUrl(config)}`);
  print("To go live instead: `npx govcrier init`, then `npm start`.");
  print("Send /subscribe to your bot (on Telegram, /start does too). The story plays once a chat has subscribed.");

  await runDemoBot(context, {
    platforms,
    paceMs,
    async handle(request, handle) {
      const name = request.name.toLowerCase();
      const reply = await handle(name === "start" ? { ...request, name: "subscribe", args: "" } : request);
      if (!reply || reply.refused) return reply;
      if (name === "unsubscribe") subscribers.delete(keyOf(request.from));
      if (name !== "subscribe" && name !== "start") return reply;
      subscribers.set(keyOf(request.from), request.from);
      const note = ended ? ending(history, true) : opening(history);
      return {
        ...reply,
        message: withLines(reply.message, [[{ kind: "bold", text: note.title ?? "" }], ...note.lines]),
      };
    },
    async run(play, signal) {
      for (const to of configured) if (await tell(to, opening(history), signal)) subscribers.set(keyOf(to), to);
      while (subscribers.size === 0 && !signal.aborted) await pause(CHECK_MS, signal);
      if (signal.aborted) return;
      print("A chat has subscribed. Playing…");
      await pause(paceMs * 1.5, signal);
      await play();
      ended = true;
      await Promise.all([...subscribers.values()].map((to) => tell(to, ending(history, true), signal)));
      if (!signal.aborted) print("The story is over. The bot answers commands until you press Ctrl-C.");
    },
  });
}
