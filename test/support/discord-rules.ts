/** How Discord reads a message: its limits, its Markdown, and whom it pings. */
import { Refusal, rememberLast, type Seen } from "./chat-server.ts";

interface Component {
  type: number;
  style?: number;
  label?: string;
  url?: string;
  custom_id?: string;
  components?: Component[];
}

export interface DiscordPayload {
  content?: string;
  embeds?: { title?: string; description?: string; url?: string; color?: number }[];
  components?: Component[];
  allowed_mentions?: { parse?: string[]; roles?: string[]; users?: string[] };
  message_reference?: { message_id: string; fail_if_not_exists?: boolean };
  nonce?: string;
  enforce_nonce?: boolean;
  flags?: number;
}

export interface SlashCommand {
  name: string;
  description: string;
  contexts?: number[];
  default_member_permissions?: string;
  options?: { type: number; name: string; description: string; required?: boolean; autocomplete?: boolean }[];
}

const KEYS = "content embeds components allowed_mentions message_reference nonce enforce_nonce flags tts".split(" ");
const BLOCK = /^\s*(?:>{1,3}|#{1,3}|-#|[-*+]|\d+\.)(?:\s|$)/;
/** In the order in which Discord tries them. Any mark that is not escaped counts as live, paired or not. */
const INLINE = new RegExp(
  [
    /\\(?<escaped>[^0-9A-Za-z\s])/,
    /(?<ticks>`+)(?<code>.*?[^`])\k<ticks>(?!`)/,
    /\*\*(?<bold>(?:\\.|[^\\])+?)\*\*(?!\*)/,
    /\[(?<label>[^\]]+)\]\((?<url>https?:\/\/[^\s()]+)\)/,
    / \(<t:(?<countdown>\d{1,13}):R>\)/,
    /<t:(?<time>-?\d{1,13})(?::[tTdDfFsSR])?>/,
    /(?<live><[@#:/a-z][^>]*>|[a-z]+:\/\/\S+|discord(?:app)?\.\w+\/\S+|@everyone|@here|:[\w+-]+:|[*_`]|~~|\|\|)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gi",
);

export function refuse(status: number, code: number, message: string): Refusal {
  return new Refusal(message, { status, body: { code, message } });
}

export function ensure(condition: unknown, problem: string): void {
  if (!condition) throw refuse(400, 50035, `Invalid Form Body: ${problem}`);
}

export const fits = (text: string | undefined, max: number) =>
  text !== undefined && text.trim() !== "" && text.length <= max;

/** What a reader sees of a message payload. Throws where Discord would refuse it. */
export function checkDiscordMessage(payload: DiscordPayload): Seen {
  const { content = "", embeds = [], components = [], nonce = "" } = payload;
  for (const key of Object.keys(payload)) ensure(KEYS.includes(key), `unknown key ${key}`);
  ensure(content.length <= 2000, "content is over 2000");
  ensure(nonce.length <= 25, "nonce is over 25");
  ensure(embeds.length <= 10, "over 10 embeds");
  for (const { title, description, url } of embeds) {
    ensure(title === undefined || fits(title, 256), "title is empty or over 256");
    ensure(description === undefined || fits(description, 4096), "description is empty or over 4096");
    ensure(title || description, "embed is empty");
    ensure(url === undefined || isValidUrl(url, 2048), "embed URL is not well formed");
  }
  const embedded = embeds.flatMap(({ title, description }) => [title ?? [], description ?? []].flat());
  ensure(embedded.join("").length <= 6000, "embeds are over 6000 in all");
  if (!content && embeds.length === 0) throw refuse(400, 50006, "Cannot send an empty message");
  const markdown = [...(content ? [content] : []), ...embedded].join("\n");
  return { ...readMarkdown(markdown), pings: findPings(payload), buttons: readButtons(components) };
}

export function checkSlashCommands(commands: SlashCommand[]): void {
  ensure(commands.length <= 100, "over 100 commands");
  for (const list of [commands, ...commands.map(({ options = [] }) => options)]) {
    ensure(new Set(list.map(({ name }) => name)).size === list.length, "names repeat");
    for (const { name, description } of list) {
      ensure(/^[a-z\d_-]{1,32}$/.test(name), `bad name ${name}`);
      ensure(fits(description, 100), `description of ${name} is empty or over 100`);
    }
  }
  for (const { options = [] } of commands) {
    ensure(options.length <= 25, "over 25 options");
    ensure(!/01/.test(options.map(({ required }) => (required ? 1 : 0)).join("")), "required options must come first");
  }
}

function readButtons(rows: Component[]): Seen["buttons"] {
  const ids = new Set<string | undefined>();
  ensure(rows.length <= 5, "over 5 rows");
  return rows.map(({ type, components = [] }) => {
    ensure(type === 1 && components.length >= 1 && components.length <= 5, "a row holds 1 to 5 buttons");
    return components.map(({ style, label = "", url, custom_id: command }) => {
      ensure(fits(label, 80), "label is empty or over 80");
      if (style === 5) {
        ensure(command === undefined && isValidUrl(url ?? "", 512), "a link button needs a URL and no custom_id");
        return { label, url };
      }
      ensure(url === undefined && fits(command, 100) && !ids.has(command), "custom_id is missing, long or repeated");
      ids.add(command);
      return { label, command };
    });
  });
}

/** Only content pings, escaped or not; without allowed_mentions, all of it does. */
function findPings({ content = "", allowed_mentions: allowed }: DiscordPayload): string[] {
  return [...content.matchAll(/@everyone|@here|<@(&?)!?(\d+)>/g)]
    .filter(([, isRole, id]) => {
      const kind = id === undefined ? "everyone" : isRole ? "roles" : "users";
      return !allowed || allowed.parse?.includes(kind) || (kind !== "everyone" && allowed[kind]?.includes(id ?? ""));
    })
    .map(([mention]) => mention);
}

const readMarkdown = rememberLast((markdown) => {
  ensure(!/\p{Cs}/u.test(markdown), "text is not valid Unicode");
  const links: string[] = [];
  const live: string[] = [];
  const countdowns: number[] = [];
  const inline = (text: string): string =>
    text.replace(INLINE, (match, ...rest) => {
      const { escaped, code, bold, label, url, time, countdown } = rest.at(-1);
      if (countdown) {
        countdowns.push(Number(countdown));
        return "";
      }
      if (bold) return inline(bold);
      if (time) return new Date(time * 1000).toISOString().replace(/T(\d\d:\d\d).*/, " $1");
      if (url) links.push(url);
      else if (!escaped && !code) live.push(match);
      // A clickable command shows as its name.
      if (/^<\/[\w-]+:\d+>$/.test(match)) return match.slice(1, match.indexOf(":"));
      return escaped ?? code ?? label ?? match;
    });
  const lines = markdown.split("\n").map((line) => {
    live.push(...(BLOCK.exec(line) ?? []));
    return inline(line).replaceAll("\u200b", "");
  });
  return { text: lines.join("\n"), links, live, ...(countdowns.length > 0 && { countdowns }) };
});

function isValidUrl(url: string, max: number): boolean {
  return url.length <= max && /^(https?|discord):\/\/(\[[\da-f:]+\]|[\w-]+(\.[\w-]+)+)(:\d+)?([/?#]\S*)?$/i.test(url);
}
