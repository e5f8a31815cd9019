import { describe, expect, test, vi } from "vitest";
import { renderText } from "../../bot/terminal/render.ts";
import { selectorOf } from "../../chain/starknet/felt.ts";
import { runRead } from "../../commands/read.ts";
import { NodeError } from "../../governance/governor.ts";
import { parsePageLink } from "../../governance/links.ts";
import { InputError } from "../../governance/model.ts";
import { findDraft } from "../../storage/drafts.ts";
import { ALICE, BOB, CAROL, DAY, TOKEN } from "../support/konoha-chain.ts";
import { DISCORD, MEMBER, openDesk, PRIVATE } from "./desk.ts";

const publicUrl = "https://vote.example.org";

/** #0 executed, #1 without quorum, #2 passed, and #3 and #4 open. */
async function story(options?: Parameters<typeof openDesk>[0]) {
  const desk = await openDesk(options);
  const { konoha } = desk;
  const transfer = (amount: bigint) =>
    konoha.propose({ custom: 0, calldata: [CAROL, amount * TOKEN, 0n, konoha.floatingToken] });
  const [paid, ignored, passed] = [
    transfer(500n),
    konoha.propose({ text: "Meet on Mondays" }),
    konoha.propose({ custom: 1, calldata: [15n, 432_000n] }),
  ];
  for (const id of [paid, passed]) konoha.vote(id, ALICE, "yes");
  konoha.passDeadline(passed);
  konoha.apply(paid);
  expect(ignored).toBe("1");
  const large = transfer(12_500n);
  konoha.propose({ from: BOB, text: "Fund audit #2" });
  konoha.vote(large, ALICE, "yes");
  konoha.vote(large, CAROL, "no");
  konoha.pass(DAY / 4);
  await desk.sync();
  return desk;
}

test("what a voter reads", async () => {
  const desk = await story();
  const { floatingToken, treasury } = desk.konoha;
  for (const line of [
    ...["/start", "/help", "/help announce", "/status", "/proposals", "/proposal 3", "/proposal 1", "/proposal 2"],
    ...["/preview 3", "/preview 2", "/preview 4", "/vote 3", "/vote 3 no", "/vote 2 execute", "/treasury"],
    ...[`/votingpower ${ALICE}`, `/votingpower ${BOB}`, "/votingpower 0x123"],
    `/decode ${treasury} add_transfer ${BOB} ${30_000n * TOKEN} 0 ${floatingToken}`,
    `/decode ${floatingToken} 0x1234 0x1 0x2`,
    ...["/propose", "/propose set_default_proposal_params quorum=20 proposal_voting_seconds=86400"],
  ]) {
    expect((await desk.type(line, MEMBER)).refused, line).toBeUndefined();
  }
  await expect(desk.transcript()).toMatchFileSnapshot("snapshots/voter.txt");
});

test("a wrong argument gets one helpful line", async () => {
  const desk = await story();
  for (const line of [
    ...["/proposal", "/proposal abc", "/proposal 99", "/proposal -1", "/proposal 3 nosuch", "/proposal 3 konoha x"],
    ...["/proposals page=x", "/vote 3 maybe", "/vote 3 abstain", "/vote 1 yes", "/vote 1", "/vote 3 execute"],
    ...["/votingpower", "/votingpower hello", "/votingpower nobody.stark", "/decode", "/decode 0xda0"],
    ...["/decode 0xda0 vote zz", "/propose nonsense", "/propose add_transfer 5", "/propose upgrade class_hash=xyz"],
    ...["/help nosuch", "/remindme maybe", "/link", "/settings", "/unsubscribe", "/title 3", "/title 3 link=ftp://x"],
    ...["/flag 3 off", "/announce 3 at=tomorrow", "/announce 3 2020-01-01T10:00 Hi", "/announce cancel 9"],
    ...["/watch add", "/watch remove 9", "/watch add 0xda0 Nosuch", "/watch add 0x404 Transfer"],
  ]) {
    await desk.refusal(line);
  }
  await expect(desk.transcript()).toMatchFileSnapshot("snapshots/refusals.txt");
});

