import { InputError } from "../../governance/model.ts";
import { halfWidth } from "../../governance/typed/text.ts";
import { code, command, dotted, inRows, paragraphs, time } from "../../messages/lines.ts";
import type { Line, Message } from "../../messages/message.ts";
import { cancelAnnouncement, announce as queueCard, scheduledAnnouncements } from "../../storage/cards.ts";
import { chatAllowed } from "../../storage/chats.ts";
import { subscriptionsOf } from "../../storage/subscriptions.ts";
import { timeZoneOf } from "../../storage/time-zones.ts";
import { type Args, type ChatScope, type Command, choices } from "../core/command.ts";
import { daoOption } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { placeName } from "../core/place.ts";
import { checkCanPost } from "../core/posting.ts";
import { findSubject, proposalOption } from "../core/references.ts";
import { startsLikeTime, timePhrase } from "../core/time-phrases.ts";
import { formatInZone } from "../core/time-zones.ts";
import { parseWhen, TIME_EXAMPLES } from "../core/times.ts";
import type { Reply } from "../core/types.ts";
import { keyword, matchShape, quote } from "../core/words.ts";
import { checkOneProposal } from "./one-proposal.ts";

async function list({ context, caller }: ChatScope, note: Line = []): Promise<Reply> {
  const waiting = await scheduledAnnouncements(context.store, caller.from);
  const lines = waiting.map(({ id, dao, number, at }) =>
    dotted(
      code(String(id)),
      `${context.daos.find((one) => one.id === dao)?.name ?? dao} #${number}`,
      time(Math.floor(at / 1000)),
    ),
  );
  const buttons = waiting.map(({ id }) => ({ label: `Cancel ${id}`, command: `announce cancel ${id}` }));
  return {
    message: {
      lines: paragraphs([note], lines.length > 0 ? [["Scheduled here:"], ...lines] : [["Nothing is scheduled here."]]),
      buttons: inRows(buttons.slice(0, LIMITS.scheduledPerChat), 4),
    },
    replace: true,
  };
}

