// Turns the outbox's jobs into messages. An alert is worded once for all the chats that see it alike.
import { LRUCache } from "lru-cache";
import { reasonOf } from "../../chain/errors.ts";
import { isLive } from "../../governance/model.ts";
import { type AlertView, alertMessage } from "../../messages/alert.ts";
import { withRoleButton } from "../../messages/buttons.ts";
import { digestMessage } from "../../messages/digest.ts";
import type { Message } from "../../messages/message.ts";
import type { PlatformName } from "../../messages/platform.ts";
import { loadAnnotations } from "../../storage/cards.ts";
import { clockNow, readCursor, watchFeedId } from "../../storage/feeds.ts";
import { type Delivery, isUntried, type Job } from "../../storage/outbox.ts";
import { alertsOfPost, firstPosts, type StoredAlert } from "../../storage/posts.ts";
import { proposalByKey } from "../../storage/proposals.ts";
import { chatsWithRoleButton } from "../../storage/subscriptions.ts";
import { isReminder, reminderAt } from "../alerts/rules.ts";
import { bareContent, type Composed, type ComposerOptions, type Content, contentOf, hashOf } from "./content.ts";
import { composeOverview, isOverview } from "./overviews.ts";
import { hasWaitedLong } from "./plan.ts";

const MAX_CACHED_REVISIONS = 64;

/** A stored alert, with what its post depends on. */
type LoadedAlert = StoredAlert & {
  view: Omit<AlertView, "annotation">;
  /** The chain's clock as it must be by now. */
  clock: number;
};

/** An alert as one chat sees it. */
type ShownAlert = Pick<StoredAlert, "alert"> & { view: AlertView };

/** One revision of a post: its alert, or a digest's several, and its content for each way that chats see it. */
interface Revision {
  alerts: LoadedAlert[];
  contents: Map<string, Promise<Content>>;
}

/**
 * The nonce by which a platform drops a repeated send. It is not made from the row's id, so it also holds for a
 * restored or copied database.
 */
export function nonceOf({ delivery, chat }: Job): string {
  return hashOf([delivery.key, chat, delivery.topic], 25);
}

function proposalKeyOf({ alert }: LoadedAlert): string {
  return "proposal" in alert ? alert.proposal.key : "";
}

function noLongerApplies({ alert, kind, view, clock }: LoadedAlert): boolean {
  if (!view.current) return false;
  if (view.current.status === "active" && clock > view.current.endsAt)
    return alert.type === "vote-reminder" || isReminder(kind);
  if (alert.type === "vote-reminder") return view.current.status !== "active";
  return isReminder(kind) && reminderAt(view.current, clock) !== kind;
}

/** Whether it is a card that the outbox posted, as opposed to other news or the answer to a command. */
function isPostedCard({ alert }: Pick<StoredAlert, "alert">): boolean {
  return alert.type === "card" ? alert.words !== undefined : alert.type === "proposal" && alert.kind === "proposed";
}

function cardContent(message: Message, { view }: ShownAlert): Content {
  const { current, annotation, undone } = view;
  const status = annotation.flag ? "flagged" : undone ? "canceled" : current?.status;
  const result = current && !isLive(current) ? (current.outcome ?? current.status) : null;
  return contentOf({ ...message, status, hasLiveTally: !undone }, [annotation, undone, result, current?.recomputed]);
}

