// What people type on a phone gives the same result as the clean command.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { subscriptionsOf } from "../../storage/subscriptions.ts";
import { ALICE } from "../support/konoha-chain.ts";
import { DISCORD, group, openDesk, PRIVATE } from "./desk.ts";

/** Nine open proposals, #0 to #8, in each DAO. The first is called Heron DAO. */
async function heron(daos = ["one"]) {
  const desk = await openDesk({ daos });
  desk.context.daos[0].name = "Heron DAO";
  for (const konoha of desk.chains) for (let i = 0; i < 9; i++) konoha.propose({ text: `Idea ${i}` });
  await desk.sync();
  return { ...desk, text: async (line: string, asker?) => (await desk.type(line, asker)).text };
}

const WRAPS = [
  ...[
    "_",
    "_.",
    "_,",
    "_?",
    "_!!",
    "_…",
    "(_)",
    "<_>",
    "[_]",
    "{_}",
    "“_”",
    "'_'",
    "„_“",
    "«_»",
    "`_`",
    "*_*",
    "(_).",
    "_ 👍",
  ],
  ...[
    "\u200b_",
    "_\u200e",
    "\u2066_\u2069",
    "_\u200d",
    "\ufeff_",
    "_\u00ad",
    "— _",
    "_ -",
    "please _",
    "_ pls",
    "the _",
  ],
];
const wrapped = (...words: string[]) =>
  fc.tuple(fc.constantFrom(...words), fc.constantFrom(...WRAPS)).map(([word, wrap]) => wrap.replace("_", word));
/** One spelling of each argument, in any order, with any space between. */
const typed = (...args: string[][]) =>
  fc
    .tuple(...args.map((spellings) => wrapped(...spellings)))
    .chain((words) =>
      fc.tuple(fc.shuffledSubarray(words, { minLength: words.length }), fc.constantFrom(" ", "  ", "\n", "\u00a0")),
    )
    .map(([words, space]) => words.join(space));

const EIGHT = ["8", "#8", "№8", "# 8", "８", "proposal 8", "on 8", "prop #8", "proposal no. 8", "nr. 8", "number 8"];
const HERON = ["Heron DAO", "heron dao", "HERON", "one", "HeronDAO"];

test.each([
  ["vote", "8 no one", [EIGHT, ["no", "against", "Against", "NAY"], HERON]],
  ["vote", "8 yes one", [EIGHT.slice(0, 5), ["yes", "for", "in favour"], HERON]],
  ["proposal", "8 one", [EIGHT, HERON]],
  ["preview", "8 one", [EIGHT, HERON]],
  ["votingpower", `${ALICE} one`, [[ALICE, `https://voyager.online/contract/${ALICE}`, `address ${ALICE}`], HERON]],
  ["proposals", "2 one", [["2", "page 2"], HERON]],
  ["help", "vote", [["vote", "/vote", "Vote"]]],
])("/%s %s, however it is typed", async (name, clean, args) => {
  const desk = await heron(["one", "two"]);
  const expected = await desk.type(`/${name} ${clean}`);
  expect(expected.refused).toBeUndefined();
  await fc.assert(
    fc.asyncProperty(typed(...args), async (text) => {
      expect((await desk.send(name, text)).text).toBe(expected.text);
    }),
    { seed: 12, numRuns: 80 },
  );
});

test("a vote is read for certain, or not at all", async () => {
  const desk = await heron();
  const titleOf = async (args: string) => (await desk.type(`/vote ${args}`)).message.title;
  for (const args of [
    "for proposal 8",
    "8,yes",
    "<8><yes>",
    "yes for 8",
    "no. 8 yes",
    "for 8 yes",
    "8—yes",
    "id = 8 for",
  ]) {
    expect(await titleOf(args), args).toBe("#8 Vote For: Idea 8");
  }
  for (const args of ["no 8", "no for proposal 8", "no on #8", "8:no"])
    expect(await titleOf(args), args).toBe("#8 Vote Against: Idea 8");
  for (const args of ["on 8", "no. 8", "proposal no 8"])
    expect(await desk.text(`/vote ${args}`), args).toContain("How do you vote?");
  for (const args of ["8 yes no", "for 8 against", "8 7 yes"])
    expect(await desk.refusal(`/vote ${args}`)).toContain("not both");
  for (const args of ["8 not for", "8,5 yes", "-8 yes", "8 yes maybe"])
    expect(await desk.refusal(`/vote ${args}`)).not.toContain("DAO");
  expect((await desk.send("vote", { id: "\u200eproposal #8.", choice: "“Against”" }, DISCORD)).message.title).toBe(
    "#8 Vote Against: Idea 8",
  );
});

