// Searches a long list of DAOs, and cuts it into pages.
import { InputError } from "../../governance/model.ts";
import type { DaoName } from "../../governance/registry.ts";
import type { Button } from "../../messages/message.ts";
import type { Option } from "./command.ts";
import { quote } from "./words.ts";

/** What is left of a button's 64 bytes for the words searched for. */
const MAX_SEARCH_BYTES = 30;

export const pageOption: Option = { name: "page", description: "A page of the list", takes: "aside" };

/** The words of a search, cut so that the buttons that turn its pages can repeat them. */
export function searchText(typed = ""): string {
  const characters = [
    ...typed
      .toLowerCase()
      .replace(/[^\p{L}\p{N}.-]+/gu, " ")
      .trim(),
  ].slice(0, MAX_SEARCH_BYTES);
  while (Buffer.byteLength(characters.join("")) > MAX_SEARCH_BYTES) characters.pop();
  return characters.join("");
}

export function searchDaos<T extends DaoName>(daos: T[], search: string): T[] {
  const words = search.split(" ");
  return daos.filter(({ id, name }) =>
    words.every((word) => `${id} ${name.toLowerCase()}`.toLowerCase().includes(word)),
  );
}

export interface Page<T> {
  items: T[];
  /** "Page 2 of 9", or nothing if there is only one. */
  position: string;
  turns: Button[];
}

/**
 * One page of a list, with buttons for the others. `command` is the line that shows the list again, without its page.
 */
export function pageOf<T>(items: T[], size: number, typed: string | undefined, command: string): Page<T> {
  if (typed !== undefined && !/^\d{1,6}$/.test(typed)) throw new InputError(`${quote(typed)} is not a page's number.`);
  const pages = Math.max(1, Math.ceil(items.length / size));
  const page = Math.min(Math.max(1, Number(typed ?? 1)), pages);
  return {
    items: items.slice((page - 1) * size, page * size),
    position: pages > 1 ? `Page ${page} of ${pages}` : "",
    turns: [
      ...(page > 1 ? [{ label: "‹ Back", command: `${command} page=${page - 1}` }] : []),
      ...(page < pages ? [{ label: "More ›", command: `${command} page=${page + 1}` }] : []),
    ],
  };
}
