import { createHash } from "node:crypto";
import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import type { Dao } from "../../governance/governor.ts";
import type { Network } from "../../governance/watch.ts";
import { type AlertView, alertMessage } from "../../messages/alert.ts";
import { digestMessage } from "../../messages/digest.ts";
import type { Message } from "../../messages/message.ts";
import type { Post } from "../../messages/platform.ts";
import { loadAnnotations } from "../../storage/cards.ts";
import { readCursor, watchFeedId } from "../../storage/feeds.ts";
import { type Delivery, isUntried, type Job } from "../../storage/outbox.ts";
import { alertsOfPost, firstPosts, type StoredAlert } from "../../storage/posts.ts";
import { proposalByKey } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import { isReminder, reminderAt } from "../alerts/rules.ts";
import { hasWaitedLong } from "./plan.ts";

const CACHED_POSTS = 64;

export interface ComposerOptions {
  store: Store;
  daos: Dao[];
  networks: Network[];
  publicUrl?: string;
  log: Logger;
}

export interface Wording {
  message: Message;
  /** The same for the same message. */
  fingerprint: string;
}

/** A job with what to post; with nothing, if its alert is no longer worth sending. */
export interface Composed {
  job: Job;
  wording?: Wording;
  replyTo?: Post;
}

type Item = StoredAlert & {
  view: Omit<AlertView, "annotation">;
  /** The chain's clock as it must be by now: after downtime the cursor has yet to catch up. */
  clock: number;
};

/** One revision of an alert. A fan-out words it once for all the chats that see it alike. */
interface Subject {
  items: Item[];
  wordings: Map<string, Promise<Wording>>;
}

function digestOf(value: unknown, length: number): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("base64url").slice(0, length);
}

/** Not from the row's id, so that it also holds for a database that was restored or copied. */
export function nonceOf({ delivery, chat }: Job): string {
  return digestOf([delivery.key, chat, delivery.topic], 25);
}

function keyOf({ alert }: Item): string | undefined {
  return "proposal" in alert ? alert.proposal.key : undefined;
}

function noLongerApplies({ alert, kind, view, clock }: Item): boolean {
  if (!view.current) return false;
  if (view.current.status === "active" && clock > view.current.endsAt)
    return alert.type === "vote-reminder" || isReminder(kind);
  if (alert.type === "vote-reminder") return view.current.status !== "active";
  return isReminder(kind) && reminderAt(view.current, clock) !== kind;
}

/** For when the real message cannot be made or is refused: the chat still learns that something happened. */
export function bareWording(title = "Governance alert"): Wording {
  const help: Message["lines"] = [
    ["The details could not be shown here. See ", { kind: "command", name: "proposals" }],
  ];
  return { message: { title, lines: help }, fingerprint: "bare" };
}

export function createComposer({
  store,
  daos,
  networks,
  publicUrl,
  log,
}: ComposerOptions): (jobs: Job[]) => Promise<Composed[]> {
  const subjects = new Map<string, Subject>();

  async function withView(stored: StoredAlert): Promise<Item> {
    const { alert, feed, undone } = stored;
    const dao = daos.find(({ id }) => id === feed);
    const network = networks.find(({ id }) => id === dao?.network || watchFeedId(id) === feed);
    const current = feed && "proposal" in alert ? await proposalByKey(store.db, feed, alert.proposal.key) : undefined;
    const cursor = feed ? await readCursor(store.db, feed) : undefined;
    const number = stored.number ?? current?.number;
    const clock = cursor ? cursor.timestamp + (Date.now() - cursor.updatedAt) / 1000 : 0;
    return {
      ...stored,
      clock,
      view: { dao, network, number, current, undone, now: cursor?.timestamp ?? 0, publicUrl },
    };
  }

  async function subjectOf({ alertId, revision, kind }: Delivery): Promise<Subject> {
    const name = `${alertId} ${revision}`;
    const cached = subjects.get(name);
    if (cached) return cached;
    const items: Item[] = [];
    for (const stored of await alertsOfPost(store.db, alertId, kind === "digest")) items.push(await withView(stored));
    if (subjects.size >= CACHED_POSTS) subjects.clear();
    const subject = { items, wordings: new Map() };
    subjects.set(name, subject);
    return subject;
  }

  async function word(items: { alert: Item["alert"]; view: AlertView }[], isDigest: boolean): Promise<Wording> {
    const [first] = items;
    try {
      const message = await (first && !isDigest ? alertMessage(first.alert, first.view) : digestMessage(items));
      return { message, fingerprint: digestOf(message, 16) };
    } catch (error) {
      log.error({ reason: reasonOf(error) }, "Cannot word an alert; sending a bare one");
      return bareWording(first?.view.number === undefined ? undefined : `#${first.view.number} has news`);
    }
  }

  async function composeGroup(jobs: Job[], sample: Delivery): Promise<Composed[]> {
    const now = Date.now();
    // Whether a reminder still applies moves with the clock, not with the revision.
    if (jobs.some((job) => hasWaitedLong(job.delivery, now))) subjects.delete(`${sample.alertId} ${sample.revision}`);
    const { items, wordings } = await subjectOf(sample);
    const chatIds = jobs.map((job) => job.delivery.chatId);
    const notes: Awaited<ReturnType<typeof loadAnnotations>>[] = [];
    for (const item of items) {
      const key = keyOf(item);
      notes.push(await loadAnnotations(store.db, item.feed ?? "", key ? [key] : [], chatIds));
    }
    const [only] = sample.kind === "digest" ? [] : items;
    const isReply = only?.alert.type === "proposal" && only.kind !== "proposed";
    const parents = isReply ? await firstPosts(store.db, only.feed ?? "", keyOf(only) ?? "", chatIds) : undefined;

    const compose = async (job: Job): Promise<Composed> => {
      const { delivery } = job;
      const overdue = isUntried(delivery) && hasWaitedLong(delivery, now);
      const dropped = (item: Item): boolean => overdue && noLongerApplies(item);
      const shown = items.flatMap((item, index) => {
        const annotation = notes[index]?.(keyOf(item) ?? "", delivery.chatId) ?? {};
        return dropped(item) ? [] : [{ index, annotation, alert: item.alert, view: { ...item.view, annotation } }];
      });
      if (shown.length === 0) return { job };
      const variant = JSON.stringify(shown.map(({ index, annotation }) => [index, annotation]));
      const wording = wordings.get(variant) ?? word(shown, !only);
      wordings.set(variant, wording);
      const parent = parents?.get(`${delivery.chatId} ${delivery.topic}`);
      return { job, wording: await wording, replyTo: parent ? JSON.parse(parent) : undefined };
    };
    return Promise.all(jobs.map(compose));
  }

  return async (jobs) => {
    const groups = new Map<number, Job[]>();
    for (const job of jobs) {
      const group = groups.get(job.delivery.alertId) ?? [];
      group.push(job);
      groups.set(job.delivery.alertId, group);
    }
    const composed: Composed[] = [];
    for (const group of groups.values()) composed.push(...(await composeGroup(group, (group[0] as Job).delivery)));
    return composed;
  };
}
