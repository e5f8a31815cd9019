import { expect, test } from "vitest";
import { movementLines } from "../../messages/calls.ts";

test("a card says which calls the simulation left out, since they may move what it shows", () => {
  const simulation = { outcome: "succeeds", changes: ["The governor gains 10 GOV"], notes: ["Call 2 is left out."] };
  const lines = movementLines({ status: "active", preview: [{ simulation }] });
  expect(lines.flat().join("\n")).toMatch(/gains 10 GOV\nCall 2 is left out\.$/);
});
