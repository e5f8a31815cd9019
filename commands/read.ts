import { ContractError } from "../governance/governor.ts";
import { InputError } from "../governance/model.ts";
import type { Message } from "../messages/message.ts";
import type { CommandContext } from "./context.ts";
import { decode } from "./decode.ts";
import { preview } from "./preview.ts";
import { proposal } from "./proposal.ts";
import { proposals } from "./proposals.ts";
import { treasury } from "./treasury.ts";
import { vote } from "./vote.ts";
import { votingpower } from "./votingpower.ts";

export const READ_COMMANDS = { proposals, proposal, preview, vote, votingpower, treasury, decode };

type ReadName = keyof typeof READ_COMMANDS;

/** A read command for the command line. Throws `InputError` or `NodeError`. */
export async function runRead(
  context: CommandContext,
  name: ReadName,
  args: Record<string, string | undefined>,
): Promise<{ message: Message; json: unknown }> {
  try {
    const { message, json } = await READ_COMMANDS[name].run({ context, followed: [] }, args);
    // A button that runs a chat command is of no use here.
    const links = message.buttons?.map((row) => row.filter((button) => "url" in button));
    return { message: { ...message, buttons: links?.filter((row) => row.length > 0) }, json };
  } catch (error) {
    throw error instanceof ContractError ? new InputError(`The contract refused: ${error.message}`) : error;
  }
}
