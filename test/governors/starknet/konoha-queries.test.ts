import { describe, expect, test } from "vitest";
import { encodeByteArray, encodeShortString, toHex } from "../../../chain/starknet/felt.ts";
import { InputError } from "../../../governance/model.ts";
import { createReader } from "../../support/governor-reader.ts";
import { ALICE, BOB, CAROL, createKonohaChain, DAY, TOKEN } from "../../support/konoha-chain.ts";

const DAVE = "0xda7e";

describe("voting power", () => {
  test.each(["flat", "master"])("%s adds what is delegated, but only for a holder", async (shape) => {
    const dao = createKonohaChain({ shape });
    dao.delegate(ALICE, BOB, 100n * TOKEN);
    dao.delegate(ALICE, DAVE, 50n * TOKEN);
    expect(await dao.governor().votingPower(BOB, [])).toMatchObject({
      power: 450n * TOKEN,
      supply: 1000n * TOKEN,
      parts: [
        { label: "Balance", amount: 350n * TOKEN },
        { label: "Delegated to it", amount: 100n * TOKEN },
      ],
    });
    const notes = ["50 veKON is delegated to it, but only a holder of veKON can vote."];
    expect(await dao.governor().votingPower(DAVE, [])).toMatchObject({ power: 0n, notes });
  });

  test("in this repository's contracts, delegated votes move", async () => {
    const dao = createKonohaChain({ shape: "govcrier" });
    const governor = dao.governor();
    dao.delegate(CAROL, DAVE, 250n * TOKEN);
    const proposal = await createReader(dao.node.chain(), governor).get(dao.propose());
    const ballot = async (voter) => (await governor.votingPower(voter, [proposal])).ballots[proposal.id];
    expect(await ballot(DAVE)).toEqual({ state: "can-vote", weight: 250n * TOKEN });
    expect(await ballot(CAROL)).toEqual({ state: "cannot-vote", reason: "its votes are delegated to others" });
  });

  test("proposing takes more than a two-hundredth of the supply", async () => {
    const dao = createKonohaChain({ holders: { [ALICE]: 989n, [BOB]: 5n, [CAROL]: 6n } });
    expect((await dao.governor().votingPower(BOB, [])).proposing).toEqual({ allowed: false, threshold: 6n });
    expect((await dao.governor().votingPower(CAROL, [])).proposing).toEqual({ allowed: true, threshold: 6n });
  });

  test("in this repository's contracts, exactly a two-hundredth is enough", async () => {
    const dao = createKonohaChain({ shape: "govcrier", holders: { [ALICE]: 991n, [BOB]: 5n, [CAROL]: 4n } });
    expect((await dao.governor().votingPower(BOB, [])).proposing).toEqual({ allowed: true, threshold: 5n });
    expect((await dao.governor().votingPower(CAROL, [])).proposing).toEqual({ allowed: false, threshold: 5n });
  });

  test("Carmine counts only stakes that are still locked, however many there are", async () => {
    const dao = createKonohaChain({ shape: "carmine" });
    for (let days = 1; days <= 9; days++) dao.stake(DAVE, TOKEN, days * DAY);
    dao.pass(3 * DAY);
    dao.unstake(DAVE, 0);
    const { power, parts, notes } = await dao.governor().votingPower(DAVE, []);
    expect(power).toBe(6n * TOKEN);
    expect(parts.filter(({ label }) => label === "Stake")).toHaveLength(8);
    expect(notes).toEqual([expect.stringContaining("2 veKON is in expired stakes")]);
  });
});

test.each(["master", "govcrier"])("%s lists the stakes and vestings that are still to collect", async (shape) => {
  const dao = createKonohaChain({ shape });
  const governor = dao.governor();
  dao.stake(DAVE, 5n, DAY);
  const start = dao.node.head().timestamp;
  const late = shape === "master" ? 1 : 0;
  dao.vest(DAVE, start + 2 * DAY, 7n);
  dao.vest(BOB, start + DAY, 9n);
  expect(await governor.unlocks(DAVE)).toMatchObject([
    { key: "stake:0", at: start + DAY + late, amount: 5n, token: { symbol: "KON" } },
    { kind: "vesting", at: start + 2 * DAY + late, amount: 7n, token: { symbol: "veKON" } },
  ]);
  dao.pass(3 * DAY);
  dao.unstake(DAVE);
  dao.vest(DAVE, start + 2 * DAY, 0n);
  expect(await governor.unlocks(DAVE)).toEqual([]);
});

