import { expect, test } from "vitest";
import { annotate } from "../../storage/cards.ts";
import { ALICE, BOB, TOKEN } from "../support/konoha-chain.ts";
import { startKonohaSite } from "./site.ts";

const REASON = `<script>alert(1)</script> "why"`;

/** A live proposal on which Bob voted against, and thirty small holders for. The node is then down. */
async function withVotes() {
  const { konoha, site } = await startKonohaSite();
  const small = Array.from({ length: 30 }, (_, index) => `0xf${index}`);
  for (const voter of small) konoha.mint(voter, TOKEN);
  const id = konoha.propose();
  for (const voter of small) konoha.vote(id, voter, "yes");
  konoha.vote(id, BOB, "no");
  await site.sync();
  await site.storeVotes(REASON);
  const get = (path: string) => fetch(`${site.origin}/${path}`);
  return { konoha, site, get, text: async (path: string) => (await get(path)).text() };
}

test("a proposal's page charts the tally and pages through the voters, whose reasons stay text", async () => {
  const { site, text } = await withVotes();
  const page = await text("leaf~0~view");
  expect(page).toContain("31 votes, the largest first");
  expect(page).toContain("&lt;script&gt;alert(1)&lt;/script&gt;");
  expect(page).not.toMatch(/<script>alert|style="|partial/);
  // The top of the chart is the 380 of all votes. Bob's 350 come last, and the quorum is 103.
  expect(page).toMatch(/<path class="no" d="M0 194(H\d+V194)+H546V21H600"/);
  expect(page).toContain('<path class="needed" d="M0 143H600"');
  expect(page).toContain('href="?page=2#votes"');
  expect((await text("leaf~0~view?page=2")).match(/<blockquote/g)).toHaveLength(6);

  await annotate(site.store, "leaf", (await site.proposal("0")).key, "all", { flag: {} });
  expect(await text("leaf~0~view")).not.toContain("alert(1)");
});

test("the delegates' page and the API's lists need no node", async () => {
  const { konoha, get, text } = await withVotes();
  expect(await (await get(`api/v1/daos/leaf/delegates/${ALICE}`)).json()).toMatchObject({
    power: String(400n * TOKEN),
    votes: [],
  });
  konoha.node.faults.down = 503;
  expect(await text("daos/leaf")).toContain("daos/leaf/delegates");
  expect(await text("daos/leaf/delegates")).toMatch(/0xb0b.*350 veKON.*Page 1 of 2/s);
  const votes = await get("api/v1/daos/leaf/proposals/0/votes?per_page=1");
  expect([votes.headers.get("X-Total-Count"), votes.headers.get("X-Partial")]).toEqual(["31", "false"]);
  expect(await votes.json()).toEqual([{ voter: BOB, choice: "no", weight: String(350n * TOKEN), reason: REASON }]);
  expect(await (await get("api/v1/daos/leaf/delegates?per_page=1")).json()).toMatchObject([
    { address: BOB, basis: "votes" },
  ]);
  expect((await get("api/v1/daos/leaf/proposals/9/votes")).status).toBe(404);
});
