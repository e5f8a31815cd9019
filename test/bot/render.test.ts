import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { renderDiscord } from "../../bot/discord/render.ts";
import { renderTelegram } from "../../bot/telegram/render.ts";
import { renderText } from "../../bot/terminal/render.ts";
import type { Line, Message } from "../../messages/message.ts";
import { seenOnBoth } from "../support/both-platforms.ts";
import { checkDiscordMessage } from "../support/discord-server.ts";
import { checkTelegramMessage } from "../support/telegram-server.ts";

const html = (...line: Line) => renderTelegram({ lines: [line] }).text;
const markdown = (...line: Line) => renderDiscord({ lines: [line] }).embeds[0].description;
const onBoth = (message: Message) => Object.values(seenOnBoth(message));

test.each(["#5 passed", "12,500.5 STRK", "0x12ab…cd34", "STRK/USDC, e.g. 3/5 at $0.40", "10% → 15% (12:30)"])(
  "%s stays as it is",
  (text) => expect([html(text), markdown(text)]).toEqual([text, text]),
);

test.each<[Line, string]>([
  [["Claim at (evil.com/x)."], "Claim at (<code>evil.com/x</code>)."],
  [["@admin, /start #free $STRK"], "<code>@admin</code>, <code>/start</code> <code>#free</code> <code>$STRK</code>"],
  [[{ kind: "bold", text: "See evil.com now" }], "<b>See </b><code>evil.com</code><b> now</b>"],
  [["evil", { kind: "bold", text: ".com" }], "<code>evil</code><code>.com</code>"],
  [["Try ", { kind: "command", name: "help" }, "."], "Try /help."],
  [['<b>&"'], "&lt;b&gt;&amp;&quot;"],
  [[{ kind: "time", at: 1734047940 }], '<tg-time unix="1734047940" format="Dt">12 Dec 2024, 23:59 UTC</tg-time>'],
  [[{ kind: "time", at: 2 ** 63 }], "a date out of range"],
])("Telegram renders %j", (line, expected) => expect(html(...line)).toBe(expected));

test.each<[Line, string]>([
  [["[a](https://a.bc) [b](https://a.bc)"], "\\[a\\](https\\://a.bc) \\[b\\](https\\://a.bc)"],
  [["-# small"], "\\-# small"],
  [["1", ". item"], "1\\. item"],
  [[{ kind: "bold", text: "For " }, "5"], "**For** 5"],
  [[{ kind: "link", text: "my_forum", url: "https://a.bc/(x)" }], "my\\_forum ([open](https://a.bc/%28x%29))"],
  [[{ kind: "time", at: 1734047940 }], "<t:1734047940:f>"],
])("Discord renders %j", (line, expected) => expect(markdown(...line)).toBe(expected));

test("a link that the platforms refuse is spelled out, even when the text is cut", () => {
  const buttons = [[{ label: "For", url: "http://localhost:3000/5/yes" }]];
  for (const seen of onBoth({ lines: [["😀".repeat(50_000)]], buttons })) {
    expect(seen.text).toMatch(/^(😀){1500,}…\n\(Cut: .*\)\n\nFor: http:\/\/localhost:3000\/5\/yes$/);
    expect(seen.buttons).toEqual([]);
  }
});

test("text is cut before Telegram's cap on entities lets the rest come alive", () => {
  const { telegram } = seenOnBoth({ lines: [["evil.com ".repeat(300)]] });
  expect(telegram.live).toEqual([]);
  expect(telegram.text).toContain("(Cut:");
});

