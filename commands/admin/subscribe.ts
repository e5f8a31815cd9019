import { pause } from "../../chain/waiting.ts";
import { plural } from "../../governance/format.ts";
import { InputError } from "../../governance/model.ts";
import {
  type DaoLocation,
  type DaoName,
  type FoundDao,
  isOperators,
  type RegisteredDao,
} from "../../governance/registry.ts";
import { bold, code, command, firstLines, inRows, paragraphs, withoutNumbers } from "../../messages/lines.ts";
import type { Line } from "../../messages/message.ts";
import { subjectTitle } from "../../messages/subject.ts";
import { readDaos } from "../../storage/daos.ts";
import { countProposals, listProposals } from "../../storage/proposals.ts";
import { subscribe as addSubscription, subscriptionsOf } from "../../storage/subscriptions.ts";
import type { Args, ChatScope, Command } from "../core/command.ts";
import { daoCalled, listed, noSuchDao, onlyDaoOption, progressOf, visibleDaos } from "../core/daos.ts";
import { fromNode } from "../core/node.ts";
import { pageOf, pageOption, searchDaos, searchText } from "../core/paging.ts";
import { channelOption, placeName } from "../core/place.ts";
import { checkCanPost } from "../core/posting.ts";
import { asSubjects } from "../core/references.ts";
import type { Reply } from "../core/types.ts";
import { addDao, mayAddDaos } from "./add-dao.ts";

const PAGE_SIZE = 12;
const MAX_LIVE_SHOWN = 5;
/** How long the answer waits for the live proposals of a DAO that has just been added. */
const MAX_FIRST_READ_MS = 4000;

const isAt = (one: DaoLocation, other: DaoLocation): boolean =>
  one.network === other.network && one.address === other.address;

/** The DAOs that the chat can see, and then those of the catalogue if the asker may add one. */
async function offeredDaos(scope: ChatScope): Promise<DaoName[]> {
  const own = visibleDaos(scope);
  const catalogue = (await mayAddDaos(scope)) ? ((await scope.context.registry?.finder.catalogue()) ?? []) : [];
  return [...own, ...catalogue.filter((entry) => !own.some((dao) => dao.id === entry.id || isAt(dao, entry)))];
}

async function picker(scope: ChatScope, daos: DaoName[], { page }: Args, search = ""): Promise<Reply> {
  const { items, position, turns } = pageOf(daos, PAGE_SIZE, page, search ? `subscribe dao="${search}"` : "subscribe");
  const keys = listed(items.map(({ id }) => id));
  const mayAdd = await mayAddDaos(scope);
  const none = mayAdd
    ? "The bot has no DAO to offer yet."
    : "The bot has no DAO to offer yet. Ask its operator to add one.";
  const lines = paragraphs([
    items.length > 0 ? ["Which DAO? Press one, or send ", command("subscribe"), ` with one of: ${keys}.`] : [none],
    position ? [`${position}. To search, send `, command("subscribe"), " with a part of the name."] : [],
    mayAdd
      ? [
          "To add a DAO, send ",
          command("subscribe"),
          " with its governor's address, or its link on an explorer, Snapshot, Tally or Agora.",
        ]
      : [],
  ]);
  const buttons = items.map(({ id, name }) => ({ label: name, command: `subscribe dao=${id}` }));
  return { message: { lines, buttons: [...inRows(buttons, 3), ...inRows(turns, 2)] }, replace: page !== undefined };
}

async function searchOffered(scope: ChatScope, args: Args): Promise<Reply> {
  const [offered, search] = [await offeredDaos(scope), searchText(args.dao)];
  const found = searchDaos(offered, search);
  if (args.dao === undefined || (search !== "" && found.length > 0)) return picker(scope, found, args, search);
  const advice = (await mayAddDaos(scope)) ? " To add it, give its governor's address or its link." : "";
  throw new InputError(noSuchDao(args.dao, offered) + advice);
}

/** Waits a little for an added DAO's first read. True if that is still under way. */
async function awaitFirstRead(scope: ChatScope, dao: RegisteredDao): Promise<boolean> {
  const { store } = scope.context;
  for (const deadline = Date.now() + MAX_FIRST_READ_MS; Date.now() < deadline; await pause(50)) {
    const [stored] = await readDaos(store.db, [dao.id]);
    if (stored?.state === "active" && !(await progressOf(scope, dao)).syncing) return false;
  }
  return true;
}

