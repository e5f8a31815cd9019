// Staking, claiming, delegating and cancelling, on Konoha and on the contracts in this repository.

import { FIELD_PRIME } from "../../../chain/starknet/felt.ts";
import { formatDateTime, formatDuration } from "../../../governance/format.ts";
import { type AccountIntent, type Fields, type Intents, type Prepared, signerOf } from "../../../governance/intent.ts";
import { InputError, type Token, type Unlock } from "../../../governance/model.ts";
import { parseAmount } from "../../../governance/typed/amount.ts";
import { exactAmount } from "../../../previews/effects/phrases.ts";
import { DELEGATE_FIELD, delegateNamed } from "../../common/delegation.ts";
import { balanceOf } from "../common/balances.ts";
import { afterApproving, amountOrAll, inOneTransaction, invoke } from "../common/invoke.ts";
import type { Deployment } from "./deployment.ts";
import { DELEGATED_AWAY } from "./power.ts";

const DAY = 86_400;
/** The contracts cannot list their lock lengths, so these are tried: whole days, and months of an average year. */
const USUAL_LOCKS = [
  ...[7, 14, 30, 60, 90, 180, 270, 365, 730, 1095, 1460].map((days) => days * DAY),
  ...[1, 3, 6].map((months) => months * 2_629_743),
];
const MAX_CALLS = 20;

export interface Holdings {
  dao: Deployment;
  /** The token that is staked. Undefined where the DAO has no staking. */
  floatingToken?: Token;
  unlocks(account: string): Promise<Unlock[]>;
}

function need({ shape }: Deployment, entrypoint: string, what: string): void {
  if (!shape.has(entrypoint)) throw new InputError(`This DAO's contract has no ${what}.`);
}

/** The lock of about that many days, with the votes that it gives for 100 tokens. */
async function lockOf({ shape, view, storage }: Deployment, typed = ""): Promise<{ seconds: number; rate: bigint }> {
  const days = Number(/^(\d{1,5}) ?(?:d|days?)?$/i.exec(typed)?.[1] ?? 0);
  const rateOf = async (seconds: bigint): Promise<bigint> =>
    shape.has("get_curve_point")
      ? (await view("get_curve_point", [seconds], "latest")).felt()
      : storage("curve", [seconds], "latest");
  const offeredAmong = async (lengths: number[]) =>
    (await Promise.all(lengths.map(async (seconds) => ({ seconds, rate: await rateOf(BigInt(seconds)) })))).filter(
      ({ rate }) => rate > 0n,
    );
  const inDays = (seconds: number): number => Math.round(seconds / DAY);
  const [chosen] = await offeredAmong(
    [...new Set([days * DAY, ...USUAL_LOCKS])].filter((each) => days > 0 && inDays(each) === days),
  );
  if (chosen) return chosen;
  const offered = (await offeredAmong(USUAL_LOCKS.toSorted((a, b) => a - b))).map(
    ({ seconds, rate }) => `${inDays(seconds)} days (${rate} votes for 100 tokens)`,
  );
  const fault = typed === "" ? "Say for how many days to lock the tokens." : "This DAO has no lock of that many days.";
  throw new InputError(
    `${fault} ${offered.length > 0 ? `It offers ${offered.join(", ")}.` : "Ask the DAO which it has."}`,
  );
}

async function stake({ dao, floatingToken: token }: Holdings, fields: Fields, account?: string): Promise<Prepared> {
  if (!token || !dao.shape.has("stake")) throw new InputError("This DAO's contract has no staking.");
  const { seconds, rate } = await lockOf(dao, fields.days);
  if (fields.amount === undefined) throw new InputError(`Say how many ${token.symbol} to stake, or "all".`);
  const amount = await amountOrAll(fields.amount, token, account, (holder) =>
    balanceOf(dao.chain, token.address, signerOf(holder), "latest"),
  );
  return {
    call: afterApproving(token.address, amount, invoke(dao.address, "stake", { length: BigInt(seconds), amount })),
    says: [
      `This locks ${exactAmount(amount, token)} for ${formatDuration(seconds)}, and gives you ${exactAmount((amount * rate) / 100n, dao.token)} to vote with.`,
      "You cannot take the tokens back before the lock ends.",
    ],
    action: "Stake",
  };
}

