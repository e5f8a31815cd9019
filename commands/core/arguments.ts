// Turns what a person gave a command into clean arguments: typed text, a slash command's options, or the command line's.

import { InputError } from "../../governance/model.ts";
import { bareValue, halfWidth, withoutInvisible } from "../../governance/typed/text.ts";
import type { Args, ChatScope, Command, Option } from "./command.ts";
import { LIMITS } from "./limits.ts";
import { repliedProposal, withRepliedProposal } from "./replies.ts";
import { parseTyped, usage } from "./typed-arguments.ts";
import { matchShape } from "./words.ts";

/** Free text stays as it is. Any other value loses its punctuation, and a filler such as "proposal" before it. */
function cleanValue({ takes, isText, shape, fillers }: Option, given: string): string {
  const text = withoutInvisible(given).trim();
  if (isText || takes === "prose" || takes === "list") return text;
  const filler = shape && fillers ? matchShape(fillers, halfWidth(text)) : undefined;
  return bareValue(text.slice(filler?.length)) || text;
}

/** Only the command's own options, cleaned, with the empty ones left out. */
export function tidyArguments(command: Command, given: Args): Args {
  const values = command.options.map((option) => [option.name, cleanValue(option, given[option.name] ?? "")]);
  return Object.fromEntries(values.filter(([, value]) => value !== ""));
}

function tooLong(what: string, limit: number): InputError {
  return new InputError(`${what} too long: the limit is ${limit.toLocaleString("en-US")} characters.`);
}

function lowerFirst(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}

/** The arguments of the command that a chat sent. Throws `InputError`. */
export async function readArguments(command: Command, scope: ChatScope): Promise<Args> {
  const given = scope.caller.args;
  const size = (typeof given === "string" ? given : Object.values(given).join("")).length;
  if (size > LIMITS.commandLength) throw tooLong("That command is", LIMITS.commandLength);

  const replied = await repliedProposal(command, scope);
  const parsed =
    typeof given === "string" ? parseTyped(command, withoutInvisible(given), scope, replied ? ["id"] : []) : given;
  const tidy = tidyArguments(command, parsed);
  const args = replied ? withRepliedProposal(command, scope, tidy, replied) : tidy;
  for (const { name, description, required, maxLength = LIMITS.argumentLength } of command.options) {
    const value = args[name];
    if (value === undefined && required) throw new InputError(`Give ${lowerFirst(description)}. ${usage(command)}`);
    if (value !== undefined && value.length > maxLength) throw tooLong(`What you gave as ${name} is`, maxLength);
  }
  return args;
}
