// Works out which DAO a command is about.

import type { Dao } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import { type DaoName, isListed, isOperators, isPaused, type RegisteredDao } from "../../governance/registry.ts";
import { bareValue, straighten } from "../../governance/typed/text.ts";
import { readCursor } from "../../storage/feeds.ts";
import { readHistory } from "../../storage/histories.ts";
import type { Option, Scope } from "./command.ts";
import { didYouMean } from "./spelling.ts";
import { matchShape, quote } from "./words.ts";

/** A chat that follows nothing is answered about all of the operator's DAOs, unless there are more than this. */
const MAX_DEFAULT_DAOS = 50;

export const daoOption: Option = {
  name: "dao",
  description: "The DAO, if there are several",
  suggest: (scope) => visibleDaos(scope).map(({ id, name }) => ({ label: name, value: id })),
};

/** For a command whose only argument is the DAO. */
export const onlyDaoOption: Option = {
  ...daoOption,
  takesAnyName: true,
  fillers: "me|chat|group|channel|alerts|notifications",
};

/** A pattern for a name in any case, with any spaces or dashes between its words, and with or without a last "DAO". */
function namePattern(name: string): string {
  const words = straighten(bareValue(name)).split(/[\s_-]+/);
  if (words.length > 1 && words.at(-1)?.toLowerCase() === "dao") words.pop();
  const escaped = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&").replaceAll("'", "['’‘]?"));
  return String.raw`${escaped.join(String.raw`[\s_–—-]*`)}(?:\s*dao)?`;
}

/** The DAOs that a chat is shown: those that it follows, and then the operator's. What other chats added is left out. */
export function visibleDaos({ context, caller, followed }: Scope): RegisteredDao[] {
  return caller ? [...new Set([...followed, ...context.daos.filter(isOperators)])] : context.daos;
}

/** The DAOs that a command is about when it names none: those that the chat follows, or else the operator's. */
export function defaultDaos({ context, caller, followed }: Scope): RegisteredDao[] {
  if (followed.length > 0) return followed;
  return caller ? context.daos.filter(isListed) : context.daos;
}

/**
 * A DAO that the chat is not shown, by its exact key. That works in private and from a button, so that a member can
 * carry on in private with a DAO that only their group follows.
 */
function daoWithKey({ context, caller }: Scope, key: string): RegisteredDao | undefined {
  const namesProposal = typeof caller?.args === "string" && /\d~\w/.test(caller.args);
  return caller?.isPrivate || caller?.pressed || namesProposal ? context.daos.find(({ id }) => id === key) : undefined;
}

function lettersOf(text: string): string {
  return text
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const namesByDao = new WeakMap<RegisteredDao, { name: string; letters: string }[]>();

/** What a DAO can be called. `letters` rules out most names cheaply, since a pattern for each of a thousand is slow. */
function namesOf(dao: RegisteredDao): { name: string; letters: string }[] {
  const known = namesByDao.get(dao);
  if (known) return known;
  const names = [dao.id, dao.name, ...(dao.added?.shortName ? [dao.added.shortName] : [])];
  const made = names.map((name) => ({ name, letters: lettersOf(name).replace(/(?<=.)DAO$/, "") }));
  namesByDao.set(dao, made);
  return made;
}

interface NameMatch {
  value: string;
  length: number;
}

function matchesAtStart(daos: RegisteredDao[], text: string): (NameMatch & { rank: number })[] {
  const typed = lettersOf(text.slice(0, 500));
  return daos.flatMap((dao) =>
    namesOf(dao).flatMap(({ name, letters }) => {
      const match = typed.startsWith(letters) ? matchShape(namePattern(name), text) : undefined;
      if (!match) return [];
      const exactness = Number(match.value === dao.id) * 2 + Number(match.value.toLowerCase() === name.toLowerCase());
      // A name that a contract gave itself never wins over one that the operator or the catalogue gave.
      return [{ value: dao.id, length: match.length, rank: name === dao.added?.shortName ? -1 : exactness }];
    }),
  );
}

/** The DAO whose id or name a text starts with. The longest match wins, and then the most exact. */
export function daoAtStart(scope: Scope, text: string): NameMatch | undefined {
  const keyed = daoWithKey(scope, /^[\w-]*/.exec(text)?.[0] ?? "");
  const matches = matchesAtStart([...new Set([...visibleDaos(scope), ...(keyed ? [keyed] : [])])], text);
  const [best, next] = matches.sort((a, b) => b.length - a.length || b.rank - a.rank);
  if (best?.rank === -1 && next?.length === best.length && next.value !== best.value)
    throw new InputError(
      `Two DAOs have that name. Use the key of the one that you mean: ${best.value} or ${next.value}.`,
    );
  return best;
}

export function daoCalled(scope: Scope, text: string): RegisteredDao | undefined {
  const exact = visibleDaos(scope).find(({ id }) => id === text);
  const match = exact ? undefined : daoAtStart(scope, text);
  return exact ?? scope.context.daos.find(({ id }) => id === match?.value && match.length === text.length);
}

export function listed(names: string[], limit = 12): string {
  return names.slice(0, limit).join(", ") + (names.length > limit ? `, and ${names.length - limit} more` : "");
}

export function noSuchDao(name: string, known: DaoName[]): string {
  const ids = known.map(({ id }) => id);
  return `There is no DAO called ${quote(name)}.${didYouMean(name, ids)}${ids.length > 0 ? ` The bot has: ${listed(ids)}.` : ""}`;
}

/** The DAO that is named, or else `defaultDaos`. Throws `InputError` if a chat would get none, or too many to read. */
export function candidateDaos(scope: Scope, name?: string): Dao[] {
  if (name === undefined) {
    const daos = defaultDaos(scope);
    if (!scope.caller || scope.followed.length > 0 || (daos.length > 0 && daos.length <= MAX_DEFAULT_DAOS)) return daos;
    const naming = daos.length > 0 ? "Add a DAO's name to the command, or pick one" : "An admin can pick one";
    throw new InputError(`This chat follows no DAO yet. ${naming} with /subscribe`);
  }
  const dao = daoCalled(scope, name);
  if (!dao) throw new InputError(noSuchDao(name, visibleDaos(scope)));
  if (scope.caller && isPaused(dao))
    throw new InputError(
      `No chat follows ${dao.name}, so the bot has stopped reading it. To start again: /subscribe ${dao.id}`,
    );
  return [dao];
}

export function pickDao(scope: Scope, name: string | undefined): Dao {
  const daos = candidateDaos(scope, name);
  const [dao, other] = daos;
  if (!dao) throw new InputError("The bot follows no DAO yet.");
  if (!other) return dao;
  throw new InputError(
    `Which DAO? Add ${scope.caller ? "" : "--dao and "}one of: ${listed(daos.map(({ id }) => id))}.`,
  );
}

/** The chain's clock as far as the bot has read, and whether it is still reading the DAO's past. */
export async function progressOf({ context }: Scope, dao: Dao): Promise<{ now: number; syncing: boolean }> {
  const cursor = await readCursor(context.store.db, dao.id);
  const history = await readHistory(context.store.db, dao.id);
  return {
    now: cursor?.timestamp ?? 0,
    syncing: !cursor || cursor.block < cursor.silentThrough || history?.state === "reading",
  };
}
