import fc from "fast-check";
import { expect, test } from "vitest";
import { parsePageLink } from "../../governance/links.ts";
import { findDraft } from "../../storage/drafts.ts";
import { BOB, CAROL } from "../support/konoha-chain.ts";
import { openDesk } from "./desk.ts";

/** A desk whose DAO takes anything, to see what the chat hands on. The devnet and the recordings test real calls. */
async function openRecordingDesk() {
  const desk = await openDesk({ publicUrl: "https://vote.example" });
  const call = { to: "0x1", entrypoint: "x", calldata: [], args: {} };
  const intent = (...names: string[]) => ({
    about: ["About."],
    fields: names.map((name) => ({ name })),
    prepare: async () => ({ call, says: ["Says."], action: "Go" }),
  });
  const [dao] = desk.context.daos;
  dao.governor = {
    ...dao.governor,
    intents: { stake: intent("amount", "days"), delegate: intent("to", "amount"), claim: intent("amount", "proof") },
    draftKinds: async () => [
      { kind: "call", args: ["contract", "function", "title"] },
      { kind: "transfer", args: ["token", "to", "amount", "title"] },
    ],
    draft: async () => ({ call, preview: [] }),
  };
  async function stored(line: string) {
    const { message, text } = await desk.type(line);
    const link = parsePageLink(message.buttons?.[0]?.[0]?.url?.split("/").at(-1) ?? "");
    return link?.draft ? findDraft(desk.store, "konoha", link.draft) : (link ?? text);
  }
  return { desk, stored };
}

test("/stake tells the amount from the days, in either order", async () => {
  const { stored } = await openRecordingDesk();
  const amounts = fc.constantFrom("100", "90", "1,500", "0.5", "10k", "all", "100 KON", "1 000");
  const days = fc.constantFrom("90 days", "90d", "900 days", "for 90 days", "days=90");
  await fc.assert(
    fc.asyncProperty(amounts, days, fc.boolean(), fc.constantFrom("", "."), async (amount, lock, swapped, stop) => {
      const line = `/stake ${swapped ? `${lock} ${amount}` : `${amount} ${lock}`}${stop}`;
      expect(await stored(line), line).toEqual({ kind: "stake", args: { amount, days: expect.stringMatching(/^90/) } });
    }),
    { seed: 18, numRuns: 80 },
  );
});

test("each command links to its page, with what was typed", async () => {
  const { desk, stored } = await openRecordingDesk();
  expect(await stored("/delegateto")).toMatchObject({ kind: "account", intent: "delegate", draft: undefined });
  expect(await stored("/delegateto me")).toMatchObject({ intent: "delegate", draft: undefined });
  expect((await stored(`/delegateto 50 to ${BOB}`)).args).toEqual({ to: BOB, amount: "50" });
  expect((await stored("/claim 5000000 0x1a, 0x2b")).args).toEqual({
    amount: "5000000",
    proof: expect.stringMatching(/^0x1a,? 0x2b$/),
  });
  expect(await desk.refusal("/unstake")).toContain("cannot help you unstake your tokens in Konoha");
});

test.each([" and ", " then ", ", and then ", "; ", "\n", " + "])("/propose joins calls at %j", async (separator) => {
  const { stored } = await openRecordingDesk();
  const pay = (to: string) => `transfer token=KON to=${to} amount=5 KON`;
  const line = `/propose ${pay(BOB)}${separator}${pay(CAROL)} title=Pay Bob and transfer fee=1 to Carol`;
  expect(await stored(line)).toEqual({
    kind: "transfer",
    args: { token: "KON", to: BOB, amount: "5 KON", title: "Pay Bob and transfer fee=1 to Carol" },
    more: [{ kind: "transfer", args: { token: "KON", to: CAROL, amount: "5 KON" } }],
  });
});

test("Konoha's own contract refuses several calls and cancelling, and says why", async () => {
  const desk = await openDesk();
  const id = desk.konoha.propose({ text: "Meet" });
  await desk.sync();
  expect(await desk.refusal("/propose airdrop root=0x1 and airdrop root=0x2")).toContain("takes one call");
  expect(await desk.refusal(`/cancel ${id}`)).toContain("cannot cancel");
});

test("an amount keeps all that was typed of it, or is refused", async () => {
  const { desk, stored } = await openRecordingDesk();
  for (const amount of ["1\u00a0000", "1\u202f000", "1’000", "1.5 k", "2 million KON", "100 $KON"]) {
    expect((await stored(`/stake ${amount} for 90 days`)).args, amount).toEqual({ amount, days: "90 days" });
  }
  for (const line of ["/stake ,5", "/stake amount=,5 KON", `/delegateto ${BOB} (,5)`]) {
    expect(await desk.refusal(line)).toContain("Write 0.5 or 5.");
  }
  expect((await desk.send("stake", { amount: ",5" })).text).toContain("Write 0.5 or 5.");
  for (const line of ["/stake 50 %", "/stake 100 €", "/stake $ 100 for 90 days", `/delegateto ${BOB} 50 %.`]) {
    expect(await desk.refusal(line)).toContain("a number of tokens");
  }
  expect((await stored("/claim 500 0x1a ,0x2b")).args.amount).toBe("500");
});

test("an address is not taken against the word before it", async () => {
  const { desk, stored } = await openRecordingDesk();
  for (const words of [`from ${BOB}`, `50 From: (${BOB})`, `myself from ${BOB}`, `${BOB} to me`, "from bob.stark"]) {
    expect(await desk.refusal(`/delegateto ${words}`)).toContain("/delegateto to ADDRESS");
  }
  for (const name of ["undelegate", "unstake"]) {
    expect(await desk.refusal(`/${name} to ${BOB}`)).toContain(`/${name} from ADDRESS`);
    for (const words of [`from ${BOB}`, `from ${BOB} to me`, `to me from ${BOB}`])
      expect(await desk.refusal(`/${name} ${words}`)).toContain("cannot help you");
  }
  for (const words of [`from me to ${BOB}`, `${BOB} from me`, `from me to=${BOB}`]) {
    expect((await stored(`/delegateto ${words}`)).args).toEqual({ to: BOB });
  }
});