describe("the treasury", () => {
  test.each(["master", "govcrier"])("%s gives its balances, pending transfers and notices", async (shape) => {
    const dao = createKonohaChain({ shape });
    const governor = dao.governor();
    const reader = createReader(dao.node.chain(), governor);
    for (const amount of [100n, 200n, 300n]) {
      const id = dao.propose({ custom: 0, calldata: [DAVE, amount * TOKEN, 0n, dao.floatingToken] });
      dao.vote(id, ALICE, "yes");
      dao.vote(id, BOB, "yes");
      dao.apply(id);
    }
    dao.settleTransfer(0, "sent");
    dao.settleTransfer(1, "cancelled");
    expect((await reader.get("0")).title).toContain("100 KON (0.2% of the treasury's KON)");
    expect(reader.notices.slice(2)).toMatchObject([
      { kind: "transfer-pending", summary: expect.stringContaining("300 KON") },
      { kind: "transfer-sent", summary: expect.stringContaining("100 KON") },
      { kind: "transfer-canceled", summary: expect.stringContaining("200 KON") },
    ]);
    expect(await governor.treasury()).toMatchObject({
      address: dao.treasury,
      balances: [{ token: { symbol: "KON" }, amount: 39_900n * TOKEN }],
      pending: [{ id: "2", summary: expect.stringContaining("300 KON") }],
    });
  });

  test("is unknown to an old class unless the config names it, and may then be any address", async () => {
    const dao = createKonohaChain({ shape: "flat" });
    expect(await dao.governor().treasury()).toBeUndefined();
    const governor = dao.governor(dao.node.chain(), { labels: {}, tokens: [], treasury: ALICE });
    expect(await governor.treasury()).toMatchObject({ balances: [{ amount: 400n * TOKEN }], pending: [] });
  });
});

describe("drafts", () => {
  const dao = createKonohaChain();
  const [konoha, ours] = [dao.governor(), createKonohaChain({ shape: "govcrier" }).governor()];

  test("the kinds are the builtin ones and each custom type's function", async () => {
    const kinds = (await konoha.draftKinds()).map(({ kind }) => kind);
    expect(kinds).toEqual(["signal", "upgrade", "airdrop", "arbitrary", "add_transfer", "set_default_proposal_params"]);
  });

  test("a custom proposal is encoded and previewed", async () => {
    const { call, preview } = await konoha.draft("add_transfer", {
      receiver: DAVE,
      amount: "1.5",
      token_addr: dao.floatingToken,
    });
    expect(call).toMatchObject({ to: dao.address, entrypoint: "submit_custom_proposal" });
    expect(call.calldata).toEqual(["0x0", "0x4", DAVE, toHex((TOKEN * 3n) / 2n), "0x0", dao.floatingToken]);
    expect(preview[0].summary).toContain("1.5 KON");
  });

  test("a signal's title is its payload where it fits, and otherwise goes where the contract keeps titles", async () => {
    expect((await konoha.draft("signal", { title: "Hello" })).call.calldata).toEqual([
      toHex(encodeShortString("Hello")),
      "0x4",
    ]);
    const title = "A title that is far too long for one felt";
    expect((await ours.draft("signal", { title, description: "Why" })).call).toMatchObject({
      entrypoint: "submit_described_proposal",
      calldata: [0n, 4n, ...encodeByteArray(title), ...encodeByteArray("Why")].map(toHex),
    });
  });

  test.each([
    ["coup", {}, /no such kind/],
    ["signal", {}, /one argument/],
    ["signal", { text: "x".repeat(32) }, /31/],
    ["airdrop", { root: "0x1", extra: "2" }, /one argument/],
    ["upgrade", { class_hash: `0x${"f".repeat(64)}` }, /felt/],
    ["airdrop", { root: "0x1", title: "Hello" }, /no title/],
  ])("%s with %j is refused", async (kind, args, message) => {
    const error = await konoha.draft(kind, args).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});
