// Tells the operator of problems: in the log, in their chats, and in the table that /status and /healthz read.
import { randomUUID } from "node:crypto";
import PQueue from "p-queue";
import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import type { Alert } from "../../governance/alerts.ts";
import { formatDuration } from "../../governance/format.ts";
import type { ProblemSubject, Problems } from "../../governance/problems.ts";
import { addAlerts } from "../../storage/alerts.ts";
import { ensureChat, type Place } from "../../storage/chats.ts";
import { operatorsChats } from "../../storage/operators.ts";
import { deleteProblem, listProblems, saveProblem, subjectKey } from "../../storage/problems.ts";
import type { Db, Store } from "../../storage/store.ts";

interface OperatorOptions {
  store: Store;
  operatorChats: Place[];
  log: Logger;
  wakeOutbox(): void;
}

/** Queues an alert for the config's `operator_chats`, and for those who have used an operator's link. */
export async function tellOperator(db: Db, chats: Place[], alert: Alert, key?: string): Promise<void> {
  await tellChats(db, [...chats, ...(await operatorsChats(db))], alert, key);
}

/** Queues an alert for each chat. One that is listed twice gets it once. */
export async function tellChats(db: Db, chats: Place[], alert: Alert, key: string = randomUUID()): Promise<void> {
  for (const place of chats) {
    const audience = { chatId: await ensureChat(db, place), topic: place.topic };
    const entry = { key: [alert.type, key, audience.chatId, place.topic].join(" "), alert, audience };
    await addAlerts(db, [{ ...entry, anchor: "none", block: 0 }], { now: Date.now() });
  }
}

function nameOf(subject: ProblemSubject): string {
  return "dao" in subject ? subject.dao : subject.network;
}

/** Stores problems as they begin and end, and tells the operator's chats of each change. */
export function createProblems({ store, operatorChats, log, wakeOutbox }: OperatorOptions): Problems {
  const queue = new PQueue({ concurrency: 1 });
  /** The text last recorded for each subject and topic, or null once it is known to have no problem. */
  const recorded = new Map<string, string | null>();

  async function begin(subject: ProblemSubject, topic: string, text: string): Promise<void> {
    log.error({ ...subject, topic }, text);
    const alert = { type: "problem", title: `${nameOf(subject)} has a problem`, text, resolved: false } as const;
    await store.write(async (db) => {
      const isNew = await saveProblem(db, { subject: subjectKey(subject), topic, text, since: Date.now() });
      if (isNew) await tellOperator(db, operatorChats, alert);
    });
    wakeOutbox();
  }

  async function end(subject: ProblemSubject, topic: string): Promise<void> {
    // Nearly always there is none, which a read can tell without the write lock.
    if (!(await listProblems(store.db, [subject])).some((problem) => problem.topic === topic)) return;
    await store.write(async (db) => {
      const problem = await deleteProblem(db, subjectKey(subject), topic);
      if (!problem) return;
      const lasted = formatDuration((Date.now() - problem.since) / 1000);
      const text = `This problem ended after ${lasted}: “${problem.text}”`;
      log.info({ ...subject, topic }, text);
      const title = `${nameOf(subject)} has recovered`;
      await tellOperator(db, operatorChats, { type: "problem", title, text, resolved: true });
    });
    wakeOutbox();
  }

  function record(subject: ProblemSubject, topic: string, text: string | null): Promise<void> {
    const key = `${subjectKey(subject)} ${topic}`;
    if (recorded.get(key) === text) return Promise.resolve();
    recorded.set(key, text);
    return queue.add(async () => {
      try {
        await (text === null ? end(subject, topic) : begin(subject, topic, text));
      } catch (error) {
        recorded.delete(key);
        log.warn({ ...subject, topic, reason: reasonOf(error) }, "Cannot record a problem in the database");
      }
    });
  }

  async function announce(subject: ProblemSubject, text: string): Promise<void> {
    log.warn(subject, text);
    const alert = { type: "problem", title: `${nameOf(subject)} needs a look`, text, resolved: false } as const;
    await store
      .write((db) => tellOperator(db, operatorChats, alert))
      .then(wakeOutbox, (error: unknown) => log.warn({ reason: reasonOf(error) }, "Cannot tell the operator"));
  }

  return { report: record, resolve: (subject, topic) => record(subject, topic, null), announce };
}
