import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { renderText } from "../../bot/terminal/render.ts";
import { type Alert, DEFAULT_ALERTS, OPTIONAL_ALERTS, type ProposalAlertKind } from "../../governance/alerts.ts";
import type { Dao } from "../../governance/governor.ts";
import type { Proposal } from "../../governance/model.ts";
import { type AlertView, alertMessage } from "../../messages/alert.ts";
import { callBudget, callParagraphs } from "../../messages/calls.ts";
import { digestMessage } from "../../messages/digest.ts";
import { paragraphs } from "../../messages/lines.ts";
import { onBothPlatforms } from "./acceptable.ts";

const [TOKEN, START, DAY] = [10n ** 18n, 1_750_000_000, 86_400];
const ALICE = `0x${"a11ce".repeat(12)}`;
const BOB = `0x${"b0b".repeat(20)}`;
const token = { address: "0x70", symbol: "veCRM", decimals: 18 };

const dao = {
  id: "carmine",
  name: "Carmine",
  labels: {},
  chain: {
    nameOf: async (address: string) => (address === ALICE ? "alice.stark" : undefined),
    explorerUrl: async (page: string, id: string) => `https://explorer.example.org/${page}/${id}`,
  },
  governor: { choices: ["yes", "no"], nextStep: () => ({ label: "Execute" }) },
} as unknown as Dao;

const call = {
  target: "0x7e",
  function: "add_transfer",
  args: {},
  details: [],
  summary: "Send 12,500 STRK from the treasury to alice.stark (31% of its STRK)",
  warnings: ["Moves a large share of what the treasury holds: 31% of its STRK."],
};

const open: Proposal = {
  id: "12",
  key: "0123456789ab",
  title: "Fund a second audit",
  proposer: ALICE,
  created: { block: 100, timestamp: START, transaction: "0x7a" },
  asOf: { block: 200, timestamp: START + DAY },
  status: "active",
  tally: { for: 62_000n * TOKEN, against: 18_500n * TOKEN },
  quorum: { needed: 100_000n * TOKEN, counted: 80_500n * TOKEN },
  token,
  startsAt: START,
  endsAt: START + 3 * DAY,
  preview: [call],
  details: null,
};
const quorate = {
  ...open,
  tally: { for: 90_000n * TOKEN, against: 18_500n * TOKEN },
  quorum: { ...open.quorum, counted: 108_500n * TOKEN },
};
const fresh = { ...open, tally: { for: 0n, against: 0n }, quorum: { ...open.quorum, counted: 0n } };
const passed: Proposal = { ...quorate, status: "passed", outcome: "passed", actionableAt: START };
const vote = { voter: BOB, choice: "no", weight: 18_500n * TOKEN } as const;

const news = (kind: ProposalAlertKind, proposal: Proposal): Alert => ({
  type: "proposal",
  kind,
  proposal,
  ...(kind === "large-vote" && { vote }),
});
const ALERTS: Alert[] = [
  news("proposed", fresh),
  news("proposed", { ...fresh, status: "pending", estimated: true, startsAt: START + DAY }),
  news("opened", fresh),
  news("quorum", quorate),
  news("ends-in-a-day", open),
  news("ends-in-an-hour", quorate),
  news("result", passed),
  news("result", { ...passed, outcome: "passed early" }),
  news("result", {
    ...quorate,
    status: "rejected",
    outcome: "rejected",
    tally: { for: TOKEN, against: 108_499n * TOKEN },
  }),
  news("result", {
    ...quorate,
    status: "rejected",
    outcome: "tie",
    tally: { for: 54_250n * TOKEN, against: 54_250n * TOKEN },
  }),
  news("result", { ...open, status: "rejected", outcome: "no quorum" }),
  news("not-executed", passed),
  news("flipped", { ...passed, recomputed: "rejected" }),
  news("queued", { ...passed, status: "queued", actionableAt: START + 5 * DAY, expiresAt: START + 19 * DAY }),
  news("executed", { ...passed, status: "executed" }),
  news("canceled", { ...open, status: "canceled" }),
  news("expired", { ...passed, status: "expired" }),
  news("extended", open),
  news("lead-changed", open),
  news("large-vote", open),
  news("near-early-pass", { ...quorate, earlyPassAt: 95_000n * TOKEN }),
  {
    type: "card",
    proposal: { ...open, tally: { ...open.tally, abstain: 300n * TOKEN } },
    words: "Last call.\nPlease vote!",
  },
  { type: "vote-reminder", proposal: open, addresses: [ALICE, BOB] },
  { type: "vote-reminder", proposal: open, addresses: [BOB], delegates: true },
  { type: "followed-vote", proposal: open, vote },
  { type: "followed-vote", proposal: open, vote, relation: "own" },
  { type: "followed-vote", proposal: open, vote: { ...vote, reason: "It costs too much." }, relation: "delegate" },
  { type: "proposal", kind: "power-shift", proposal: fresh, shift: { address: BOB, change: 30_000n * TOKEN } },
  {
    type: "power",
    address: ALICE,
    token,
    transaction: "0x7b",
    power: { address: ALICE, change: -5n * TOKEN, power: 0n },
    delegation: { kind: "chosen", holder: ALICE, delegate: BOB },
  },
  {
    type: "notice",
    notice: { kind: "majority", summary: "0xb0b has 60% of the votes.", warnings: [] },
    transaction: "0x7b",
  },
  {
    type: "notice",
    notice: { kind: "transfer-pending", summary: call.summary, warnings: call.warnings },
    transaction: "0x7b",
  },
  {
    type: "notice",
    notice: { kind: "unmatched-operation", summary: "Grant ADMIN_ROLE to 0x12…ab", warnings: [] },
    transaction: "0x7b",
  },
  { type: "unlock", address: ALICE, unlock: { key: "0", kind: "stake", at: START, amount: 500n * TOKEN, token } },
  {
    type: "watch",
    watch: "Gifts",
    event: "Transfer",
    address: BOB,
    fields: ["to: 0x5", "value: 7"],
    transaction: "0x7c",
    more: 12,
  },
  { type: "feed", network: "mainnet", state: "stalled", block: 1_234_567, seconds: 600 },
  { type: "feed", network: "mainnet", state: "recovered", block: 1_234_900, seconds: 4000 },
  news("calls-changed", { ...fresh, status: "pending", startsAt: START + DAY }),
];
const OF_PROPOSALS = ALERTS.filter((alert) => "proposal" in alert);

