// Each delegation that a DAO's contracts have told of, and the votes that each delegate has as a result.
// They are known for one unbroken span of blocks, which grows at both ends.
import { type Selectable, sql } from "kysely";
import type { Delegation, PowerChange } from "../governance/delegation.ts";
import type { Token } from "../governance/model.ts";
import { fromDocument, toDocument } from "./document.ts";
import type { Recipient } from "./people.ts";
import type { Schema } from "./schema.ts";
import { type Db, inBatches } from "./store.ts";
import type { Range } from "./vote-lists.ts";

export type DelegationSpan = Omit<Selectable<Schema["delegation_spans"]>, "token"> & { token: Token };

export interface DelegationEvent {
  delegation: Delegation;
  block: number;
  transaction: string;
  /** An estimate from its block's place in a range. Absent in history. */
  timestamp?: number;
}

export interface Delegate {
  address: string;
  power: bigint;
}

export async function readSpan(db: Db, dao: string): Promise<DelegationSpan | undefined> {
  const row = await db.selectFrom("delegation_spans").selectAll().where("dao", "=", dao).executeTakeFirst();
  return row && { ...row, token: fromDocument<Token>(row.token) };
}

export async function writeSpan(db: Db, span: DelegationSpan): Promise<void> {
  const row = { ...span, token: toDocument(span.token) };
  await db
    .insertInto("delegation_spans")
    .values(row)
    .onConflict((conflict) => conflict.column("dao").doUpdateSet(row))
    .execute();
}

export async function forgetDelegations(db: Db, dao: string): Promise<void> {
  for (const table of ["delegations", "delegates", "delegation_spans"] as const)
    await db.deleteFrom(table).where("dao", "=", dao).execute();
}

function changeOf(delegation: Delegation): bigint {
  if (delegation.kind === "chosen") return 0n;
  return delegation.kind === "amount" ? delegation.amount : delegation.after - delegation.before;
}

/** What a run of delegations, in chain order, did to each delegate's votes. */
export function powerChanges(delegations: Delegation[]): PowerChange[] {
  const changes = new Map<string, PowerChange>();
  for (const one of delegations) {
    if (one.kind === "chosen") continue;
    const change = (changes.get(one.delegate)?.change ?? 0n) + changeOf(one);
    changes.set(one.delegate, { address: one.delegate, change, power: one.kind === "power" ? one.after : undefined });
  }
  return [...changes.values()];
}

export async function powersOf(db: Db, dao: string, addresses: string[]): Promise<Map<string, bigint>> {
  const powers = new Map<string, bigint>();
  for (const batch of inBatches(addresses)) {
    const query = db.selectFrom("delegates").select(["address", "power"]).where("dao", "=", dao);
    for (const row of await query.where("address", "in", batch).execute()) powers.set(row.address, BigInt(row.power));
  }
  return powers;
}

/** With `older`, the changes came before all that are stored, so a total that is known already is the later one. */
async function applyChanges(db: Db, dao: string, changes: PowerChange[], older: boolean): Promise<void> {
  for (const batch of inBatches(changes)) {
    const addresses = batch.map(({ address }) => address);
    const known = await powersOf(db, dao, addresses);
    const rows = batch.map(({ address, change, power: told }) => {
      const stored = known.get(address);
      const power = told === undefined ? (stored ?? 0n) + change : older ? (stored ?? told) : told;
      return { dao, address, power: String(power), size: Number(power) };
    });
    await db
      .insertInto("delegates")
      .values(rows)
      .onConflict((conflict) =>
        conflict.columns(["dao", "address"]).doUpdateSet({ power: sql`excluded.power`, size: sql`excluded.size` }),
      )
      .execute();
  }
}

/** `events` are in chain order, and are all of the blocks just after the DAO's span or, if `older`, just before it. */
export async function saveDelegations(db: Db, dao: string, events: DelegationEvent[], older: boolean): Promise<void> {
  const rows = events.map(({ delegation, block, timestamp }, position) => ({
    dao,
    block,
    position,
    timestamp: timestamp ?? null,
    holder: "holder" in delegation ? delegation.holder : null,
    delegate: delegation.delegate ?? null,
    document: toDocument(delegation),
  }));
  for (const batch of inBatches(rows)) await db.insertInto("delegations").values(batch).execute();
  await applyChanges(db, dao, powerChanges(events.map(({ delegation }) => delegation)), older);
}

