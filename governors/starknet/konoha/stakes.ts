// An address's stakes and vesting milestones, and when each can be collected.
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { Token, Unlock } from "../../../governance/model.ts";
import { readFelts } from "../common/felt-reader.ts";
import type { Deployment } from "./deployment.ts";

const STAKES_PER_BATCH = 4;
const MAX_STAKES = 200;
/** More blocks than a reorg has ever undone. */
const RESCAN_BLOCKS = 10_000;

export interface Stake {
  id: number;
  /** In the floating token. */
  staked: bigint;
  votes: bigint;
  /** When the lock ends. */
  until: number;
}

/** The stakes that an address has not withdrawn. */
export async function stakesOf({ shape, view }: Deployment, address: string): Promise<Stake[]> {
  const stakes: Stake[] = [];
  for (let first = 0; shape.has("get_stake") && first < MAX_STAKES; first += STAKES_PER_BATCH) {
    const batch = await Promise.all(
      Array.from({ length: STAKES_PER_BATCH }, (_, i) =>
        view("get_stake", [BigInt(address), BigInt(first + i)], "latest"),
      ),
    );
    for (const [i, answer] of batch.entries()) {
      const stake = {
        id: first + i,
        staked: answer.felt(),
        votes: answer.felt(),
        until: answer.time() + answer.time(),
      };
      if (stake.staked === 0n) return stakes;
      if (answer.felt() === 0n) stakes.push(stake);
    }
  }
  return stakes;
}

interface Milestone {
  timestamp: number;
  amount: bigint;
}

export function createUnlocks(): (dao: Deployment, address: string, floatingToken: Token) => Promise<Unlock[]> {
  // Konoha has no view of an address's milestones. Events give the candidates and storage says which still stand,
  // so a candidate that a reorg undid does no harm.
  const candidates = new Map<string, Set<number>>();
  let scanned = 0;

  async function scan({ chain, address }: Deployment): Promise<void> {
    const head = await chain.head();
    const keys = [[selectorOf("VestingEvent")], [selectorOf("VestingMilestoneAdded")]];
    const from = Math.max(0, Math.min(scanned, head.number) - RESCAN_BLOCKS);
    for (const event of await chain.events([{ address, keys }], from, head)) {
      const data = readFelts(event.data, "A VestingMilestoneAdded event");
      const grantee = data.hex();
      candidates.set(grantee, (candidates.get(grantee) ?? new Set<number>()).add(data.time()));
    }
    scanned = head.number;
  }

  async function milestonesOf(dao: Deployment, grantee: string): Promise<Milestone[]> {
    if (dao.shape.has("get_vesting_milestones")) {
      const answer = await dao.view("get_vesting_milestones", [BigInt(grantee)], "latest");
      return answer.list(() => ({ timestamp: answer.time(), amount: answer.felt() }));
    }
    if (!dao.shape.has("vest")) return [];
    await scan(dao);
    return Promise.all(
      [...(candidates.get(grantee) ?? [])].map(async (timestamp) => ({
        timestamp,
        amount: await dao.storage("milestone", [BigInt(timestamp), BigInt(grantee)], "latest"),
      })),
    );
  }

  return async (dao, address, floatingToken) => {
    const [stakes, milestones] = await Promise.all([stakesOf(dao, address), milestonesOf(dao, address)]);
    // Konoha releases both only once their time has passed.
    const delay = dao.shape.fixedResults ? 0 : 1;
    const unlocks = [
      ...stakes.map(({ id, staked, until }): Unlock => {
        return { key: `stake:${id}`, kind: "stake", at: until + delay, amount: staked, token: floatingToken };
      }),
      ...milestones.map(({ timestamp, amount }): Unlock => {
        return { key: `vesting:${timestamp}`, kind: "vesting", at: timestamp + delay, amount, token: dao.token };
      }),
    ];
    return unlocks.filter(({ amount }) => amount > 0n).sort((a, b) => a.at - b.at);
  };
}