function viewOf(alert: Alert, more: Partial<AlertView> = {}): AlertView {
  const own = "proposal" in alert ? { number: 12, current: alert.proposal } : {};
  return {
    dao: alert.type === "feed" ? undefined : dao,
    ...own,
    annotation: {},
    undone: false,
    now: START + DAY,
    ...more,
  };
}
const message = (alert: Alert, more?: Partial<AlertView>) => alertMessage(alert, viewOf(alert, more));
const text = async (alert: Alert, more?: Partial<AlertView>) => renderText(await message(alert, more));

test("every alert, as it reads", async () => {
  const kinds = ALERTS.map((alert) => ("kind" in alert ? alert.kind : "notice" in alert ? alert.notice.kind : ""));
  expect([...DEFAULT_ALERTS, ...OPTIONAL_ALERTS].filter((kind) => !kinds.includes(kind as never))).toEqual([
    "treasury",
  ]);
  const [proposed] = ALERTS;
  const texts = await Promise.all([
    ...ALERTS.map((alert) => text(alert)),
    text(proposed, {
      current: passed,
      publicUrl: "https://vote.example.org",
      annotation: { title: "Audit", link: "https://forum.example.org/7" },
    }),
    text(proposed, { annotation: { flag: { reason: "The receiver is not the auditor" } } }),
    text(proposed, { undone: true, current: undefined }),
    text(news("quorum", quorate), { undone: true }),
  ]);
  await expect(`${texts.join("\n\n────────\n\n")}\n`).toMatchFileSnapshot("snapshots/alerts.txt");
});

test("a post starts with its number and shows no other, whatever its text holds", async () => {
  const words = fc
    .array(
      fc.oneof(
        fc.constantFrom(
          "#7",
          "##8",
          "#\u200b9",
          "<b>",
          "@everyone",
          "[a](https://x.example)",
          "/vote",
          "\n",
          "*".repeat(300),
        ),
        fc.string({ unit: "binary" }),
      ),
      { maxLength: 8 },
    )
    .map((parts) => parts.join(""));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...OF_PROPOSALS),
      words,
      fc.boolean(),
      fc.boolean(),
      async (alert, said, flagged, undone) => {
        const proposal = {
          ...alert.proposal,
          title: said,
          preview: Array(30).fill({ ...call, summary: said, warnings: [said] }),
        };
        const annotation = flagged ? { flag: { reason: said } } : {};
        const shown = await message(
          { ...alert, proposal, ...(alert.type === "card" && { words: said }) },
          { annotation, undone },
        );
        expect(shown.title).toMatch(/^#12 /);
        expect(renderText(shown).match(/#\d+/g)).toEqual(["#12"]);
        for (const { live } of onBothPlatforms(shown)) expect(live.filter((one) => one !== "/remindme")).toEqual([]);
      },
    ),
    { seed: 3, numRuns: 200 },
  );
});

test("the gap to quorum says when votes against do not close it", async () => {
  const yesOnly = { ...open, quorum: { ...open.quorum, counted: open.tally.for } };
  expect(await text(news("ends-in-a-day", yesOnly))).toContain(
    "62,000 of the 100,000 veCRM needed for quorum (Against does not count)\n",
  );
  expect(await text(news("ends-in-a-day", open))).toContain("80,500 of the 100,000 veCRM needed for quorum\n");
});

