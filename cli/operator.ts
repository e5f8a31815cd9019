// The one-time link by which the operator becomes known to the bot, so that nobody has to look up an id.
import type { Logger } from "pino";
import { openDatabase } from "../app/database.ts";
import { createPlatforms, type Platform } from "../app/platforms.ts";
import { startLink } from "../bot/telegram/start-links.ts";
import { within } from "../chain/waiting.ts";
import { ConfigError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { plural } from "../governance/format.ts";
import { TokenError } from "../messages/platform.ts";
import { createOperatorCode, forgetOperators, listOperators, OPERATOR_CODE_HOURS } from "../storage/operators.ts";
import type { Store } from "../storage/store.ts";

const MAX_NAME_WAIT_MS = 10_000;

/** Undefined if the platform does not answer. Throws `ConfigError` if it refuses the token. */
function botNameOn(platform: Platform): Promise<string | undefined> {
  return within(MAX_NAME_WAIT_MS, platform.identify()).catch((error: unknown) => {
    if (error instanceof TokenError) throw new ConfigError(error.message);
    return undefined;
  });
}

/**
 * The words that tell a person how to become an operator. If Telegram does not answer there is no link, and they give
 * the command instead.
 */
async function invitation(code: string, platforms: Platform[]): Promise<string> {
  const names = await Promise.all(platforms.map(botNameOn));
  const botName = names[platforms.findIndex(({ name }) => name === "telegram")];
  const link = botName && startLink(botName.replace(/^@/, ""), code);
  return [
    `To become this bot's operator, ${link ? `open ${link}` : `send it: /operator ${code}`}`,
    ...(link && platforms.length > 1 ? [`On Discord, send it: /operator ${code}`] : []),
    `That works once, within ${OPERATOR_CODE_HOURS} hours. Keep it to yourself.`,
  ].join("\n");
}

/** Prints a link while the bot knows no operator. It goes to standard output, since the log must hold no secret. */
export async function inviteFirstOperator(config: Config, store: Store, platforms: Platform[]): Promise<void> {
  if (platforms.length === 0 || config.operator_chats.length > 0 || (await listOperators(store.db)).length > 0) return;
  process.stdout.write(`${await invitation(await createOperatorCode(store), platforms)}\n`);
}

/** `govcrier operator`: a link for one more operator. With `forget`, the present ones lose their rights first. */
export async function newOperatorLink(config: Config, forget: boolean, log: Logger): Promise<string> {
  const store = await openDatabase(config.database, config.path);
  try {
    const known = await listOperators(store.db);
    if (forget) await forgetOperators(store);
    const before = `${forget ? "Forgot" : "The bot knows"} ${plural(known.length, "operator")}: ${known.join(", ")}.\n`;
    return (
      (known.length > 0 ? before : "") +
      (await invitation(await createOperatorCode(store), await createPlatforms(config, log)))
    );
  } finally {
    await store.close();
  }
}
