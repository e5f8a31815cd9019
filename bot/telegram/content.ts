import type { Message } from "../../messages/message.ts";
import type { Destination } from "../../messages/platform.ts";
import { refusedWith, type TelegramClient } from "./client.ts";
import type { Comments } from "./comments.ts";
import { type RenderOptions, renderTelegram, type TelegramContent } from "./render.ts";

/** Renders each message in the form that its chat and the Bot API server accept. */
export interface ContentWriter {
  /** Starts the look-ups that `write` would wait for. Undefined if there are none. Never rejects. */
  prepare(to: Destination, message: Message): Promise<unknown> | undefined;
  /** Makes a request with the rendered message. If Telegram refuses a button or a tag, it tries a plainer form. */
  write<T>(to: Destination, message: Message, request: (content: TelegramContent) => Promise<T>): Promise<T>;
}

const hasButtons = ({ buttons = [] }: Message): boolean => buttons.some((row) => row.length > 0);
const isPrivate = ({ chat }: Destination): boolean => /^\d/.test(chat);

/** Whether the message shows the bot's name in a group: in a link to the private chat, or after a command. */
function namesBot({ lines, buttons = [] }: Message): boolean {
  return (
    buttons.some((row) => row.some((button) => "command" in button && button.inPrivate)) ||
    lines.some((line) => line.some((span) => typeof span !== "string" && span.kind === "command"))
  );
}

export function createContentWriter(client: TelegramClient, comments: Comments): ContentWriter {
  // An alert is rendered once for all the chats that get the same form of it.
  const rendered = new WeakMap<Message, Map<string, TelegramContent>>();
  // A server older than Bot API 9.5 refuses any message with a tg-time tag.
  let plainTimes = false;

  function render(message: Message, options: RenderOptions): TelegramContent {
    const forms = rendered.get(message) ?? new Map<string, TelegramContent>();
    const form = JSON.stringify(options);
    const content = forms.get(form) ?? renderTelegram(message, options);
    rendered.set(message, forms.set(form, content));
    return content;
  }

  async function optionsFor(to: Destination, message: Message): Promise<RenderOptions> {
    if (isPrivate(to)) return { plainTimes };
    const buttonsAsLinks = hasButtons(message) && (await comments.lookUp(to));
    const me = buttonsAsLinks || namesBot(message) ? await client.me().catch(() => undefined) : undefined;
    return { plainTimes, buttonsAsLinks, botName: me?.username };
  }

  /** What to change after a refusal; undefined if no plainer form would help. */
  function plainer(options: RenderOptions, error: unknown): RenderOptions | undefined {
    if (!options.plainTimes && refusedWith(error, /can't parse entities.*tg-time/)) {
      plainTimes = true;
      return { ...options, plainTimes };
    }
    if (options.spellOut || !refusedWith(error, /BUTTON_|keyboard button|REPLY_MARKUP|reply markup/)) return undefined;
    return { ...options, spellOut: refusedWith(error, /URL/) ? "links" : "all" };
  }

  return {
    prepare: (to, message) =>
      hasButtons(message) && comments.known(to) === undefined ? optionsFor(to, message) : undefined,

    async write(to, message, request) {
      // A refused request posted nothing, so the next cannot be a repeat.
      for (let options = await optionsFor(to, message); ; ) {
        try {
          return await request(render(message, options));
        } catch (error) {
          const next = plainer(options, error);
          if (!next) throw error;
          options = next;
        }
      }
    },
  };
}
