// What moderators say of proposals, and the cards that are posted for them or for a command.
import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { addAlerts, alertRow, type NewAlert, revise } from "./alerts.ts";
import { type ChatRef, ensureChat, findChat, type Place } from "./chats.ts";
import { fromDocument, toDocument } from "./document.ts";
import { reviseBoards } from "./overviews.ts";
import { prepared, type QueryParts } from "./prepared.ts";
import type { NumberedProposal } from "./proposals.ts";
import type { Db, Store } from "./store.ts";

/** What moderators have said of a proposal. */
export interface Annotation {
  title?: string;
  link?: string;
  /** Marked as a scam, perhaps with a reason. */
  flag?: { reason?: string };
}

const EVERY_CHAT = 0;
/** In place of a chat, for what the moderators of an off-chain source have said. */
const SOURCE = -1;

const selectAnnotations = prepared(
  ({ db, arg, ids, texts }: QueryParts<{ dao: string; keys: string[]; chatIds: number[] }>) =>
    db
      .selectFrom("annotations")
      .selectAll()
      .where("proposal_key", "in", texts("keys"))
      .where("dao", "=", arg("dao"))
      .where("chat_id", "in", ids("chatIds")),
);

/** Returns a look-up by proposal key and chat id. A chat's own words win, but it cannot lift the DAO's flag. */
export async function loadAnnotations(
  db: Db,
  dao: string,
  keys: string[],
  chatIds: number[],
): Promise<(key: string, chatId: number) => Annotation> {
  const rows =
    keys.length === 0 ? [] : await selectAnnotations(db, { dao, keys, chatIds: [SOURCE, EVERY_CHAT, ...chatIds] });
  if (rows.length === 0) return () => ({});
  const found = new Map(
    rows.map((row) => [`${row.proposal_key} ${row.chat_id}`, fromDocument<Annotation>(row.document)]),
  );
  return (key, chatId) => ({
    ...found.get(`${key} ${SOURCE}`),
    ...found.get(`${key} ${EVERY_CHAT}`),
    ...found.get(`${key} ${chatId}`),
  });
}

/** A look-up by proposal key, as `chat` sees it; with no chat, what the DAO's own chats have said. */
export async function annotationsFor(
  store: Store,
  dao: string,
  keys: string[],
  chat?: ChatRef,
): Promise<(key: string) => Annotation> {
  const chatId = (chat && (await findChat(store.db, chat))) ?? EVERY_CHAT;
  const lookUp = await loadAnnotations(store.db, dao, keys, [chatId]);
  return (key) => lookUp(key, chatId);
}

/** Changes the given fields (undefined clears one) for one chat or for all, and has the posts edited. */
export function annotate(
  store: Store,
  dao: string,
  key: string,
  scope: ChatRef | "all",
  change: Annotation,
): Promise<void> {
  return store.write(async (db) => {
    const chatId = scope === "all" ? undefined : await ensureChat(db, scope);
    const here = { dao, proposal_key: key, chat_id: chatId ?? EVERY_CHAT };
    const old = await db
      .deleteFrom("annotations")
      .where((row) => row.and(here))
      .returning("document")
      .executeTakeFirst();
    const document = toDocument({ ...(old && fromDocument<Annotation>(old.document)), ...change });
    if (document !== "{}")
      await db
        .insertInto("annotations")
        .values({ ...here, document })
        .execute();
    await revise(db, sql`proposal_key = ${key} and feed = ${dao}`, { now: Date.now() }, chatId);
    await reviseBoards(db, dao, chatId);
  });
}

/** Sets or lifts the flag that an off-chain source put on a proposal. No chat can lift it. */
export async function setSourceFlag(db: Db, dao: string, key: string, reason: string | undefined): Promise<void> {
  const here = { dao, proposal_key: key, chat_id: SOURCE };
  await db
    .deleteFrom("annotations")
    .where((row) => row.and(here))
    .execute();
  if (reason === undefined) return;
  await db
    .insertInto("annotations")
    .values({ ...here, document: toDocument({ flag: { reason } }) })
    .execute();
}

