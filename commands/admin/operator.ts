import { InputError } from "../../governance/model.ts";
import { command, paragraphs } from "../../messages/lines.ts";
import { redeemOperatorCode } from "../../storage/operators.ts";
import { personOf } from "../core/addresses.ts";
import type { ChatScope, Command } from "../core/command.ts";
import { senderOf } from "../core/posting.ts";
import type { Reply } from "../core/types.ts";

/** Makes the asker an operator, if the code is one that the command line printed. Throws `InputError`. */
export async function becomeOperator(scope: ChatScope, code: string): Promise<Reply> {
  const { context, caller } = scope;
  const person = personOf(scope);
  const chat = caller.isPrivate ? caller.from : await senderOf(scope).privateChat(caller.userId ?? "");
  if (!(await redeemOperatorCode(context.store, code, person, chat)))
    throw new InputError(
      "That code is wrong, used or expired. For a new one, run this on the bot's server: govcrier operator",
    );
  return {
    message: {
      title: "You are now this bot's operator",
      lines: paragraphs(
        [["It will tell you in private when something is wrong."]],
        [
          [
            command("subscribe"),
            " with a DAO's name, address or link adds that DAO, in any chat where you are an admin.",
          ],
          [command("daos"), " lists the DAOs, and removes one."],
        ],
      ),
      tone: "good",
    },
  };
}

export const operator: Command = {
  name: "operator",
  description: "Show the bot that you run it, with the code that its server printed",
  example: "CODE",
  personal: true,
  // Telegram has a link for this, so its menu need not.
  platform: "discord",
  options: [{ name: "code", description: "The code that govcrier start printed", required: true }],
  run: (scope, { code = "" }) => becomeOperator(scope, code),
};
