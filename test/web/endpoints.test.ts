import { describe, expect, test } from "vitest";
import { NodeError } from "../../chain/errors.ts";
import { annotate } from "../../storage/cards.ts";
import { saveDraft } from "../../storage/drafts.ts";
import { createNodeGate } from "../../web/node-gate.ts";
import { ALICE, BOB, CAROL, TOKEN } from "../support/konoha-chain.ts";
import { startKonohaSite } from "./site.ts";

const NOBODY = "0xd00d";
const get = async (url: string) => (await fetch(url)).json();

async function withProposal() {
  const { konoha, site } = await startKonohaSite();
  const id = konoha.propose();
  konoha.vote(id, BOB, "no");
  await site.sync();
  const link = await site.link(id, "yes");
  const check = (address: string, more = "") => get(`${link}/check?address=${address}${more}`);
  return { konoha, site, id, link, check };
}

test("gives an account's power and ballot, however its address is padded", async () => {
  const { link } = await withProposal();
  expect(await get(`${link}/account?address=0x000A11CE`)).toEqual({
    address: ALICE,
    power: String(400n * TOKEN),
    remedies: [],
    powerText: "400 veKON",
    ballot: "can-vote",
    notes: [],
  });
  expect(await get(`${link}/account?address=${BOB}`)).toMatchObject({ ballot: "voted" });
  expect(await get(`${link}/account?address=${NOBODY}`)).toMatchObject({ power: "0", ballot: "cannot-vote" });
});

describe("the check before signing", () => {
  test("hands over the governor's own encoding of each choice", async () => {
    const { konoha, site, id } = await withProposal();
    for (const [choice, opinion] of [
      ["yes", "0x1"],
      ["no", "0x2"],
    ] as const) {
      expect(await get(`${await site.link(id, choice)}/check?address=${ALICE}`)).toEqual({
        outcome: "succeeds",
        call: { to: konoha.address, entrypoint: "vote", calldata: [`0x${id}`, opinion] },
      });
    }
  });

  test("explains a refusal, also before the bot has seen its cause", async () => {
    const { konoha, id, check } = await withProposal();
    expect(await check(BOB)).toEqual({ outcome: "refused", reason: "This account has already voted: Against." });
    expect(await check(NOBODY)).toEqual({ outcome: "refused", reason: "This account cannot vote: it holds no veKON." });
    konoha.passDeadline(id);
    expect(await check(ALICE)).toEqual({ outcome: "refused", reason: "This account cannot vote: voting has ended." });
  });

  test("explains it from the dry-run alone when the power cannot be read", async () => {
    const { konoha, site, id, check } = await withProposal();
    site.dao.governor.votingPower = () => Promise.reject(new NodeError("No answer"));
    expect(await check(BOB)).toMatchObject({
      reason: "This account has already voted. The contract says: “already voted”",
    });
    expect(await check(NOBODY)).toMatchObject({ reason: expect.stringMatching(/^This account has no voting power/) });
    konoha.passDeadline(id);
    expect(await check(ALICE)).toMatchObject({ reason: expect.stringMatching(/^Voting is closed/) });
  });

  test("does not block when the node is down", async () => {
    const { konoha, link, check } = await withProposal();
    konoha.node.faults.down = 503;
    expect(await check(ALICE)).toMatchObject({ outcome: "unknown", call: { entrypoint: "vote" } });
    const response = await fetch(`${link}/account?address=${ALICE}`);
    expect(response.status).toBe(503);
    expect(await response.text()).not.toContain("127.0.0.1");
  });

  test("gives no call that the page did not show, nor one for a proposal flagged since", async () => {
    const { site, id, check } = await withProposal();
    const stale = (words: string) => ({ outcome: "refused", stale: true, reason: expect.stringContaining(words) });
    expect(await check(ALICE, "&shown=0123")).toEqual(stale("has changed"));
    expect(await get(`${site.origin}/leaf~${id}~yes~0123456789ab/check?address=${ALICE}`)).toEqual(
      stale("out of date"),
    );
    await annotate(site.store, "leaf", (await site.proposal(id)).key, "all", { flag: {} });
    expect(await check(ALICE)).toEqual(stale("Flagged"));
  });

  test("tries an execution, and a draft", async () => {
    const { konoha, site, id } = await withProposal();
    konoha.vote(id, ALICE, "yes");
    konoha.vote(id, CAROL, "yes");
    await site.sync();
    const draft = await saveDraft(site.store, "leaf", { kind: "signal", args: { text: "Hi" } });
    expect(await get(`${site.url({ kind: "draft", dao: "leaf", draft })}/check?address=${ALICE}`)).toMatchObject({
      outcome: "succeeds",
      call: { entrypoint: "submit_proposal", calldata: ["0x4869", "0x4"] },
    });
    const transfer = konoha.propose({ type: 3, payload: 1n });
    konoha.vote(transfer, ALICE, "yes");
    konoha.passDeadline(transfer);
    await site.sync();
    const check = `${await site.link(transfer, "execute")}/check?address=${NOBODY}`;
    expect(await get(check)).toMatchObject({ outcome: "succeeds", call: { entrypoint: "apply_passed_proposal" } });
    konoha.apply(transfer);
    expect(await get(check)).toEqual({
      outcome: "refused",
      reason: "The transaction would fail. The contract says: “Proposal already applied”",
    });
  });
});

