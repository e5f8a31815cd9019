// The alerts that follow from delegations: private ones for linked addresses, and a chat's warning of a shift of power.
import { mapConcurrently } from "../../chain/waiting.ts";
import type { Alert } from "../../governance/alerts.ts";
import type { PowerChange } from "../../governance/delegation.ts";
import type { ChainDao, Dao } from "../../governance/governor.ts";
import type { Proposal, Token } from "../../governance/model.ts";
import { addAlerts, type NewAlert } from "../../storage/alerts.ts";
import {
  type DelegationEvent,
  delegatesOf,
  linkedDelegators,
  powerChanges,
  powerChangesBetween,
  powersOf,
  readSpan,
} from "../../storage/delegations.ts";
import { type Recipient, recipients } from "../../storage/people.ts";
import { listProposals } from "../../storage/proposals.ts";
import type { Db, Store } from "../../storage/store.ts";

/** A shift counts as just before a snapshot from this long before the proposal was made, in seconds. */
const SHIFT_WINDOW = 86_400;
const MAX_SHIFTS_PER_PROPOSAL = 3;
/** A change of power smaller than one part in this many is not told, or a large delegate would hear of every transfer. */
const NOTICEABLE_SHARE = 100n;
const CONCURRENCY = 10;
const MAX_LOOKUPS_PER_TURN = 100;

type DaoRef = Pick<Dao, "id" | "network">;

export interface Delegator extends Recipient {
  delegate: string;
}

/**
 * The delegates of linked addresses whose delegation is older than what has been read, as the token gave them. They are
 * kept out of the database, so that it holds no trace of a link once that is erased.
 */
const askedDelegates = new WeakMap<DaoRef, Map<string, string | undefined>>();

const sizeOf = (amount: bigint): bigint => (amount < 0n ? -amount : amount);

/** Asks the token whom linked addresses have delegated to, where the stored delegations cannot tell yet. */
export async function learnDelegates(store: Store, dao: ChainDao): Promise<void> {
  const span = await readSpan(store.db, dao.id);
  if (!span || span.state === "complete") return void askedDelegates.delete(dao);
  const linked = (await recipients(store.db, dao.network, "own")).map(({ address }) => address);
  const stored = await delegatesOf(store.db, dao.id, linked);
  const unknown = new Set(linked.filter((address) => !stored.has(address)));
  const asked = new Map([...(askedDelegates.get(dao) ?? [])].filter(([address]) => unknown.has(address)));
  askedDelegates.set(dao, asked);
  const toAsk = [...unknown].filter((address) => !asked.has(address)).slice(0, MAX_LOOKUPS_PER_TURN);
  const source = toAsk.length > 0 ? await dao.governor.delegations?.() : undefined;
  await mapConcurrently(toAsk, CONCURRENCY, async (address) => asked.set(address, await source?.delegateOf?.(address)));
}

/** Those of the links that have given votes to another address, once for each such delegate. It asks no node. */
export async function withDelegates(db: Db, dao: DaoRef, links: Recipient[]): Promise<Delegator[]> {
  const holders = links.map(({ address }) => address);
  const stored = await delegatesOf(db, dao.id, holders);
  return links.flatMap((link) =>
    (stored.get(link.address) ?? [askedDelegates.get(dao)?.get(link.address)]).flatMap((delegate) =>
      delegate === undefined || delegate === link.address ? [] : [{ ...link, delegate }],
    ),
  );
}

/** The people who want reminders and whose delegate is one of these. It asks no node. */
export async function delegatorsOf(db: Db, dao: DaoRef, delegates: string[]): Promise<Delegator[]> {
  const wanted = new Set<string | undefined>(delegates);
  const asked = [...(askedDelegates.get(dao) ?? [])].flatMap(([holder, to]) => (wanted.has(to) ? [holder] : []));
  const links = [...(await linkedDelegators(db, dao, delegates)), ...(await recipients(db, dao.network, "own", asked))];
  return (await withDelegates(db, dao, links)).filter(({ delegate }) => wanted.has(delegate));
}

