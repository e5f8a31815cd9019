// Finds what has changed on the hub, for all spaces in one request.
//
// A proposal's `created` is its signer's clock, which may be six days behind. So it is no cursor: each poll lists the
// proposals of the last week and compares their ids with those that are stored.
import { LRUCache } from "lru-cache";
import type { Logger } from "pino";
import { z } from "zod";
import { reasonOf } from "../../chain/errors.ts";
import { withPriority } from "../../chain/rpc/priority.ts";
import { backoff, mapConcurrently } from "../../chain/waiting.ts";
import { isLive, type Proposal, type Vote } from "../../governance/model.ts";
import type { OffChainSource, SpaceChanges, SpaceRequest } from "../../governance/off-chain.ts";
import { unreadableCalls } from "../../previews/effects/unreadable.ts";
import type { RemotePreviewer } from "../../previews/evm/remote.ts";
import { type Hub, literal, MAX_LIST_LENGTH, MAX_PAGE_SIZE, parseAnswer } from "./hub.ts";
import { asDeleted, contentOf, detailsOf, editionOf, isFinal, revisionOf, withStatus } from "./proposal.ts";
import {
  byIdFields,
  type FullRow,
  fullRow,
  inChunks,
  type Page,
  pageField,
  parseRows,
  queryAll,
  readPages,
  type StatusRow,
  statusRow,
} from "./rows.ts";
import { previewSafeCalls } from "./transactions.ts";
import { parseVotes, voteOf, votesField } from "./votes.ts";

const MAX_BACKDATING_SECONDS = 7 * 86_400;
/** Whole proposals can be long, so a page of history holds fewer than the hub allows. */
const HISTORY_PAGE_SIZE = 500;
const MAX_CONCURRENT_PREVIEWS = 8;
/** Votes are read newest first: as many as are new, and this many more for those that replaced an earlier vote. */
const SPARE_VOTES = 20;
/** A vote counts as new if it was signed at most this long before the proposal was last seen to change. */
const VOTE_OVERLAP_SECONDS = 900;
const FIRST_COUNT_RETRY_MS = 5000;
const MAX_COUNT_RETRY_MS = 3_600_000;

export interface SourceOptions {
  hub: Hub;
  previewerOf(space: string): RemotePreviewer;
  log: Logger;
}

/** What the hub's lists showed, and for each space the creation time after which they left nothing out. */
interface HubListing {
  rows: Map<string, StatusRow>;
  completeAfter: Map<string, number>;
}

/** A proposal that is new, has changed, or is missing from the lists. */
interface StaleProposal {
  id: string;
  space: string;
  row?: StatusRow;
  previous?: Proposal;
}

const nowSeconds = (): number => Math.floor(Date.now() / 1000);

function oldestFirst(proposals: Proposal[]): Proposal[] {
  return proposals.toSorted((a, b) => a.created.timestamp - b.created.timestamp || (a.id < b.id ? -1 : 1));
}

/** The names of those spaces that exist, by id. */
export async function findSpaces(hub: Hub, spaces: string[]): Promise<Map<string, string>> {
  const answers = await queryAll(
    hub,
    "Spaces",
    spaces.map((space) => `space(id: ${literal(space)}) { name }`),
  );
  const names = answers.map((answer) => parseAnswer(z.object({ name: z.string().catch("") }).nullable(), answer)?.name);
  return new Map(spaces.flatMap((space, index) => (names[index] === undefined ? [] : [[space, names[index]]])));
}

