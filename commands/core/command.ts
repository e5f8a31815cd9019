import type { Dao } from "../../governance/governor.ts";
import type { CommandContext } from "./context.ts";
import type { Channel, CommandRequest, CommandSpec, OptionSpec, Reply } from "./types.ts";

export type Args = Record<string, string | undefined>;

/** An option, and how typed text finds its way to it. Any option can be given as `name=value`. */
export interface Option extends OptionSpec {
  /**
   * By default it takes the next bare word. An `aside` takes only what fits its shape. A `list` or `prose` takes all
   * the words that are left, and in prose a DAO's name may be just a word.
   */
  takes?: "aside" | "list" | "prose";
  /** The source of a pattern. Text that fits goes here wherever it stands, even if it is several words. */
  shape?: string;
  aliases?: string[];
  maxLength?: number;
  /** For autocomplete. What is typed so far narrows them down afterwards. */
  suggest?(scope: ChatScope, args: Args): Promise<Suggestion[]> | Suggestion[];
}

export interface Suggestion {
  label: string;
  value: string;
}

/** Who is asking, and where. */
export interface Scope {
  context: CommandContext;
  /** Absent on the command line. */
  caller?: CommandRequest;
  /** The DAOs that the chat follows. */
  followed: Dao[];
}

export interface ChatScope extends Scope {
  caller: CommandRequest;
  /** The channel that `caller.from` names, if the command was given in another. */
  elsewhere?: Channel;
}

export interface Command extends CommandSpec {
  options: Option[];
  /** What follows the name in a typical use. */
  example: string;
  /** Whether it acts on a thread itself, where other commands act on the channel above. */
  staysInThread?(parent: Channel): boolean;
  /** Throws `InputError` at a wrong argument. */
  run(scope: ChatScope, args: Args): Promise<Reply>;
}

/** A command that the command line has too. */
export interface ReadCommand extends Command {
  run(scope: Scope, args: Args): Promise<Reply & { json: unknown }>;
}

export function choices(...values: string[]): Suggestion[] {
  return values.map((value) => ({ label: value, value }));
}