test("follows a transaction", async () => {
  const { konoha, link } = await withProposal();
  const accepted = konoha.block((block) => block.transaction());
  const reverted = konoha.block((block) => block.transaction({ reverted: "voting concluded" }));
  expect(await get(`${link}/transaction?hash=0x${accepted.slice(2).padStart(64, "0")}`)).toEqual({
    state: "accepted",
    explorerUrl: `https://explorer.example/tx/${accepted}`,
  });
  expect(await get(`${link}/transaction?hash=${reverted}`)).toMatchObject({
    state: "reverted",
    reason: "The contract says: “voting concluded”",
  });
  expect(await get(`${link}/transaction?hash=0xabcdef123456`)).toMatchObject({ state: "unknown" });
});

test("refuses bad input without asking the node", async () => {
  const { konoha, link } = await withProposal();
  const before = konoha.node.totalRequests();
  const tooLarge = `0x${"f".repeat(64)}`;
  for (const value of ["", "alice.stark", "0x", "0xzz", tooLarge, `0x${"1".repeat(500)}`]) {
    for (const query of ["account?address", "check?address", "transaction?hash"]) {
      const response = await fetch(`${link}/${query}=${value}`);
      expect([response.status, await response.json()]).toEqual([400, { error: expect.stringMatching(/^That is not/) }]);
    }
  }
  expect(konoha.node.totalRequests()).toBe(before);
});

describe("the node's load", () => {
  test("does not grow with page views", async () => {
    const { konoha, link } = await withProposal();
    await expect.poll(async () => (await fetch(link)).text(), { timeout: 60_000 }).not.toContain("stored preview");
    const before = konoha.node.totalRequests();
    await Promise.all(Array.from({ length: 20 }, (_, i) => fetch(i % 2 ? link : `${link}/standing`)));
    expect(konoha.node.totalRequests()).toBe(before);
  });

  test("is limited for one visitor, who can still sign, while others are served", async () => {
    const { link } = await withProposal();
    const as = (visitor: string, path: string) => fetch(`${link}/${path}`, { headers: { "X-Forwarded-For": visitor } });
    const flood = await Promise.all(Array.from({ length: 150 }, (_, i) => as("a", `transaction?hash=0xfff${i}`)));
    expect(flood.find(({ status }) => status === 429)?.headers.get("retry-after")).toBe("5");
    expect(await (await as("a", `check?address=${ALICE}`)).json()).toHaveProperty("call.entrypoint", "vote");
    expect((await as("b", `account?address=${ALICE}`)).status).toBe(200);
  });

  test("is limited for all visitors together, and the allowance comes back", async () => {
    let now = 0;
    const gate = createNodeGate(() => now);
    const served = async (visitor: (i: number) => string) => {
      const asked = Array.from({ length: 1000 }, (_, i) =>
        gate(visitor(i))(`${now} ${visitor(i)} ${i}`, 0, async () => i),
      );
      return (await Promise.allSettled(asked)).filter(({ status }) => status === "fulfilled").length;
    };
    expect(await served(() => "one")).toBe(40);
    expect(await served(String)).toBe(160);
    now += 10_000;
    expect(await served(String)).toBe(50);
  });

  test("never costs the pages an answer that lasts", async () => {
    let now = 0;
    const ask = createNodeGate(() => now)("visitor");
    await ask("chain id", Number.POSITIVE_INFINITY, async () => "first");
    for (; now < 1_000_000; now += 1000) await ask(String(now), 0, async () => now);
    expect(await ask("chain id", Number.POSITIVE_INFINITY, async () => "second")).toBe("first");
  });

  test("shares an answer for its lifetime, but not a failure", async () => {
    let [now, asked] = [0, 0];
    const ask = createNodeGate(() => now)("visitor");
    const count = () => ask("key", 100, async () => ++asked);
    await expect(ask("key", 100, () => Promise.reject(new Error("down")))).rejects.toThrow("down");
    expect([...(await Promise.all([count(), count()])), await count()]).toEqual([1, 1, 1]);
    now = 100;
    expect(await count()).toBe(2);
  });
});