test("a DAO is blamed only where one must be named", async () => {
  const desk = await heron(["one", "two"]);
  expect(await desk.refusal("/proposal 8 twi")).toContain("There is no DAO called “twi”. Did you mean two?");
  await desk.type("/subscribe Heron DAO.");
  expect(await desk.refusal("/proposal 8 twi")).toContain("does not understand “twi”");
  expect(await desk.text("/proposal 8 dao=Heron DAO")).toBe(await desk.text("/proposal 8"));
});

test("/proposals takes a page, a word or a proposal", async () => {
  const desk = await heron();
  for (const args of ["active", "live please", "all."])
    expect(await desk.text(`/proposals ${args}`)).toBe(await desk.text("/proposals"));
  for (const args of ["8", "#2", "0"])
    expect(await desk.text(`/proposals ${args}`)).toBe(await desk.text(`/proposal ${args}`));
  for (const args of ["2", "page=8", "page 8"]) expect(await desk.text(`/proposals ${args}`)).toContain("Page 2 of 2");
});

test("any way of writing off lifts a flag, and never sets one", async () => {
  const desk = await heron();
  await fc.assert(
    fc.asyncProperty(
      wrapped("8", "#8"),
      wrapped("off", "OFF", "clear", "remove"),
      fc.boolean(),
      async (id, off, idFirst) => {
        fc.pre(!/^the/.test(off) && (idFirst || !/[- ]\S+$/.test(id)));
        await desk.type("/flag 8 Off-chain payee");
        expect(await desk.text(idFirst ? `/flag ${id} ${off}` : `/flag ${off} ${id}`)).toContain("is lifted");
      },
    ),
    { seed: 12, numRuns: 80 },
  );
});

test("a DAO's name may stand beside off, and doubtful words set no flag", async () => {
  const desk = await heron();
  for (const args of ["8 Heron DAO off", "8 off Heron DAO"])
    expect(await desk.refusal(`/flag ${args}`)).toContain("is not flagged");
  const doubtful = ["not a scam", "off, my mistake", "no", "offf", "оff", "0", "flag=off", "false alarm", "it's fine"];
  for (const words of [...doubtful, "legit", "removed", "my mistake", "✅"])
    expect(await desk.refusal(`/flag 8 ${words}`)).toContain("Nothing was changed");
  for (const words of ["Not legit", "🚨", "Removes the timelock", "Safe owners are fake"])
    expect(await desk.text(`/flag 8 ${words}`)).toContain("is flagged as a scam");
});

test("a title keeps its own punctuation and emoji, and its link loses the sentence's", async () => {
  const desk = await heron();
  await desk.type("/title proposal #8: The vote 👩‍💻, at last! — (https://forum.example.org/t/a_(b)).");
  expect(await desk.text("/proposal 8")).toMatch(
    /^#8 The vote 👩‍💻, at last!\n.*Discussion \(https:\/\/forum.example.org\/t\/a_\(b\)\) /su,
  );
});

describe("a reply to a post", () => {
  test("takes its proposal and its DAO from the post, unless it names others", async () => {
    const desk = await heron(["one", "two"]);
    await (await desk.type("/proposal two 8")).onPosted?.({ id: "10" });
    const untracked = { repliedTo: { id: "11", text: await desk.text("/preview two 8") } };
    for (const reply of [{ repliedTo: { id: "10", text: "" } }, untracked]) {
      expect(await desk.text("/vote yes", reply)).toBe(await desk.text("/vote two 8 yes"));
      expect(await desk.text("/preview", reply)).toBe(await desk.text("/preview two 8"));
      expect(await desk.text("/vote 3 no", reply)).toBe(await desk.text("/vote two 3 no"));
      expect(await desk.refusal("/vote maybe", reply)).toContain("not a choice");
      expect(await desk.refusal("/vote one yes", reply)).toContain("Give the proposal's number");
      expect(await desk.refusal("/flag 2 fake payees", reply)).toContain("You replied to #8, but typed 2");
    }
    await desk.type("/flag The payee is fake", untracked);
    expect(await desk.text("/proposal two 8")).toContain("flagged this proposal: The payee is fake");
  });

  test("that is about no one proposal gives none", async () => {
    const desk = await heron();
    const repliedTo = { id: "12", text: await desk.text("/proposals") };
    expect(await desk.refusal("/vote yes", { repliedTo })).toContain("Give the proposal's number");
  });
});

