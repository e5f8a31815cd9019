import { expect, test } from "vitest";
import { stageFanOut } from "../support/fan-out.ts";
import { until } from "../support/govcrier.ts";

test("under Telegram's real limits, an alert overtakes the answers to a flood", async () => {
  const { dao, telegram, start, everywhere } = await stageFanOut(1);
  const chat = telegram.createChat();
  start();
  await telegram.listening();
  telegram.join(chat);
  const [welcome] = await telegram.waitForMessages(chat, 1);
  await telegram.press(welcome, "Subscribe", { admin: true });
  dao.propose({ text: "Before the flood" });
  await everywhere("Before the flood");

  const texts = () => telegram.messages(chat).map(({ text }) => text);
  const position = (words: string) => texts().findIndex((text) => text.includes(words));
  await until(() => position("Before the flood") >= 0);
  for (let sent = 0; sent < 30; sent++) void telegram.say(chat, "/help", { visibly: true });
  await until(() => position("/votingpower") >= 0 || position("keeping its next minute") >= 0);
  dao.propose({ text: "During the flood" });
  await until(() => position("During the flood") >= 0 && position("keeping its next minute") >= 0);
  expect(texts().length).toBeLessThanOrEqual(12);
});
