import { InputError } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { bareValue } from "../../governance/typed/text.ts";
import { say } from "../../messages/lines.ts";
import type { Annotation } from "../../storage/cards.ts";
import type { Args, Command } from "../core/command.ts";
import { daoOption } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { findSubject, proposalOption } from "../core/references.ts";
import { keyword, meansClear, quote, splitWords } from "../core/words.ts";
import { moderate } from "./moderation.ts";
import { checkOneProposal } from "./one-proposal.ts";

function checkedLink(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // A login in a URL makes one site pass for another.
  const usable = url && /^https?:$/.test(url.protocol) && url.hostname.includes(".") && !url.username && !url.password;
  if (!usable) throw new InputError(`${quote(text)} is not a link. Give one that starts with https://.`);
  return url.href;
}

/** Words that ask to remove something, and would be a strange title. */
const REMOVAL =
  /^(?:clear|remove|delete|reset|no) (?:the )?(?:link|url|both|all|(?:title|link) (?:and|&) (?:the )?(?:title|link))$|^(?:title|link) (?:clear|off|none|remove|delete)$/;

function changeOf({ title: typed = "", link: named }: Args, number: number): Annotation {
  if (REMOVAL.test(keyword(typed))) {
    throw new InputError(
      `Nothing was changed. To remove the link: /title ${number} link=clear. To remove the title too: /title ${number} clear`,
    );
  }
  if (meansClear(typed) && named === undefined) return { title: undefined, link: undefined };
  const words = splitWords(typed);
  const pasted = named === undefined ? words.findLast(({ raw }) => /^https?:\/\//i.test(bareValue(raw))) : undefined;
  const [only, second] = words.filter((word) => word !== pasted);
  const text = pasted ? typed.slice(0, pasted.start).replace(/\s[-–—:]\s*$/, " ") + typed.slice(pasted.end) : typed;
  const title = oneLine(only && !second && only.name === undefined ? only.value : text, LIMITS.commandLength);
  const link = named ?? (pasted && bareValue(pasted.raw));
  if (title === "" && link === undefined) {
    throw new InputError(
      "Give a title, a link, or clear. For example: /title 5 Fund an audit https://forum.example.org/t/5",
    );
  }
  if (title.length > LIMITS.titleLength) {
    throw new InputError(`That title is too long: the limit is ${LIMITS.titleLength} characters.`);
  }
  return {
    ...(title && { title: meansClear(title) ? undefined : title }),
    ...(link !== undefined && { link: meansClear(link) ? undefined : checkedLink(link) }),
  };
}

export const title: Command = {
  name: "title",
  description: "Give a proposal a title and a forum link",
  example: "5 Fund an audit https://forum.example.org/t/5",
  admin: true,
  personal: true,
  options: [
    proposalOption,
    {
      name: "title",
      description: "The title, or clear to undo",
      takes: "prose",
      isInstruction: meansClear,
      maxLength: LIMITS.titleLength + LIMITS.argumentLength,
    },
    { name: "link", description: "Where it is discussed", takes: "aside" },
    daoOption,
  ],

  async run(scope, args) {
    const subject = await findSubject(scope, args);
    await checkOneProposal(scope, subject, "title", args.title);
    const change = changeOf(args, subject.number);
    const where = await moderate(scope, subject, change);
    const done = Object.values(change).some(Boolean) ? "changed" : "cleared";
    const fields = Object.keys(change).join(" and ");
    return {
      message: say(
        `The ${fields} of proposal ${subject.number} ${fields.includes(" ") ? "are" : "is"} ${done} ${where}. Its posts will be updated.`,
      ),
    };
  },
};