describe("what is not a command", () => {
  test("gets the nearest command when it is one slip away", async () => {
    const desk = await openDesk();
    const names = desk.inbox.commands.map(({ name }) => name);
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...names), fc.nat(), fc.boolean(), async (name, place, swap) => {
        const at = place % (name.length - 1);
        const typo = name.slice(0, at) + (swap ? name[at + 1] + name[at] : name[at + 1]) + name.slice(at + 2);
        fc.pre(!names.includes(typo) && !name.startsWith("propos"));
        expect(await desk.refusal(`/${typo}`, { addressed: true })).toContain(`Did you mean /${name}?`);
      }),
      { seed: 12, numRuns: 80 },
    );
    for (const typo of ["proposlas", "propsals"])
      expect(await desk.refusal(`/${typo}`, PRIVATE)).toContain("/proposals?");
  });

  test.each([
    ["how do I vote?", "/vote"],
    [`(${ALICE}).`, "/votingpower"],
    ["alice.stark", "/link"],
    ["#8", "/proposal 8"],
    ["proposals", "Try /proposals"],
    ["hello", "/help"],
  ])("%s in private points to %s", async (words, pointer) => {
    expect((await (await openDesk()).send("", words, PRIVATE)).text).toContain(pointer);
  });
});

describe("/announce", () => {
  test("schedules or refuses whatever starts like a time", async () => {
    const desk = await heron();
    const start = fc.constantFrom(
      ...[
        "tomorrow",
        "Friday",
        "next week",
        "on Monday",
        "9am",
        "at 18:00",
        "at 9",
        "24.12.2026",
        "12/26",
        "2026-12-26",
        "Dec 26",
        "26th Dec",
      ],
      ...[
        "in an hour",
        "in 2 hours",
        "in a few days",
        "in 5",
        "2h",
        "tonight",
        "noon",
        "18.30",
        "later",
        "30 mins",
        "in twenty minutes",
      ],
    );
    const middle = fc.constantFrom("", " 9am", " 18:00 CET", " at 25:00", ",", " morning", " 6", " — ", "ish");
    await fc.assert(
      fc.asyncProperty(
        start,
        middle,
        fc.constantFrom("_", "(_)", "“_”", "\u200b_", "- _"),
        fc.boolean(),
        async (first, second, wrap, slash) => {
          fc.pre(second !== "ish" || /\dam|:00/.test(first));
          const words = `${wrap.replace("_", first + second)} Vote`;
          await desk.store.db.deleteFrom("deliveries").execute();
          await (slash ? desk.send("announce", { id: "8", words }) : desk.type(`/announce 8 ${words}`));
          for (const { at } of await desk.outbox()) expect(at).toBeGreaterThan(Date.now());
        },
      ),
      { seed: 12, numRuns: 200 },
    );
  });

  test("takes the time before or after the number, and posts words that look like a time after now", async () => {
    const desk = await heron();
    for (const args of [
      "8 in 2 hours, vote",
      "in 2h 8 vote",
      "#8 (in 2h) — vote",
      "8 when=in 2 hours vote",
      "8 Heron DAO in 2h vote",
      "8 please in 2h vote",
    ]) {
      expect(await desk.text(`/announce ${args}`), args).toMatch(
        /will be announced on \w+day .* UTC, with the words “vote”/,
      );
    }
    for (const words of ["2 days left", "1800 Please vote", "Christmas 9am"]) {
      expect(await desk.refusal(`/announce 8 ${words}`)).toContain("/announce 8 now");
      await desk.type(`/announce 8 now ${words}`);
    }
    await desk.type("/announce 8 5 reasons to vote");
    await desk.type("/announce 8 Now or never");
    const atOnce = (await desk.outbox()).filter(({ at }) => at <= Date.now());
    expect(atOnce.map(({ document }) => JSON.parse(document).words)).toEqual([
      "2 days left",
      "1800 Please vote",
      "Christmas 9am",
      "5 reasons to vote",
      "Now or never",
    ]);
  });
});

