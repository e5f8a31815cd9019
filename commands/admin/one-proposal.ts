// Notices a list of proposals, as in "/flag 1, 2 scam", whose other numbers would be taken for the moderator's words.

import { InputError } from "../../governance/model.ts";
import { halfWidth, withoutInvisible } from "../../governance/typed/text.ts";
import { findProposal } from "../../storage/proposals.ts";
import type { ChatScope } from "../core/command.ts";
import type { StoredSubject } from "../core/references.ts";

const JOINER = String.raw`(?:[,;&+/]|\b(?:and|to)\b)`;
const NUMBER = String.raw`(?:proposal\s+)?([#№]\s?)?(\d{1,9})`;
const LEADING = new RegExp(String.raw`^((?:${JOINER}\s*)*)${NUMBER}(?=[,;:.!]?(?:\s|$))(.*)`, "is");
const TRAILING = new RegExp(String.raw`(?<!\S)${NUMBER}\s*${JOINER}$`, "i");
/** After a number, these show that it counts nothing, as the 2 of "2 payees are fake" does. */
const NOT_COUNTED = /^\W*(?:$|\d|(?:and|are|both|all|scams?|off|clear)\b)/i;

/** The number that stands between the proposal's own and the words, if it reads as part of a list. */
function listedNumber(typed: string, words: string): string | undefined {
  const start = typed.lastIndexOf(words);
  const before = typed.slice(0, Math.max(start, 0));
  if (/^\W*\d/.test(typed.slice(start + words.length)) && !/\d/.test(before)) return TRAILING.exec(words)?.[2];
  // Words in quotes, after a name= or after a time are only words.
  if (!/\d[\s,;–—-]*$/.test(before)) return undefined;
  const [, joiner, mark, number, after = ""] = LEADING.exec(words) ?? [];
  const isListed = joiner || /[,;]\s*$/.test(before) || (mark && /[#№]/.test(before)) || NOT_COUNTED.test(after);
  return isListed ? number : undefined;
}

/** Throws `InputError` if the words begin with another proposal's number. `option` is the name that they go by. */
export async function checkOneProposal(
  { context, caller }: ChatScope,
  { dao, number }: StoredSubject,
  option: string,
  words: string | undefined,
): Promise<void> {
  if (typeof caller.args !== "string" || !words) return;
  const other = listedNumber(halfWidth(withoutInvisible(caller.args)), halfWidth(words));
  if (other === undefined || Number(other) === number) return;
  if (!(await findProposal(context.store, dao.id, BigInt(other)))) return;
  throw new InputError(
    `Nothing was done: /${caller.name} takes one proposal at a time. Send it once for #${number} and once for #${other}. If the ${other} belongs to your words, write: /${caller.name} ${number} ${option}="…"`,
  );
}
