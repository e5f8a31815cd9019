// A command sent in reply to one of the bot's posts takes its proposal from that post.

import { InputError } from "../../governance/model.ts";
import { proposalOfPost } from "../../storage/posts.ts";
import type { Args, ChatScope, Command } from "./command.ts";
import { daoCalled, visibleDaos } from "./daos.ts";
import { parseReference } from "./references.ts";

interface RepliedProposal {
  dao?: string;
  number: string;
  /** Known for the posts that the bot tracks. */
  key?: string;
}

/** For a post that is not tracked. Each one about a proposal starts with its number, and has a line with its DAO. */
function proposalInText(scope: ChatScope, text: string): RepliedProposal | undefined {
  const number = /^\W*#(\d{1,15}) /.exec(text)?.[1];
  const lineStarts = text.split("\n").map((line) => line.split(" · ")[0]);
  const [dao, other] = visibleDaos(scope).filter(({ name }) => lineStarts.includes(name, 1));
  return number === undefined ? undefined : { number, dao: other ? undefined : dao?.id };
}

/** The proposal of the post that a command replies to, if the command takes one. */
export async function repliedProposal(command: Command, scope: ChatScope): Promise<RepliedProposal | undefined> {
  const { repliedTo, from, args } = scope.caller;
  const option = command.options.find(({ name, takes }) => name === "id" && takes === undefined);
  // A slash command in a proposal's thread is not a reply by choice.
  if (!repliedTo || !option || (!option.required && typeof args !== "string")) return undefined;
  const post = await proposalOfPost(scope.context.store.db, from, repliedTo.id);
  if (post && post.number !== null) return { dao: post.dao, number: String(post.number), key: post.key };
  return proposalInText(scope, repliedTo.text);
}

/** Adds what the arguments leave out. A proposal or a DAO that is named in them wins over the post's. */
export function withRepliedProposal(command: Command, scope: ChatScope, args: Args, replied: RepliedProposal): Args {
  const { number, key, dao } = replied;
  if (args.id === undefined) {
    const isOtherDao = args.dao !== undefined && dao !== undefined && daoCalled(scope, args.dao)?.id !== dao;
    return isOtherDao ? args : { dao, ...args, id: key ? `${number}~${key}` : number };
  }
  // In "/announce 2 days left", the 2 is not a proposal.
  const hasProse = command.options.some(({ name, takes }) => takes === "prose" && args[name] !== undefined);
  if (hasProse && typeof scope.caller.args === "string" && /^\d+$/.test(args.id) && args.id !== number) {
    throw new InputError(
      `You replied to #${number}, but typed ${args.id}. Start with the one you mean: /${command.name} #${number} or /${command.name} #${args.id}`,
    );
  }
  return parseReference(args.id)?.dao === undefined ? { dao, ...args } : args;
}
