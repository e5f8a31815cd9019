// Queues the posts that no block brings: boards, weekly briefings, and the reminders asked for on a card.
import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import { pause } from "../../chain/waiting.ts";
import type { Dao } from "../../governance/governor.ts";
import { isLive } from "../../governance/model.ts";
import { boardMessage } from "../../messages/overviews.ts";
import { addAlerts, knownAlertKeys, type NewAlert } from "../../storage/alerts.ts";
import { annotationsFor } from "../../storage/cards.ts";
import { clockNow, readCursor } from "../../storage/feeds.ts";
import {
  daosWithBoards,
  daosWithBriefings,
  dueBriefings,
  queueBriefings,
  updateBoards,
} from "../../storage/overviews.ts";
import { wantsReminders } from "../../storage/people.ts";
import { forgetProposalReminders, remindedProposals, unlinkedAskers } from "../../storage/proposal-reminders.ts";
import { listProposals, proposalByKey } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import { timeZoneOf } from "../../storage/time-zones.ts";
import { deadlineStage, reminderAt } from "../alerts/rules.ts";
import { hashOf } from "./content.ts";

const DAY = 86_400;
const WEEK = 7 * DAY;
/** Every time zone's offset is a multiple of this. */
const QUARTER_HOUR = 900;

export interface SchedulerOptions {
  store: Store;
  daos: Dao[];
  log: Logger;
  wakeOutbox(): void;
  /** How often it looks. */
  checkMs?: number;
}

/** The next Monday at 09:00 in a time zone that is at least a day after `now`, in Unix seconds. */
export function nextBriefingAt(now: number, timeZone: string): number {
  const parts = { weekday: "short", hour: "2-digit", minute: "2-digit", hourCycle: "h23" } as const;
  const format = new Intl.DateTimeFormat("en-GB", { ...parts, timeZone });
  let at = Math.ceil((now + DAY) / QUARTER_HOUR) * QUARTER_HOUR;
  while (!/^Mon\D+09:00$/.test(format.format(at * 1000))) at += QUARTER_HOUR;
  return at;
}

/** The chain's clock as it must be by now. Undefined while the DAO is catching up, when its proposals are out of date. */
async function clockOf(store: Store, dao: Dao): Promise<number | undefined> {
  const cursor = await readCursor(store.db, dao.id);
  if (!cursor || cursor.timestamp === 0 || cursor.unsettled) return undefined;
  return Math.floor(clockNow(cursor));
}

async function checkBoards(store: Store, dao: Dao): Promise<boolean> {
  const live = await listProposals(store, dao.id, { liveOnly: true });
  const subjects = live.map((proposal) => ({ dao, proposal, number: proposal.number, annotation: {} }));
  return updateBoards(store, dao.id, hashOf(boardMessage(dao.name, subjects), 16));
}

async function checkBriefings(store: Store, dao: Dao, now: number): Promise<boolean> {
  const due = await dueBriefings(store.db, dao.id, now);
  if (due.length === 0) return false;
  const nextByZone = new Map<string, number>();
  const places = [];
  for (const place of due) {
    const zone = await timeZoneOf(store, place);
    const nextAt = nextByZone.get(zone) ?? nextBriefingAt(now, zone);
    nextByZone.set(zone, nextAt);
    places.push({ ...place, nextAt });
  }
  // A briefing that is a little late still begins where the last one ended.
  const scheduled = due.map(({ dueAt }) => dueAt).filter((at) => at > now - WEEK);
  await queueBriefings(store, dao.id, { from: Math.min(now, ...scheduled) - WEEK, to: now }, places);
  return true;
}

async function checkReminders(store: Store, dao: Dao, key: string, now: number): Promise<boolean> {
  const stored = await proposalByKey(store.db, dao.id, key);
  if (!stored || !isLive(stored)) {
    await forgetProposalReminders(store, dao.id, key);
    return false;
  }
  const { number, ...proposal } = stored;
  const kind = now < proposal.endsAt && reminderAt(proposal, now);
  if (!kind || (await annotationsFor(store, dao.id, [key]))(key).flag) return false;
  const alerts = (await unlinkedAskers(store.db, dao, key)).map((audience) => ({
    // The key of the reminder to a linked address, so that nobody gets both.
    key: [dao.id, key, "vote-reminder", deadlineStage(kind, proposal), audience.person].join(" "),
    alert: { type: "proposal", kind, proposal },
    feed: dao.id,
    anchor: "proposal",
    block: proposal.created.block,
    number,
    audience,
  })) satisfies NewAlert[];
  const told = await knownAlertKeys(
    store.db,
    alerts.map((alert) => alert.key),
  );
  const untold = alerts.filter((alert) => !told.has(alert.key));
  if (untold.length === 0) return false;
  await store.write(async (db) => {
    for (const alert of untold) {
      if (await wantsReminders(db, alert.audience.person)) await addAlerts(db, [alert], { now: Date.now() });
    }
  });
  return true;
}

/**
 * Keeps boards current, and queues weekly briefings and the reminders that people asked for, until `signal` aborts. A
 * failure is logged, and holds up no other DAO.
 */
export async function runScheduler(options: SchedulerOptions, signal: AbortSignal): Promise<void> {
  const { store, log, checkMs = 2000 } = options;
  const warn = (dao?: string) => (error: unknown) =>
    log.warn({ dao, reason: reasonOf(error) }, "Cannot queue a board, a briefing or a reminder; will try again");

  async function check(id: string, queue: (dao: Dao, now: number) => Promise<boolean>): Promise<void> {
    const dao = options.daos.find((one) => one.id === id);
    const now = dao && (await clockOf(store, dao));
    if (dao && now && (await queue(dao, now).catch(warn(id)))) options.wakeOutbox();
    // SQLite answers without yielding, and alerts must not wait for a long round.
    await new Promise(setImmediate);
  }

  async function checkAll(): Promise<void> {
    for (const id of await daosWithBoards(store.db)) await check(id, (dao) => checkBoards(store, dao));
    for (const id of await daosWithBriefings(store.db)) await check(id, (dao, now) => checkBriefings(store, dao, now));
    for (const { dao: id, key } of await remindedProposals(store.db)) {
      await check(id, (dao, now) => checkReminders(store, dao, key, now));
    }
  }

  while (!signal.aborted) {
    await checkAll().catch(warn());
    await pause(checkMs, signal);
  }
}
