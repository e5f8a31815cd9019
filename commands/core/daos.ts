import type { Dao } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import { readCursor } from "../../storage/feeds.ts";
import type { Option, Scope } from "./command.ts";
import type { CommandContext } from "./context.ts";
import { quote } from "./words.ts";

export const daoOption: Option = {
  name: "dao",
  description: "The DAO, if there are several",
  suggest: ({ context, followed }) =>
    [...new Set([...followed, ...context.daos])].map(({ id, name }) => ({ label: name, value: id })),
};

export function daoCalled({ daos }: CommandContext, word: string): Dao | undefined {
  const same = (text: string): boolean => text.toLowerCase() === word.toLowerCase();
  return daos.find(({ id }) => id === word) ?? daos.find(({ id }) => same(id)) ?? daos.find(({ name }) => same(name));
}

export function listed(names: string[], limit = 12): string {
  return names.slice(0, limit).join(", ") + (names.length > limit ? `, and ${names.length - limit} more` : "");
}

/** The one that is named; else those that the chat follows; else all. */
export function candidateDaos({ context, followed }: Scope, name?: string): Dao[] {
  if (name === undefined) return followed.length > 0 ? followed : context.daos;
  const dao = daoCalled(context, name);
  if (dao) return [dao];
  throw new InputError(
    `There is no DAO called ${quote(name)}. The bot has: ${listed(context.daos.map(({ id }) => id))}.`,
  );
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
  return { now: cursor?.timestamp ?? 0, syncing: !cursor || cursor.block < cursor.silentThrough };
}
