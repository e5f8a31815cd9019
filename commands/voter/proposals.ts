import type { Dao } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import { type Listing, listMessage } from "../../messages/list.ts";
import { countProposals, findProposal, listProposals } from "../../storage/proposals.ts";
import type { ReadCommand, Scope } from "../core/command.ts";
import { candidateDaos, daoOption, progressOf } from "../core/daos.ts";
import { proposalJson } from "../core/json.ts";
import { asSubjects, proposalOption, type StoredSubject } from "../core/references.ts";
import { onOrOff, quote } from "../core/words.ts";
import { proposal } from "./proposal.ts";

const PAGE_SIZE = 5;

interface DaoCounts {
  dao: Dao;
  live: number;
  total: number;
  now: number;
  syncing: boolean;
}

/** Entries `start` to `end` of the one list that has every DAO's live proposals, and then every DAO's others. */
async function entriesBetween(
  scope: Scope,
  counts: DaoCounts[],
  start: number,
  end: number,
): Promise<{ subject: StoredSubject; now: number }[]> {
  const runs = [
    ...counts.map((count) => ({ ...count, first: 0, length: count.live })),
    ...counts.map((count) => ({ ...count, first: count.live, length: count.total - count.live })),
  ];
  const entries = [];
  let position = 0;
  for (const { dao, now, first, length } of runs) {
    const [from, to] = [Math.max(start - position, 0), Math.min(end - position, length)];
    position += length;
    if (from >= to) continue;
    const found = await listProposals(scope.context.store, dao.id, { offset: first + from, limit: to - from });
    entries.push((await asSubjects(scope, dao, found)).map((subject) => ({ subject, now })));
  }
  return entries.flat();
}

/** Words that ask for a part of the list. The live proposals come first, and the closed ones after them. */
const LIVE = "all|list|active|live|open|current|ongoing|new|latest|recent|pending";
const CLOSED = "closed|past|old|ended|finished";

function pageNumber(text: string, live: number): number {
  const word = text.toLowerCase().replace(/^page\s*/, "");
  if (LIVE.split("|").includes(word)) return 1;
  if (CLOSED.split("|").includes(word)) return Math.floor(live / PAGE_SIZE) + 1;
  if (/^[1-9]\d{0,8}$/.test(word)) return Number(word);
  throw new InputError(`${quote(text)} is not a page number. For example: /proposals 2`);
}

/** Whether a number means a proposal. A plain one means a page if there is such a page, or no such proposal. */
async function meansProposal({ context }: Scope, daos: Dao[], text: string, pages: number): Promise<boolean> {
  if (!/^\d+$/.test(text)) return true;
  if (Number(text) >= 1 && Number(text) <= pages) return false;
  const found = await Promise.all(daos.map(({ id }) => findProposal(context.store, id, BigInt(text))));
  return found.some((one) => one !== undefined);
}

export const proposals: ReadCommand = {
  name: "proposals",
  description: "List the proposals, live ones first",
  example: "2",
  options: [
    daoOption,
    {
      name: "page",
      description: "The page to show",
      takes: "aside",
      shape: String.raw`page\s*\d+|${LIVE}|${CLOSED}`,
      meaning: (word) => (LIVE.split("|").includes(word.toLowerCase()) ? "1" : undefined),
    },
    { ...proposalOption, description: "One proposal to show instead", required: false, takes: "aside" },
  ],

  async run(scope, args) {
    const daos = candidateDaos(scope, args.dao);
    const counts = await Promise.all(
      daos.map(async (dao) => ({
        dao,
        ...(await countProposals(scope.context.store, dao.id)),
        ...(await progressOf(scope, dao)),
      })),
    );
    const live = counts.reduce((sum, count) => sum + count.live, 0);
    const total = counts.reduce((sum, count) => sum + count.total, 0);
    const only = daos.length === 1 ? daos[0] : undefined;

    let paging: Listing["paging"];
    let [start, end] = [0, args.all !== undefined && onOrOff(args.all) !== false ? total : live];
    if (scope.caller) {
      const pages = Math.max(1, Math.ceil(total / PAGE_SIZE));
      if (args.id !== undefined && (await meansProposal(scope, daos, args.id, pages))) return proposal.run(scope, args);
      const page = Math.min(pageNumber(args.page ?? args.id ?? "1", live), pages);
      paging = { page, pages, command: (to) => `proposals page=${to}${only ? ` dao=${only.id}` : ""}` };
      [start, end] = [(page - 1) * PAGE_SIZE, page * PAGE_SIZE];
    }
    const entries = await entriesBetween(scope, counts, start, end);
    const syncing = counts.some((count) => count.syncing);
    return {
      message: listMessage({ entries, daoName: only?.name, live, total, syncing, paging }),
      replace: args.page !== undefined,
      json: entries.map(({ subject }) => proposalJson(subject)),
    };
  },
};