/** Deletes the delegations of the blocks after `block`, and takes back what they did. */
export async function undoDelegations(db: Db, dao: string, block: number): Promise<void> {
  const span = await readSpan(db, dao);
  if (!span || span.last_block <= block) return;
  // What a delegate had before the span's first block is not known, so such a span starts again.
  if (block < span.reached) return forgetDelegations(db, dao);
  const removed = await db
    .deleteFrom("delegations")
    .where("dao", "=", dao)
    .where("block", ">", block)
    .returning("document")
    .execute();
  const changes = powerChanges(removed.map(({ document }) => fromDocument<Delegation>(document)));
  const reversed = changes.map(({ address, change }) => ({ address, change: -change }));
  await applyChanges(db, dao, reversed, false);
  await writeSpan(db, { ...span, last_block: block });
}

/** Those that have votes, the largest first. */
export async function listDelegates(db: Db, dao: string, { offset = 0, limit }: Range): Promise<Delegate[]> {
  const query = db.selectFrom("delegates").select(["address", "power"]).where("dao", "=", dao).where("size", ">", 0);
  const rows = await query.orderBy("size", "desc").orderBy("address").limit(limit).offset(offset).execute();
  return rows.map(({ address, power }) => ({ address, power: BigInt(power) }));
}

/** What happened to each delegate's votes between two times, as far as it was seen since the DAO went live. */
export async function powerChangesBetween(
  db: Db,
  dao: string,
  from: number,
  to: number,
): Promise<(PowerChange & { block: number })[]> {
  const rows = await db
    .selectFrom("delegations")
    .select(["delegate", "block", "document"])
    .where("dao", "=", dao)
    .where("timestamp", ">=", from)
    .where("timestamp", "<=", to)
    .execute();
  rows.sort((a, b) => a.block - b.block);
  const lastBlocks = new Map(rows.map(({ delegate, block }) => [delegate, block]));
  const changes = powerChanges(rows.map(({ document }) => fromDocument<Delegation>(document)));
  return changes.map(({ address, change }) => ({ address, change, block: lastBlocks.get(address) ?? 0 }));
}

/** To whom each of these holders has given votes, itself included. One with no stored delegation is left out. */
export async function delegatesOf(db: Db, dao: string, holders: string[]): Promise<Map<string, string[]>> {
  const amounts = new Map<string, Map<string, bigint>>();
  for (const batch of inBatches([...new Set(holders)])) {
    const query = db.selectFrom("delegations").select(["block", "position", "document"]).where("dao", "=", dao);
    const rows = await query.where("holder", "in", batch).execute();
    for (const { document } of rows.sort((a, b) => a.block - b.block || a.position - b.position)) {
      const one = fromDocument<Delegation>(document);
      if (one.kind === "chosen") amounts.set(one.holder, new Map(one.delegate ? [[one.delegate, 1n]] : []));
      if (one.kind !== "amount") continue;
      const given = amounts.get(one.holder) ?? new Map<string, bigint>();
      amounts.set(one.holder, given.set(one.delegate, (given.get(one.delegate) ?? 0n) + one.amount));
    }
  }
  const current = (given: Map<string, bigint>): string[] =>
    [...given.keys()].filter((to) => (given.get(to) ?? 0n) > 0n);
  return new Map([...amounts].map(([holder, given]) => [holder, current(given)]));
}

/** The linked addresses, of people who want reminders, that have at some time delegated to one of these. */
export async function linkedDelegators(
  db: Db,
  dao: { id: string; network: string },
  delegates: string[],
): Promise<Recipient[]> {
  const found: Recipient[] = [];
  for (const batch of inBatches(delegates)) {
    const delegations = db.selectFrom("delegations").select("holder").where("dao", "=", dao.id);
    const rows = await db
      .selectFrom("links")
      .innerJoin("reminded", "reminded.person", "links.person")
      .select(["links.person", "chat_id as chatId", "address"])
      .where((row) => row.and({ network: dao.network, relation: "own" }))
      .where(({ exists }) =>
        exists(delegations.where("holder", "=", sql.ref<string>("links.address")).where("delegate", "in", batch)),
      )
      .execute();
    found.push(...rows);
  }
  return found;
}