describe("the local servers' checks", () => {
  test.each([
    [{ text: "a<br>b" }, /can't parse/],
    [{ text: "1 < 2" }, /can't parse/],
    [{ text: "<b><i>x</b></i>" }, /can't parse/],
    [{ text: "<b></b>" }, /empty/],
    [{ text: "x".repeat(4097) }, /too long/],
    [{ text: "x", reply_markup: { inline_keyboard: [[{ text: "a", url: "http://localhost/" }]] } }, /Wrong HTTP URL/],
    [
      { text: "x", reply_markup: { inline_keyboard: [[{ text: "a", callback_data: "é".repeat(33) }]] } },
      /DATA_INVALID/,
    ],
  ])("refuse bad Telegram payload %#", (payload, problem) => {
    expect(() => checkTelegramMessage({ ...payload, parse_mode: "HTML" })).toThrow(problem);
  });

  test.each([
    [{}, /empty/],
    [{ content: "x".repeat(2001) }, /2000/],
    [{ content: "x", allowedMentions: {} }, /unknown key/],
    [{ embeds: [{ description: "x".repeat(4000) }, { description: "x".repeat(4000) }] }, /6000/],
  ])("refuse bad Discord payload %#", (payload, problem) => {
    expect(() => checkDiscordMessage(payload)).toThrow(problem);
  });

  test("see what would come alive", () => {
    const { live } = checkTelegramMessage({ text: "<b>evil.com</b> @bob1 /go #tag $ETH #5", parse_mode: "HTML" });
    expect(live).toEqual(["evil.com", "@bob1", "/go", "#tag", "$ETH"]);
    expect(checkDiscordMessage({ content: "> @everyone https://a.bc [x](https://d.ef)" })).toMatchObject({
      live: ["> ", "@everyone", "https://a.bc"],
      links: ["https://d.ef"],
      pings: ["@everyone"],
    });
  });
});

describe("hostile text", () => {
  const PIECES = [
    ..."<>&\"'`*_~|\\[]()#@$/:.-+ \n1aé😀\u202e\u001b\0".match(/./gsu),
    ..."evil .com https: // tg://user?id=1 1.2.3.4 discord .gg/x everyone admin STRK <b> </code> &lt; ``` ** -# <@&1> <t:1> :x: рф".split(
      " ",
    ),
    "\ud83d",
    "\u001b[31m",
  ];
  const URL = "https://example.org/ours";
  const words = (maxLength: number) =>
    fc.array(fc.constantFrom(...PIECES), { maxLength, size: "max" }).map((pieces) => pieces.join(""));
  const span = (text: fc.Arbitrary<string>) =>
    fc.oneof(
      text,
      fc.record({ kind: fc.constantFrom("bold", "code"), text }),
      fc.record({ kind: fc.constant("link"), text, url: fc.constantFrom(URL, "tg://user?id=1", "javascript:x") }),
    );
  const message = (size: number, lines: number) => {
    const text = words(size);
    const button = fc.oneof(
      fc.record({ label: text, url: fc.constantFrom(URL, "ipfs://x", `${URL}/${"x".repeat(600)}`) }),
      fc.record({ label: text, command: fc.constantFrom("vote 5", "x".repeat(120)) }),
    );
    return fc.record({
      title: text,
      lines: fc.array(fc.array(span(text), { maxLength: 5 }), { maxLength: lines, size: "max" }),
      buttons: fc.array(fc.array(button, { maxLength: 6 }), { maxLength: 6 }),
    });
  };

  test.each([
    ["short", message(6, 3), 400],
    ["oversized", message(200, 30), 40],
  ])("in %s messages is accepted and stays text", (_, messages, numRuns) => {
    const property = fc.property(messages, (hostile) => {
      for (const { live, pings, links } of onBoth(hostile)) {
        expect([...live, ...pings, ...links.filter((link) => link !== URL)]).toEqual([]);
      }
      expect(renderText(hostile).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/u);
    });
    fc.assert(property, { seed: 7, numRuns });
  });

  test("reads the same everywhere", () => {
    const line = fc.array(fc.oneof(words(8), fc.record({ kind: fc.constant("bold"), text: words(8) })));
    const property = fc.property(line, (spans) => {
      const sent = { lines: [["start ", ...spans, " end"]] };
      for (const { text } of onBoth(sent)) expect(text).toBe(renderText(sent));
    });
    fc.assert(property, { seed: 7, numRuns: 1000 });
  });
});
