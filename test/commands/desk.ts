// The command handlers over real SQLite and simulated Konoha DAOs. Nothing runs by itself: `sync` reads the chain, and
// `outbox` shows what would be posted.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import { expect, onTestFinished } from "vitest";
import { renderText } from "../../bot/terminal/render.ts";
import { splitCommand } from "../../bot/text.ts";
import { createPollingSource } from "../../chain/polling-source.ts";
import { compileStarknetWatch } from "../../chain/starknet/abi/watch.ts";
import type { CommandContext } from "../../commands/core/context.ts";
import type { CommandRequest, Reply } from "../../commands/core/types.ts";
import { createInbox } from "../../commands/inbox.ts";
import type { Network } from "../../governance/watch.ts";
import { type ChatSender, DeliveryError, type PlatformName } from "../../messages/platform.ts";
import { syncOnce } from "../../notifier/follow/follower.ts";
import { openStore } from "../../storage/open.ts";
import { onBothPlatforms } from "../messages/acceptable.ts";
import { createKonohaChain } from "../support/konoha-chain.ts";
import { createStarknetNode } from "../support/starknet-node.ts";

export type Asker = Partial<Omit<CommandRequest, "name" | "args">>;

export const group = (chat = "-1") => ({ platform: "telegram", chat }) as const;
/** An admin of a Telegram group, who asks unless another is given. */
const ADMIN = { from: group(), userId: "1", isPrivate: false, unseenByOthers: false, isAdmin: async () => true };
export const MEMBER: Asker = { userId: "2", isAdmin: async () => false };
export const PRIVATE: Asker = { from: group("2"), userId: "2", isPrivate: true, unseenByOthers: true };
export const DISCORD: Asker = { from: { platform: "discord", chat: "77" }, userId: "3", unseenByOthers: true };

interface Options {
  daos?: string[];
  publicUrl?: string;
  ownChats?: string[];
  rateLimit?: true;
}

export async function openDesk({ daos: ids = ["konoha"], publicUrl, ownChats = [], rateLimit }: Options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "govcrier-commands-"));
  const store = await openStore(join(folder, "test.db"));
  onTestFinished(async () => {
    await store.close();
    rmSync(folder, { recursive: true });
  });
  const errors: string[] = [];
  const log = pino({ level: "error" }, { write: (line) => void errors.push(line) });
  const node = createStarknetNode();
  const chain = node.chain({ explorer: "https://explorer.example.org" });
  const network: Network = { id: "testnet", chain, compileWatch: (spec) => compileStarknetWatch(chain, spec) };
  const chains = ids.map((_, index) => createKonohaChain({ node, address: `0xda${index}` }));
  const daos = chains.map((konoha, index) => ({
    id: ids[index],
    name: ids[index].charAt(0).toUpperCase() + ids[index].slice(1),
    network: network.id,
    address: konoha.address,
    kind: "konoha",
    firstBlock: async () => konoha.fromBlock,
    chain,
    governor: konoha.governor(chain),
    labels: { "0xa11ce": "Alice" },
    ownChats,
  }));

  /** Chats that the bot cannot post to. */
  const closed = new Set<string>();
  const sender = (name: PlatformName) =>
    ({
      name,
      cannotPost: async ({ chat }) => (closed.has(chat) ? "Allow it to send messages." : undefined),
      async send({ chat }) {
        if (closed.has(chat)) throw new DeliveryError({ kind: "gone" }, "closed");
        return { id: "1" };
      },
      privateChat: async (chat) => ({ platform: name, chat }),
      parseMention: (text) => (/^@\w+( @\w+)*$/.test(text) ? text : undefined),
    }) as ChatSender;
  const senders = { telegram: sender("telegram"), discord: sender("discord") };
  const context: CommandContext = { store, daos, networks: [network], senders, publicUrl, log, wakeOutbox() {} };
  const inbox = createInbox(context, rateLimit ? {} : { rateLimit: false });
  const transcript: string[] = [];

  async function send(name: string, args: CommandRequest["args"], asker: Asker = {}) {
    const reply = (await inbox.handle({ ...ADMIN, ...asker, name, args })) as Reply;
    expect(errors).toEqual([]);
    onBothPlatforms(reply.message);
    const text = renderText(reply.message);
    transcript.push(`> /${name} ${typeof args === "string" ? args : JSON.stringify(args)}`.trim(), text, "");
    return { ...reply, text };
  }

  function type(line: string, asker?: Asker) {
    const { name, args } = splitCommand(line);
    return send(name, args, asker);
  }

  return {
    store,
    context,
    inbox,
    node,
    chains,
    konoha: chains[0],
    closed,
    send,
    type,
    request: (name: string, args: CommandRequest["args"], asker: Asker = {}) => ({ ...ADMIN, ...asker, name, args }),
    /** Everything asked and answered so far. */
    transcript: () => transcript.join("\n"),

    press({ message }: Reply, label: string, asker: Asker = {}) {
      const button = message.buttons?.flat().find((one) => one.label === label);
      if (!button || !("command" in button)) throw new Error(`No command button "${label}"`);
      return type(button.command, { ...asker, pressed: true });
    },

    /** The one line of a refusal. */
    async refusal(line: string, asker?: Asker) {
      const { refused, text } = await type(line, asker);
      expect({ line, refused, lines: text.split("\n").length }).toEqual({ line, refused: true, lines: 1 });
      return text;
    },

    sync() {
      const source = createPollingSource({ chain, pollMs: 5, log });
      return syncOnce({ store, network, source, daos, log, signal: new AbortController().signal });
    },

    /** What is waiting to be posted or edited. */
    outbox: () =>
      store.db
        .selectFrom("deliveries")
        .innerJoin("alerts", "alerts.id", "alert_id")
        .innerJoin("chats", "chats.id", "chat_id")
        .select(["chat", "kind", "post", "mention", "document", "deliveries.due_at as at"])
        .where("deliveries.state", "=", "pending")
        .orderBy("deliveries.id")
        .execute(),
  };
}