/** An account's stakes or vesting milestones: those that can be collected now, and the next that cannot. */
async function dueOf({ dao, unlocks }: Holdings, account: string, kind: Unlock["kind"]) {
  const [all, head] = await Promise.all([unlocks(account), dao.chain.head()]);
  const ofKind = all.filter((unlock) => unlock.kind === kind);
  const due = ofKind.filter(({ at }) => at <= head.timestamp).slice(0, MAX_CALLS);
  const total =
    due[0] &&
    exactAmount(
      due.reduce((sum, { amount }) => sum + amount, 0n),
      due[0].token,
    );
  // A key is the kind, a colon, and the stake's id or the milestone's time.
  const ids = due.map(({ key }) => BigInt(key.slice(kind.length + 1)));
  return { ids, total, next: ofKind.find(({ at }) => at > head.timestamp) };
}

async function unstake(holdings: Holdings, _: Fields, account?: string): Promise<Prepared> {
  need(holdings.dao, "unstake", "staking");
  const { ids, total, next } = await dueOf(holdings, signerOf(account), "stake");
  const call = inOneTransaction(ids.map((id) => invoke(holdings.dao.address, "unstake", { id })));
  if (call)
    return {
      call,
      says: [`This returns ${total} to your wallet, and ends the votes that it gave.`],
      action: "Unstake",
    };
  throw new InputError(
    next ? `Your first stake is locked until ${formatDateTime(next.at)}.` : "This account has no stake.",
  );
}

async function claimVesting(holdings: Holdings, grantee: string): Promise<Prepared> {
  const { ids, total, next } = await dueOf(holdings, grantee, "vesting");
  const call = inOneTransaction(
    ids.map((at) => invoke(holdings.dao.address, "vest", { grantee, vested_timestamp: at })),
  );
  if (call) return { call, says: [`This collects the ${total} that has vested for you.`], action: "Claim" };
  const vesting = next
    ? `Your next vesting can be claimed from ${formatDateTime(next.at)}.`
    : "Nothing has vested for this account.";
  throw new InputError(`${vesting} To claim an airdrop, give its amount and its proof.`);
}

