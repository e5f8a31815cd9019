// Notices when one address comes to hold more than half of the votes in our contracts.
import { setTimeout as sleep } from "node:timers/promises";
import { createCache } from "../../../chain/cache.ts";
import { reasonOf } from "../../../chain/errors.ts";
import { selectorOf } from "../../../chain/starknet/felt.ts";
import { findDeployment } from "../../../chain/starknet/first-block.ts";
import type { ChainEvent } from "../../../chain/types.ts";
import { formatAmount, formatShare, formatUnits } from "../../../governance/format.ts";
import type { Notice } from "../../../governance/model.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { supplyOf } from "../common/balances.ts";
import type { Deployment } from "./deployment.ts";
import { powerChangedBy } from "./events.ts";
import { unlessPruned } from "./history.ts";

/** How long an alert may wait for the search for large holders. The search itself goes on. */
const MAX_SEARCH_WAIT_MS = 10_000;
const MAX_CANDIDATES = 20;
const MAX_BLOCKS_REMEMBERED = 256;

type MajorityNotice = (dao: Deployment, event: ChainEvent, context: PreviewContext) => Promise<Notice | undefined>;

/**
 * Lists the addresses that could hold more than `half`. When others leave, an address gains a majority without any
 * event of its own. All that was ever minted or delegated to an address is an upper limit on its power.
 */
function createHolderSearch(): (dao: Deployment, block: number, half: bigint) => Promise<string[]> {
  const received = new Map<string, bigint>();
  let next: number | undefined;
  let queue = Promise.resolve();

  async function searchTo({ chain, address, token }: Deployment, block: number): Promise<void> {
    next ??= (await findDeployment(chain, address)) ?? 0;
    const mints = { address: token.address, keys: [[selectorOf("Transfer")], ["0x0"]] };
    const delegations = { address, keys: [[selectorOf("VotesEvent")], [selectorOf("Delegated")]] };
    // A reorg can replace blocks that were searched. Counting some twice only raises an upper limit.
    const from = next > block ? Math.max(0, block - MAX_BLOCKS_REMEMBERED) : next;
    for (const { address: emitter, keys, data } of await chain.events(
      [mints, delegations],
      from,
      await chain.header(block),
    )) {
      const [holder = "", amount = 0] = emitter === address ? [data[1], data[2]] : [keys[2], data[0]];
      received.set(holder, (received.get(holder) ?? 0n) + BigInt(amount));
    }
    next = block + 1;
  }

  return async (dao, block, half) => {
    queue = queue
      .then(() => searchTo(dao, block))
      .catch((error: unknown) => dao.log.warn({ reason: reasonOf(error) }, "Could not list the holders of votes"));
    await Promise.race([queue, sleep(MAX_SEARCH_WAIT_MS, undefined, { ref: false })]);
    const large = [...received].filter(([, amount]) => amount > half).sort(([, a], [, b]) => Number(b - a));
    return large.slice(0, MAX_CANDIDATES).map(([holder]) => holder);
  };
}

async function powerAt({ view }: Deployment, address: string, block: number): Promise<bigint> {
  return (await view("get_voting_power", [BigInt(address)], block)).felt();
}

async function describe(
  dao: Deployment,
  { holder, power, supply }: { holder: string; power: bigint; supply: bigint },
  context: PreviewContext,
): Promise<Notice> {
  const { token, shape, view, previewer } = dao;
  const [name, warming] = await Promise.all([
    previewer.name(holder, context),
    shape.safeguards ? view("get_warming_boost", [BigInt(holder)], context.at).then((answer) => answer.felt()) : 0n,
  ]);
  const amounts = `${formatUnits(power, token.decimals)} of ${formatAmount(supply, token)}`;
  const warning =
    (power - warming) * 2n <= supply
      ? "Within 7 days, when its staking boost has warmed up, it can outvote everyone else. Others can answer by staking before then."
      : shape.safeguards
        ? "It can outvote everyone else. Only a guardian could cancel what it passes."
        : "It can pass and execute any proposal alone, with no delay.";
  return {
    kind: "majority",
    summary: `${name} now has ${formatShare(power, supply)} of the votes (${amounts}).`,
    warnings: [warning],
  };
}

export function createMajorityNotice(): MajorityNotice {
  const largeHolders = createHolderSearch();
  const firstEvents = createCache<string>(MAX_BLOCKS_REMEMBERED);

  async function majorityNotice(
    dao: Deployment,
    event: ChainEvent,
    context: PreviewContext,
  ): Promise<Notice | undefined> {
    const block = event.blockNumber;
    const supplyAt = (at: number): Promise<bigint> => supplyOf(dao.chain, dao.token.address, at);
    const [supply, supplyBefore] = await Promise.all([supplyAt(block), supplyAt(block - 1)]);
    const bystanders = supply < supplyBefore ? await largeHolders(dao, block, supply / 2n) : [];
    const candidates = [...new Set([...powerChangedBy(event), ...bystanders])];
    const powers = await Promise.all(candidates.map((address) => powerAt(dao, address, block)));
    const index = powers.findIndex((power) => power * 2n > supply);
    const [holder, power] = [candidates[index], powers[index]];
    if (!holder || !power || (await powerAt(dao, holder, block - 1)) * 2n > supplyBefore) return undefined;

    // Several events of one block can each show the same change. It is told with the first.
    const name = [event.transactionHash, ...event.keys, ...event.data].join();
    const { hash } = await dao.chain.header(block);
    if (firstEvents(`${hash} ${holder}`, () => name) !== name) return undefined;
    return describe(dao, { holder, power, supply }, { ...context, at: block });
  }

  // After a long outage the state of the event's block may be gone, and with it the means to tell.
  return (dao, event, context) => unlessPruned(majorityNotice(dao, event, context));
}