async function list(hub: Hub, requests: SpaceRequest[]): Promise<HubListing> {
  const until = Math.min(...requests.map(({ since }) => since)) - MAX_BACKDATING_SECONDS;
  const pages = inChunks([...new Set(requests.map(({ space }) => space))], MAX_LIST_LENGTH).map(
    (spaces): Page => ({ spaces, size: until < 0 ? MAX_PAGE_SIZE : 25 + 5 * spaces.length }),
  );
  const open = requests.flatMap(({ known }) => [...known].flatMap(([id, { final }]) => (final ? [] : [id])));
  const fields = [...pages.map((page) => pageField(statusRow, page)), ...byIdFields(statusRow, [...new Set(open)])];
  const answers = await queryAll(hub, "Poll", fields);

  const listing: HubListing = { rows: new Map(), completeAfter: new Map() };
  for (const row of parseRows(statusRow, answers.slice(pages.length))) listing.rows.set(row.id, row);
  for (const [index, page] of pages.entries()) {
    const { rows, completeAfter } = await readPages(
      hub,
      statusRow,
      { page, answer: answers[index] },
      { until, size: MAX_PAGE_SIZE },
    );
    for (const row of rows) listing.rows.set(row.id, row);
    for (const space of page.spaces) listing.completeAfter.set(space, completeAfter);
  }
  return listing;
}

async function suspectsOf(
  { space, known, load }: SpaceRequest,
  { rows, completeAfter }: HubListing,
): Promise<StaleProposal[]> {
  const changed = [...rows.values()].filter(
    (row) => row.space.id === space && known.get(row.id)?.revision !== revisionOf(row),
  );
  const missing = [...known].filter(([id, { created, final, deleted }]) => {
    const wasAskedFor = !final || created > (completeAfter.get(space) ?? created);
    return wasAskedFor && !deleted && !rows.has(id);
  });
  const ids = [...changed.map(({ id }) => id), ...missing.map(([id]) => id)];
  const stored = new Map((await load(ids.filter((id) => known.has(id)))).map((proposal) => [proposal.id, proposal]));
  return ids.map((id) => ({ id, space, row: rows.get(id), previous: stored.get(id) }));
}

/** Whether only its state or its votes have changed, so that its text need not be fetched again. */
function keepsContent({ row, previous }: StaleProposal): boolean {
  return (
    row !== undefined &&
    previous !== undefined &&
    !previous.offChain?.deleted &&
    detailsOf(previous).edition === editionOf(row)
  );
}

async function readNewVotes(
  hub: Hub,
  changes: { previous?: Proposal; proposal: Proposal }[],
): Promise<Map<string, Vote[]>> {
  const moved = changes.flatMap(({ previous, proposal }) => {
    const { voters = 0, shielded, deleted } = proposal.offChain ?? {};
    const added = voters - (previous?.offChain?.voters ?? 0);
    const isRecounted = proposal.choices?.some(
      ({ score }, index) => score !== (previous?.choices?.[index]?.score ?? 0n),
    );
    const isNews = (added > 0 || isRecounted) && !shielded && !deleted && isLive(previous ?? proposal);
    return isNews
      ? [{ proposal, added: Math.max(added, 0), since: (previous?.asOf.timestamp ?? 0) - VOTE_OVERLAP_SECONDS }]
      : [];
  });
  const fields = inChunks(moved, MAX_LIST_LENGTH).map((chunk) => {
    const first = Math.min(
      chunk.reduce((sum, { added }) => sum + added, SPARE_VOTES),
      MAX_PAGE_SIZE,
    );
    return votesField(
      chunk.map(({ proposal }) => proposal.id),
      { first },
    );
  });
  const rows = parseVotes(await queryAll(hub, "Votes", fields)).reverse();
  return new Map(
    moved.map(({ proposal, since }) => [
      proposal.id,
      rows.flatMap((row) => (row.proposal?.id === proposal.id && row.created >= since && voteOf(proposal, row)) || []),
    ]),
  );
}

/** Asks the hub for each closed proposal's final count, less and less often, and without holding up the poll. */
function createCountRequester(hub: Hub, log: Logger): (id: string) => void {
  const asked = new LRUCache<string, { times: number; nextAt: number }>({ max: 1000 });
  return (id) => {
    const { times = 0, nextAt = 0 } = asked.get(id) ?? {};
    if (Date.now() < nextAt) return;
    asked.set(id, { times: times + 1, nextAt: Number.POSITIVE_INFINITY });
    withPriority("history", () => hub.requestFinalScores(id))
      .catch((error: unknown) => log.debug({ proposal: id, reason: reasonOf(error) }, "Cannot ask for a final count"))
      .finally(() =>
        asked.set(id, {
          times: times + 1,
          nextAt: Date.now() + backoff(times, FIRST_COUNT_RETRY_MS, MAX_COUNT_RETRY_MS),
        }),
      );
  };
}