test("a chat's time zone is used for its announcements, is repeated back, and outlasts a migration", async () => {
  const desk = await heron();
  const day = new Date(Date.now() + 3 * 86_400_000).toISOString().slice(0, 10);
  expect(await desk.text("/settings time zone to (Asia/Tokyo).")).toContain("read in Asia/Tokyo");
  expect(await desk.refusal("/settings timezone IST")).toContain("Europe/Berlin");
  expect(await desk.text(`/announce 8 ${day} 9am`)).toContain("at 09:00 (Asia/Tokyo)");
  expect(await desk.text(`/announce 8 ${day} 9am`, PRIVATE)).toContain("at 09:00 UTC");
  expect((await desk.outbox()).map(({ at }) => at)).toEqual([Date.parse(`${day}T00:00Z`), Date.parse(`${day}T09:00Z`)]);
  await desk.inbox.chatEvent({ kind: "migrated", ...group(), to: "-2" });
  expect(await desk.text("/settings timezone", { from: group("-2") })).toContain("read in Asia/Tokyo");
  expect(await desk.text("/settings timezone -3", { from: group("-2") })).toContain("read in UTC-03:00");
});

describe("/propose", () => {
  const transfer = (receiver: string, amount: string, more = "") =>
    `/propose add_transfer receiver=${receiver} amount=${amount} token_addr=KON ${more}`;

  test("reads money and payees as they are typed, and asks where it cannot be sure", async () => {
    const desk = await heron();
    const { address } = desk.konoha;
    const expected = await desk.text(transfer(address, "1000.5 KON"));
    expect(expected).toContain("Send 1,000.5 KON");
    expect(expected).not.toContain("no account");
    for (const amount of ["1 000,5 KON", "1.000,50", "1.0005k,"])
      expect(await desk.text(transfer(`(${address}).`, amount))).toBe(expected);
    expect(await desk.text(`/propose Add_Transfer: Amount = 1000.5 KON, token_addr=KON, Receiver=${address}`)).toBe(
      expected,
    );
    expect(await desk.refusal(transfer(address, "1000"))).toContain("write amount=1000 KON");
    expect(expected).toMatch(/^Draft for Heron DAO\n+Send 1,000.5 KON.*Not simulated/s);
    expect(await desk.refusal(transfer(`0x${"ab".repeat(20)}`, "5 KON"))).toContain("is an Ethereum address");
    expect(await desk.text(transfer(`0x${"1".repeat(62)}`, "5 KON"))).toContain(
      "⚠️ There is no account or contract at 0x111",
    );
  });

  test("straightens a signal's quotes, and keeps an unknown name in its text", async () => {
    const desk = await heron();
    const payloadOf = async (text: string) =>
      Buffer.from(/payload 0x(\w+)/.exec(await desk.text(`/propose signal ${text}`))[1], "hex").toString();
    expect(await payloadOf("Let’s hire — an auditor")).toBe("Let's hire - an auditor");
    expect(await payloadOf("Set fee=5 now")).toBe("Set fee=5 now");
    expect(await payloadOf("text=The fee=5")).toBe("The fee=5");
  });
});

test("a word joined to a proposal's number names a DAO only if it has no other meaning", async () => {
  const desk = await heron();
  const same = {
    "8 yes": ["yes#8", "For#8.", "(yes№8)", "yes on#8", "one#8 yes"],
    "8 no": ["no#8", "against#8"],
  };
  for (const [clean, spellings] of Object.entries(same)) {
    const expected = await desk.text(`/vote ${clean}`);
    for (const args of spellings) expect(await desk.text(`/vote ${args}`), args).toBe(expected);
  }
  expect(await desk.refusal("/vote egret#8 yes")).toContain("no DAO called “egret”");
});

