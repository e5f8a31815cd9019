// Every kind of page in Chromium, at phone and desktop size, light and dark.
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { expect, onTestFinished, test } from "vitest";
import { buildClientScript } from "../../scripts/build-web.ts";
import { annotate } from "../../storage/cards.ts";
import { saveDraft } from "../../storage/drafts.ts";
import { launchBrowser, openTab } from "../support/browser.ts";
import { ALICE, BOB, CAROL, createKonohaChain, TOKEN } from "../support/konoha-chain.ts";
import { PROJECT_ID } from "../support/wallet-connect.ts";
import { startKonohaSite } from "../web/site.ts";

const HOSTILE = `<img src=x onerror=alert(1)> "\u202e${"W".repeat(90)}`;
const DESCRIPTION = `# Plan\n\n${HOSTILE}\n\n| Who | Sum |\n|---|--:|\n| [Forum](https://forum.example) | 1 |\n\n\`\`\`\n${"0".repeat(200)}\n\`\`\`\n\n- ![chart](https://img.example/a.png)`;

test("each page passes axe, fits the screen, stays under 30 kB and calls no other site", async () => {
  const clientScript = await buildClientScript();
  const walletConnect = { projectId: PROJECT_ID, relayUrl: "ws://127.0.0.1:1", script: "" };
  const { konoha, site } = await startKonohaSite(
    { clientScript, walletConnect },
    createKonohaChain({ shape: "govcrier" }),
  );
  const payment = { custom: 0, calldata: [BigInt(CAROL), 30_000n * TOKEN, 0n, BigInt(konoha.floatingToken)] };
  const passed = konoha.propose(payment);
  for (const voter of [ALICE, BOB]) konoha.vote(passed, voter, "yes");
  konoha.passDeadline(passed);
  const [live, scam] = [konoha.propose(payment), konoha.propose(payment)];
  konoha.vote(live, CAROL, "no");
  await site.sync();
  await site.storeVotes(HOSTILE);
  await annotate(site.store, "leaf", (await site.proposal(live)).key, "all", { title: HOSTILE });
  await annotate(site.store, "leaf", (await site.proposal(scam)).key, "all", { flag: { reason: HOSTILE } });
  const args = { root: "0xabc", title: "Second airdrop", description: DESCRIPTION };
  const draft = await saveDraft(site.store, "leaf", { kind: "airdrop", args });
  const paths = [
    ...["", "daos/leaf", "daos/leaf?q=nothing", "daos/leaf/treasury", "daos/leaf/delegates", "no/such/page"],
    ...[`leaf~${live}~yes`, `leaf~${passed}~execute`, `leaf~${scam}~view`, `leaf~propose~${draft}`, "leaf~claim"],
  ];

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  for (const width of [320, 1280]) {
    for (const colorScheme of ["light", "dark"] as const) {
      const { page, faults } = await openTab(browser, site.origin, { viewport: { width, height: 800 }, colorScheme });
      for (const path of paths) {
        const where = `/${path} at ${width} px, ${colorScheme}`;
        const response = await page.goto(`${site.origin}/${path}`);
        expect(gzipSync(await response.body()).length + gzipSync(clientScript).length, where).toBeLessThan(30_000);
        await page.evaluate("document.querySelectorAll('details').forEach((folded) => { folded.open = true; })");
        expect(await page.evaluate("document.documentElement.scrollWidth"), where).toBeLessThanOrEqual(width);
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate("axe.run()");
        expect(
          violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          where,
        ).toEqual([]);
      }
      expect(faults).toEqual([]);
    }
  }
});
