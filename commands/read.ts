import { ContractError } from "../governance/governor.ts";
import { InputError } from "../governance/model.ts";
import type { Message } from "../messages/message.ts";
import { tidyArguments } from "./core/arguments.ts";
import type { CommandContext } from "./core/context.ts";
import { decode } from "./voter/decode.ts";
import { delegate } from "./voter/delegate.ts";
import { delegates } from "./voter/delegates.ts";
import { preview } from "./voter/preview.ts";
import { proposal } from "./voter/proposal.ts";
import { proposals } from "./voter/proposals.ts";
import { treasury } from "./voter/treasury.ts";
import { vote } from "./voter/vote.ts";
import { votes } from "./voter/votes.ts";
import { votingpower } from "./voter/votingpower.ts";

export const READ_COMMANDS = {
  proposals,
  proposal,
  preview,
  vote,
  votes,
  votingpower,
  delegates,
  delegate,
  treasury,
  decode,
};

type ReadName = keyof typeof READ_COMMANDS;

/** Runs one of the commands that only read, for the command line. Throws `InputError` or `NodeError`. */
export async function runRead(
  context: CommandContext,
  name: ReadName,
  args: Record<string, string | undefined>,
): Promise<{ message: Message; json: unknown; gaps: string[] }> {
  const command = READ_COMMANDS[name];
  try {
    const {
      message,
      json,
      gaps = [],
    } = await command.run({ context, followed: [] }, { ...args, ...tidyArguments(command, args) });
    // A button that runs a chat command is of no use here.
    const links = message.buttons?.map((row) => row.filter((button) => "url" in button));
    return {
      message: { ...message, buttons: links?.filter((row) => row.length > 0) },
      json,
      gaps: gaps.filter((gap) => gap !== undefined),
    };
  } catch (error) {
    throw error instanceof ContractError ? new InputError(`The contract refused: ${error.message}`) : error;
  }
}