test("/link refuses another chain's address, and warns of one with no account", async () => {
  const desk = await heron();
  expect(await desk.refusal(`/link 0x${"ab".repeat(20)}`, PRIVATE)).toContain("is an Ethereum address");
  expect(await desk.text("/link 0x404.", PRIVATE)).toContain("no account or contract at 0x404");
  expect(await desk.text("/link 0x404")).not.toContain("0x404");
});

test("/status gives the chat's id as the config takes it", async () => {
  const desk = await heron();
  expect(await desk.text("/status", { from: { ...group("-1001"), topic: "7" } })).toContain("id: telegram:-1001/7");
  expect(await desk.text("/status", DISCORD)).toContain("id: discord:77");
});

test("vote buttons lead to the DAO's own site only when the bot has no page", async () => {
  const desk = await heron();
  desk.context.daos[0].voteUrl = "https://vote.example.org/p/{id}";
  const urlOf = async (line: string) => (await desk.type(line)).message.buttons[0][0].url;
  for (const line of ["/proposal 8", "/vote 8 no"]) expect(await urlOf(line)).toBe("https://vote.example.org/p/8");
  desk.context.publicUrl = "https://bot.example.org";
  expect(await urlOf("/proposal 8")).toMatch(/^https:\/\/bot.example.org/);
});

test("settings are switched in any words", async () => {
  const desk = await heron();
  await desk.type("/subscribe");
  for (const args of [
    "quorum off.",
    "off quorum",
    "turn off Quorum alerts, please",
    "alerts quorum off",
    "<quorum> — <off>",
    "alerts –quorum",
    "quorum = no",
    "Heron DAO quorum: off",
  ]) {
    await desk.type("/settings quorum on");
    await desk.type(`/settings ${args}`);
    expect((await subscriptionsOf(desk.store, group()))[0].alerts, args).not.toContain("quorum");
  }
});

test("a sentence that takes a flag back never sets one", async () => {
  const { refusal, text } = await heron();
  const retractions = [
    ...["switch off", "flag off", "turn the flag off", "remove scam flag", "remove this", "it’s not a scam"],
    ...["this is not a scam", "no longer a scam", "clear it, my mistake", "sorry, wrong one", "was a false alarm"],
  ];
  for (const words of retractions) expect(await refusal(`/flag 8 ${words}`)).toContain("Nothing was changed");
  for (const words of ["scam", "this is a scam", "not safe", "removes the timelock", "remove the admin, then drain"]) {
    expect(await text(`/flag 8 ${words}`), words).toContain("is flagged as a scam");
  }
});

test("words that ask to remove a link never become the title", async () => {
  const { refusal, text } = await heron();
  for (const words of ["remove link", "clear the link.", "link off", "clear both", "delete title and link"]) {
    expect(await refusal(`/title 8 ${words}`)).toContain("/title 8 link=clear");
  }
  expect(await text("/title 8 Remove the link fee")).toContain("is changed");
});

test("turning off one proposal's reminder does not stop the others", async () => {
  const { refusal, text } = await heron();
  await text("/remindme 7", PRIVATE);
  for (const line of ["/remindme 8 off", "/remindme stop #8"]) {
    expect(await refusal(line, PRIVATE)).toContain("Nothing was changed");
  }
});

test("a named set of alerts can be changed in the same command", async () => {
  const { store, refusal, text } = await heron();
  await text("/subscribe");
  await text("/settings alerts none +result");
  expect((await subscriptionsOf(store, group()))[0].alerts).toEqual(["result"]);
  await text("/settings alerts all -quorum");
  const [{ alerts }] = await subscriptionsOf(store, group());
  expect([alerts.includes("large-vote"), alerts.includes("quorum")]).toEqual([true, false]);
  expect(await refusal("/settings alerts all but quorum")).toContain("all -quorum");
});

