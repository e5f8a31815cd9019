import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { annotate } from "../../storage/cards.ts";
import { saveDraft } from "../../storage/drafts.ts";
import { ALICE, BOB, CAROL, createKonohaChain, TOKEN } from "../support/konoha-chain.ts";
import { startKonohaSite } from "./site.ts";

async function read(url: string) {
  const response = await fetch(url);
  const html = await response.text();
  const text = html.replace(/<style>.*<\/style>|<[^>]*>/gs, " ").replace(/\s+/g, " ");
  const signable = html.includes("data-signing") || /link\.braavos|The exact call/.test(html);
  return { status: response.status, headers: response.headers, html, text, signable };
}

async function withTransfer(options = {}) {
  const { konoha, site } = await startKonohaSite(options);
  const id = konoha.propose({
    custom: 0,
    calldata: [BigInt(CAROL), 30_000n * TOKEN, 0n, BigInt(konoha.floatingToken)],
  });
  konoha.vote(id, CAROL, "yes");
  await site.sync();
  return { konoha, site, id, key: (await site.proposal(id)).key };
}

describe("a proposal's page", () => {
  test("has all that a voter needs, with no script", async () => {
    const { konoha, site, id, key } = await withTransfer({ publicUrl: "https://vote.example/gov/" });
    const { status, html, text } = await read(await site.link(id, "no"));
    expect(status).toBe(200);
    expect(text).toContain(`Proposal #${id}`);
    expect(text).toMatch(
      /Voting open Ends in \d+ days?.* For 250 veKON 100% Against 0 veKON 0% Quorum of 100 veKON reached/,
    );
    expect(text).toMatch(/What it does .*30,000 KON.* Warning /);
    expect(text).toMatch(new RegExp(`Contract ${konoha.address} Function vote .* Calldata 0x${id}, 0x2 `));
    expect(html).toContain(`href="./leaf~${id}~yes~${key}#sign" aria-current="false"`);
    expect(html).toContain(`href="./leaf~${id}~no~${key}#sign" aria-current="true"`);
    expect(html).toContain(`https://link.braavos.app/dapp/vote.example/gov/leaf~${id}~no~${key}"`);
    expect(html).toContain(`https://explorer.example/contract/${konoha.address}#writeContract`);
    expect(gzipSync(html).length).toBeLessThan(10_000);
  });

  test("offers the choices, and no call, until one is made", async () => {
    const { site, id } = await withTransfer();
    const view = await read(await site.link(id, "view"));
    expect(view.signable).toBe(false);
    expect(view.text).toContain("Your vote For Against");
    const abstain = await read(await site.link(id, "abstain"));
    expect(abstain.signable).toBe(false);
    expect(abstain.text).toContain("No such choice");
  });

  test("cannot be framed, runs only its own script, and allows its styles by their hash", async () => {
    const { site, id } = await withTransfer();
    const { headers, html } = await read(await site.link(id, "yes"));
    const hash = createHash("sha256").update(/<style>(.*)<\/style>/s.exec(html)?.[1] ?? "");
    expect(headers.get("content-security-policy")).toBe(
      `default-src 'none'; script-src 'self'; style-src 'sha256-${hash.digest("base64")}'; img-src data:; ` +
        "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    );
    expect(Object.fromEntries(headers)).toMatchObject({
      "x-frame-options": "DENY",
      "referrer-policy": "no-referrer",
      "cache-control": "no-store",
      "content-encoding": "gzip",
    });
  });

  test("keeps text from the chain and from moderators as text", async () => {
    const { konoha, site } = await startKonohaSite();
    const id = konoha.propose({ text: '"><img src=x onerror=alert(1)>' });
    await site.sync();
    const { key } = await site.proposal(id);
    await annotate(site.store, "leaf", key, "all", { title: "<b>Pay\u202e</b>", link: "javascript:alert(1)" });
    for (const url of [await site.link(id, "yes"), site.origin]) {
      const { html } = await read(url);
      expect(html).toContain("&lt;b&gt;Pay&lt;/b&gt;");
      expect(html).not.toMatch(/<img|<b>|javascript:|\u202e/);
    }
    expect((await read(await site.link(id, "yes"))).html).toContain("&quot;&gt;&lt;img src=x");
  });

  test("shows the DAO's annotation, and never one chat's", async () => {
    const { site, id, key } = await withTransfer();
    await annotate(site.store, "leaf", key, "all", { title: "Fund the audit", link: "https://forum.example/t/1" });
    await annotate(site.store, "leaf", key, { platform: "telegram", chat: "-5" }, { title: "Mine", flag: {} });
    const { text, signable } = await read(await site.link(id, "yes"));
    expect(text).toMatch(/Fund the audit .*Discussion on forum.example/);
    expect(text).not.toContain("Mine");
    expect(signable).toBe(true);
  });

  test("previews from today's balances", async () => {
    const { konoha, site, id } = await withTransfer();
    const other = konoha.propose({
      custom: 0,
      calldata: [BigInt(BOB), 20_000n * TOKEN, 0n, BigInt(konoha.floatingToken)],
    });
    konoha.vote(other, ALICE, "yes");
    konoha.vote(other, BOB, "yes");
    konoha.apply(other);
    konoha.settleTransfer(0, "sent");
    const { preview } = await site.proposal(id);
    const fresh = await site.dao.governor.preview(await site.proposal(id));
    expect(fresh[0]?.warnings).not.toEqual(preview[0]?.warnings);
    const text = async () => (await read(await site.link(id, "yes"))).text.replaceAll("&#39;", "'");
    await expect.poll(text, { timeout: 60_000 }).not.toContain("stored preview");
    expect(await text()).toContain(fresh[0]?.warnings[0]);
  });

  test.each(["down", "silent"])("shows the stored preview when the node is %s", async (fault) => {
    const { konoha, site, id } = await withTransfer();
    if (fault === "down") konoha.node.faults.down = 503;
    else site.dao.governor.preview = () => new Promise(() => {});
    const { text, signable } = await read(await site.link(id, "yes"));
    expect(text).toMatch(/30,000 KON.* Warning .*stored preview/);
    expect(signable).toBe(true);
  });

  test("leads from a closed vote to Execute, and from there to nothing", async () => {
    const { konoha, site, id, key } = await withTransfer();
    expect((await read(await site.link(id, "execute"))).text).toContain("Nothing to execute");
    konoha.passDeadline(id);
    await site.sync();
    const closed = await read(await site.link(id, "yes"));
    expect(closed.text).toContain("Voting is closed This proposal passed.");
    expect(closed.html).toContain(`./leaf~${id}~execute~${key}`);
    expect(closed.signable).toBe(false);
    expect((await read(await site.link(id, "execute"))).text).toContain("Function apply_passed_proposal");
    konoha.apply(id);
    await site.sync();
    const executed = await read(await site.link(id, "execute"));
    expect(executed.text).toContain("has been executed");
    expect(executed.signable).toBe(false);
  });
});

describe("there is no way to sign", () => {
  test("for a proposal that the DAO has flagged, which the home page leaves out", async () => {
    const { konoha, site, id, key } = await withTransfer();
    expect((await read(site.origin)).html).toContain(`./leaf~${id}~view~${key}`);
    await annotate(site.store, "leaf", key, "all", { flag: { reason: "Drains the treasury" } });
    expect((await read(site.origin)).text).toContain("Nothing is being voted on");
    for (const action of ["yes", "execute"] as const) {
      const { text, signable } = await read(await site.link(id, action));
      expect(text).toMatch(/Flagged as a scam .*Drains the treasury/);
      expect(signable).toBe(false);
      konoha.passDeadline(id);
      await site.sync();
    }
  });

  test("after a reorg gave the link's number to another proposal", async () => {
    const { konoha, site } = await startKonohaSite();
    const before = konoha.node.head().number;
    const id = konoha.propose({ text: "The first" });
    await site.sync();
    const link = await site.link(id, "yes");
    konoha.reorg(before);
    expect(konoha.propose({ text: "Another" })).toBe(id);
    konoha.pass(10);
    await site.sync({ anew: true });
    const { status, text, signable } = await read(link);
    expect([status, signable]).toEqual([410, false]);
    expect(text).toContain("This link is out of date");
  });

  test.each([
    ["leaf~99~yes", "has no proposal #99"],
    [`leaf~${"9".repeat(78)}~yes`, "has no proposal"],
    ["leaf~99~yes~0123456789ab", "may have undone"],
    ["other~0~yes", "no such page"],
    ["leaf~0~maybe", "no such page"],
    ["leaf~0~yes/more/still", "no such page"],
    ["%E0%A4%A", "no such page"],
    ["leaf~propose~missing", "no such draft"],
    ["leaf~delegate", "cannot help you delegate"],
    ["leaf~dance", "no such page"],
  ])("at /%s", async (path, words) => {
    const { site } = await withTransfer();
    const { status, text, signable } = await read(`${site.origin}/${path}`);
    expect([status, signable]).toEqual([404, false]);
    expect(text).toContain(words);
  });
});

describe("a draft's page", () => {
  test("shows its words, its preview and its call", async () => {
    const { site } = await startKonohaSite({}, createKonohaChain({ shape: "govcrier" }));
    const args = { root: "0xabc", title: "Second airdrop", description: "For <i>early</i> voters.\nSee the forum." };
    const draft = await saveDraft(site.store, "leaf", { kind: "airdrop", args });
    const { html, text, signable } = await read(site.url({ kind: "draft", dao: "leaf", draft }));
    expect(text).toMatch(/Draft proposal Second airdrop .*What it does .*airdrop.* Function submit_described_proposal/);
    expect(html).toContain("For &lt;i&gt;early&lt;/i&gt; voters.\nSee the forum.");
    expect(signable).toBe(true);
  });

  test("says why it can no longer be built", async () => {
    const { site } = await startKonohaSite();
    const draft = await saveDraft(site.store, "leaf", { kind: "gone", args: {} });
    const { status, text } = await read(site.url({ kind: "draft", dao: "leaf", draft }));
    expect(status).toBe(422);
    expect(text).toContain("no such kind of proposal");
  });
});

test("serves the same under the public URL's path and without it, with relative URLs only", async () => {
  const { site, id } = await withTransfer({ publicUrl: "https://dao.example/a/vote", clientScript: "go()" });
  for (const root of [site.origin, `${site.origin}/a/vote`]) {
    const page = `${root}/leaf%7E${id}~yes`;
    const { html } = await read(page);
    expect(html).not.toMatch(/(href|src|data-link)="\//);
    const script = await fetch(new URL(/<script[^>]* src="([^"]*)"/.exec(html)?.[1] ?? "", page));
    expect([await script.text(), script.headers.get("cache-control")]).toEqual([
      "go()",
      expect.stringContaining("immutable"),
    ]);
    expect((await fetch(new URL(`${/data-link="([^"]*)"/.exec(html)?.[1]}/standing`, page))).status).toBe(200);
    expect((await fetch(`${root}/healthz`)).status).toBe(200);
    expect((await fetch(root)).url).toBe(`${root}/`);
  }
});
