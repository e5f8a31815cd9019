import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import { mapConcurrently } from "../../chain/waiting.ts";
import type { Dao } from "../../governance/governor.ts";
import type { Unlock } from "../../governance/model.ts";
import { addAlerts, knownAlertKeys, type NewAlert } from "../../storage/alerts.ts";
import { annotationsFor } from "../../storage/cards.ts";
import { readCursor } from "../../storage/feeds.ts";
import { type Recipient, recipients, wantsReminders } from "../../storage/people.ts";
import { listProposals, type NumberedProposal } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import { withDelegates } from "./delegate-alerts.ts";
import { deadlineStage, reminderAt } from "./rules.ts";

// Private reminders cost node calls for each address, so they are worked out apart from the cursor.

const CONCURRENCY = 10;
/** How long an answer about an address is trusted, in chain seconds. */
const RECHECK_AFTER = 1800;
/** An unlock older than this is not news. It is shorter than alerts are kept, so none is told twice. */
const MAX_UNLOCK_AGE = 7 * 86_400;

export interface PersonalReminders {
  /** Queues what has fallen due by the DAO's cursor. True if there was any. */
  check(): Promise<boolean>;
}

export function createPersonalReminders(store: Store, dao: Dao, log: Logger): PersonalReminders {
  let epoch = -1;
  const canVote = new Map<string, boolean>();
  const unlocks = new Map<string, Unlock[]>();

  /** One address's failure is tried again at the next check, and does not keep the others waiting. */
  async function forEach<T>(items: T[], work: (item: T) => Promise<NewAlert[]>): Promise<NewAlert[]> {
    const tolerant = (item: T): Promise<NewAlert[]> =>
      work(item).catch((error: unknown) => {
        log.debug({ dao: dao.id, reason: reasonOf(error) }, "Cannot check an address for reminders");
        return [];
      });
    return (await mapConcurrently(items, CONCURRENCY, tolerant)).flat();
  }

  /** With `delegates`, each link's address is that of the person's delegate. */
  async function voteReminders(
    links: Recipient[],
    { number, ...proposal }: NumberedProposal,
    stage: string,
    delegates?: true,
  ): Promise<NewAlert[]> {
    const kind = delegates ? "delegate-reminder" : "vote-reminder";
    const keyOf = (person: string): string => [dao.id, proposal.key, kind, stage, person].join(" ");
    const people = new Map<string, Recipient[]>();
    for (const link of links) people.set(link.person, [...(people.get(link.person) ?? []), link]);
    const told = await knownAlertKeys(store.db, [...people.keys()].map(keyOf));
    const untold = [...people].filter(([person]) => !told.has(keyOf(person)));
    return forEach(untold, async ([person, own]) => {
      const addresses: string[] = [];
      for (const address of new Set(own.map((link) => link.address))) {
        const question = `${address} ${proposal.key} ${stage}`;
        if (canVote.get(question) === false) continue;
        const ballot = (await dao.governor.votingPower(address, [proposal])).ballots[proposal.id];
        canVote.set(question, ballot?.state === "can-vote" && ballot.weight > 0n);
        if (canVote.get(question)) addresses.push(address);
      }
      if (addresses.length === 0) return [];
      const audience = { chatId: own[0]?.chatId ?? 0, person };
      const alert = { type: "vote-reminder", proposal, addresses, delegates } as const;
      return [
        {
          key: keyOf(person),
          alert,
          feed: dao.id,
          anchor: "proposal",
          block: proposal.created.block,
          number,
          audience,
        },
      ];
    });
  }

  /** A delegate that is itself one of the person's addresses is left to their own reminder. */
  async function delegatesOfLinks(links: Recipient[]): Promise<Recipient[]> {
    const own = new Set(links.map(({ person, address }) => `${person} ${address}`));
    return (await withDelegates(store.db, dao, links))
      .filter(({ person, delegate }) => !own.has(`${person} ${delegate}`))
      .map(({ person, chatId, delegate }) => ({ person, chatId, address: delegate }));
  }

  async function unlockReminders({ address, person, chatId }: Recipient, now: number): Promise<NewAlert[]> {
    const read = async (): Promise<Unlock[]> => {
      unlocks.set(address, (await dao.governor.unlocks?.(address)) ?? []);
      return unlocks.get(address) ?? [];
    };
    const keyOf = (unlock: Unlock): string => [dao.id, "unlock", address, unlock.key, person].join(" ");
    const untold = async (all: Unlock[]): Promise<Unlock[]> => {
      const due = all.filter(({ at }) => at <= now && now - at < MAX_UNLOCK_AGE);
      const told = await knownAlertKeys(store.db, due.map(keyOf));
      return due.filter((unlock) => !told.has(keyOf(unlock)));
    };
    const cached = unlocks.get(address);
    // What a remembered answer says is due may have been collected since.
    if (cached && (await untold(cached)).length === 0) return [];
    return (await untold(await read())).map((unlock) => ({
      key: keyOf(unlock),
      alert: { type: "unlock", address, unlock },
      feed: dao.id,
      anchor: "none",
      block: 0,
      audience: { chatId, person },
    }));
  }

  return {
    async check() {
      const links = await recipients(store.db, dao.network, "own");
      const cursor = links.length > 0 ? await readCursor(store.db, dao.id) : undefined;
      if (!cursor || cursor.block < cursor.head || cursor.unsettled) return false;
      const now = cursor.timestamp;
      if (epoch !== Math.floor(now / RECHECK_AFTER)) {
        epoch = Math.floor(now / RECHECK_AFTER);
        canVote.clear();
        unlocks.clear();
      }

      const alerts = await forEach(links, (link) => unlockReminders(link, now));
      const live = await listProposals(store, dao.id, { liveOnly: true });
      const annotationOf = await annotationsFor(
        store,
        dao.id,
        live.map(({ key }) => key),
      );
      for (const proposal of live) {
        const stage = reminderAt(proposal, now);
        const asOf = { block: cursor.block, timestamp: now };
        if (!stage || annotationOf(proposal.key).flag) continue;
        const [current, occasion] = [{ ...proposal, asOf }, deadlineStage(stage, proposal)];
        alerts.push(...(await voteReminders(links, current, occasion)));
        alerts.push(...(await voteReminders(await delegatesOfLinks(links), current, occasion, true)));
      }
      if (alerts.length === 0) return false;
      await store.write(async (db) => {
        for (const alert of alerts) {
          // Someone may have unlinked while the node was being asked.
          const person = ("person" in alert.audience && alert.audience.person) || "";
          if (await wantsReminders(db, person)) await addAlerts(db, [alert], { now: Date.now() });
        }
      });
      return true;
    },
  };
}
