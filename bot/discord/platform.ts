import type { Logger } from "pino";
import type { ChatPlatform } from "../../commands/core/types.ts";
import { createChannels } from "./channels.ts";
import { createClient } from "./client.ts";
import { listen } from "./gateway.ts";
import { createSender } from "./sender.ts";

interface DiscordOptions {
  token: string;
  /** The address of Discord's API. It ends in /api, without a version. */
  apiRoot?: string;
  log: Logger;
}

/** Creates the Discord platform. Sending uses REST alone, and only `listen` opens the gateway. */
export function createDiscord({ token, apiRoot, log }: DiscordOptions): ChatPlatform {
  const client = createClient(token, apiRoot);
  const channels = createChannels(client, log);
  return {
    ...createSender(client, channels, log),
    identify: async () => (await client.me()).username,
    listen: (inbox, signal) => listen({ token, apiRoot, client, channels, log }, inbox, signal),
  };
}