async function cancel(scope: ChatScope, typed = ""): Promise<Reply> {
  const id = keyword(typed).replace(/^(?:announcement|number)? ?[#№]?/, "");
  if (!/^\d{1,15}$/.test(id) || !(await cancelAnnouncement(scope.context.store, scope.caller.from, Number(id)))) {
    throw new InputError("No such announcement is waiting here. /announce list gives their numbers.");
  }
  return list(scope, [`Canceled announcement ${id}.`]);
}

/** The time that a text starts with. "now" counts only before words that would otherwise be taken for a time. */
function timeAtStart(text: string): string | undefined {
  const afterNow = /^now\b[\s,:–—-]*(.*)$/is.exec(text)?.[1];
  if (afterNow === undefined) return timePhrase(text).text || undefined;
  return /^\W*$/.test(afterNow) || startsLikeTime(afterNow) ? text.slice(0, 3) : undefined;
}

const ID_OR_ACTION = String.raw`${proposalOption.shape}|list|cancel(?=\W*(?:announcement|number)?\W*\d*\W*(?:please\W*)?$)`;

/** Words that ask for the list or a cancellation, and would be a strange announcement. */
const ABOUT_THE_SCHEDULE = /^(?:list|cancel|unschedule|delete|remove|undo|stop|off)(?: (?:all|it|and|&|[#№]?\d+))*$/;

/** In "26 Dec 18:00" the 26 is a day, since no time is left without it. In "8 Dec 26 18:00" the 8 is a proposal. */
function startsWithDayOfMonth(text: string): boolean {
  const rest = /^\d\d?\W+(\p{L}.*)/su.exec(text)?.[1];
  if (rest === undefined) return false;
  const { date, clock } = timePhrase(text);
  return date !== undefined && clock !== undefined && timePhrase(rest).clock === undefined;
}

/** Separates the time from the words, which in a slash command may begin with it. */
function timeAndWords({ when, words = "" }: Args): { when?: string; words: string } {
  const match = when === undefined ? matchShape(timeAtStart, halfWidth(words)) : undefined;
  return match ? { when: match.value, words: words.slice(match.length).trim() } : { when, words };
}

/** When to post; undefined for at once. Words that begin like a time never go out at once, unless "now" says so. */
async function timeToPost(
  { context, caller }: ChatScope,
  number: number,
  { when, words }: ReturnType<typeof timeAndWords>,
): Promise<ReturnType<typeof parseWhen> | undefined> {
  if (when === undefined ? !startsLikeTime(words) : /^now$/i.test(when)) return undefined;
  try {
    if (when === undefined)
      throw new InputError(`${quote(words, 40)} starts like a time, but the bot cannot read it. ${TIME_EXAMPLES}`);
    return parseWhen(when, Date.now(), await timeZoneOf(context.store, caller.from));
  } catch (error) {
    if (!(error instanceof InputError) || words === "") throw error;
    throw new InputError(`${error.message} To post your words at once, start with: /announce ${number} now`);
  }
}

/** Repeats the time as it was understood, and the words, so that a misreading shows. */
function scheduledMessage(what: string, words: string, { at, zone }: ReturnType<typeof parseWhen>): Message {
  return {
    lines: paragraphs([
      [`${what} on ${formatInZone(at, zone)}${words ? `, with the words ${quote(words)}` : ""}.`],
      ["That is ", { kind: "time", at: Math.floor(at / 1000), countdown: true }],
      ["To cancel it: ", command("announce"), " list"],
      zone === "UTC" ? ["To type times in your own zone: ", command("settings"), " timezone Europe/Berlin"] : [],
    ]),
  };
}

export const announce: Command = {
  name: "announce",
  description: "Post a proposal's card with your words, now or later",
  example: "5 in 2h Last call, please vote",
  admin: true,
  personal: true,
  options: [
    {
      ...proposalOption,
      description: "The proposal's number, or list, or cancel",
      shape: (text) => (startsWithDayOfMonth(text) ? undefined : matchShape(ID_OR_ACTION, text)?.value),
      suggest: async (scope, args) => [
        ...((await proposalOption.suggest?.(scope, args)) ?? []).slice(0, args.id ? undefined : 23),
        ...choices("list", "cancel"),
      ],
    },
    {
      name: "words",
      description: "Your words; after cancel, the announcement's number",
      takes: "prose",
      isInstruction: startsLikeTime,
      maxLength: LIMITS.announcementLength,
    },
    {
      name: "when",
      description: "When to post it: “in 2h”, “tomorrow 9am” or “26 Dec 18:00”, in this chat's time zone",
      takes: "aside",
      shape: timeAtStart,
      aliases: ["at", "in"],
    },
    daoOption,
  ],

  async run(scope, args) {
    const { context, caller } = scope;
    const [, action, rest] = /^(list|cancel)\b\s*(.*)$/i.exec(args.id ?? "") ?? [];
    if (action) return /^list$/i.test(action) ? list(scope) : cancel(scope, rest || args.words);

    const { when, words } = timeAndWords(args);
    if (ABOUT_THE_SCHEDULE.test(keyword(words))) return list(scope, ["Nothing was posted."]);
    const subject = await findSubject(scope, args);
    const { dao, proposal, number } = subject;
    const scheduled = await timeToPost(scope, number, { when, words });
    if (when === undefined) await checkOneProposal(scope, subject, "words", words);
    await checkCanPost(scope);
    if ((await scheduledAnnouncements(context.store, caller.from)).length >= LIMITS.scheduledPerChat) {
      throw new InputError(`The limit is ${LIMITS.scheduledPerChat} waiting announcements. See /announce list.`);
    }
    const mention = (await subscriptionsOf(context.store, caller.from)).find((one) => one.dao === dao.id)?.mention;
    // The check above showed that the bot can post here, so a paused chat resumes.
    await chatAllowed(context.store, caller.from);
    await queueCard(context.store, caller.from, dao.id, proposal, { words, at: scheduled?.at, mention });
    context.wakeOutbox();
    const where = scope.elsewhere ? ` in ${placeName(scope)}` : "";
    if (!scheduled) {
      const howToSchedule = [
        "To post one later, put the time before your words: ",
        command("announce"),
        ` ${number} tomorrow 9am Please vote`,
      ];
      const done = `Announcing proposal ${number}${where} now.`;
      return { message: { lines: paragraphs([[done], when === undefined && words ? howToSchedule : []]) } };
    }
    return { message: scheduledMessage(`Proposal ${number} will be announced${where}`, words, scheduled) };
  },
};