test("a command that names two DAOs is refused", async () => {
  const desk = await heron(["one", "two"]);
  for (const line of ["/proposal one#0 two", "/vote two one#0 yes", "/flag one#0 dao=two", "/proposals one#0 two"]) {
    expect(await desk.refusal(line)).toContain("You named two DAOs");
  }
  expect((await desk.send("vote", { id: "one#0", dao: "two" }, DISCORD)).text).toContain("You named two DAOs");
  expect(await desk.refusal("/vote one#0 yes maybe")).toContain("“maybe”");
  const expected = await desk.text("/proposal one 0");
  expect(await desk.text("/proposal one#0 Heron DAO")).toBe(expected);
  const repliedTo = { id: "11", text: await desk.text("/preview two 8") };
  expect(await desk.text("/proposal one#0", { repliedTo })).toBe(expected);
});

test("a list of proposals is refused, and not taken for one proposal and some words", async () => {
  const { refusal, text, outbox } = await heron();
  const lists = ["1, 2 scam", "1 2 scam", "1 2", "#1 #2 fake payee", "1 and 2", "1 & #2 drain", "1, 2, 3", "1 to 3"];
  for (const args of [...lists, "1, 2 off", "1 2 3 fake", "scam 1, 2", "fake 1 and 2"]) {
    expect(await refusal(`/flag ${args}`)).toContain("one proposal at a time");
  }
  for (const line of ["/title 1, 2 Audit", "/announce 1 and 2 Please vote", "/announce #1, #2"]) {
    expect(await refusal(line)).toContain("one proposal at a time");
  }
  expect(await outbox()).toEqual([]);
  expect(await text("/proposal 1")).not.toContain("flagged");
  for (const args of [
    "1 2 payees are fake",
    "1, 500 KON to its author",
    "1, 2.5% fee",
    "1 reason=2 scam",
    "1 Copies #2",
  ]) {
    expect(await text(`/flag ${args}`), args).toContain("is flagged as a scam");
  }
  expect(await text("/title 3 #2 again")).toContain("is changed");
});

test("an announcement that goes out at once says so, and how to schedule one", async () => {
  const { text } = await heron();
  expect(await text("/announce 2 Last call, tomorrow 9am")).toMatch(/proposal 2 now\..*\/announce 2 tomorrow 9am/s);
  expect(await text("/announce 2 now")).toBe("Announcing proposal 2 now.");
});

test("the day of a date is not taken for the proposal's number", async () => {
  const desk = await heron();
  const date = new Date(Date.now() + 3 * 86_400_000);
  const [day, month] = [date.getUTCDate(), date.toLocaleString("en-US", { month: "short", timeZone: "UTC" })];
  const expected = await desk.text(`/announce 2 ${month} ${day} 18:00 Vote`);
  expect(expected).toContain("Proposal 2 will be announced");
  for (const id of ["#2", "proposal 2", "2"])
    expect(await desk.text(`/announce ${day} ${month} 18:00 ${id} Vote`)).toBe(expected);
  const repliedTo = { id: "11", text: await desk.text("/preview 2") };
  expect(await desk.text(`/announce ${day} ${month} 18:00 Vote`, { repliedTo })).toBe(expected);
  expect(await desk.refusal(`/announce ${day} ${month} 18:00`)).toContain("Give the proposal's number");
});

test("/delegates points a number or an address to the command that takes it", async () => {
  const { refusal } = await heron();
  for (const args of ["2", "#2", "page 2"]) expect(await refusal(`/delegates ${args}`)).toContain("/votes 2");
  expect(await refusal(`/delegates ${ALICE}`)).toContain("/delegate ADDRESS");
  expect(await refusal("/delegates egret")).toContain("no DAO called “egret”");
});

test("words that ask to cancel an announcement never post one", async () => {
  const { text, outbox } = await heron();
  for (const args of [
    "cancel 1 2",
    "cancel 1, 2",
    "cancel #1 and #2",
    "delete 2",
    "remove 99",
    "2 stop",
    "2 cancel all",
  ]) {
    expect(await text(`/announce ${args}`), args).toContain("Nothing was posted");
  }
  expect(await outbox()).toEqual([]);
  expect(await text("/announce 2 Remove the fee")).toContain("Announcing proposal 2 now");
});

test("/remindme off in reply to a card says how to send it", async () => {
  const { text, refusal } = await heron();
  const repliedTo = { id: "11", text: await text("/preview 2") };
  expect(await refusal("/remindme off", { ...PRIVATE, repliedTo })).toContain("not as a reply");
});