/** Private alerts for linked addresses whose votes or whose delegate the events changed. The events are stored already. */
export async function powerAlerts(db: Db, dao: DaoRef, token: Token, events: DelegationEvent[]): Promise<NewAlert[]> {
  const changes = powerChanges(events.map(({ delegation }) => delegation));
  const changeOf = new Map(changes.map((change) => [change.address, change]));
  const lastAsHolder = new Map<string, DelegationEvent>();
  const lastAsDelegate = new Map<string, DelegationEvent>();
  for (const event of events) {
    const { delegation } = event;
    if (delegation.kind !== "chosen") lastAsDelegate.set(delegation.delegate, event);
    // An amount that a holder gives to itself shows as a change of its power.
    if (delegation.kind === "chosen" || (delegation.kind === "amount" && delegation.holder !== delegation.delegate))
      lastAsHolder.set(delegation.holder, event);
  }
  const addresses = [...new Set([...lastAsHolder.keys(), ...lastAsDelegate.keys()])];
  const links = await recipients(db, dao.network, "own", addresses);
  const powers = await powersOf(
    db,
    dao.id,
    links.map(({ address }) => address),
  );

  return links.flatMap(({ address, person, chatId }): NewAlert[] => {
    const [moved, own] = [changeOf.get(address), lastAsHolder.get(address)];
    const isNoticeable =
      moved && moved.change !== 0n && sizeOf(moved.change) * NOTICEABLE_SHARE >= (powers.get(address) ?? 0n);
    const cause = own ?? (isNoticeable ? lastAsDelegate.get(address) : undefined);
    if (!cause) return [];
    const { transaction, block } = cause;
    const power = isNoticeable ? moved : undefined;
    const alert: Alert = { type: "power", address, token, power, delegation: own?.delegation, transaction };
    const key = [dao.id, "power", address, transaction, person].join(" ");
    return [{ key, alert, feed: dao.id, anchor: "block", block, audience: { chatId, person } }];
  });
}

/** The largest of the changes that are worth a quarter of the quorum, as a large vote is. */
function largeShifts<T extends PowerChange>({ quorum }: Proposal, changes: T[]): T[] {
  return changes
    .filter(({ change }) => quorum.needed > 0n && sizeOf(change) * 4n >= quorum.needed)
    .sort((a, b) => Number(sizeOf(b.change) - sizeOf(a.change)))
    .slice(0, MAX_SHIFTS_PER_PROPOSAL);
}

/** Queues an alert for each delegate whose votes changed greatly between a day before a live proposal and its opening. */
export async function announcePowerShifts(store: Store, dao: DaoRef): Promise<void> {
  const alertsNow = async (db: Db): Promise<NewAlert[]> => {
    const alerts: NewAlert[] = [];
    for (const { number, ...proposal } of await listProposals({ ...store, db }, dao.id, { liveOnly: true })) {
      const changes = await powerChangesBetween(
        db,
        dao.id,
        proposal.created.timestamp - SHIFT_WINDOW,
        proposal.startsAt,
      );
      for (const { block, ...shift } of largeShifts(proposal, changes)) {
        alerts.push({
          key: [dao.id, proposal.key, "power-shift", shift.address].join(" "),
          alert: { type: "proposal", kind: "power-shift", proposal, shift },
          feed: dao.id,
          anchor: "block",
          block: Math.max(block, proposal.created.block),
          number,
          audience: { subscribersOf: dao.id, setting: "power-shift", ping: false },
        });
      }
    }
    return alerts;
  };
  if ((await alertsNow(store.db)).length === 0) return;
  // Worked out again inside the transaction, since a reorg may have come between.
  await store.write(async (db) => addAlerts(db, await alertsNow(db), { now: Date.now() }));
}
