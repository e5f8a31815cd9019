import ICAL from "ical.js";
import { describe, expect, test } from "vitest";
import { runRead } from "../../commands/read.ts";
import { annotate } from "../../storage/cards.ts";
import { ALICE, BOB, CAROL, TOKEN } from "../support/konoha-chain.ts";
import { log, startKonohaSite } from "./site.ts";

async function read(url: string) {
  const response = await fetch(url);
  const html = await response.text();
  const section = (id: string) => new RegExp(`id="${id}".*?</section>`, "s").exec(html)?.[0] ?? "";
  const numbers = (id: string) => [...section(id).matchAll(/>#(\d+) /g)].map(([, number]) => Number(number));
  const follow = (label: string) => {
    const href = new RegExp(`href="([^"]*)"[^>]*>${label}`).exec(html)?.[1] ?? "missing";
    return read(new URL(href.replaceAll("&amp;", "&"), response.url).href);
  };
  return { status: response.status, url: response.url, html, numbers, follow };
}

/** #0 passed and waits to be executed, #1 to #27 were rejected, and #28 and #29 are live. */
async function withHistory(options = {}) {
  const { konoha, site } = await startKonohaSite(options);
  const payment = konoha.propose({ custom: 0, calldata: [BigInt(CAROL), TOKEN, 0n, BigInt(konoha.floatingToken)] });
  konoha.vote(payment, ALICE, "yes");
  konoha.vote(payment, BOB, "yes");
  const old = Array.from({ length: 27 }, (_, index) => konoha.propose({ text: `Grant ${index + 1}` }));
  konoha.passDeadline(old.at(-1));
  konoha.propose({ text: "Ends first" });
  konoha.propose({ text: "Pay, then; <b>rest</b>" });
  await site.sync();
  return { konoha, site, page: `${site.origin}/daos/leaf` };
}

describe("a DAO's page", () => {
  test("puts what needs action first, then pages through every proposal, with the node down", async () => {
    const { konoha, page } = await withHistory();
    konoha.node.faults.down = 503;
    const first = await read(page);
    expect(first.numbers("urgent")).toEqual([28, 29, 0]);
    const second = await first.follow("Next");
    expect([...first.numbers("proposals"), ...second.numbers("proposals")]).toEqual([...Array(30).keys()].reverse());
    expect(second.html).not.toContain("Next");
    expect(first.html).toContain("&lt;b&gt;rest&lt;/b&gt;");
  });

  test("searches titles and numbers, filters by status, and keeps both when paging", async () => {
    const { site, page } = await withHistory();
    await annotate(site.store, "leaf", (await site.proposal("3")).key, "all", { title: "Été à Paris" });
    await annotate(site.store, "leaf", (await site.proposal("28")).key, "all", { flag: {} });
    const found = async (query) => (await read(`${page}?${new URLSearchParams(query)}`)).numbers("proposals");
    expect(await found({ q: "7 GRANT" })).toEqual([27, 17, 7]);
    expect(await found({ q: "#29" })).toEqual([29]);
    expect(await found({ q: "ÉTÉ" })).toEqual([3]);
    expect(await found({ status: "active" })).toEqual([29]);
    expect(await found({ q: "%' or 1=1 --" })).toEqual([]);
    expect(await found({ status: "nonsense", page: "-1" })).toHaveLength(25);
    expect((await (await read(`${page}?q=grant&status=rejected`)).follow("Next")).numbers("proposals")).toEqual([1]);
    expect((await read(`${page}?q="><img>`)).html).not.toContain("<img>");
  });

  test("is reached from the home page and leads back, under a proxy's path too", async () => {
    const { site } = await withHistory({ publicUrl: "https://dao.example/vote" });
    const home = `${site.origin}/vote/`;
    const dao = await (await read(home)).follow("All proposals");
    const [treasury, proposal] = [await dao.follow("Treasury"), await dao.follow("#29")];
    expect(treasury.html).toMatch(/[\d,]+ KON/);
    expect(proposal.html).toContain('property="og:title" content="#29 ');
    for (const page of [dao, treasury, proposal]) expect((await page.follow("Leaf DAO")).url).toBe(dao.url);
    for (const page of [dao, treasury, proposal, await read(`${home}daos/none/at/all`)]) {
      expect((await page.follow("<svg")).url).toBe(home);
    }
    for (const guess of ["leaf", "daos/leaf/"]) expect((await read(home + guess)).url).toBe(dao.url);
    expect((await read(`${home}leaf~3`)).html).toContain("Proposal #3");
    expect((await read(`${home}daos/other`)).status).toBe(404);
  });
});

test("the calendar has each deadline once, with the link to its proposal", async () => {
  const { site, page } = await withHistory({ publicUrl: "https://vote.example" });
  const response = await fetch(`${page}/calendar.ics`);
  expect(response.headers.get("content-type")).toContain("text/calendar");
  const events = new ICAL.Component(ICAL.parse(await response.text()))
    .getAllSubcomponents("vevent")
    .map((event) => new ICAL.Event(event));
  expect(new Set(events.map(({ uid }) => uid)).size).toBe(30);
  const { endsAt, key, title } = await site.proposal("29");
  expect([events[0].summary, events[0].startDate.toUnixTime(), events[0].description]).toEqual([
    `Voting ends: Leaf DAO #29 ${title}`,
    endsAt,
    `https://vote.example/leaf~29~view~${key}`,
  ]);
});

describe("the API", () => {
  test("gives what --json gives, a page at a time", async () => {
    const { site } = await withHistory();
    const context = { store: site.store, daos: [site.dao], networks: [], senders: {}, log, wakeOutbox() {} };
    const printed = async (name, args) => JSON.parse(JSON.stringify((await runRead(context, name, args)).json));
    const api = `${site.origin}/api/v1/daos/leaf`;
    const get = async (path: string) => (await fetch(api + path)).json();
    const all = await printed("proposals", { all: "true" });
    expect(await get("/proposals")).toEqual(all);
    expect(await get("/proposals/0")).toEqual(await printed("proposal", { id: "0" }));
    expect(await get("/proposals/0/preview")).toEqual(await printed("preview", { id: "0" }));
    expect(await get("/treasury")).toEqual(await printed("treasury", {}));
    expect(await get(`/votingpower/${BOB}`)).toEqual(await printed("votingpower", { address: BOB }));
    expect(await (await fetch(`${site.origin}/api/v1/daos`)).json()).toMatchObject([{ dao: "leaf", name: "Leaf DAO" }]);

    const pages = [];
    for (let url = `${api}/proposals?per_page=12`; url; ) {
      const response = await fetch(url);
      expect(response.headers.get("x-total-count")).toBe("30");
      expect(response.headers.get("access-control-allow-origin")).toBe("*");
      pages.push(await response.json());
      const next = /<(.*)>; rel="next"/.exec(response.headers.get("link") ?? "")?.[1];
      url = next && new URL(next, url).href;
    }
    expect([pages.length, pages.flat()]).toEqual([3, all]);
  });

  test("names the cause of each refusal in JSON, and limits each visitor alone", async () => {
    const { site } = await startKonohaSite();
    const get = (path: string, visitor = "a") =>
      fetch(`${site.origin}/api/v1${path}`, { headers: { "X-Forwarded-For": visitor } });
    for (const [path, status, words] of [
      ["/daos/other/proposals", 404, "no such page"],
      ["/daos/leaf/proposals/7", 404, "has no proposal #7"],
      ["/daos/leaf/proposals/seven", 400, "by its number"],
      ["/daos/leaf/proposals?per_page=101", 400, "from 1 to 100"],
      ["/daos/leaf/votingpower/bob", 400, "address"],
      ["/nothing", 404, "no such route"],
    ]) {
      const response = await get(path);
      expect([response.status, (await response.json()).error]).toEqual([status, expect.stringContaining(words)]);
    }
    const answers = await Promise.all(Array.from({ length: 125 }, () => get("/daos", "b")));
    const refused = answers.filter(({ status }) => status === 429);
    expect(refused).toHaveLength(5);
    expect(Number(refused[0].headers.get("retry-after"))).toBeGreaterThan(5);
    expect((await get("/daos")).status).toBe(200);
  });
});
