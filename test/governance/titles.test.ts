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
  ["{'title':'Fund it','description':'A wall.'}", "Fund it"],
  ["{'description':'A wall.', 'title': 'Fund Bob's wall'}", "Fund Bob's wall"],
  ['{"title": "Fund it" "description": "A wall."}', "Fund it"],
  ['{\n  "title": "Fund \\"it\\"",\n  "description": "A\nwall."\n}', 'Fund "it"'],
  [`{"title": "Fund it"}#proposer=0x${"ab".repeat(20)}`, "Fund it"],
  ['{"description": "# Fund it\\nA wall."}', "Fund it"],
  ["# Fund it\\r\\nA wall.", "Fund it"],
  ['"# Fund it\\n\\nA wall."', "Fund it"],
  ['"Fund" the "wall"', '"Fund" the "wall"'],
  ["# *Fund* _it_", "Fund it"],
  ["# Set fee_rate_bps to 2 * 3", "Set fee_rate_bps to 2 * 3"],
  ["# R&amp;D&#x20;", "R&D"],
  ["&#x20;\n\n# Fund it", "Fund it"],
  ["<h1>Fund <span>it</span></h1><p>A wall.</p>", "Fund it"],
  ['<img src="https://example.org/a.png">\n\n# Fund it', "Fund it"],
  ['<img src="https://example.org/a.png">\n# Fund it', "Fund it"],
  [`![](data:image/svg+xml;base64,${"A".repeat(80_000)})\n\n# Fund it`, "Fund it"],
  ["> A note.\n\n# Fund it", "Fund it"],
  ["> Fund it", "Fund it"],
  ["Fund it\n===\nA wall.", "Fund it"],
  ["Fund it&&## Summary", "Fund it"],
  ["Fund it&&A wall.", "Fund it"],
  ["# Q3 && Q4", "Q3 && Q4"],
])("case %#", (description, title) => {
  expect(titleOf(description)).toBe(title);
});

test("a title is one short line, whatever the description", () => {
  const property = fc.property(fc.string({ unit: "binary", maxLength: 600, size: "max" }), (description) => {
    expect(titleOf(description) ?? "none").toMatch(/^[^\p{Cc}]{1,140}$/u);
  });
  fc.assert(property, { seed: 6 });
});
