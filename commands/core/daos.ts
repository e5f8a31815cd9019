// Works out which DAO a command is about.

import type { Dao } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import { bareValue, straighten } from "../../governance/typed/text.ts";
import { readCursor } from "../../storage/feeds.ts";
import { readHistory } from "../../storage/histories.ts";
import type { Option, Scope } from "./command.ts";
import type { CommandContext } from "./context.ts";
import { didYouMean } from "./spelling.ts";
import { matchShape, quote } from "./words.ts";

export const daoOption: Option = {
  name: "dao",
  description: "The DAO, if there are several",
  suggest: ({ context, followed }) =>
    [...new Set([...followed, ...context.daos])].map(({ id, name }) => ({ label: name, value: id })),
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

/** The DAO whose id or name a text starts with. The longest match wins, and then the most exact. */
export function daoAtStart({ daos }: CommandContext, text: string): { value: string; length: number } | undefined {
  const firstLetter = (words: string): string => /[\p{L}\p{N}]/u.exec(words)?.[0].toLowerCase() ?? "";
  const initial = firstLetter(text);
  const matches = daos.flatMap(({ id, name }) =>
    [id, name].flatMap((known) => {
      const match = firstLetter(known) === initial ? matchShape(namePattern(known), text) : undefined;
      if (!match) return [];
      const exactness = Number(match.value === id) * 2 + Number(match.value.toLowerCase() === known.toLowerCase());
      return [{ value: id, length: match.length, exactness }];
    }),
  );
  return matches.sort((a, b) => b.length - a.length || b.exactness - a.exactness)[0];
}

export function daoCalled(context: CommandContext, text: string): Dao | undefined {
  const exact = context.daos.find(({ id }) => id === text);
  const match = exact ? undefined : daoAtStart(context, text);
  return exact ?? context.daos.find(({ id }) => id === match?.value && match.length === text.length);
}

export function listed(names: string[], limit = 12): string {
  return names.slice(0, limit).join(", ") + (names.length > limit ? `, and ${names.length - limit} more` : "");
}

/** The DAO that is named. With no name, those that the chat follows, or all if it follows none. */
export function candidateDaos({ context, followed }: Scope, name?: string): Dao[] {
  if (name === undefined) return followed.length > 0 ? followed : context.daos;
  const dao = daoCalled(context, name);
  if (dao) return [dao];
  const ids = context.daos.map(({ id }) => id);
  throw new InputError(`There is no DAO called ${quote(name)}.${didYouMean(name, ids)} The bot has: ${listed(ids)}.`);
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
  return { now: cursor?.timestamp ?? 0, syncing: !cursor || history?.state === "reading" };
}
