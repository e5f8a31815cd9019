import type { Message } from "../../messages/message.ts";
import type { ChatSender, Destination, PlatformName, Post } from "../../messages/platform.ts";
import type { Rank, ReplyDelay } from "../../notifier/delivery/budget.ts";
import type { ReplyWait } from "../../notifier/delivery/reply-turns.ts";

export interface OptionSpec {
  /** Lower case, as Discord wants it. Every option arrives as text. */
  name: string;
  description: string;
  required?: boolean;
  autocomplete?: boolean;
  /** It is picked from the server's channels, and arrives as an id. */
  picksChannel?: boolean;
}

export interface CommandSpec {
  name: string;
  /** At most 100 characters. */
  description: string;
  options: OptionSpec[];
  /** Only a chat's admins may use it. The inbox checks; a platform may also hide it from others. */
  admin?: boolean;
  /** The answer is for the asker alone, where the platform can do that. */
  personal?: boolean;
  /**
   * Where Telegram cannot hide a personal answer or the answer to a press, it may be posted in the group. Without
   * this, the asker gets a link to the private chat.
   */
  mayBePublic?: boolean;
  /** It is offered on this platform only. */
  platform?: PlatformName;
}

/** A channel of the server in which a command was given. */
export interface Channel {
  place: Destination;
  name: string;
  /** It holds only threads, so no command can be given in it. */
  isForum: boolean;
  /** For the channel above a thread: an answer in that thread, as a post of the channel's. */
  adopt?(post: Post): Post;
}

export interface Caller {
  from: Destination;
  /** A one-to-one chat with the bot. */
  isPrivate: boolean;
  /** Absent for an anonymous admin or a channel's post. */
  userId?: string;
  /** Asks the platform each time. True in a private chat. */
  isAdmin(): Promise<boolean>;
  /** The answer will be seen by the asker alone: a private chat, or an ephemeral answer. */
  unseenByOthers: boolean;
  /** The channel above, if this is a thread. */
  parent?(): Promise<Channel | undefined>;
  /** A channel of this server, if the asker can see it and is an admin there. Absent outside a server. */
  managedChannel?(id: string): Promise<Channel | undefined>;
}

export interface CommandRequest extends Caller {
  /** Empty for plain words in a private chat, which are then in `args`. It may be the name of no command. */
  name: string;
  /** What was typed after the name or came with a button; or a slash command's options. */
  args: string | Record<string, string>;
  pressed?: boolean;
  /** In a group, it was meant for this bot and no other: typed as /name@bot, or in reply to the bot. */
  addressed?: boolean;
  /** The bot's own message that the command replies to. In a Discord thread, the message that began the thread. */
  repliedTo?: { id: string; text: string };
}

export interface Reply {
  message: Message;
  /** After a press, replace the message that held the button. */
  replace?: boolean;
  /** A refusal or an error. After a press, it is shown to the presser alone. */
  refused?: boolean;
  /** Called once the answer stands as a lasting, editable message, so that it can be kept up to date. */
  onPosted?(post: Post): Promise<void>;
}

export type ChatEvent =
  | { kind: "removed"; platform: PlatformName; chat: string }
  /** Added again, unblocked, or given rights. */
  | { kind: "allowed"; platform: PlatformName; chat: string }
  | { kind: "migrated"; platform: PlatformName; chat: string; to: string };

/** Where a platform hands what it receives. No method throws. */
export interface Inbox {
  commands: CommandSpec[];
  /** Undefined means stay silent, as for another bot's command. */
  handle(request: CommandRequest): Promise<Reply | undefined>;
  /** At most 25 suggestions for the option being typed; `args` holds all that is typed so far. */
  complete(request: CommandRequest, option: string): Promise<{ label: string; value: string }[]>;
  chatEvent(event: ChatEvent): Promise<void>;
  /** What to say in a chat that has just added the bot. */
  welcome?(chat: Destination): Promise<Message | undefined>;
  /** Counts one answer against the budget that the chat shares with alerts, or says why the answer must wait. */
  reserveReply?(chat: Destination, rank: Rank): Promise<ReplyDelay | undefined>;
  /** Waits for an answer's turn while alerts are going out. False if that would come after the deadline. */
  awaitReplyTurn?(platform: PlatformName, wait: ReplyWait): Promise<boolean>;
}

export interface ChatPlatform extends ChatSender {
  /** The bot's name. Throws `TokenError` if the token is refused. */
  identify(): Promise<string>;
  /**
   * Registers the commands and receives until `signal` aborts, then finishes the answers under way. It rides out
   * outages itself, and throws `TokenError` if the token is refused.
   */
  listen(inbox: Inbox, signal: AbortSignal): Promise<void>;
}
