import { readFileSync } from "node:fs";
import type { Hex } from "viem";
import { afterAll, beforeAll, expect, test } from "vitest";
import { renderDiscord } from "../../bot/discord/render.ts";
import { renderTelegram } from "../../bot/telegram/render.ts";
import type { Dao } from "../../governance/governor.ts";
import type { Proposal } from "../../governance/model.ts";
import { allWarnings } from "../../governance/preview.ts";
import { alertMessage } from "../../messages/alert.ts";
import { callBudget } from "../../messages/calls.ts";
import { previewMessage } from "../../messages/preview.ts";
import { innermost } from "../previews/evm/offline.ts";
import { type Anvil, deployDao, startAnvil } from "../support/anvil.ts";
import { checkDiscordMessage } from "../support/discord-server.ts";
import { follow } from "../support/evm/follow.ts";
import { checkTelegramMessage } from "../support/telegram-server.ts";

interface Recorded {
  dao: "Uniswap" | "ENS";
  id: string;
  targets: string[];
  values: string[];
  signatures?: string[];
  calldatas: Hex[];
  description: string;
  idVerified: boolean | null;
  /** Each call's signature, where it is known. */
  expected: (string | null)[];
}

const recorded: Recorded[] = JSON.parse(
  readFileSync(new URL("../../../shared/data/evm-proposals.json", import.meta.url), "utf8"),
);

let anvil: Anvil;
const seen = new Map<Recorded, { dao: Dao; proposal: Proposal }>();

// Each is proposed again, byte for byte: Uniswap's to Bravo, ENS's to OpenZeppelin's Governor. No ABI is given.
beforeAll(async () => {
  anvil = await startAnvil(["--chain-id", "1", "--gas-limit", "200000000"]);
  for (const [name, kind] of [
    ["Uniswap", "bravo"],
    ["ENS", "openzeppelin"],
  ] as const) {
    const {
      governor: { address },
      firstBlock,
      propose,
    } = await deployDao(anvil, { governor: kind });
    const { chain, governor, proposal } = follow({ url: anvil.url, governor: kind, address, fromBlock: firstBlock });
    const dao = { id: kind, name, network: "ethereum", address, chain, governor, labels: {}, ownChats: [] };
    for (const each of recorded.filter((one) => one.dao === name)) {
      const calls = each.targets.map((target, index) => ({
        target,
        value: BigInt(each.values[index] ?? ""),
        data: each.calldatas[index],
        signature: each.signatures?.[index],
      }));
      seen.set(each, { dao, proposal: await proposal(await propose(each.description, calls)) });
    }
  }
});
afterAll(() => anvil.stop());

test.each(recorded)("$dao $id has a title, and fits both platforms", async (each) => {
  const { dao, proposal } = seen.get(each) ?? expect.unreachable();
  if (each.idVerified) expect(proposal.id).toBe(each.id);
  expect(proposal.title).toMatch(/^[\p{L}[][^\n`*\\]{10,139}$/u);
  expect(proposal.title).not.toMatch(/##|https?:|^proposal summary$/i);

  const view = {
    dao,
    number: 1,
    annotation: {},
    undone: false,
    now: proposal.asOf.timestamp,
    publicUrl: "https://vote.example.org",
  };
  const alert = await alertMessage({ type: "proposal", kind: "proposed", proposal }, view);
  const calls = { calls: proposal.preview, stale: false, budget: callBudget(true) };
  for (const message of [alert, previewMessage({ ...view, proposal }, calls)]) {
    // Each check throws at whatever its platform would refuse.
    for (const shown of [checkTelegramMessage(renderTelegram(message)), checkDiscordMessage(renderDiscord(message))]) {
      expect(shown).toMatchObject({ text: expect.stringMatching(/^#1\b/), pings: [] });
      expect(shown.live.filter((text) => !text.startsWith("/"))).toEqual([]);
    }
  }
});

const previews = () => [...seen.values()].flatMap(({ proposal }) => proposal.preview);

test("no call decodes as another function than the one recorded", () => {
  expect(seen.size).toBe(45);
  for (const [each, { proposal }] of seen) {
    for (const [index, expected] of each.expected.entries()) {
      const call = proposal.preview[index];
      if (call?.function && expected) expect(call.function).toBe(expected.split("(")[0]);
    }
  }
});

// docs/evm-previews.md gives these counts.
test("how many innermost calls are named with no ABI, and how many payments are in whole tokens", () => {
  const calls = innermost(previews());
  const [named, raw] = [calls.filter((call) => call.function), calls.filter((call) => call.raw)];
  const payments = calls.filter(({ summary }) => /^(Send|Stream|Allow|Delegate(?= \d)) (?!an undecoded)/.test(summary));
  const inBaseUnits = payments.filter(({ summary }) => summary.includes("base units"));
  expect([named, raw, payments, inBaseUnits].map(({ length }) => length)).toEqual([183, 14, 42, 0]);
  expect(raw.filter(({ warnings }) => warnings.length === 0)).toEqual([]);
});

test("a call that spends an approval gives its sum and its payees", () => {
  const summaries = innermost(previews()).map(({ summary }) => summary);
  expect(summaries.filter((summary) => /undecoded.*may take/.test(summary))).toEqual([]);
  for (const sum of ["2,500,000.000000000000000001 UNI", "10,000,000 UNI", "7,588,532 UNI", "24,000 ENS"]) {
    expect(summaries).toContainEqual(expect.stringMatching(`^(Send|Delegate) ${sum} .* to 0x`));
  }
});

test("the owner change in Uniswap's proposal 29 is seen through its bridge", () => {
  const { preview } = [...seen].find(([each]) => each.dao === "Uniswap" && each.id === "29")[1].proposal;
  expect(preview[0].summary).toMatch(/^On Arbitrum One: Transfer ownership of 0x1f98…f984 to 0x2bad…46cd/);
  expect(allWarnings(preview)).toContain("Changes the owner: 0x2bad…46cd will control 0x1f98…f984.");
});
