// A chain, both platforms and a config with many standing chats, for tests that run the bot as processes.
import { onTestFinished } from "vitest";
import { startDiscordServer } from "./discord-server.ts";
import { launch, until, workspace } from "./govcrier.ts";
import { createKonohaChain } from "./konoha-chain.ts";
import { startTelegramServer } from "./telegram-server.ts";

export async function stageFanOut(size: number, config = {}) {
  const dao = createKonohaChain();
  const node = await dao.node.listen();
  const settings = () => ({ limits: true, latencyMs: 100 });
  const [telegram, discord] = [await startTelegramServer(settings()), await startDiscordServer(settings())];
  onTestFinished(async () => void (await Promise.all([node.close(), telegram.close(), discord.close()])));
  const chats = [telegram, discord].flatMap((server) =>
    Array.from({ length: size }, () => ({ server, id: server.createChat() })),
  );
  const folder = workspace({
    ...config,
    telegram: { api_root: telegram.apiRoot },
    discord: { api_root: discord.apiRoot },
    networks: { sim: { kind: "starknet", rpc: [node.url], poll_ms: 50 } },
    daos: {
      konoha: {
        network: "sim",
        governor: "konoha",
        address: dao.address,
        chats: chats.map(({ server, id }) => `${server.platform}:${id}`),
      },
    },
  });
  const env = { TELEGRAM_BOT_TOKEN: telegram.token, DISCORD_BOT_TOKEN: discord.token };
  /** How many copies of a post each of a platform's chats has. */
  const copies = (of, words: string) =>
    chats
      .filter(({ server }) => server === of)
      .map(({ id }) => of.messages(id).filter(({ text }) => text.includes(words)).length);
  const reached = (of, words: string) => copies(of, words).filter(Boolean).length;

  return {
    dao,
    telegram,
    discord,
    folder,
    copies,
    reached,
    start: (wrapper?: string[]) => launch(folder, ["start"], env, wrapper),
    everywhere: (words: string) =>
      until(() => reached(telegram, words) + reached(discord, words) === 2 * size, `"${words}" in every chat`),
  };
}
