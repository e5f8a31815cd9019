import fc from "fast-check";
import { expect, test } from "vitest";
import { titleOf } from "../../governance/proposal-text.ts";

test.each([
  ["# Fund it\n\nBody", "Fund it"],
  ["\n\n#Fund **it** ##\r\nBody", "Fund it"],
  ["#1 in our hearts", "#1 in our hearts"],
  ["# 2025 budget", "2025 budget"],
  ["# Fund it  ## TLDR: on one line", "Fund it"],
  ["# Fund it\\n\\nBody", "Fund it"],
  ["# \\[EP 1] [Fund](https://example.org) `it`", "[EP 1] Fund it"],
  ["![banner](https://example.org/a.png)\n<!-- draft\n2 -->\n<h1>Fund it</h1>", "Fund it"],
  ["## Summary\nFund it", "Fund it"],
  ["Summary", "Summary"],
  ['{"title": "Fund it", "description": "Body"}', "Fund it"],
  ["---\nauthor: me\ntitle: 'Fund it'\n---\nBody", "Fund it"],
  [`Fund it#proposer=0x${"ab".repeat(20)}`, "Fund it"],
  [`We should fund the thing. It ${"is very good ".repeat(20)}`, "We should fund the thing."],
  ["Fund \u202eit\u0000", "Fund it"],
  ['""', undefined],
])("%j", (description, title) => {
  expect(titleOf(description)).toBe(title);
});

test("a title is one short line, whatever the description", () => {
  const property = fc.property(fc.string({ unit: "binary", maxLength: 600, size: "max" }), (description) => {
    expect(titleOf(description) ?? "none").toMatch(/^[^\p{Cc}]{1,140}$/u);
  });
  fc.assert(property, { seed: 6 });
});
