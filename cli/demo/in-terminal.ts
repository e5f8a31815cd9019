import { PassThrough, type Readable } from "node:stream";
import { createTerminal } from "../../bot/terminal/platform.ts";
import { pause } from "../../chain/waiting.ts";
import type { Message } from "../../messages/message.ts";
import type { Destination } from "../../messages/platform.ts";
import { DEMO_DAO, demoPagesUrl } from "./config.ts";
import { ending, opening, withLines } from "./notes.ts";
import { type DemoContext, type PlaybackOptions, runDemoBot } from "./playback.ts";

const YOU: Destination = { platform: "terminal", chat: "you" };
/** Piped input that is silent for this long after the story counts as ended. */
const SILENCE_MS = 300;

/** The terminal as the demo DAO's one configured chat. */
function subscribed(context: DemoContext): DemoContext {
  const dao = context.config.daos[DEMO_DAO];
  return dao ? { ...context, config: { ...context.config, daos: { [DEMO_DAO]: { ...dao, chats: [YOU] } } } } : context;
}

function openTerminal(input: Readable) {
  const terminal = createTerminal({ input, output: process.stdout });
  return { terminal, say: (message: Message) => terminal.send(YOU, message, { nonce: "" }) };
}

/** Alerts arrive while the person types, and the chat stays open afterwards. */
export async function playInteractively(context: DemoContext, paceMs: number): Promise<void> {
  const { terminal, say } = openTerminal(process.stdin);
  const pages = [`See its web pages at ${demoPagesUrl(context.config)}`];
  const leave = [pages, ["Type at any time. /quit or Ctrl-C leaves. To go live: npx govcrier init"]];
  await say(withLines(opening(context.history), leave));
  await runDemoBot(subscribed(context), {
    platforms: [terminal],
    paceMs,
    handle: (request, handle) => handle(request),
    async run(play, signal) {
      await pause(paceMs * 1.5, signal);
      await play();
      if (!signal.aborted) await say(withLines(ending(context.history, true), [pages, ["/quit or Ctrl-C leaves."]]));
    },
  });
}

function forwardUntilSilent(from: Readable, to: PassThrough): void {
  const finish = (): void => {
    clearTimeout(silence);
    from.destroy();
    to.end();
  };
  const silence = setTimeout(finish, SILENCE_MS);
  from.once("end", finish).on("data", (chunk) => {
    silence.refresh();
    if (to.writable) to.write(chunk);
  });
}

/** The whole story at once, then some sample commands, then those piped in. */
export async function playThrough(context: DemoContext): Promise<void> {
  const [typed, piped] = [new PassThrough(), new PassThrough()];
  // Read from the start, so that a busy machine does not pass for a silent pipe.
  if (!process.stdin.isTTY) process.stdin.on("error", () => {}).pipe(piped);
  const { terminal, say } = openTerminal(typed);
  const samples = ["/proposals", "/preview 5", `/votingpower ${context.history.examples[0]}`, "/treasury"];
  const options: PlaybackOptions = {
    platforms: [terminal],
    paceMs: 0,
    handle(request, handle) {
      process.stdout.write(`${`> /${request.name} ${request.args}`.trim()}\n`);
      return handle(request);
    },
    async run(play) {
      await play();
      typed.write(`${samples.join("\n")}\n`);
      forwardUntilSilent(piped, typed);
    },
  };
  await say(opening(context.history));
  await runDemoBot(subscribed(context), options);
  await say(ending(context.history, false));
}
