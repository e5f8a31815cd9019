import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createPollingSource } from "../chain/polling-source.ts";
import { syncOnce } from "../notifier/follow/follower.ts";
import { saveDelegations, writeSpan } from "../storage/delegations.ts";
import { openStore } from "../storage/open.ts";
import { listProposals } from "../storage/proposals.ts";
import { saveVotes } from "../storage/votes.ts";
import { createKonohaChain, TOKEN } from "../test/support/konoha-chain.ts";
import { followed, silent as log, networkOn } from "../test/support/world.ts";
import { createWebApp } from "../web/app.ts";
import { serveWeb } from "../web/server.ts";
import { closing, count, percentile, type Row, spread } from "./harness.ts";

const addressOf = (index: number) => `0x${(0x100000 + index).toString(16)}`;

/** Half of the votes are on the newest proposal, and the rest are spread evenly. Every voter is a delegate too. */
async function populate(store, proposals, votes: number, head) {
  const [{ token }] = proposals;
  for (const [index, { id, created }] of proposals.entries()) {
    const facts = Array.from({ length: index === 0 ? votes / 2 : votes / 2 / proposals.length }, (_, nth) => ({
      kind: "voted",
      proposalId: id,
      event: { blockNumber: created.block + nth },
      vote: {
        voter: addressOf(nth),
        choice: nth % 3 ? "yes" : "no",
        weight: TOKEN / BigInt(nth + 1),
        reason: `Reason ${nth}. `.repeat(20),
      },
    }));
    await store.write((db) => saveVotes(db, "konoha", facts));
  }
  const delegations = Array.from({ length: votes / 2 }, (_, nth) => ({
    block: nth,
    delegation: { kind: "power", delegate: addressOf(nth), before: 0n, after: TOKEN / BigInt(nth + 1) },
  }));
  await store.write(async (db) => {
    await saveDelegations(db, "konoha", delegations, true);
    const blocks = { first_block: 0, reached: 0, last_block: head.number, last_timestamp: head.timestamp };
    await writeSpan(db, { dao: "konoha", contract: token.address, token, state: "complete", ...blocks });
  });
}

/** Each kind of page of a DAO with 1,000 proposals and 100,000 votes, over loopback HTTP. */
export async function pages(scale: number): Promise<Row[]> {
  const [size, votes, samples] = [1000 * scale, 100_000 * scale, Math.ceil(300 * Math.min(scale, 1))];
  const folder = mkdtempSync(join(tmpdir(), "govcrier-bench-"));
  closing({ close: () => rmSync(folder, { recursive: true }) });
  const store = closing(await openStore(join(folder, "govcrier.db")));
  const konoha = createKonohaChain();
  konoha.populate({ proposals: size, votes: 0 });
  let calls = 0;
  const chain = konoha.node.chain({ onRequest: () => calls++ });
  const daos = [followed(konoha, chain)];
  const source = createPollingSource({ chain, pollMs: 5, log });
  await syncOnce({ store, network: networkOn(chain), source, daos, log, signal: new AbortController().signal });
  if (calls === 0) throw new Error("The node's calls are not being counted");
  await populate(store, await listProposals(store, "konoha"), votes, konoha.node.head());
  const app = createWebApp({ store, daos, log, clientScript: "", health: async () => ({ state: "ready" }) });
  const { port } = closing(await serveWeb(app, { host: "127.0.0.1", port: 0 }));

  const [newest, voterPages] = [size - 1, votes / 2 / 25];
  const kinds: Record<string, { isList: boolean; path(nth: number): string }> = {
    "The DAO's page": { isList: true, path: (nth) => `daos/konoha?page=${1 + (nth % Math.ceil(size / 25))}` },
    "A search of its proposals": { isList: true, path: (nth) => `daos/konoha?q=signal+${nth}` },
    "Its delegates": { isList: true, path: (nth) => `daos/konoha/delegates?page=${1 + (nth % 20)}` },
    "A proposal's page, each a different one": { isList: false, path: (nth) => `konoha~${nth % newest}~view` },
    "The voters of the proposal with half the votes": {
      isList: false,
      path: (nth) => `konoha~${newest}~view?page=${1 + ((nth * 7) % voterPages)}`,
    },
    "Its votes in the API": {
      isList: true,
      path: (nth) => `api/v1/daos/konoha/proposals/${newest}/votes?page=${1 + nth}`,
    },
  };
  const rows: Row[] = [];
  for (const [name, { isList, path }] of Object.entries(kinds)) {
    const [times, callsBefore] = [[], calls];
    for (let nth = 0; nth < samples; nth++) {
      const started = performance.now();
      // Each request is another visitor's, or the API's limit would refuse most.
      const response = await fetch(`http://127.0.0.1:${port}/${path(nth)}`, {
        headers: { "X-Forwarded-For": `${nth}` },
      });
      await response.text();
      if (!response.ok) throw new Error(`/${path(nth)} answered ${response.status}`);
      times.push(performance.now() - started);
    }
    rows.push({
      what: `${name}, p99, with ${count(size)} proposals and ${count(votes)} votes`,
      measured: `${spread(times)}, ${calls - callsBefore} node calls`,
      met: percentile(times, 0.99) <= 50 && (!isList || calls === callsBefore),
    });
  }
  return rows;
}
