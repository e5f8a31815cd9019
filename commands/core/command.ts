import type { Dao } from "../../governance/governor.ts";
import type { CommandContext } from "./context.ts";
import type { Channel, CommandRequest, CommandSpec, OptionSpec, Reply } from "./types.ts";
import type { Shape } from "./words.ts";

export type Args = Record<string, string | undefined>;

/** An option, and how typed words reach it. Any option can also be given as `name=value`. */
export interface Option extends OptionSpec {
  /**
   * By default it takes a word that fits its shape, or else one that nothing else takes. An `aside` takes only what
   * fits its shape. A `list` or `prose` takes all the words that are left, and in prose a DAO's name may be just a word.
   */
  takes?: "aside" | "list" | "prose";
  /** Text that fits goes here wherever it stands, even if it is several words. A pattern has the flags `isu`. */
  shape?: Shape;
  /** The source of a pattern for words to skip, such as the "proposal" of "proposal 5". */
  fillers?: string;
  /** Gives synonyms one spelling, so that "for" and "yes" do not count as two different values. */
  meaning?(value: string): string | undefined;
  /** For prose: whether a text is an instruction such as "off", which a DAO's name or a "please" may stand beside. */
  isInstruction?(text: string): boolean;
  /** Its value is free text, which keeps its punctuation. */
  isText?: boolean;
  /** For the `dao` option: unknown words go to it even where no DAO has to be named. */
  takesAnyName?: boolean;
  /** For the `dao` option: it keeps words beyond a known name, as in "arbitrum treasury" or "0x… on optimism". */
  takesPhrase?: boolean;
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
  /** The DAOs that the chat is subscribed to. */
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
  /** `gaps` are the message's sentences on what the answer lacks, for those who get only the JSON. */
  run(scope: Scope, args: Args): Promise<Reply & { json: unknown; gaps?: (string | undefined)[] }>;
}

export function choices(...values: string[]): Suggestion[] {
  return values.map((value) => ({ label: value, value }));
}
