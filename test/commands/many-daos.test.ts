import { expect, test } from "vitest";
import { openDesk } from "./desk.ts";

async function openCrowdedDesk() {
  const desk = await openDesk();
  const [first] = desk.context.daos;
  for (let index = 1; index < 1000; index++) {
    const added = index % 2 === 0 ? undefined : { by: "chat", followed: true };
    desk.context.daos.push({ ...first, id: `dao${index}`, name: `Guild ${index}`, added });
  }
  return desk;
}

const labels = ({ message }) => message.buttons.flat().map(({ label }) => label);

test("the picker pages and searches the operator's DAOs, and leaves out other chats'", async () => {
  const desk = await openCrowdedDesk();
  const first = await desk.type("/subscribe");
  expect(first.text).toContain("Page 1 of 42");
  const second = await desk.press(first, "More ›");
  expect(second).toMatchObject({ replace: true, text: expect.stringContaining("Page 2 of 42") });
  expect(labels(second).slice(0, 2)).toEqual(["Guild 24", "Guild 26"]);

  const found = await desk.press(await desk.type("/subscribe guil 99"), "Guild 992");
  expect(found.text).toContain("Subscribed to Guild 992");
  const broad = await desk.press(await desk.type("/subscribe guild"), "More ›");
  expect(labels(broad)[0]).toBe("Guild 24");
  expect(await desk.refusal("/subscribe dao991")).toContain("There is no DAO called");
  expect(await desk.inbox.complete(desk.request("subscribe", { dao: "guild 99" }), "dao")).toHaveLength(5);
  expect((await desk.type("/daos 99")).text).toContain("dao992 · testnet · subscribed here");
});

test("a chat that follows nothing is asked to choose, and a button still reaches any DAO", async () => {
  const desk = await openCrowdedDesk();
  expect(await desk.refusal("/proposals")).toContain("This chat follows no DAO yet");
  expect((await desk.type("/proposals Guild 12")).text).toContain("Guild 12 proposals");
  expect(await desk.refusal("/proposals dao=dao13")).toContain("There is no DAO called");
  expect((await desk.type("/proposals dao=dao13", { pressed: true })).text).toContain("Guild 13 proposals");
});
