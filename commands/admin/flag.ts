import { InputError } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { command, say } from "../../messages/lines.ts";
import type { Command } from "../core/command.ts";
import { daoOption } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { findSubject, proposalOption } from "../core/references.ts";
import { keyword, meansClear } from "../core/words.ts";
import { moderate } from "./moderation.ts";

const LIFTING_WORDS = [
  "[oо0]+f+|0|no|nope|false|stop|disabled?|cleared|removed|lifted|unflagged|unset|revoke|revert|withdraw|retract",
  "ok|okay|safe|fine|legit|legitimate|genuine|resolved|mistake|oops|never ?mind",
].join("|");
const MAY_MEAN_OFF = new RegExp(
  `^(?:(?:off|unflag|undo) |(?:not|no|isn.?t) (?:a )?scam|false (?:alarm|positive)|(?:(?:it|it.s|this|is|was|a|my|all) )*(?:${LIFTING_WORDS})$)`,
);

/** Whether words may be meant to lift the flag, and would be a strange reason for one. */
function mayMeanOff(reason: string): boolean {
  const words = keyword(reason.replace(/^\w+ ?[=:] ?/, ""));
  return words === "" ? /[✅✔☑❌👍👌]/u.test(reason) : MAY_MEAN_OFF.test(words) || meansClear(words);
}

export const flag: Command = {
  name: "flag",
  description: "Mark a proposal as a scam and remove its vote buttons",
  example: "5 Sends the treasury to its proposer",
  admin: true,
  personal: true,
  options: [
    proposalOption,
    {
      name: "reason",
      description: "Why, or off to lift the flag",
      takes: "prose",
      isInstruction: meansClear,
      maxLength: LIMITS.reasonLength,
    },
    daoOption,
  ],

  async run(scope, args) {
    const subject = await findSubject(scope, args);
    const { number, dao } = subject;
    if (!meansClear(args.reason)) {
      if (mayMeanOff(args.reason ?? "")) {
        throw new InputError(
          `Nothing was changed. To lift the flag: /flag ${number} off. To set one, give another reason.`,
        );
      }
      const reason = args.reason && oneLine(args.reason, LIMITS.reasonLength);
      const where = await moderate(scope, subject, { flag: { reason } });
      const done = `Proposal ${number} is flagged as a scam ${where}, and its vote buttons are gone.`;
      return { message: say(`${done} To undo: `, command("flag"), ` ${number} off`) };
    }
    if (!subject.annotation.flag) throw new InputError(`Proposal ${number} is not flagged.`);
    const where = await moderate(scope, subject, { flag: undefined });
    if ((await findSubject(scope, args)).annotation.flag) {
      throw new InputError(`${dao.name}'s own moderators flagged proposal ${number}, and only they can lift that.`);
    }
    return { message: say(`The flag on proposal ${number} is lifted ${where}.`) };
  },
};
