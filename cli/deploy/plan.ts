// What `deploy` shows before it signs: the chain, the rules, the fee, and what looks unsafe.
import { decodeShortString } from "../../chain/starknet/felt.ts";
import { formatAmount, formatDuration, formatShare, plural } from "../../governance/format.ts";
import { type Genesis, type Holder, totalVotes } from "./genesis.ts";
import type { AddressKind } from "./inspect.ts";

export interface Plan {
  genesis: Genesis;
  decimals: number;
  chainId: string;
  account: string;
  /** The names of the classes that the chain lacks. */
  declares: string[];
  /** In base units of STRK: one for each declaration, and then the deployment's if it could be estimated. */
  fees: bigint[];
  /** Of the holders and the guardian. */
  addressKinds: Map<string, AddressKind>;
}

const STRK = { symbol: "STRK", decimals: 18 };
const CHAINS: Record<string, string> = { SN_MAIN: "Starknet mainnet", SN_SEPOLIA: "Starknet Sepolia, or a devnet" };
const LABEL_WIDTH = 12;

export function chainName(chainId: string): string {
  const id = decodeShortString(BigInt(chainId)) ?? chainId;
  return CHAINS[id] ? `${CHAINS[id]} (${id})` : id;
}

export function feeLimit(fees: bigint[]): string {
  const total = fees.reduce((sum, fee) => sum + fee, 0n);
  return `up to about ${formatAmount(total, STRK)}`;
}

function feeText({ declares, fees }: Plan): string {
  if (fees.length > declares.length) return feeLimit(fees);
  return `${feeLimit(fees)} for the classes, plus the deployment, which this node cannot estimate before they are declared`;
}

/** An address that is named twice gets both shares. */
function mergedHolders(holders: Holder[]): Holder[] {
  const merged = new Map<string, Holder>();
  for (const { address, votes, tokens } of holders) {
    const earlier = merged.get(address);
    merged.set(address, { address, votes: votes + (earlier?.votes ?? 0n), tokens: tokens + (earlier?.tokens ?? 0n) });
  }
  return [...merged.values()];
}

export function planLines(plan: Plan): string[] {
  const { genesis, decimals, declares } = plan;
  const tokens = (amount: bigint): string => formatAmount(amount, { symbol: genesis.symbol, decimals });
  const votes = (amount: bigint): string => formatAmount(amount, { symbol: "votes", decimals });
  const holding = (holder: Holder): string => {
    const share = formatShare(holder.votes, totalVotes(genesis.holders));
    return `${holder.address}: ${votes(holder.votes)} (${share})${holder.tokens ? ` and ${tokens(holder.tokens)}` : ""}`;
  };
  const declaring = declares.length > 0 ? `declare ${declares.join(", ")}, then ` : "";
  const rows = [
    ["Chain", chainName(plan.chainId)],
    ["Account", plan.account],
    ["Token", genesis.existingToken ? `${genesis.symbol} at ${genesis.existingToken}` : `${genesis.symbol}, new`],
    ...mergedHolders(genesis.holders).map((holder) => ["Holder", holding(holder)]),
    ["Treasury", genesis.existingToken ? "starts empty" : tokens(genesis.treasuryTokens)],
    ["Guardian", genesis.guardian ?? "nobody"],
    ["Quorum", `yes from ${genesis.quorumPercent}% of all votes, and at least ${votes(genesis.minQuorum)}`],
    ["Voting", `${formatDuration(genesis.votingSeconds)}; each proposer may have ${genesis.maxOpenProposals} open`],
    ["Delay", `${formatDuration(genesis.delaySeconds)}, then ${formatDuration(genesis.windowSeconds)} to execute`],
    ...genesis.curve.map(({ seconds, rate }) => [
      "Staking",
      `${formatDuration(seconds)}: ${rate} votes for 100 tokens`,
    ]),
    ["Steps", `${declaring}deploy (${plural(declares.length + 1, "transaction")})`],
    ["Fee", feeText(plan)],
  ];
  return rows.map(([label = "", text]) => label.padEnd(LABEL_WIDTH) + text);
}

function addressWarning(role: string, address: string, kind: AddressKind | undefined): string[] {
  if (kind === "contract") return [`${role} ${address} is not an account. That contract may be unable to act.`];
  if (kind !== "nothing") return [];
  const ethereum = /^0x[0-9a-f]{38,40}$/.test(address) ? " It looks like an Ethereum address." : "";
  return [
    `${role} ${address} is not an account: nothing is deployed there.${ethereum} If it is wrong, what it gets can never be used.`,
  ];
}

function majorityWarning({ holders, curve }: Genesis, { address, votes, tokens }: Holder): string[] {
  const others = totalVotes(holders) - votes;
  if (votes > others) {
    return [`Holder ${address} can win every vote alone, with ${formatShare(votes, votes + others)} of the votes.`];
  }
  const rate = BigInt(Math.max(...curve.map((point) => point.rate)));
  // Unlocked votes are worth restaking only at a rate above 100.
  const staked = (tokens * rate) / 100n + (rate > 100n ? (votes * rate) / 100n : votes);
  if (staked <= others) return [];
  const share = formatShare(staked, staked + others);
  return [
    `Holder ${address} can win every vote alone by staking, with ${share} of the votes, unless others stake too.`,
  ];
}

export function planWarnings({ genesis, addressKinds }: Plan): string[] {
  const { guardian, existingToken } = genesis;
  return [
    ...mergedHolders(genesis.holders).flatMap((holder) => [
      ...addressWarning("Holder", holder.address, addressKinds.get(holder.address)),
      ...majorityWarning(genesis, holder),
    ]),
    ...(guardian
      ? addressWarning("Guardian", guardian, addressKinds.get(guardian))
      : ["There is no --guardian, so nobody can stop a harmful proposal once it has passed."]),
    ...(existingToken
      ? [
          "Nobody has votes yet, so the first to stake the minimum quorum can win alone. Fund the treasury only after several holders have staked.",
        ]
      : []),
  ];
}
