/** How Telegram reads a message: its HTML parser, its limits, and what it links by itself. */
import { Refusal, rememberLast, type Seen } from "./chat-server.ts";

interface Entity {
  tag: string;
  start: number;
  end: number;
  href?: string;
  countdown?: number;
}

export interface TelegramPayload {
  text?: string;
  parse_mode?: string;
  reply_markup?: { inline_keyboard: { text: string; url?: string; callback_data?: string }[][] };
}

const TAGS = "b strong i em u ins s strike del a code pre blockquote tg-spoiler span tg-emoji tg-time".split(" ");
const NAMED: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"' };
const DETECTORS = [
  /(?:https?|ftp|tg|ton):\/\/\S+/giu,
  /(?:[\p{L}\p{N}\p{S}_-]+\.)+(?:\p{L}{2,}|xn--\w+)(?![\p{L}\p{N}])/gu,
  /(?<![\d.])\d{1,3}(?:\.\d{1,3}){3}(?!\d)/g,
  /(?<![\p{L}\p{N}_])@\w{3,32}(?![\p{L}\p{N}_])/gu,
  /(?<![\p{L}\p{N}_/<>])\/\w{1,64}(?:@\w{3,32})?(?![\p{L}\p{N}_/<>])/gu,
  /(?<![\p{L}\p{N}_])#[\p{N}_]*\p{L}[\p{L}\p{N}_]*/gu,
  /(?<![\p{L}\p{N}_$])\$(?:[A-Z]{1,8}|1INCH)(?![\p{L}\p{N}_$])/gu,
  // A bank card's number. Telegram also checks its last digit, so this finds more than it would.
  /(?<![\p{L}\p{N}_.,+-])[2-6](?:[ -]?\d){12,18}(?![\p{L}\p{N}_-])/gu,
];

export function refuse(code: number, description: string, parameters?: object): Refusal {
  const prefix = { 400: "Bad Request: ", 403: "Forbidden: ", 409: "Conflict: " }[code] ?? "";
  const body = { ok: false, error_code: code, description: prefix + description, parameters };
  return new Refusal(body.description, { status: code, body });
}

/** What a reader sees of a sendMessage or editMessageText payload. Throws where Telegram would refuse it. */
export function checkTelegramMessage({ text = "", parse_mode, reply_markup }: TelegramPayload): Seen {
  const seen = parse_mode === "HTML" ? readHtml(text) : read(text, text, []);
  const buttons = (reply_markup?.inline_keyboard ?? []).map((row) =>
    row.map(({ text: label, url, callback_data: command }) => {
      if (!label || (url === undefined) === (command === undefined)) throw refuse(400, "BUTTON_TYPE_INVALID");
      if (url !== undefined && !isValidUrl(url)) {
        throw refuse(400, `inline keyboard button URL '${url}' is invalid: Wrong HTTP URL`);
      }
      if (command === "" || Buffer.byteLength(command ?? "") > 64) throw refuse(400, "BUTTON_DATA_INVALID");
      return url ? { label, url } : { label, command };
    }),
  );
  return { ...seen, buttons };
}

const readHtml = rememberLast((html) => {
  const entities: Entity[] = [];
  const open: Entity[] = [];
  let text = "";
  for (const [token, closing, name, attributes = ""] of html.matchAll(
    /<(\/?)([\w-]+)((?: [\w-]+="[^"]*")*)>|<|[^<]+/g,
  )) {
    const tag = name?.toLowerCase() ?? "";
    if (!token.startsWith("<")) text += decode(token);
    else if (!TAGS.includes(tag)) throw refuse(400, `can't parse entities: Unsupported start tag "${tag}"`);
    else if (closing) {
      const entity = open.pop();
      if (entity?.tag !== tag) throw refuse(400, "can't parse entities: Unmatched end tag");
      entity.end = text.length;
    } else {
      if (tag === "tg-time" && !/^ unix="\d+"( format="(r|w?[dD]?[tT]?)")?$/.test(attributes)) {
        throw refuse(400, "can't parse entities: Invalid date");
      }
      const href = decode(/href="([^"]*)"/.exec(attributes)?.[1] ?? "");
      const entity = {
        tag,
        start: text.length,
        end: text.length,
        href,
        countdown: Number(/unix="(\d+)" format="r"/.exec(attributes)?.[1]),
      };
      // Code inside other formatting is taken as lost, which is the worst that could happen to it.
      const lost = (tag === "code" && open.length > 0) || (tag === "a" && !isValidUrl(href));
      if (!lost) entities.push(entity);
      open.push(entity);
    }
  }
  if (open.length > 0) throw refuse(400, "can't parse entities: Can't find end tag corresponding to start tag");
  if (entities.length > 0 && html.length > 9500) throw refuse(400, "ENTITIES_TOO_LONG");
  return read(html, text, entities.slice(0, 100));
});

function read(raw: string, text: string, entities: Entity[]): Omit<Seen, "buttons"> {
  if (/\p{Cs}/u.test(raw)) throw refuse(400, "strings must be encoded in UTF-8");
  if (Buffer.byteLength(raw) > 32_768) throw refuse(400, "text is too long");
  if (text.trim() === "") throw refuse(400, "message text is empty");
  if ([...text].length > 4096) throw refuse(400, "message is too long");
  const shields = entities.filter(({ tag }) => ["code", "pre", "a"].includes(tag));
  const live = DETECTORS.flatMap((detector) => [...text.matchAll(detector)])
    .filter(({ index, 0: match }) => !shields.some(({ start, end }) => start < index + match.length && index < end))
    .map(([match]) => match);
  const links = entities.flatMap(({ tag, href }) => (tag === "a" && href ? [href] : []));
  const pings = [...live.filter((match) => match.startsWith("@")), ...links.filter((url) => /^tg:\/\/user/.test(url))];
  const countdowns = entities.flatMap(({ countdown }) => countdown || []);
  return { text: text.trim(), links, live, pings, ...(countdowns.length > 0 && { countdowns }) };
}

function decode(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot)|#(\d{1,6})|#x([\da-f]{1,5}));/g, (_, name, decimal, hex) =>
    name ? (NAMED[name] as string) : String.fromCodePoint(decimal ? Number(decimal) : Number.parseInt(hex, 16)),
  );
}

function isValidUrl(url: string): boolean {
  return /^tg:\/\/\w|^https?:\/\/(\[[\da-f:]+\]|[\w-]+(\.[\w-]+)+)(:\d+)?([/?#]\S*)?$/i.test(url);
}