async function liveLines(scope: ChatScope, dao: RegisteredDao): Promise<Line[]> {
  const { store } = scope.context;
  const isReading = dao.added !== undefined && (await awaitFirstRead(scope, dao));
  const { live } = await countProposals(store, dao.id);
  const count: Line =
    live > 0 ? [`${plural(live, "proposal")} ${live === 1 ? "is" : "are"} live now: `, command("proposals")] : [];
  if (!dao.added) return [count];
  const subjects = await asSubjects(scope, dao, await listProposals(store, dao.id, { liveOnly: true }));
  const titles = subjects.map(
    (subject): Line => [bold(`#${subject.number}`), ` ${withoutNumbers(subjectTitle(subject, 80))}`],
  );
  const reading: Line = [
    "The bot is still reading its past proposals. In a while, ",
    command("proposals"),
    " will list them all.",
  ];
  return [
    count,
    ...firstLines(titles, MAX_LIVE_SHOWN),
    isReading ? reading : live === 0 ? ["No proposal is live now."] : [],
  ];
}

function foundLines({ label, network, address, inCatalogue }: FoundDao): Line[] {
  const warning =
    "The bot's catalogue does not have it, and anyone can copy a DAO's name. Compare this address with the one on the DAO's own site.";
  return [[`It is ${label} on ${network}: `, code(address)], inCatalogue ? [] : [warning]];
}

async function confirmation(
  scope: ChatScope,
  args: Args,
  done: { dao: RegisteredDao; isNew: boolean; found?: FoundDao },
): Promise<Reply> {
  const { context, caller } = scope;
  const { dao, isNew, found } = done;
  // A paused chat has just resumed.
  context.wakeOutbox();
  const muted = (await subscriptionsOf(context.store, caller.from)).some((one) => one.dao === dao.id && one.muted);
  const where = scope.elsewhere ? `in ${placeName(scope)}` : "here";
  const promise = scope.elsewhere?.isForum
    ? `Each proposal will get its own post ${where}, with its deadlines and result.`
    : `Proposals, deadlines and results will be posted ${where}.`;
  return {
    message: {
      title: `${isNew ? "Subscribed" : "Already subscribed"} to ${dao.name}`,
      lines: paragraphs(found ? foundLines(found) : [], [
        [muted ? `Its alerts are muted ${where}.` : promise],
        ...(await liveLines(scope, dao)),
        ["To choose the alerts: ", command("settings"), args.channel ? ", with that channel" : ""],
      ]),
      tone: "good",
    },
  };
}

async function subscribeTo(scope: ChatScope, args: Args, dao: RegisteredDao): Promise<Reply> {
  await checkCanPost(scope);
  const isNew = await addSubscription(scope.context.store, scope.caller.from, dao.id);
  if (dao.added) await scope.context.registry?.refresh();
  return confirmation(scope, args, { dao, isNew });
}

export const subscribe: Command = {
  name: "subscribe",
  description: "Post a DAO's alerts in this chat",
  example: "",
  admin: true,
  options: [
    {
      ...onlyDaoOption,
      description: "The DAO's name, its governor's address, or its link",
      takesPhrase: true,
      maxLength: 1000,
      suggest: async (scope) => (await offeredDaos(scope)).map(({ id, name }) => ({ label: name, value: id })),
    },
    channelOption,
    { name: "network", description: "The network of an address, if it is on several", takes: "aside" },
    pageOption,
  ],
  staysInThread: ({ isForum }) => !isForum,

  async run(scope, args) {
    const { registry, daos } = scope.context;
    const visible = visibleDaos(scope);
    const [only] = visible.length === 1 ? visible : [];
    if (args.dao === undefined && args.page === undefined && only) return subscribeTo(scope, args, only);
    if (args.dao === undefined || args.page !== undefined) return searchOffered(scope, args);

    const named = daoCalled(scope, args.dao);
    if (named && visible.includes(named)) return subscribeTo(scope, args, named);
    const located = named
      ? { locations: [named] }
      : registry && (await fromNode(scope, registry.finder.locate(args.dao, args.network)));
    if (!registry || !located) return searchOffered(scope, args);
    if ("choices" in located) return picker(scope, located.choices, args);

    // The operator's own DAO needs no permission, and spares the question of which network is meant.
    const known = daos.filter((dao) => isOperators(dao) && located.locations.some((location) => isAt(dao, location)));
    const [first] = known;
    if (first && known.every((dao) => isAt(dao, first))) return subscribeTo(scope, args, first);
    return confirmation(scope, args, await addDao(scope, registry, located.locations));
  },
};
