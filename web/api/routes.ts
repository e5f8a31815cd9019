// The read-only JSON API under /api/v1. Its answers are those of the command line's `--json`.

import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { proposalJson } from "../../commands/core/json.ts";
import { asSubjects, findSubject } from "../../commands/core/references.ts";
import {
  delegateJson,
  participationGap,
  rankDelegates,
  summarizeVotes,
  voteJson,
  withRecords,
} from "../../commands/core/voting-record.ts";
import { runRead } from "../../commands/read.ts";
import { InputError } from "../../governance/model.ts";
import { countProposals, findProposal, listProposals } from "../../storage/proposals.ts";
import { listVotes } from "../../storage/vote-lists.ts";
import { BusyError } from "../node-gate.ts";
import { type DaoRequest, networkName } from "../request.ts";
import { DeadLink, resolveLink } from "../resolve-link.ts";
import { type Site, visitorOf } from "../site.ts";

const MAX_REQUESTS_PER_MINUTE = 120;
const MAX_VISITORS = 10_000;
const MAX_PAGE_SIZE = 100;
const CHAIN_ANSWER_LIFETIME_MS = 30_000;

const wholeNumber = (name: string, max: number) => {
  const hint = `"${name}" must be a whole number from 1 to ${max}.`;
  return z.coerce.number(hint).int(hint).min(1, hint).max(max, hint);
};

const pagingQuery = z.object({
  page: wholeNumber("page", 1_000_000).default(1),
  per_page: wholeNumber("per_page", MAX_PAGE_SIZE).default(MAX_PAGE_SIZE),
});

/** Answers with one page of a list. The headers tell the list's length and where the next page is. */
async function paged(
  c: Context,
  total: number,
  itemsAt: (range: { offset: number; limit: number }) => Promise<unknown[]> | unknown[],
): Promise<Response> {
  const { data, error } = pagingQuery.safeParse(c.req.query());
  if (error) throw new InputError(error.issues[0]?.message);
  const { page, per_page: limit } = data;
  c.header("X-Total-Count", String(total));
  if (page * limit < total) c.header("Link", `<?page=${page + 1}&per_page=${limit}>; rel="next"`);
  return c.json(await itemsAt({ offset: (page - 1) * limit, limit }));
}

/** Counts each visitor's requests in windows of a minute, and throws `BusyError` past the limit. */
function createRateLimit(): (c: Context) => void {
  const counts = new LRUCache<string, number>({ max: MAX_VISITORS, ttl: 60_000, noUpdateTTL: true });
  return (c) => {
    const visitor = visitorOf(c);
    const count = (counts.get(visitor) ?? 0) + 1;
    counts.set(visitor, count);
    if (count <= MAX_REQUESTS_PER_MINUTE) return;
    c.header("Retry-After", String(Math.max(1, Math.ceil(counts.getRemainingTTL(visitor) / 1000))));
    throw new BusyError("Too many requests");
  };
}

/** The proposal's number. An unknown one is a 404 here, where the command would call it bad input. */
async function proposalIn(c: Context, request: DaoRequest): Promise<string> {
  const number = c.req.param("id") ?? "";
  const offChain = /^\w{40,80}$/.test(number) ? await findProposal(request.store, request.dao.id, number) : undefined;
  if (offChain) return String(offChain.number);
  if (!/^\d{1,78}$/.test(number)) throw new InputError("A proposal is named by its number or its id, in decimal.");
  await resolveLink({ ...request, link: { kind: "proposal", dao: request.dao.id, number, action: "view" } });
  return number;
}

type ReadName = Parameters<typeof runRead>[1];

async function read({ scope, dao }: DaoRequest, name: ReadName, args: Record<string, string> = {}): Promise<unknown> {
  return (await runRead(scope.context, name, { ...args, dao: dao.id })).json;
}

function readFromChain(request: DaoRequest, name: ReadName, args: Record<string, string> = {}): Promise<unknown> {
  const key = `api ${name} ${request.dao.id} ${JSON.stringify(args)}`;
  return request.ask(key, CHAIN_ANSWER_LIFETIME_MS, () => read(request, name, args));
}

export function createApi(site: Site): Hono {
  const api = new Hono();
  const limitRate = createRateLimit();
  api.use(
    cors({ allowMethods: ["GET"], exposeHeaders: ["Link", "X-Total-Count", "X-Partial", "Retry-After"] }),
    (c, next) => {
      limitRate(c);
      return next();
    },
  );

  api.get("/daos", (c) => {
    const daos = site.listedDaos();
    return paged(c, daos.length, ({ offset, limit }) =>
      daos
        .slice(offset, offset + limit)
        .map((dao) => ({ dao: dao.id, name: dao.name, network: networkName(dao), address: dao.address })),
    );
  });
  api.get("/daos/:dao/proposals", async (c) => {
    const { store, dao, scope } = site.daoRequest(c);
    return paged(c, (await countProposals(store, dao.id)).total, async (range) =>
      (await asSubjects(scope, dao, await listProposals(store, dao.id, range))).map(proposalJson),
    );
  });
  api.get("/daos/:dao/proposals/:id", async (c) => {
    const request = site.daoRequest(c);
    return c.json(await read(request, "proposal", { id: await proposalIn(c, request) }));
  });
  api.get("/daos/:dao/proposals/:id/preview", async (c) => {
    const request = site.daoRequest(c);
    return c.json(await readFromChain(request, "preview", { id: await proposalIn(c, request) }));
  });
  api.get("/daos/:dao/proposals/:id/votes", async (c) => {
    const request = site.daoRequest(c);
    const { store, dao, scope } = request;
    const { proposal } = await findSubject(scope, { id: await proposalIn(c, request), dao: dao.id });
    const { count, gap } = await summarizeVotes(store, dao, proposal);
    c.header("X-Partial", String(gap !== undefined));
    return paged(c, count, async (range) => (await listVotes(store.db, dao.id, proposal.id, range)).map(voteJson));
  });
  api.get("/daos/:dao/delegates", async (c) => {
    const { store, dao } = site.daoRequest(c);
    const { basis, delegates, gap } = await rankDelegates(store, dao);
    c.header("X-Partial", String((gap ?? (await participationGap(store, dao))) !== undefined));
    return paged(c, delegates.length, async ({ offset, limit }) =>
      (await withRecords(store, dao, delegates.slice(offset, offset + limit))).map((record) => ({
        ...delegateJson(dao, record),
        basis,
      })),
    );
  });
  api.get("/daos/:dao/delegates/:address", async (c) =>
    c.json(await readFromChain(site.daoRequest(c), "delegate", { address: c.req.param("address") })),
  );
  api.get("/daos/:dao/treasury", async (c) => c.json(await readFromChain(site.daoRequest(c), "treasury")));
  api.get("/daos/:dao/votingpower/:address", async (c) =>
    c.json(await readFromChain(site.daoRequest(c), "votingpower", { address: c.req.param("address") })),
  );
  api.all("*", () => {
    throw new DeadLink(404, { heading: "There is no such route", text: "The list of DAOs is at /api/v1/daos." });
  });
  api.onError((error, c) => {
    const [{ heading, text }, status] = site.explain(c, error);
    return c.json({ error: error instanceof DeadLink ? `${heading}. ${text}` : text }, status);
  });
  return api;
}
