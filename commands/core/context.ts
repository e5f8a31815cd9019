import type { Logger } from "pino";
import type { Dao } from "../../governance/governor.ts";
import type { Network } from "../../governance/watch.ts";
import type { ChatSender, PlatformName } from "../../messages/platform.ts";
import type { ChatRef } from "../../storage/chats.ts";
import type { Store } from "../../storage/store.ts";

/** What the command handlers work with. */
export interface CommandContext {
  store: Store;
  daos: Dao[];
  networks: Network[];
  senders: Partial<Record<PlatformName, ChatSender>>;
  /** Where the signing page is served, if it is. */
  publicUrl?: string;
  /** The only chats in which watches may be added. Absent means any chat. */
  watchChats?: ChatRef[];
  log: Logger;
  /** Call after putting something in the outbox or changing a post, so that it leaves at once. */
  wakeOutbox(): void;
}
