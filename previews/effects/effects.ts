// The things that a call can do on any chain, each worded and warned of once. A chain only decodes calls into these.

import { formatShare, plural, shortHex } from "../../governance/format.ts";
import { addToTotal, holding, noteAllowance, noteMint, spend, tokenAt, withEarlierCalls } from "./money.ts";
import { exactAmount, exceedsAnySupply, isLargeShare, isUnlimited, shareOfHolding, warn } from "./phrases.ts";
import type { EffectContext } from "./run.ts";

/** Accounts and contracts are addresses, unless said otherwise. */
interface Effects {
  payment: {
    token: string;
    amount: bigint;
    from: string;
    /** A payee on another chain comes already named, as "0x12ab…34cd on Base". */
    to: string | { name: string };
    /** "Send" unless given. */
    verb?: string;
    /** Follows the payee, as ", from 1 Jan 2030 to 1 Jan 2031". */
    terms?: string;
    /** NFTs have the same function, with an id for the amount. */
    mayBeNft?: boolean;
  };
  payments: { token: string; from: string; parts: { to: string; amount: bigint }[]; verb?: string };
  nft: { collection: string; id: bigint; from: string; to: string; count?: bigint };
  approval: {
    token: string;
    holder: string;
    spender: string;
    amount: bigint;
    /** The amount is added to the allowance. */
    increase?: boolean;
    terms?: string;
    mayBeNft?: boolean;
  };
  operator: { collection: string; holder: string; operator: string; approved: boolean };
  mint: { token: string; to: string; amount: bigint };
  burn: { token: string; from: string; amount: bigint };
  delegation: { token: string; from: string; to: string };
  /** `what` names the thing owned, where it is not the contract. */
  owner: { contract: string; owner: string; what?: string };
  acceptOwnership: { contract: string; owner: string };
  admin: { contract: string; admin: string };
  /** `role` is its name. */
  role: { contract: string; role: string; account: string; granted: boolean };
  upgrade: { contract: string; code: { address: string } | { classHash: string } };
  pause: { contract: string; paused: boolean };
}

export type Effect = { [Kind in keyof Effects]: { kind: Kind } & Effects[Kind] }[keyof Effects];

const MAX_PAYEES_IN_SUMMARY = 3;

export function isZeroAddress(address: string): boolean {
  return /^0x0*$/.test(address);
}

function names<const Addresses extends string[]>(
  { lookups }: EffectContext,
  ...addresses: Addresses
): Promise<{ [Index in keyof Addresses]: string }> {
  return Promise.all(addresses.map(lookups.name)) as Promise<{ [Index in keyof Addresses]: string }>;
}

/** "NFT #5 of X". A long id is a hash, which reads better in hex. */
function nftName(id: bigint, collection: string): string {
  return `NFT #${id < 2n ** 64n ? id : shortHex(`0x${id.toString(16)}`)} of ${collection}`;
}

async function payment(context: EffectContext, effect: Effects["payment"]): Promise<string> {
  const { token, amount, from, to, verb = "Send", terms = "" } = effect;
  const address = typeof to === "string" ? to : undefined;
  const { kind } = await context.lookups.token(token);
  if (effect.mayBeNft && kind && address) {
    const sentence = await nft(context, { collection: token, id: amount, from, to: address });
    if (kind === "nft" || exceedsAnySupply(amount)) return sentence;
    const [contract, holder, payee] = await names(context, token, from, address);
    return `Send ${nftName(amount, contract)}, or that many base units of it, from ${holder} to ${payee}`;
  }
  const [moved, payee] = await Promise.all([
    spend(context, { token, amount, from, to: address }),
    typeof to === "string" ? context.lookups.name(to) : to.name,
  ]);
  if (address && (isZeroAddress(address) || address === token)) {
    context.warn("No one may be able to move the tokens from that address.");
  }
  const source = moved.share ? moved.share.replace(" of its ", () => ` of ${moved.from}'s `) : ` from ${moved.from}`;
  return `${verb} ${moved.sum}${source} to ${payee}${terms}`;
}

async function payments(context: EffectContext, { token, from, parts, verb }: Effects["payments"]): Promise<string> {
  const [only] = parts;
  if (only && parts.length === 1) return payment(context, { token, from, verb, ...only });
  const amount = parts.reduce((sum, part) => sum + part.amount, 0n);
  const moved = await spend(context, { token, amount, from });
  const largest = parts.toSorted((a, b) => Number(b.amount - a.amount)).slice(0, MAX_PAYEES_IN_SUMMARY);
  const listed = await Promise.all(
    largest.map(async (part) => `${exactAmount(part.amount, moved.unit)} to ${await context.lookups.name(part.to)}`),
  );
  if (parts.length > listed.length) listed.push(`and ${parts.length - listed.length} more`);
  const lead = `${verb ?? "Send"} ${moved.sum} from ${moved.from}${moved.share} in ${plural(parts.length, verb ? "part" : "payment")}`;
  return listed.length > 0 ? `${lead}: ${listed.join(", ")}` : lead;
}

async function nft(context: EffectContext, effect: Effects["nft"]): Promise<string> {
  const [collection, from, to] = await names(context, effect.collection, effect.from, effect.to);
  const count = effect.count === undefined ? "" : `${effect.count} × `;
  return `Send ${count}${nftName(effect.id, collection)} from ${from} to ${to}`;
}