test("no post changes with the clock alone", async () => {
  for (const alert of ALERTS) expect(await message(alert, { now: START + 99 * DAY })).toEqual(await message(alert));
});

test("a card follows the proposal, while a reply keeps its moment and offers only what can still be done", async () => {
  const current: Proposal = { ...passed, status: "executed" };
  expect(await text(news("proposed", fresh), { current })).toMatch(/Executed.*For 90,000/s);
  const reminder = await message(news("ends-in-a-day", open), { current });
  expect(renderText(reminder)).toContain("so far: 80,500 of");
  expect(reminder.buttons).toEqual([]);
});

test("a flagged post says so first and offers nothing to sign; an undone one has no buttons", async () => {
  for (const alert of OF_PROPOSALS) {
    const flagged = await message(alert, { annotation: { flag: {} }, publicUrl: "https://vote.example.org" });
    expect(flagged.title).toMatch(/^#12 ⚠️ Flagged as a scam/);
    expect(JSON.stringify(flagged.buttons)).not.toMatch(/vote|execute/);
  }
  for (const alert of ALERTS) {
    const undone = await message(alert, { undone: true });
    expect([renderText(undone).includes("reorg"), undone.buttons]).toEqual([true, undefined]);
  }
});

test("command buttons fit 64 bytes with the longest DAO id", async () => {
  const governor = { ...dao.governor, choices: ["yes", "no", "abstain"] as const };
  const view = { dao: { ...dao, id: "d".repeat(24), governor }, number: 999_999_999 };
  const buttons = (await Promise.all([open, passed].map((one) => message(news("proposed", one), view)))).flatMap(
    ({ buttons = [] }) => buttons.flat(),
  );
  expect(buttons.map(({ label }) => label).join()).toBe(
    "For,Against,Abstain,What it does,Remind me,Execute,What it does",
  );
  for (const button of buttons)
    expect("command" in button && Buffer.byteLength(button.command)).toBeLessThanOrEqual(64);
});

test("an alert goes out without what a failing node, or a DAO that has left the config, cannot give", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const chain = {
    ...dao.chain,
    nameOf: () => new Promise<never>(() => {}),
    explorerUrl: () => Promise.reject(new Error("down")),
  };
  const slow = text(news("proposed", open), { dao: { ...dao, chain } });
  await vi.advanceTimersByTimeAsync(1500);
  expect(await slow).toContain("By 0xa11c…11ce\n");
  for (const alert of ALERTS)
    onBothPlatforms(await message(alert, { dao: undefined, current: undefined, number: undefined }));
});

test("a long preview keeps its warnings and says what it left out", () => {
  const calls = Array.from({ length: 60 }, (_, index) => ({
    ...call,
    details: Array(20).fill("amount: 1"),
    warnings: index === 59 ? ["The last one drains it."] : [],
  }));
  for (const { text } of onBothPlatforms({ lines: paragraphs(...callParagraphs(calls, callBudget(true))) })) {
    expect(text).toMatch(/^\s*⚠️ The last one drains it\..*more calls.*too long to show here\.$/s);
  }
  expect(renderText({ lines: callParagraphs(calls, callBudget(false)).flat() }).match(/amount: 1/g)).toHaveLength(1200);
});

describe("a digest", () => {
  test("as it reads", async () => {
    const items = [0, 3, 10, 23, 26].map((index) => ({ alert: ALERTS[index], view: viewOf(ALERTS[index]) }));
    items.push({ alert: ALERTS[0], view: viewOf(ALERTS[0], { number: 13, undone: true }) });
    await expect(`${renderText(await digestMessage(items))}\n`).toMatchFileSnapshot("snapshots/digest.txt");
  });

  test.each(["*_".repeat(200), "a.io @bob /x #y ".repeat(20), "<&>".repeat(100), "🗳".repeat(200)])(
    "tells all of 25 alerts in one message (%#)",
    async (title) => {
      for (const count of [12, 25]) {
        for (const more of [{}, { undone: true }, { annotation: { flag: {} } }]) {
          const items = Array.from({ length: count }, (_, index) => {
            const alert = news(index % 2 ? "ends-in-a-day" : "result", { ...open, key: `key${index}`, title });
            const named = { ...dao, id: `dao${index}`, name: `A DAO with a long name ${index}` };
            return { alert, view: viewOf(alert, { dao: named, number: 100_000 + index, ...more }) };
          });
          for (const { text } of onBothPlatforms(await digestMessage(items))) {
            expect(text.match(/#\d+/g)).toEqual(items.map(({ view }) => `#${view.number}`));
          }
        }
      }
    },
  );
});
