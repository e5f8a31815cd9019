import type { Logger } from "pino";
import type { DaoFinder, RegisteredDao } from "../../governance/registry.ts";
import type { Network } from "../../governance/watch.ts";
import type { ChatSender, PlatformName } from "../../messages/platform.ts";
import type { ChatRef } from "../../storage/chats.ts";
import type { Store } from "../../storage/store.ts";

/** What it takes to add and remove DAOs from a chat. */
export interface RegistryContext {
  finder: DaoFinder;
  addDaos: "operators" | "admins";
  operatorChats: ChatRef[];
  /** Brings `daos` up to date with the database. */
  refresh(): Promise<void>;
}

/** What the command handlers work with. */
export interface CommandContext {
  store: Store;
  /** Every DAO, whoever added it. A chat is shown only `visibleDaos`. */
  daos: RegisteredDao[];
  /** Absent outside the running bot. */
  registry?: RegistryContext;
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