describe("/proposals", () => {
  test("pages through every DAO, live ones first, without the node", async () => {
    const desk = await openDesk({ daos: ["one", "two"] });
    for (const konoha of desk.chains) for (let i = 0; i < 4; i++) konoha.propose();
    desk.chains[1].passDeadline("3");
    for (const konoha of desk.chains) for (let i = 0; i < 2; i++) konoha.propose();
    await desk.sync();
    const before = desk.node.totalRequests();

    const first = await desk.type("/proposals");
    const second = await desk.press(first, "More ›", MEMBER);
    const third = await desk.press(second, "More ›");
    const labels = [first, second, third].flatMap(({ message }) => message.buttons?.flat().map(({ label }) => label));
    expect(labels.filter((label) => label?.includes("#")).join()).toBe(
      "One #5,One #4,Two #5,Two #4,One #3,One #2,One #1,One #0,Two #3,Two #2,Two #1,Two #0",
    );
    expect([first.replace, second.replace]).toEqual([false, true]);
    expect((await desk.type("/proposals 99")).text).toBe(third.text);
    expect((await desk.press(second, "‹ Back")).text).toBe(first.text);
    expect(desk.node.totalRequests()).toBe(before);
    expect((await desk.press(first, "Two #4")).text).toMatch(/^#4 .*\nTwo · Voting open/);
  });

  test("says so while the history is still being read", async () => {
    const desk = await openDesk();
    expect((await desk.type("/proposals")).text).toContain("still reading");
    expect(await desk.refusal("/proposal 0")).toContain("still reading");
    await desk.sync();
    expect((await desk.type("/proposals")).text).toBe("Konoha proposals: none yet");
  });
});

describe("naming things", () => {
  test("a proposal and a choice can be typed in many ways", async () => {
    const desk = await story();
    const { text } = await desk.type("/vote 3 no");
    for (const args of ["#3 NO", "against 3", "0x3 no Konoha", "konoha#3 no", "choice=no id=“3”", "KONOHA  3\nno"]) {
      expect((await desk.type(`/vote ${args}`)).text, args).toBe(text);
    }
    expect((await desk.send("vote", { id: " 3 ", choice: "no", dao: "" }, DISCORD)).text).toBe(text);
  });

  test("the DAO is needed only where the chat does not settle it", async () => {
    const desk = await story({ daos: ["one", "two"] });
    expect(await desk.refusal("/proposal 3")).toBe("Which DAO? Add one of: one, two.");
    for (const args of ["one 3", "3 one", "3 dao=One"])
      expect((await desk.type(`/proposal ${args}`)).text).toMatch(/^#3 /);
    await desk.press(await desk.type("/subscribe"), "One");
    expect((await desk.type("/proposal 3")).text).toMatch(/^#3 /);
    expect(await desk.refusal("/proposal 3 two")).toContain("Two has no proposal");
  });

  test("autocomplete finds proposals by number or by words", async () => {
    const desk = await story({ daos: ["one", "two"] });
    const complete = async (name: string, option: string, args: Record<string, string>) =>
      (await desk.inbox.complete(desk.request(name, args, DISCORD), option)).map(({ value }) => value);
    expect(await complete("vote", "id", { id: "" })).toEqual(["one#4", "one#3", "one#2", "one#1", "one#0"]);
    expect(await complete("vote", "id", { id: "mondays", dao: "one" })).toEqual(["1"]);
    expect((await complete("vote", "id", { id: "#2", dao: "one" }))[0]).toBe("2");
    expect(await complete("vote", "choice", { id: "3" })).toEqual(["yes", "no", "execute"]);
    expect(await complete("vote", "dao", { dao: "tw" })).toEqual(["two"]);
    expect(await complete("vote", "id", { dao: "nosuch" })).toEqual([]);
    expect(await complete("propose", "kind", { dao: "one", kind: "add" })).toEqual(["add_transfer"]);
  });
});

describe("signing", () => {
  test("with a public page, buttons link to it with the proposal's key", async () => {
    const desk = await story({ publicUrl });
    const links = async (line: string) =>
      (await desk.type(line)).message.buttons?.[0].map((button) =>
        "url" in button ? parsePageLink(button.url.slice(publicUrl.length + 1)) : button,
      );
    const link = (number: string, action: string) => ({
      kind: "proposal",
      dao: "konoha",
      number,
      action,
      key: expect.any(String),
    });
    expect(await links("/proposal 3")).toEqual([link("3", "yes"), link("3", "no")]);
    expect(await links("/vote 3 no")).toEqual([link("3", "no")]);
    expect(await links("/proposal 2")).toEqual([link("2", "execute")]);

    const [draft] = (await links("/propose signal Konoha gets a logo")) as { draft: string }[];
    expect(await findDraft(desk.store, "konoha", draft.draft)).toEqual({
      kind: "signal",
      args: { text: "Konoha gets a logo" },
    });
  });

  test("a press after a reorg cannot act on the proposal that took the number", async () => {
    const desk = await openDesk();
    const kept = desk.node.head().number;
    await desk.sync();
    desk.konoha.propose({ text: "The first" });
    await desk.sync();
    const card = await desk.type("/proposal 0");
    expect((await desk.press(card, "Against", MEMBER)).text).toContain("opinion 2");

    desk.konoha.reorg(kept);
    desk.konoha.propose({ text: "Another" });
    desk.konoha.pass(10);
    await desk.sync();
    expect(await desk.press(card, "For")).toMatchObject({ refused: true, text: expect.stringContaining("reorg") });
    expect((await desk.type("/vote 0 yes")).text).toContain("Another");
  });

  test("/preview says why a passed proposal would fail, and reads balances afresh", async () => {
    const desk = await story();
    const { chain } = desk.context.daos[0];
    const dryRun = vi.spyOn(chain, "dryRun").mockResolvedValue({ outcome: "reverts", reason: "not enough funds" });
    expect((await desk.type("/preview 2")).text).toContain("Executing it now would fail: not enough funds");
    expect(dryRun).toHaveBeenCalledWith(
      expect.objectContaining({ entrypoint: "apply_passed_proposal", calldata: ["0x2"] }),
    );

    expect((await desk.type("/preview 3")).text).toContain("31.2%");
    desk.konoha.settleTransfer(0, "sent");
    expect((await desk.type("/preview 3")).text).toContain("31.6%");
  });
});

describe("a node that fails", () => {
  test("gives a clear line, and what is stored still answers", async () => {
    const desk = await story();
    desk.node.faults.down = 503;
    for (const line of [
      `/votingpower ${BOB}`,
      "/treasury",
      "/propose",
      "/decode 0xda0 vote 1 1",
      "/watch 0xda0 Voted",
    ]) {
      expect(await desk.refusal(line)).toBe("The bot cannot reach the chain's node right now. Try again in a minute.");
    }
    expect((await desk.type("/preview 3")).text).toMatch(/not answering.*12,500/s);
    expect((await desk.type("/proposal 3")).text).toContain("For 400");
    expect((await desk.type("/vote 3 yes")).text).toContain("prop_id 3");
    await expect(runRead(desk.context, "treasury", {})).rejects.toThrow(NodeError);
  });

  test("is not waited on for ever", async () => {
    const desk = await story();
    const asked = vi.spyOn(desk.context.daos[0].governor, "votingPower").mockReturnValue(new Promise(() => {}));
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    try {
      const answer = desk.refusal(`/votingpower ${BOB}`, PRIVATE);
      await vi.waitFor(() => expect(asked).toHaveBeenCalled(), 60_000);
      await vi.advanceTimersByTimeAsync(15_000);
      expect(await answer).toContain("cannot reach");
    } finally {
      vi.useRealTimers();
    }
  });
});

describe("the command line", () => {
  test("gives JSON with decimal strings", async () => {
    const desk = await story({ daos: ["one", "two"] });
    desk.chains[1].propose();
    await desk.sync();
    const read = async (name: Parameters<typeof runRead>[1], args: Record<string, string> = {}) =>
      JSON.parse(JSON.stringify((await runRead(desk.context, name, args)).json));

    expect((await read("proposals")).map(({ dao, id }: Record<string, string>) => dao + id)).toEqual([
      "one4",
      "one3",
      "two0",
    ]);
    const all = await read("proposals", { dao: "one", all: "true" });
    expect(all.map(({ status }: Record<string, string>) => status).join()).toBe(
      "active,active,passed,rejected,executed",
    );
    expect(all[1]).toMatchObject({
      id: "3",
      number: 3,
      for: String(400n * TOKEN),
      against: String(250n * TOKEN),
      proposer: ALICE,
    });
    expect(all[3]).toMatchObject({ reason: "no quorum", endsAt: expect.stringMatching(/^2025-06-\d\dT.*Z$/) });

    expect(await read("votingpower", { dao: "one", address: "0x000A11CE" })).toMatchObject({
      address: ALICE,
      power: String(400n * TOKEN),
      ballots: [
        { id: "4", state: "can-vote", weight: String(400n * TOKEN) },
        { id: "3", state: "voted", choice: "yes" },
      ],
    });
    const vote = await read("vote", { dao: "one", id: "3", choice: "no" });
    expect([vote.url, vote.call]).toEqual([null, { to: "0xda0", entrypoint: "vote", calldata: ["0x3", "0x2"] }]);
    expect((await read("preview", { dao: "one", id: "3" })).calls).toMatchObject([
      { target: desk.konoha.treasury, function: "add_transfer", args: { amount: String(12_500n * TOKEN) } },
    ]);
    const call = { dao: "one", to: desk.konoha.treasury, calldata: `${BOB} 5 0 ${desk.konoha.floatingToken}` };
    const decoded = await read("decode", { ...call, signature: "add_transfer" });
    expect(decoded).toMatchObject({ function: "add_transfer", args: { amount: "5" }, raw: null });
    expect(await read("decode", { ...call, selector: selectorOf("add_transfer") })).toEqual(decoded);
    expect((await read("treasury", { dao: "one" })).pending).toHaveLength(1);
    expect(await read("proposal", { dao: "one", id: "#1" })).toMatchObject({ title: "Meet on Mondays", calls: [] });
  });

  test("refuses what cannot be voted on, and shows no chat buttons", async () => {
    const { context } = await story();
    await expect(runRead(context, "vote", { id: "1", choice: "yes" })).rejects.toThrow(InputError);
    await expect(runRead(context, "vote", { id: "3" })).rejects.toThrow(InputError);
    await expect(runRead(context, "votingpower", {})).rejects.toThrow(InputError);
    const text = renderText((await runRead(context, "proposal", { id: "3" })).message);
    expect(text).toMatch(/ left\n/);
    expect(text).not.toContain("/vote");
  });

  test("gives the call of a pending proposal, with a note", async () => {
    const desk = await openDesk();
    const { governor } = desk.context.daos[0];
    const { read } = governor;
    // Konoha has no voting delay.
    governor.read = async (reading) => ({ ...(await read(reading)), status: "pending", startsAt: 1_750_003_600 });
    desk.konoha.propose();
    await desk.sync();
    expect((await runRead(desk.context, "vote", { id: "0", choice: "yes" })).json).toMatchObject({
      call: { calldata: ["0x0", "0x1"] },
      note: "Too early to send: voting opens 15 Jun 2025, 16:06 UTC.",
    });
  });
});