async function approval(context: EffectContext, effect: Effects["approval"]): Promise<string> {
  const { token, amount, increase, terms = "" } = effect;
  const [unit, [spender, holder, contract]] = await Promise.all([
    tokenAt(context, token),
    names(context, effect.spender, effect.holder, token),
  ]);
  if (effect.mayBeNft && unit.kind === "nft") return `Allow ${spender} to move ${nftName(amount, contract)}`;
  noteAllowance(context, effect, unit, holder);
  if (isUnlimited(amount)) {
    context.warn(warn.unlimitedApproval(spender, unit.symbol, holder));
    return `Allow ${spender} to spend unlimited ${unit.symbol} from ${holder}${terms}`;
  }
  if (amount === 0n && !increase) return `Stop ${spender} spending ${unit.symbol} from ${holder}`;

  const balance = await holding(context, token, effect.holder);
  const earlier = addToTotal(context, "approved", { token, holder: effect.holder, amount });
  const total = earlier + amount;
  if (balance !== undefined && isLargeShare(total, balance)) {
    const share = total >= balance ? "all" : formatShare(total, balance);
    const takers = earlier > 0n ? "others" : spender;
    const warning = `Lets ${takers} take a large share of what ${holder} holds: ${share} of its ${unit.symbol}.`;
    context.warn(withEarlierCalls(warning, earlier));
  }
  const sum = `${increase ? "another " : ""}${exactAmount(amount, unit)}`;
  const share = shareOfHolding({ amount, token: unit, holder, balance });
  return `Allow ${spender} to spend ${sum} from ${holder}${terms}${share}`;
}

async function operator(context: EffectContext, effect: Effects["operator"]): Promise<string> {
  const [operator, holder, collection] = await names(context, effect.operator, effect.holder, effect.collection);
  const tokens = `tokens of ${collection}`;
  if (!effect.approved) return `Stop ${operator} from moving the ${tokens} that ${holder} holds`;
  context.warn(warn.unlimitedApproval(operator, tokens, holder));
  return `Allow ${operator} to move all the ${tokens} that ${holder} holds`;
}

async function mint(context: EffectContext, { token, to, amount }: Effects["mint"]): Promise<string> {
  const [unit, supply, [payee, contract]] = await Promise.all([
    tokenAt(context, token),
    context.lookups.supply(token),
    names(context, to, token),
  ]);
  if (unit.kind === "nft") return `Mint ${nftName(amount, contract)} to ${payee}`;
  addToTotal(context, "received", { token, holder: to, amount });
  noteMint(context, token, amount, supply);
  const share = supply && amount ? ` (${formatShare(amount, supply)} of the supply)` : "";
  return `Mint ${exactAmount(amount, unit)} to ${payee}${share}`;
}

async function burn(context: EffectContext, effect: Effects["burn"]): Promise<string> {
  if ((await context.lookups.token(effect.token)).kind === "nft") {
    return `Burn ${nftName(effect.amount, await context.lookups.name(effect.token))}`;
  }
  const { sum, from, share } = await spend(context, effect);
  return `Burn ${sum} held by ${from}${share}`;
}

const WORDING: { [Kind in keyof Effects]: (context: EffectContext, effect: Effects[Kind]) => Promise<string> } = {
  payment,
  payments,
  nft,
  approval,
  operator,
  mint,
  burn,

  async delegation(context, effect) {
    const [token, from, to] = await names(context, effect.token, effect.from, effect.to);
    return `Delegate the votes that ${from} has in ${token} to ${to}`;
  },

  async owner(context, effect) {
    const [contract, owner] = await names(context, effect.contract, effect.owner);
    const owned = effect.what ? `${effect.what} in ${contract}` : contract;
    const renounced = isZeroAddress(effect.owner);
    context.warn(renounced ? warn.renouncesOwner(owned) : warn.changesOwner(owned, owner));
    return renounced ? `Give up ownership of ${owned}` : `Transfer ownership of ${owned} to ${owner}`;
  },

  async acceptOwnership(context, effect) {
    const [contract, owner] = await names(context, effect.contract, effect.owner);
    context.warn(warn.changesOwner(contract, owner));
    return `Accept ownership of ${contract} for ${owner}`;
  },

  async admin(context, effect) {
    const [contract, admin] = await names(context, effect.contract, effect.admin);
    context.warn(warn.changesOwner(contract, admin));
    return `Name ${admin} the admin of ${contract}`;
  },

  async role(context, { role, granted, ...effect }) {
    const [contract, account] = await names(context, effect.contract, effect.account);
    context.warn((granted ? warn.grantsRole : warn.revokesRole)(role, account, contract));
    return granted ? `Grant ${role} to ${account} on ${contract}` : `Revoke ${role} from ${account} on ${contract}`;
  },

  async upgrade({ lookups, warn: add }, { contract, code }) {
    const name = await lookups.name(contract);
    add(warn.replacesCode(name));
    const to =
      "address" in code ? `the code at ${await lookups.name(code.address)}` : `class ${shortHex(code.classHash)}`;
    return `Upgrade ${name} to ${to}`;
  },

  pause: async ({ lookups }, { contract, paused }) => `${paused ? "Pause" : "Unpause"} ${await lookups.name(contract)}`,
};

/** Gives an effect's one-line summary, and adds its warnings to the call's. */
export function describeEffect(context: EffectContext, effect: Effect): Promise<string> {
  const describe = WORDING[effect.kind] as (context: EffectContext, effect: Effect) => Promise<string>;
  return describe(context, effect);
}