function card(dao: string, { number, ...proposal }: NumberedProposal, words?: string): Omit<NewAlert, "audience"> {
  const alert = { type: "card", proposal, words } as const;
  return { key: `card ${randomUUID()}`, alert, feed: dao, anchor: "proposal", block: proposal.created.block, number };
}

export interface Announcement {
  /** May be empty. */
  words: string;
  /** Wall-clock milliseconds; now if absent. */
  at?: number;
  mention?: string;
}

/** Queues a proposal's card with a moderator's words. */
export function announce(
  store: Store,
  place: Place,
  dao: string,
  proposal: NumberedProposal,
  { words, at, mention }: Announcement,
): Promise<void> {
  return store.write(async (db) => {
    const audience = { chatId: await ensureChat(db, place), topic: place.topic, at, mention };
    await addAlerts(db, [{ ...card(dao, proposal, words), audience }], { now: Date.now() });
  });
}

async function waitingCards(db: Db, place: Place) {
  return db
    .selectFrom("deliveries")
    .innerJoin("alerts", "alerts.id", "alert_id")
    .select(["deliveries.id", "feed as dao", "number", "due_at as at"])
    .where("chat_id", "=", (await findChat(db, place)) ?? 0)
    .where("topic", "=", place.topic ?? "")
    .where(sql<boolean>`deliveries.state = 'pending' and post is null and unanswered = 0 and kind = 'card'`)
    .orderBy("due_at")
    .execute();
}

export async function scheduledAnnouncements(
  store: Store,
  place: Place,
): Promise<{ id: number; dao: string; number: number; at: number }[]> {
  return (await waitingCards(store.db, place)).map((row) => ({ ...row, dao: row.dao ?? "", number: row.number ?? 0 }));
}

/** Cancels a scheduled announcement. False if this place has no such announcement waiting. */
export function cancelAnnouncement(store: Store, place: Place, id: number): Promise<boolean> {
  return store.write(async (db) => {
    const waiting = (await waitingCards(db, place)).some((row) => row.id === id);
    if (waiting) await db.deleteFrom("deliveries").where("id", "=", id).execute();
    return waiting;
  });
}

/** How many of a chat's answers about one proposal are kept up to date. Each costs an edit at every vote. */
const MAX_TRACKED_ANSWERS = 3;

/** Records a card that answered a command, so that it is edited like any other. */
export function trackCard(
  store: Store,
  place: Place,
  dao: string,
  proposal: NumberedProposal,
  post: object,
): Promise<void> {
  return store.write(async (db) => {
    const audience = { chatId: await ensureChat(db, place) };
    const row = alertRow({ ...card(dao, proposal), audience }, { now: Date.now() });
    const { id } = await db.insertInto("alerts").values(row).returning("id").executeTakeFirstOrThrow();
    await db
      .insertInto("deliveries")
      .values({
        alert_id: id,
        chat_id: audience.chatId,
        topic: place.topic ?? "",
        state: "done",
        due_at: row.created_at,
        held: 0,
        unanswered: 0,
        start_thread: 0,
        post: toDocument(post),
      })
      .execute();
    // Older answers stop following the tally, but a title, a flag or a reorg still reaches them.
    const older = db
      .selectFrom("alerts")
      .innerJoin("deliveries", "alert_id", "alerts.id")
      .select("alerts.id")
      .where((alert) => alert.and({ proposal_key: proposal.key, kind: "card", chat_id: audience.chatId }))
      .where("post", "is not", null)
      .orderBy("alerts.id", "desc")
      .limit(1000)
      .offset(MAX_TRACKED_ANSWERS);
    await db.updateTable("alerts").set({ kind: "old-card" }).where("id", "in", older).execute();
  });
}
