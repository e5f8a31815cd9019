// Runs a proposal's calls in order as its executor, and reads the standard events as shared effects.

import { NodeError } from "../../chain/errors.ts";
import { selectorOf, toHex } from "../../chain/starknet/felt.ts";
import type { SimulatedEvent, StarknetChain } from "../../chain/starknet/types.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { warn } from "../effects/phrases.ts";
import { describeSimulation, type Observed, type SimulationResult, unavailable } from "../effects/simulation.ts";
import { roleName } from "./known-names.ts";
import type { Lookups } from "./lookups.ts";
import type { StarknetCall } from "./types.ts";

const MAX_REASON_LENGTH = 200;

/** `felts` are the keys after the event's selector, then its data. `indexed` is how many of them are keys. */
type Reader = (contract: string, felts: bigint[], indexed: number) => Observed | undefined;

/** Two accounts, then an amount or an id as one felt or a u256. */
function parties([first, second, low, high = 0n, ...rest]: bigint[]): [string, string, bigint] | undefined {
  if (first === undefined || second === undefined || low === undefined || rest.length > 0) return undefined;
  return [toHex(first), toHex(second), low + (high << 128n)];
}

const role =
  (granted: boolean): Reader =>
  (contract, [id, account]) =>
    id === undefined || account === undefined
      ? undefined
      : { kind: "role", contract, role: roleName(id), account: toHex(account), granted };

// An NFT has the same two events as a fungible token, but its id is a key too.
const READERS: Readonly<Record<string, Reader>> = {
  Transfer(contract, felts, indexed) {
    const read = parties(felts);
    if (!read) return undefined;
    const [from, to, amount] = read;
    return indexed > 2
      ? { kind: "nft", collection: contract, from, to, id: amount }
      : { kind: "transfer", token: contract, from, to, amount };
  },
  Approval(token, felts, indexed) {
    const read = indexed > 2 ? undefined : parties(felts);
    return read && { kind: "approval", token, holder: read[0], spender: read[1], amount: read[2] };
  },
  ApprovalForAll(collection, felts) {
    const read = parties(felts);
    return read && { kind: "operator", collection, holder: read[0], operator: read[1], approved: read[2] !== 0n };
  },
  OwnershipTransferred: (contract, [, owner]) =>
    owner === undefined ? undefined : { kind: "owner", contract, owner: toHex(owner) },
  RoleGranted: role(true),
  RoleRevoked: role(false),
  Paused: (contract) => ({ kind: "pause", contract, paused: true }),
  Unpaused: (contract) => ({ kind: "pause", contract, paused: false }),
};

let readers: Map<bigint, Reader> | undefined;

function effectOf({ address, keys, data }: SimulatedEvent): Observed[] {
  readers ??= new Map(Object.entries(READERS).map(([name, read]) => [BigInt(selectorOf(name)), read]));
  // A component's event that is not flattened has the component's selector first.
  for (const [index, key] of keys.slice(0, 2).entries()) {
    const read = readers.get(key);
    const own = keys.slice(index + 1);
    if (read) return [read(address, [...own, ...data], own.length) ?? []].flat();
  }
  return [];
}

/**
 * Simulates a proposal's calls. Starknet can simulate only a transaction, so the executor has to answer `__execute__`
 * as an account does.
 */
export async function simulateCalls(
  chain: StarknetChain,
  lookups: Lookups,
  calls: StarknetCall[],
): Promise<SimulationResult> {
  const { executor, at } = lookups.dao;
  if (calls.some(({ libraryCall }) => libraryCall)) return unavailable("a library call cannot be simulated");
  try {
    if (!(await lookups.code(executor))?.own.selectors.includes(selectorOf("__execute__"))) {
      return unavailable("this DAO's contract does not allow it");
    }
    const result = await chain.simulate(calls, executor, at);
    if (result.outcome === "reverts") {
      const reason = oneLine(result.reason, MAX_REASON_LENGTH).replace(/\.$/, "");
      // The gas bound is ours, and not what a wallet would choose.
      if (/^out of gas$/i.test(reason)) return unavailable("it needs more gas than a simulation is given");
      return { simulation: { outcome: "reverts", reason }, warnings: [[warn.wouldFail(reason)]] };
    }
    const upgrades = result.replacedClasses.map(
      ({ address, classHash }): Observed => ({ kind: "upgrade", contract: address, code: { classHash } }),
    );
    const ownAccounts = [executor, lookups.labelled("the treasury") ?? executor];
    const observed = [...result.events.flatMap(effectOf), ...upgrades];
    return await describeSimulation(lookups, { observed, notes: [], ownAccounts });
  } catch (error) {
    if (error instanceof NodeError) return unavailable("the node could not run starknet_simulateTransactions");
    throw error;
  }
}