async function claimAirdrop(
  dao: Deployment,
  { amount: typed, proof: pasted = "" }: Fields,
  claimee: string,
): Promise<Prepared> {
  need(dao, "claim", "airdrops");
  if (typed === undefined) throw new InputError("Give the airdrop's amount too, exactly as its list has it.");
  // The list that `govcrier airdrop` prints is in base units.
  const amount = parseAmount(typed, { name: "amount", token: dao.token, bareInteger: "base units, unless dust" });
  const hashes = pasted.split(/[\s,[\]"'“”]+/).filter(Boolean);
  if (hashes.some((hash) => !/^0x[0-9a-f]{1,64}$/i.test(hash) || BigInt(hash) >= FIELD_PRIME)) {
    throw new InputError(
      "The proof is a list of hashes, each starting with 0x. Copy it whole from the airdrop's list.",
    );
  }
  if (amount >= 2n ** 128n) throw new InputError("That amount is larger than any airdrop can be.");
  return {
    call: invoke(dao.address, "claim", { claimee, amount, proof: hashes.map(BigInt) }),
    says: [`This claims your airdrop of ${exactAmount(amount, dao.token)}, less anything that you claimed before.`],
    action: "Claim",
  };
}

/** Konoha's own delegation loses the list that a withdrawal must repeat, and Carmine's vote ignores it. */
function needDelegation(dao: Deployment): void {
  need(dao, "get_delegation", "delegation that the bot can safely offer");
}

async function delegate({ dao }: Holdings, fields: Fields, account?: string): Promise<Prepared> {
  needDelegation(dao);
  const to = fields.to === undefined ? undefined : await delegateNamed(dao.chain, fields.to, account);
  if (!to || to.isSelf) throw new InputError("Name a delegate. Your own votes count without being delegated.");
  const amount = await amountOrAll(fields.amount, dao.token, account, async (signer) => {
    const holder = signerOf(signer);
    const [balance, ...held] = await Promise.all([
      balanceOf(dao.chain, dao.token.address, holder, "latest"),
      ...["get_total_delegated_by", "get_warming_boost"]
        .filter(dao.shape.has)
        .map(async (name) => (await dao.view(name, [BigInt(holder)], "latest")).felt()),
    ]);
    return held.reduce((left, part) => (left > part ? left - part : 0n), balance);
  });
  return {
    call: invoke(dao.address, "delegate_vote", { to_addr: to.address, calldata: [], amount }),
    says: [
      `This lets ${to.name} vote with ${exactAmount(amount, dao.token)} of yours, until you take it back.`,
      ...to.warnings,
    ],
    action: "Delegate",
  };
}

async function undelegate({ dao }: Holdings, fields: Fields, account?: string): Promise<Prepared> {
  needDelegation(dao);
  if (fields.from === undefined) throw new InputError("Name the delegate to take your votes back from.");
  const from = await delegateNamed(dao.chain, fields.from, account);
  const amount = (await dao.view("get_delegation", [BigInt(signerOf(account)), BigInt(from.address)], "latest")).felt();
  if (amount === 0n) throw new InputError(`You have delegated nothing to ${from.name}.`);
  return {
    call: invoke(dao.address, "withdraw_delegation", { to_addr: from.address, calldata: [], amount, prop_id: 0n }),
    says: [`This takes back the ${exactAmount(amount, dao.token)} that you delegated to ${from.name}.`],
    action: "Take my votes back",
  };
}

/** What the contract's class offers. While that is not known, all are listed, and each refuses if the class lacks it. */
export function intentsOf(address: string, known: Deployment | undefined, holdings: () => Promise<Holdings>): Intents {
  const prepareWith =
    (build: (holdings: Holdings, fields: Fields, account?: string) => Promise<Prepared>): AccountIntent["prepare"] =>
    async (fields, account) =>
      build(await holdings(), fields, account);
  const hasDue = (kind: Unlock["kind"]) => async (power: { address: string }) =>
    (await dueOf(await holdings(), power.address, kind)).ids.length > 0;
  const has = (entrypoint: string): boolean => known?.shape.has(entrypoint) ?? true;
  const counts = "It counts on proposals made afterwards, not on those already open.";

  const staking: Intents = {
    stake: {
      about: ["Staking locks your tokens for a time and gives you votes. A longer lock gives more votes."],
      fields: [
        { name: "amount", label: "Amount", hint: 'In whole tokens, or "all"' },
        { name: "days", label: "Days to lock", hint: "Leave it empty to see the choices" },
      ],
      prepare: prepareWith(stake),
      async givesVotes(power) {
        const { dao, floatingToken } = await holdings();
        return (
          floatingToken !== undefined &&
          (await balanceOf(dao.chain, floatingToken.address, power.address, "latest")) > 0n
        );
      },
    },
    unstake: {
      about: [
        "Once a stake's lock has ended, unstaking returns its tokens and ends its votes. You can then stake them again.",
      ],
      fields: [],
      prepare: prepareWith(unstake),
      givesVotes: hasDue("stake"),
    },
  };
  const claiming: AccountIntent = {
    about: [
      "Leave both fields empty to collect what has vested for you. For an airdrop, copy them from the list that the DAO published.",
    ],
    fields: [
      { name: "amount", label: "Airdrop amount", hint: "Empty for vesting" },
      { name: "proof", label: "Airdrop proof", hint: "0x…, 0x…" },
    ],
    prepare: prepareWith((all, fields, account) =>
      (fields.amount ?? fields.proof)
        ? claimAirdrop(all.dao, fields, signerOf(account))
        : claimVesting(all, signerOf(account)),
    ),
    // On Konoha, finding an account's vesting means searching every log, which is too much for a hint.
    givesVotes: known?.shape.has("get_vesting_milestones") ? hasDue("vesting") : undefined,
  };
  const delegation: Intents = {
    delegate: {
      about: [`A delegate votes with your votes, while your tokens stay yours. ${counts}`],
      fields: [
        { ...DELEGATE_FIELD, hint: "An address or a name" },
        { name: "amount", label: "Votes", hint: "Empty means all of them" },
      ],
      prepare: prepareWith(delegate),
    },
    undelegate: {
      about: [`This takes back the votes that you gave to a delegate. ${counts}`],
      fields: [{ name: "from", label: "The delegate", hint: "An address or a name" }],
      prepare: prepareWith(undelegate),
      givesVotes: ({ parts }) => parts.some(({ label }) => label === DELEGATED_AWAY),
    },
  };
  return {
    ...(has("stake") && staking),
    ...((has("claim") || has("vest")) && { claim: claiming }),
    ...(has("get_delegation") && delegation),
    ...(has("cancel_proposal") && { cancel: ({ id }) => invoke(address, "cancel_proposal", { prop_id: BigInt(id) }) }),
  };
}
