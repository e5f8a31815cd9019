import { formatDuration, plural } from "../../governance/format.ts";
import type { Dao } from "../../governance/governor.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { bold, code, command, dotted, paragraphs, time } from "../../messages/lines.ts";
import type { Line } from "../../messages/message.ts";
import { daoStatuses, describeHistory } from "../../notifier/follow/status.ts";
import { chatState } from "../../storage/chats.ts";
import { type Cursor, readCursor } from "../../storage/feeds.ts";
import { listProblems } from "../../storage/problems.ts";
import { countProposals } from "../../storage/proposals.ts";
import { type Subscription, subscriptionsOf } from "../../storage/subscriptions.ts";
import type { ChatScope, Command } from "../core/command.ts";
import { candidateDaos, daoOption, defaultDaos } from "../core/daos.ts";

/** A chain may be quiet for a while. Past this, the silence is worth a word. */
const QUIET_SECONDS = 600;
const MAX_DAOS = 12;
const MAX_OTHER_PROBLEMS = 5;
const MAX_PROBLEM_LENGTH = 260;

function readingLines(cursor: Cursor | undefined): Line[] {
  if (!cursor || cursor.timestamp === 0) return [["Nothing read yet."]];
  const behind = cursor.head - cursor.block;
  const quiet = (Date.now() - cursor.updatedAt) / 1000;
  // An off-chain feed has no blocks.
  if (cursor.head === 0) {
    const stale: Line = quiet > QUIET_SECONDS ? [`⚠️ Not read for ${formatDuration(quiet, 1)}.`] : [];
    return [["Up to date as of ", time(cursor.timestamp)], stale];
  }
  return [
    ["Up to date as of ", time(cursor.timestamp), ` (block ${cursor.block.toLocaleString("en-US")})`],
    behind > 0 ? [`Catching up: ${plural(behind, "block")} to go.`] : [],
    quiet > QUIET_SECONDS ? [`⚠️ No new block for ${formatDuration(quiet, 1)}.`] : [],
  ];
}

function problemLine(text: string): Line {
  return [`⚠️ ${oneLine(text, MAX_PROBLEM_LENGTH)}`];
}

/** The problems of these DAOs' networks, and of those among them that the answer has no room for. */
async function otherProblems({ context }: ChatScope, daos: Dao[]): Promise<Line[]> {
  const networks = [...new Set(daos.map(({ network }) => network))].map((network) => ({ network }));
  const hidden = daos.slice(MAX_DAOS).map(({ id }) => ({ dao: id }));
  const subjects = [...networks, ...hidden];
  const problems = subjects.length > 0 ? await listProblems(context.store.db, subjects) : [];
  return problems.slice(0, MAX_OTHER_PROBLEMS).map(({ text }) => problemLine(text));
}

async function daoLines({ context }: ChatScope, dao: Dao, subscription: Subscription | undefined): Promise<Line[]> {
  const { live, total } = await countProposals(context.store, dao.id);
  const state = (await daoStatuses(context.store, [dao.id])).get(dao.id);
  const history = state && state.state !== "disabled" && describeHistory(state.history);
  const here = subscription ? (subscription.muted ? "muted here" : "subscribed here") : "not subscribed here";
  return [
    dotted(bold(dao.name), dao.network, here),
    [`${plural(total, "proposal")}, ${live} live`],
    ...readingLines(await readCursor(context.store.db, dao.id)),
    history ? [history] : [],
    ...(state?.problems ?? []).map(problemLine),
  ];
}

/** As the config names a chat, so that the operator can paste it there. */
function chatId({ caller: { from } }: ChatScope): string {
  return `${from.platform}:${from.chat}${from.topic ? `/${from.topic}` : ""}`;
}

export const status: Command = {
  name: "status",
  description: "Show whether the bot is up to date, and this chat's alerts and id",
  example: "",
  options: [daoOption],

  async run(scope, args) {
    const { store } = scope.context;
    const subscriptions = await subscriptionsOf(store, scope.caller.from);
    const state = await chatState(store, scope.caller.from);
    const daos = args.dao === undefined ? defaultDaos(scope) : candidateDaos(scope, args.dao);
    const sections = await Promise.all(
      daos.slice(0, MAX_DAOS).map((dao) =>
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
          daos.length > MAX_DAOS ? [`…and ${daos.length - MAX_DAOS} more. Name one to see it.`] : [],
          ...(await otherProblems(scope, daos)),
          stopped
            ? [
                "⚠️ Alerts are paused, as the bot could not post here. Allow it to post, then send ",
                command("subscribe"),
              ]
            : [],
          state?.waiting ? [`${plural(state.waiting, "post")} waiting for this chat.`] : [],
          subscriptions.length === 0 ? ["For alerts here: ", command("subscribe")] : [],
          ["This chat's id: ", code(chatId(scope))],
        ]),
      },
    };
  },
};
