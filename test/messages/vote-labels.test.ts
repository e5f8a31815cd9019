import { expect, test } from "vitest";
import { voteLabel } from "../../messages/choices.ts";

test("a split vote shows its shares, not just its largest part", () => {
  const vote = { choice: "no", split: { for: 25n, against: 75n, abstain: 0n } };
  expect(voteLabel({}, vote)).toBe("25% For, 75% Against");
});

test("a vote on an approval proposal names its options", () => {
  const choices = ["Wallets", "Explorer", "Docs"].map((label, index) => ({ id: String(index + 1), label, score: 0n }));
  expect(voteLabel({ method: "approval", choices }, { choice: "yes", options: ["1", "3"] })).toBe(
    "For “Wallets”, “Docs”",
  );
});
