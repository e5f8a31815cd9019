// The web app on loopback, over real SQLite and a real governor. `sync` stores the proposals as they now stand.

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import type { Dao } from "../../governance/governor.ts";
import { type PageAction, type PageLink, pageUrl } from "../../governance/links.ts";
import { advanceFeeds, createFeed, readCursors } from "../../storage/feeds.ts";
import { openStore } from "../../storage/open.ts";
import { findProposal } from "../../storage/proposals.ts";
import { saveVotes } from "../../storage/votes.ts";
import { createWebApp, type WebOptions } from "../../web/app.ts";
import { serveWeb } from "../../web/server.ts";
import { createReader } from "../support/governor-reader.ts";
import { createKonohaChain } from "../support/konoha-chain.ts";

export const log = pino({ level: "silent" });

export async function startSite(given: Pick<Dao, "address" | "chain" | "governor">, options: Partial<WebOptions> = {}) {
  const dao: Dao = { id: "leaf", name: "Leaf DAO", network: "testnet", labels: {}, ownChats: [], ...given };
  const folder = await mkdtemp(join(tmpdir(), "govcrier-web-"));
  const store = await openStore(join(folder, "test.db"));
  await createFeed(store, dao.network, { id: dao.id, identity: dao.address, after: { number: -1 } });
  const app = createWebApp({
    store,
    daos: [dao],
    clientScript: "",
    log,
    health: async () => ({ state: "ready", networks: {} }),
    metrics: async () => ({ contentType: "text/plain", body: "" }),
    ...options,
  });
  const server = await serveWeb(app, { host: "127.0.0.1", port: 0 });
  onTestFinished(async () => {
    await server.close();
    await store.close();
    await rm(folder, { recursive: true });
  });
  const origin = `http://127.0.0.1:${server.port}`;
  let reader = createReader(dao.chain, dao.governor);

  async function proposal(reference: string) {
    const found = await findProposal(store, dao.id, BigInt(reference));
    if (!found) throw new Error(`Proposal ${reference} is not stored`);
    return found;
  }

  return {
    dao,
    store,
    origin,
    proposal,
    url: (link: PageLink) => pageUrl(origin, link),
    /** The link that a chat's button has. */
    async link(id: string, action: PageAction) {
      const { number, key } = await proposal(id);
      return pageUrl(origin, { kind: "proposal", dao: dao.id, number: String(number), action, key });
    },
    /** Stores every vote so far with its weight, and with this reason. */
    async storeVotes(reason: string) {
      const { chain, governor } = dao;
      const events = await chain.events(await governor.filters(), 0, await chain.head());
      const facts = events.flatMap((event) => governor.decode(event)).filter(({ kind }) => kind === "voted");
      for (const { proposalId, vote, event } of facts)
        Object.assign(vote, { reason, weight: await governor.voteWeight(proposalId, vote, event.blockNumber) });
      await store.write((db) => saveVotes(db, dao.id, facts));
    },
    /** After a reorg, read `anew`. */
    async sync({ anew = false } = {}) {
      if (anew) reader = createReader(dao.chain, dao.governor);
      await reader.sync();
      const to = await dao.chain.head();
      const changed = reader.all().map((each) => ({ proposal: each, reminded: [], flips: 0, final: false }));
      const changes = { proposals: { dao: dao.id, sequentialIds: dao.governor.sequentialIds, changed }, alerts: [] };
      const feeds = (await readCursors(store, [dao.id])).map((cursor) => ({ cursor, changes }));
      const from = (feeds[0]?.cursor.block ?? 0) + 1;
      if (anew || from <= to.number) {
        await advanceFeeds(store, { network: dao.network, from, to, head: to.number, late: false, feeds });
      }
    },
  };
}

export async function startKonohaSite(
  options: Partial<WebOptions> = {},
  konoha: ReturnType<typeof createKonohaChain> = createKonohaChain(),
) {
  const chain = konoha.node.chain({ explorer: "https://explorer.example" });
  return {
    konoha,
    site: await startSite({ address: konoha.address, chain, governor: konoha.governor(chain) }, options),
  };
}
