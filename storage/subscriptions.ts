// Which DAOs each chat gets, and with which settings.

import { sql } from "kysely";
import { type AlertSetting, DEFAULT_ALERTS, OPTIONAL_ALERTS } from "../governance/alerts.ts";
import { ensureChat, findChat, type Place, reviveChat } from "./chats.ts";
import { prepared, type QueryParts } from "./prepared.ts";
import type { Db, Store } from "./store.ts";

export interface Settings {
  alerts: AlertSetting[];
  mention?: string;
  muted: boolean;
  /** A Discord thread for each proposal. */
  threads: boolean;
  /** A pinned list of the live votes. */
  board: boolean;
  /** A summary each week. */
  briefing: boolean;
  /** On Discord, members may take or drop the role of `mention` with a button. */
  roleButton: boolean;
}

export interface Subscription extends Settings {
  dao: string;
  /** It comes from the config, and comes back at each start. */
  fromConfig: boolean;
}

const EVERY_ALERT: AlertSetting[] = [...DEFAULT_ALERTS, ...OPTIONAL_ALERTS];

export function isDefaultAlert(setting: AlertSetting): boolean {
  return DEFAULT_ALERTS.some((kind) => kind === setting);
}

async function insert(db: Db, chatId: number, place: Place, dao: string): Promise<boolean> {
  const row = { standing: 0, turned_on: ",", turned_off: ",", muted: 0, threads: 0 };
  const { numInsertedOrUpdatedRows } = await db
    .insertInto("subscriptions")
    .values({ ...row, chat_id: chatId, topic: place.topic ?? "", dao })
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirst();
  return numInsertedOrUpdatedRows === 1n;
}

/** Subscribes a chat to a DAO. False if it was subscribed already. Either way a paused chat resumes. */
export function subscribe(store: Store, place: Place, dao: string): Promise<boolean> {
  return store.write((db) => addSubscription(db, place, dao));
}

/** `subscribe`, as a part of a larger transaction. */
export async function addSubscription(db: Db, place: Place, dao: string): Promise<boolean> {
  const chatId = await ensureChat(db, place);
  await reviveChat(db, chatId);
  if (place.isSupergroup) await db.updateTable("chats").set({ supergroup: 1 }).where("id", "=", chatId).execute();
  return insert(db, chatId, place, dao);
}

/** Unsubscribes a chat, and drops the alerts still waiting for it. False if it was not subscribed. */
export function unsubscribe(store: Store, place: Place, dao: string): Promise<boolean> {
  return store.write(async (db) => {
    const here = { chat_id: (await findChat(db, place)) ?? 0, topic: place.topic ?? "" };
    await db
      .deleteFrom("deliveries")
      .where((row) => row.and({ ...here, state: "pending" }))
      .where("post", "is", null)
      .where("alert_id", "in", db.selectFrom("alerts").select("id").where("feed", "=", dao).where("person", "is", null))
      .execute();
    const { numDeletedRows } = await db
      .deleteFrom("subscriptions")
      .where((row) => row.and({ ...here, dao }))
      .executeTakeFirst();
    return numDeletedRows > 0n;
  });
}

export async function subscriptionsOf(store: Store, place: Place): Promise<Subscription[]> {
  const rows = await store.db
    .selectFrom("subscriptions")
    .selectAll()
    .where("chat_id", "=", (await findChat(store.db, place)) ?? 0)
    .where("topic", "=", place.topic ?? "")
    .orderBy("dao")
    .execute();
  return rows.map((row) => ({
    dao: row.dao,
    fromConfig: row.standing === 1,
    alerts: EVERY_ALERT.filter((kind) =>
      isDefaultAlert(kind) ? !row.turned_off.includes(`,${kind},`) : row.turned_on.includes(`,${kind},`),
    ),
    mention: row.mention ?? undefined,
    muted: row.muted === 1,
    threads: row.threads === 1,
    board: row.board === 1,
    briefing: row.briefing_at !== null,
    roleButton: row.role_button === 1,
  }));
}

const selectRoleButtons = prepared(({ db, arg, ids }: QueryParts<{ dao: string; chatIds: number[] }>) =>
  db
    .selectFrom("subscriptions")
    .select("chat_id")
    .where("chat_id", "in", ids("chatIds"))
    .where("dao", "=", arg("dao"))
    .where((row) => row.and({ topic: "", role_button: 1 })),
);

/** Which of these chats offer the button for a DAO's ping role. */
export async function chatsWithRoleButton(db: Db, dao: string, chatIds: number[]): Promise<number[]> {
  return (await selectRoleButtons(db, { dao, chatIds })).map((row) => row.chat_id);
}

/**
 * Stores a subscription's settings. Alerts are stored as their difference from the defaults, so that a later default
 * reaches existing chats.
 */
export function saveSettings(store: Store, place: Place, dao: string, settings: Settings): Promise<void> {
  const listed = (kinds: readonly string[]): string => `,${kinds.map((kind) => `${kind},`).join("")}`;
  return store.write(async (db) => {
    const here = { chat_id: (await findChat(db, place)) ?? 0, topic: place.topic ?? "", dao };
    await db
      .updateTable("subscriptions")
      .set({
        turned_on: listed(OPTIONAL_ALERTS.filter((kind) => settings.alerts.includes(kind))),
        turned_off: listed(DEFAULT_ALERTS.filter((kind) => !settings.alerts.includes(kind))),
        mention: settings.mention ?? null,
        muted: Number(settings.muted),
        threads: Number(settings.threads),
        board: settings.board ? 1 : 0,
        // The first briefing is due at once.
        briefing_at: settings.briefing ? sql`coalesce(briefing_at, 0)` : null,
        role_button: settings.roleButton ? 1 : 0,
      })
      .where((row) => row.and(here))
      .execute();
  });
}

/**
 * Applies a DAO's `chats` from the config. With `exactly`, as at the bot's start, chats that have left the list are
 * unsubscribed and those on it get another try if they had gone.
 */
export function applyConfiguredChats(store: Store, dao: string, places: Place[], exactly: boolean): Promise<void> {
  const [LISTED, WAS_LISTED] = [1, 2];
  return store.write(async (db) => {
    const ofDao = db.updateTable("subscriptions").where("dao", "=", dao);
    if (exactly) await ofDao.set({ standing: WAS_LISTED }).where("standing", "=", LISTED).execute();
    for (const place of places) {
      const chatId = await ensureChat(db, place);
      if (exactly) await reviveChat(db, chatId);
      await insert(db, chatId, place, dao);
      const here = { chat_id: chatId, topic: place.topic ?? "" };
      await ofDao
        .set({ standing: LISTED })
        .where((row) => row.and(here))
        .execute();
    }
    await db.deleteFrom("subscriptions").where("dao", "=", dao).where("standing", "=", WAS_LISTED).execute();
  });
}
