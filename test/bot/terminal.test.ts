import { PassThrough } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { createTerminal } from "../../bot/terminal/platform.ts";
import { renderText } from "../../bot/terminal/render.ts";
import type { Message } from "../../messages/message.ts";
import { createTestInbox, failureOf, SOON, text } from "./harness.ts";

const YOU = { platform: "terminal", chat: "you" } as const;

function start(isTTY = false) {
  const [input, output] = [0, 1].map(() => Object.assign(new PassThrough(), { isTTY, columns: 80 }));
  let printed = "";
  output.on("data", (chunk) => {
    printed += chunk;
  });
  const terminal = createTerminal({ input, output });
  const stopping = new AbortController();
  const listen = () => terminal.listen(createTestInbox().inbox, stopping.signal);
  return { input, terminal, stopping, listen, printed: () => printed };
}

test("renders links, times and buttons, and no escape sequence from the text", () => {
  const message: Message = {
    title: "#5 \u001b[2JAudit\u0007",
    tone: "good",
    lines: [
      ["Ends ", { kind: "time", at: 1734047940 }],
      [{ kind: "link", text: "Forum", url: "https://example.org" }, "\nnot a new line"],
    ],
    buttons: [[{ label: "For", url: "https://example.org/yes" }], [{ label: "Preview", command: "preview 5" }]],
  };
  expect(renderText(message).split("\n")).toEqual([
    "#5 Audit",
    "Ends 12 Dec 2024, 23:59 UTC",
    "Forum (https://example.org) not a new line",
    "",
    "[For] https://example.org/yes",
    "[Preview] /preview 5",
  ]);
  expect(renderText(message, { color: true })).toContain("\u001b[1;32m#5 Audit");
  expect(stripVTControlCharacters(renderText(message, { color: true }))).toBe(renderText(message));
});

test("answers each line in order, and returns at the end of input", async () => {
  const { input, listen, printed } = start();
  input.end("/echo one\n\nguarded\n/nope\n");
  await listen();
  expect(printed()).toBe("echo one\n\ndone\n\nThere is no such command. Try /help.\n\n");
});

test("returns on /quit, on Ctrl-C and when stopped", async () => {
  const [quit, interrupted, stopped] = [start(), start(true), start()];
  const finished = Promise.all([quit.listen(), interrupted.listen(), stopped.listen()]);
  quit.input.write("/quit\n/echo late\n");
  interrupted.input.write("\u0003");
  stopped.stopping.abort();
  await finished;
  expect(quit.printed()).toBe("");
});

test("an edit shows only what changed", async () => {
  const { terminal, printed } = start();
  const card = (tally: string) => ({ title: "#5 Audit", lines: [["By alice"], [tally]] });
  const post = await terminal.send(YOU, card("For 1"), { nonce: "1" });
  await terminal.edit(YOU, post, card("For 1"));
  await terminal.edit(YOU, post, card("For 2"));
  expect(printed()).toBe("#5 Audit\nBy alice\nFor 1\n\n(edited) #5 Audit\n  For 2\n\n");
  expect(await failureOf(terminal.send({ ...YOU, chat: "other" }, card(""), { nonce: "2" }))).toEqual({ kind: "gone" });
});

test("an alert keeps what was being typed", async () => {
  const { input, terminal, listen, printed } = start(true);
  const finished = listen();
  input.write("/echo ha");
  await expect.poll(printed, SOON).toContain("ha");
  await terminal.send(YOU, text("Alert"), { nonce: "1" });
  expect(stripVTControlCharacters(printed())).toMatch(/Alert\n\n> \/echo ha$/);
  input.write("lf\r/quit\r");
  await finished;
  expect(stripVTControlCharacters(printed())).toContain("echo half\n\n");
});
