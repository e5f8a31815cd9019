import type { Dao } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import { type Listing, listMessage } from "../../messages/list.ts";
import { countProposals, listProposals } from "../../storage/proposals.ts";
import type { ReadCommand, Scope } from "../core/command.ts";
import { candidateDaos, daoOption, progressOf } from "../core/daos.ts";
import { proposalJson } from "../core/json.ts";
import { asSubjects, type StoredSubject } from "../core/references.ts";
import { onOrOff, quote } from "../core/words.ts";

const PAGE_SIZE = 5;

interface Shelf {
  dao: Dao;
  live: number;
  total: number;
  now: number;
  syncing: boolean;
}

/** A stretch of the one list that has every DAO's live proposals, and then every DAO's others. */
async function stretch(
  scope: Scope,
  shelves: Shelf[],
  start: number,
  end: number,
): Promise<{ subject: StoredSubject; now: number }[]> {
  const runs = [
    ...shelves.map((shelf) => ({ ...shelf, first: 0, length: shelf.live })),
    ...shelves.map((shelf) => ({ ...shelf, first: shelf.live, length: shelf.total - shelf.live })),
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

function pageNumber(text = "1"): number {
  // In a chat the list has them all anyway.
  if (/^all$/i.test(text)) return 1;
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InputError(`${quote(text)} is not a page number, such as 2.`);
}

export const proposals: ReadCommand = {
  name: "proposals",
  description: "List the proposals, live ones first",
  example: "2",
  options: [daoOption, { name: "page", description: "The page to show", takes: "aside", shape: String.raw`\d+|all` }],

  async run(scope, args) {
    const daos = candidateDaos(scope, args.dao);
    const shelves = await Promise.all(
      daos.map(async (dao) => ({
        dao,
        ...(await countProposals(scope.context.store, dao.id)),
        ...(await progressOf(scope, dao)),
      })),
    );
    const live = shelves.reduce((sum, shelf) => sum + shelf.live, 0);
    const total = shelves.reduce((sum, shelf) => sum + shelf.total, 0);
    const only = daos.length === 1 ? daos[0] : undefined;

    let paging: Listing["paging"];
    let [start, end] = [0, args.all !== undefined && onOrOff(args.all) !== false ? total : live];
    if (scope.caller) {
      const pages = Math.max(1, Math.ceil(total / PAGE_SIZE));
      const page = Math.min(pageNumber(args.page), pages);
      paging = { page, pages, command: (to) => `proposals page=${to}${only ? ` dao=${only.id}` : ""}` };
      [start, end] = [(page - 1) * PAGE_SIZE, page * PAGE_SIZE];
    }
    const entries = await stretch(scope, shelves, start, end);
    const syncing = shelves.some((shelf) => shelf.syncing);
    return {
      message: listMessage({ entries, daoName: only?.name, live, total, syncing, paging }),
      replace: args.page !== undefined,
      json: entries.map(({ subject }) => proposalJson(subject)),
    };
  },
};