/** Builds the message for each of the outbox's jobs. Chats that see an alert in the same way share one message. */
export function createComposer(options: ComposerOptions, platform: PlatformName): (jobs: Job[]) => Promise<Composed[]> {
  const { store, daos, networks, publicUrl, log } = options;
  const revisions = new LRUCache<string, Revision>({ max: MAX_CACHED_REVISIONS });

  async function load(stored: StoredAlert): Promise<LoadedAlert> {
    const { alert, feed, undone } = stored;
    const isKnown = daos.some(({ id }) => id === feed) || networks.some(({ id }) => watchFeedId(id) === feed);
    if (feed && !isKnown) await options.refreshDaos?.();
    const dao = daos.find(({ id }) => id === feed);
    const network = networks.find(({ id }) => id === dao?.network || watchFeedId(id) === feed);
    const current = feed && "proposal" in alert ? await proposalByKey(store.db, feed, alert.proposal.key) : undefined;
    const cursor = feed ? await readCursor(store.db, feed) : undefined;
    const number = stored.number ?? current?.number;
    const clock = cursor ? clockNow(cursor) : 0;
    return {
      ...stored,
      clock,
      view: { dao, network, number, current, undone, now: cursor?.timestamp ?? 0, publicUrl },
    };
  }

  async function revisionOf({ alertId, revision, kind }: Delivery, afresh: boolean): Promise<Revision> {
    const name = `${alertId} ${revision}`;
    const cached = afresh ? undefined : revisions.get(name);
    if (cached) return cached;
    const alerts: LoadedAlert[] = [];
    for (const stored of await alertsOfPost(store.db, alertId, kind === "digest")) alerts.push(await load(stored));
    const loaded = { alerts, contents: new Map() };
    revisions.set(name, loaded);
    return loaded;
  }

  async function word(shown: ShownAlert[], isDigest: boolean, offersRole: boolean): Promise<Content> {
    const [first] = shown;
    try {
      if (!first || isDigest) return contentOf(await digestMessage(shown));
      const message = await alertMessage(first.alert, first.view);
      if (!isPostedCard(first)) return contentOf(message);
      return cardContent(offersRole && first.view.dao ? withRoleButton(message, first.view.dao) : message, first);
    } catch (error) {
      log.error({ reason: reasonOf(error) }, "Cannot word an alert; sending a bare one");
      return bareContent(first?.view.number === undefined ? undefined : `#${first.view.number} has news`);
    }
  }

  /** `jobs` are all for the alert of `sample`. */
  async function composeAlert(jobs: Job[], sample: Delivery): Promise<Composed[]> {
    const now = Date.now();
    // Whether a reminder still applies moves with the clock, not with the revision.
    const someWaitedLong = jobs.some((job) => hasWaitedLong(job.delivery, now));
    const { alerts, contents } = await revisionOf(sample, someWaitedLong);
    const chatIds = jobs.map((job) => job.delivery.chatId);
    const annotations: Awaited<ReturnType<typeof loadAnnotations>>[] = [];
    for (const one of alerts) {
      const key = proposalKeyOf(one);
      annotations.push(await loadAnnotations(store.db, one.feed ?? "", key ? [key] : [], chatIds));
    }
    const [only] = sample.kind === "digest" ? [] : alerts;
    const isReply = only?.alert.type === "proposal" && only.kind !== "proposed";
    const parents = isReply ? await firstPosts(store.db, only.feed ?? "", proposalKeyOf(only), chatIds) : undefined;
    const mayOfferRole = platform === "discord" && only && isPostedCard(only);
    const offeringRole = mayOfferRole ? await chatsWithRoleButton(store.db, only.feed ?? "", chatIds) : [];

    const compose = async (job: Job): Promise<Composed> => {
      const { delivery } = job;
      const overdue = isUntried(delivery) && hasWaitedLong(delivery, now);
      const shown = alerts.flatMap((one, index) => {
        if (overdue && noLongerApplies(one)) return [];
        const annotation = annotations[index]?.(proposalKeyOf(one), delivery.chatId) ?? {};
        return [{ index, alert: one.alert, view: { ...one.view, annotation } }];
      });
      if (shown.length === 0) return { job };
      const offersRole = offeringRole.includes(delivery.chatId);
      const variant = JSON.stringify([offersRole, ...shown.map(({ index, view }) => [index, view.annotation])]);
      const content = contents.get(variant) ?? word(shown, !only, offersRole);
      contents.set(variant, content);
      const parent = parents?.get(`${delivery.chatId} ${delivery.topic}`);
      return { job, content: await content, replyTo: parent ? JSON.parse(parent) : undefined };
    };
    return Promise.all(jobs.map(compose));
  }

  return async (jobs) => {
    const composed: Composed[] = [];
    const samples = new Map(jobs.map(({ delivery }) => [delivery.alertId, delivery]));
    for (const [alertId, sample] of samples) {
      const group = jobs.filter(({ delivery }) => delivery.alertId === alertId);
      composed.push(
        ...(await (isOverview(sample.kind) ? composeOverview(options, alertId, group) : composeAlert(group, sample))),
      );
    }
    return composed;
  };
}
