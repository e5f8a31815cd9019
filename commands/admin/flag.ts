import { InputError } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { command, say } from "../../messages/lines.ts";
import type { Command } from "../core/command.ts";
import { daoOption } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { findSubject, proposalOption } from "../core/references.ts";
import { keyword, meansClear } from "../core/words.ts";
import { moderate } from "./moderation.ts";
import { checkOneProposal } from "./one-proposal.ts";

const LIFTING_WORDS = [
  "[oо0]+f+|0|no|nope|false|stop|disabled?|clear(?:ed)?|removed?|lift(?:ed)?|unflag(?:ged)?|unset|revoke|revert",
  "withdraw|retract|delete|cancel|reset|undo|drop|ok|okay|safe|fine|legit|legitimate|genuine|resolved|mistake|oops",
  "sorry|never ?mind|wrong (?:one|number|proposal)",
].join("|");
/** These say nothing of a proposal, so a reason that has only them and lifting words is no reason. */
const EMPTY_WORDS =
  /(?<!\S)(?:it|it.?s|this|that|that.?s|is|was|an?|the|my|by|all|now|again|actually|just|switch|turn|take|set|flag|scam|warning|mark|label)(?!\S)/g;
const ONLY_LIFTING = new RegExp(`^(?: *(?:${LIFTING_WORDS})(?![^ ]))+ *$`);
const DENIAL =
  /^(?:off|unflag|undo) |^(?:(?:it|it.?s|this|that|that.?s|is|was|sorry|oops|actually) )*(?:(?:not|no|no longer|(?:is|was)n.?t) (?:a )?scam|(?:a )?false (?:alarm|positive))/;

/** Whether words may be meant to lift the flag, and would be a strange reason for one. */
function mayMeanOff(reason: string): boolean {
  const words = keyword(reason.replace(/^\w+ ?[=:] ?/, ""));
  if (words === "") return /[✅✔☑❌👍👌]/u.test(reason);
  return (
    DENIAL.test(words) || ONLY_LIFTING.test(words.replace(EMPTY_WORDS, "").replace(/ +/g, " ")) || meansClear(words)
  );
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
      await checkOneProposal(scope, subject, "reason", args.reason);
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
