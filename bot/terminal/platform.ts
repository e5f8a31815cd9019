import { randomUUID } from "node:crypto";
import { clearScreenDown, createInterface, cursorTo, type Interface, moveCursor } from "node:readline";
import type { ChatPlatform, Inbox } from "../../commands/core/types.ts";
import type { Message } from "../../messages/message.ts";
import { DeliveryError, type Destination, type Post } from "../../messages/platform.ts";
import { splitCommand } from "../text.ts";
import { renderText } from "./render.ts";

const YOU: Destination = { platform: "terminal", chat: "you" };
const ONLY_CHAT = 'The terminal has one chat, "you".';

interface TerminalOptions {
  input: NodeJS.ReadableStream & { isTTY?: boolean };
  output: NodeJS.WritableStream & { isTTY?: boolean };
}

/**
 * Creates a platform that chats in the terminal, as one private chat named "you". `listen` also returns at the end of
 * input, on Ctrl-C and on /quit.
 */
export function createTerminal({ input, output }: TerminalOptions): ChatPlatform {
  const interactive = Boolean(input.isTTY && output.isTTY);
  const color = Boolean(output.isTTY) && !process.env.NO_COLOR;
  const shown = new Map<string, string[]>();
  let prompt: Interface | undefined;

  /** Prints above the prompt, and puts back what was being typed. */
  function print(text: string): void {
    const rows = prompt?.getCursorPos().rows ?? 0;
    if (prompt) {
      moveCursor(output, 0, -rows);
      cursorTo(output, 0);
      clearScreenDown(output);
    }
    // Readline climbs over the rows that it last drew before it draws again.
    output.write(`${text}\n\n${"\n".repeat(rows)}`);
    prompt?.prompt(true);
  }

  function post(message: Message): Post {
    const id = randomUUID();
    shown.set(id, renderText(message).split("\n"));
    print(renderText(message, { color }));
    return { id };
  }

  async function answer(line: string, inbox: Inbox): Promise<void> {
    const reply = await inbox.handle({
      ...splitCommand(line),
      from: YOU,
      userId: YOU.chat,
      isPrivate: true,
      unseenByOthers: true,
      isAdmin: async () => true,
    });
    if (!reply) return print("There is no such command. Try /help.");
    const posted = post(reply.message);
    await reply.onPosted?.(posted);
  }

  return {
    name: "terminal",
    limits: { perSecond: 1000, perChat: () => [] },
    identify: async () => "govcrier",
    cannotPost: async (to) => (to.chat === YOU.chat ? undefined : ONLY_CHAT),
    privateChat: async () => YOU,
    parseMention: () => undefined,

    async send(to, message) {
      if (to.chat !== YOU.chat) throw new DeliveryError({ kind: "gone" }, ONLY_CHAT);
      return post(message);
    },

    /** Shows the first line, to say which message it is, and the lines that changed. */
    async edit(_to, { id }, message) {
      const before = shown.get(id);
      const after = renderText(message).split("\n");
      shown.set(id, after);
      const changed = before ? after.filter((line) => line !== "" && !before.includes(line)) : [];
      if (before && changed.length === 0) return;
      print([`(edited) ${after[0]}`, ...changed.filter((line) => line !== after[0])].join("\n  "));
    },

    async listen(inbox, signal) {
      if (signal.aborted) return;
      const names = [...inbox.commands.map(({ name }) => `/${name}`), "/quit"];
      const completer = (typed: string): [string[], string] => [names.filter((name) => name.startsWith(typed)), typed];
      const lines = createInterface({ input, signal, ...(interactive && { output, completer, terminal: true }) });
      lines.once("SIGINT", () => lines.close());
      lines.once("close", () => {
        if (prompt) output.write("\n");
        prompt = undefined;
      });
      if (interactive) prompt = lines;
      prompt?.prompt();
      try {
        for await (const line of lines) {
          if (splitCommand(line).name === "quit") break;
          if (line.trim() === "") prompt?.prompt();
          else await answer(line, inbox);
        }
      } finally {
        lines.close();
      }
    },
  };
}