export function createSnapshotSource({ hub, previewerOf, log }: SourceOptions): OffChainSource {
  const requestCount = createCountRequester(hub, log);

  /**
   * Builds a proposal from the hub's row. A finished proposal is previewed without a node, or a long history would cost
   * thousands of calls.
   */
  async function proposalOf(row: FullRow): Promise<Proposal> {
    const proposal = withStatus(contentOf(row), row, nowSeconds());
    const settled = !isLive(proposal);
    const previewing = previewSafeCalls(previewerOf(row.space.id), detailsOf(proposal).safes, {
      settled,
      offline: settled,
    });
    // One poll serves every space, so no proposal's calls may make it fail.
    const preview = await previewing.catch((error: unknown) => {
      log.error({ space: row.space.id, proposal: row.id, reason: reasonOf(error) }, "A preview failed");
      return [unreadableCalls("Run transactions that cannot be read", "The bot could not decode what they do.")];
    });
    return { ...proposal, preview };
  }

  /** One that the hub leaves out twice, from a list and when asked for by id, has been deleted. */
  async function resolve(suspects: StaleProposal[]): Promise<(StaleProposal & { proposal: Proposal })[]> {
    const wanted = suspects.filter((suspect) => !keepsContent(suspect)).map(({ id }) => id);
    const fetched = parseRows(fullRow, await queryAll(hub, "Proposals", byIdFields(fullRow, [...new Set(wanted)])));
    const rows = new Map(fetched.map((row) => [row.id, row]));
    const resolved = await mapConcurrently(suspects, MAX_CONCURRENT_PREVIEWS, async (suspect) => {
      const { id, row, previous } = suspect;
      const whole = rows.get(id);
      if (whole) return [{ ...suspect, proposal: await proposalOf(whole) }];
      if (row && previous && keepsContent(suspect))
        return [{ ...suspect, proposal: withStatus(previous, row, nowSeconds()) }];
      return previous && !row ? [{ ...suspect, proposal: asDeleted(previous, nowSeconds()) }] : [];
    });
    return resolved.flat();
  }

  return {
    isFinal,

    async history(spaces) {
      const existing = [...(await findSpaces(hub, spaces)).keys()];
      const bySpace = new Map(existing.map((space): [string, Proposal[]] => [space, []]));
      for (const chunk of inChunks(existing, MAX_LIST_LENGTH)) {
        const page = { spaces: chunk, size: HISTORY_PAGE_SIZE };
        const [answer] = await hub.query("Page", [pageField(fullRow, page)]);
        const { rows } = await readPages(
          hub,
          fullRow,
          { page, answer },
          { until: Number.NEGATIVE_INFINITY, size: HISTORY_PAGE_SIZE },
        );
        await mapConcurrently(rows, MAX_CONCURRENT_PREVIEWS, async (row) =>
          bySpace.get(row.space.id)?.push(await proposalOf(row)),
        );
      }
      return new Map([...bySpace].map(([space, proposals]) => [space, oldestFirst(proposals)]));
    },

    async poll(requests) {
      const listing = await list(hub, requests);
      const suspects: StaleProposal[][] = [];
      for (const request of requests) suspects.push(await suspectsOf(request, listing));
      const resolved = await resolve(suspects.flat());
      const votes = await readNewVotes(hub, resolved);
      for (const { id, state, scores_state } of listing.rows.values()) {
        const isAwaited = requests.some(({ known }) => known.get(id)?.final === false);
        if (state === "closed" && scores_state === "pending" && isAwaited) requestCount(id);
      }
      return requests.map(({ space }): SpaceChanges => {
        const own = new Map(
          resolved.filter((one) => one.space === space).map(({ proposal }) => [proposal.id, proposal]),
        );
        return { proposals: oldestFirst([...own.values()]), votes };
      });
    },
  };
}
