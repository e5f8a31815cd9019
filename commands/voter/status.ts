import { formatDuration, plural } from "../../governance/format.ts";
import type { Dao } from "../../governance/governor.ts";
import { bold, command, dotted, paragraphs, time } from "../../messages/lines.ts";
import type { Line } from "../../messages/message.ts";
import { chatState } from "../../storage/chats.ts";
import { type Cursor, readCursor } from "../../storage/feeds.ts";
import { countProposals } from "../../storage/proposals.ts";
import { type Subscription, subscriptionsOf } from "../../storage/subscriptions.ts";
import type { ChatScope, Command } from "../core/command.ts";
import { candidateDaos, daoOption } from "../core/daos.ts";

/** A chain may be quiet for a while. Past this, the silence is worth a word. */
const QUIET_SECONDS = 600;
const DAOS_SHOWN = 12;

function readingLines(cursor: Cursor | undefined): Line[] {
  if (!cursor || cursor.timestamp === 0) return [["Nothing read yet."]];
  const behind = cursor.head - cursor.block;
  const quiet = (Date.now() - cursor.updatedAt) / 1000;
  return [
    [`Read to block ${cursor.block.toLocaleString("en-US")}, of `, time(cursor.timestamp)],
    behind > 0 ? [`Catching up: ${plural(behind, "block")} to go.`] : [],
    quiet > QUIET_SECONDS ? [`⚠️ No new block for ${formatDuration(quiet, 1)}.`] : [],
  ];
}

async function daoLines({ context }: ChatScope, dao: Dao, subscription: Subscription | undefined): Promise<Line[]> {
  const { live, total } = await countProposals(context.store, dao.id);
  const here = subscription ? (subscription.muted ? "muted here" : "subscribed here") : "not subscribed here";
  return [
    dotted(bold(dao.name), dao.network, here),
    [`${plural(total, "proposal")}, ${live} live`],
    ...readingLines(await readCursor(context.store.db, dao.id)),
  ];
}

export const status: Command = {
  name: "status",
  description: "Show how far the bot has read, and what this chat gets",
  example: "",
  options: [daoOption],

  async run(scope, args) {
    const { store } = scope.context;
    const subscriptions = await subscriptionsOf(store, scope.caller.from);
    const state = await chatState(store, scope.caller.from);
    const daos = candidateDaos(scope, args.dao);
    const sections = await Promise.all(
      daos.slice(0, DAOS_SHOWN).map((dao) =>
        daoLines(
          scope,
          dao,
          subscriptions.find((one) => one.dao === dao.id),
        ),
      ),
    );
    const stopped = state?.status === "paused" || state?.status === "gone";
    return {
      message: {
        title: "Status",
        lines: paragraphs(...sections, [
          daos.length > DAOS_SHOWN ? [`…and ${daos.length - DAOS_SHOWN} more. Name one to see it.`] : [],
          stopped ? ["⚠️ Alerts are paused, as the bot could not post here. Allow it, then ", command("subscribe")] : [],
          state?.waiting ? [`${plural(state.waiting, "post")} waiting for this chat.`] : [],
          subscriptions.length === 0 ? ["For alerts here: ", command("subscribe")] : [],
        ]),
      },
    };
  },
};
