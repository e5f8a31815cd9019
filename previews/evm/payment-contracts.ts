// Decodes calls to contracts that take tokens and pay them out later: streams, vesting plans and vaults.

import { formatDateTime, formatDuration, formatUnits } from "../../governance/format.ts";
import { describeEffect } from "../effects/effects.ts";
import { tokenAt } from "../effects/money.ts";
import { exactAmount } from "../effects/phrases.ts";
import { addressOf, amountOf, type CallContext, type Describer, type Description, type Values } from "./call.ts";
import { asEffect } from "./descriptions.ts";
import { MAX_PAYEES_IN_DETAILS, until } from "./payments.ts";

const SECONDS_A_DAY = 86_400n;

const streamTerms = (start: unknown, stop: unknown): string => `, from ${formatDateTime(Number(start))}${until(stop)}`;

/** Sablier Lockup. Every kind of stream begins with the same four fields. In version 1.2 the last is a broker's fee. */
const lockupStream: Describer = {
  async describe(context, [params]) {
    const fields = params.value as Values;
    const [, to, amount, token] = fields;
    const last = fields.at(-1);
    const [broker, fee = 0n]: Values = Array.isArray(last) ? last : [];
    // A fee of 10^18 is the whole amount.
    const percent = formatUnits(amountOf(fee), 16, 16);
    return describeEffect(context, {
      kind: "payment",
      verb: "Stream",
      token: addressOf(token),
      from: context.call.sender,
      to: addressOf(to),
      amount: amountOf(amount),
      terms:
        amountOf(fee) > 0n ? `, less a fee of ${percent}% to ${await context.lookups.name(addressOf(broker))}` : "",
    });
  },
};
const lockup = (schedule: string): string =>
  `((address,address,uint128,address,bool,bool,${schedule},(address,uint256)))`;
const BY_DURATIONS = "(address,address,uint128,address,bool,bool,string)";
const BY_TIMESTAMPS = "(address,address,uint128,address,bool,bool,(uint40,uint40),string)";

/** Superfluid counts a flow by the second. The numbers are positions of arguments. Without `rate`, the flow ends. */
function flow(from: number | undefined, to: number, rate?: number): Describer {
  return {
    async describe(context, args) {
      const unit = await tokenAt(context, addressOf(args[0].value));
      const payer = from === undefined ? await context.lookups.name(context.call.sender) : args[from]?.text;
      const route = `from ${payer} to ${args[to]?.text}`;
      const daily = rate === undefined ? 0n : amountOf(args[rate]?.value) * SECONDS_A_DAY;
      if (daily < 0n) return undefined;
      if (daily === 0n) return `Stop the stream of ${unit.symbol} ${route}`;
      return `Stream ${exactAmount(daily, unit)} a day ${route}, until it is stopped`;
    },
  };
}

/** Hedgey's plans of one token. Each is its payee, amount, start, cliff, and the amount that each period unlocks. */
interface Plans {
  /** The contract that takes the tokens. In a batch the caller chooses it, so the summary names it. */
  holder: string;
  token: string;
  plans: Values[];
  period: unknown;
  /** Who can take back what has not vested. A lockup has no one. */
  admin?: unknown;
}

async function describePlans(
  context: CallContext,
  { holder, token, plans, period, admin }: Plans,
): Promise<Description> {
  const { lookups, call } = context;
  const parts = plans.map(([to, amount]) => ({ to: addressOf(to), amount: amountOf(amount) }));
  const sent = await describeEffect(context, { kind: "payments", token, from: call.sender, parts });
  const unit = await lookups.token(token);
  const details = plans.slice(0, MAX_PAYEES_IN_DETAILS).map(([to, amount, start, cliff, rate]) => {
    const pace = `${exactAmount(amountOf(rate), unit)} every ${formatDuration(Number(period), 4)}`;
    const wait = amountOf(cliff) > amountOf(start) ? `, and none before ${formatDateTime(Number(cliff))}` : "";
    return `${exactAmount(amountOf(amount), unit)} to ${to}: ${pace} from ${formatDateTime(Number(start))}${wait}`;
  });
  if (plans.length > details.length) details.push(`and ${plans.length - details.length} more`);
  details.push(`Held by: ${holder}`, ...(admin ? [`Can take back what has not vested: ${admin}`] : []));
  return {
    summary: `${sent}, through a ${admin ? "vesting plan" : "lockup"} at ${await lookups.name(holder)}`,
    details,
  };
}

const onePlan: Describer = {
  describe(context, args) {
    const [to, token, amount, start, cliff, rate, period, admin] = args.map(({ value }) => value);
    const plans = [[to, amount, start, cliff, rate]];
    return describePlans(context, { holder: context.call.target, token: addressOf(token), plans, period, admin });
  },
};

function batchOfPlans(isVesting: boolean): Describer {
  return {
    units: { 2: "token:1" },
    async describe(context, args) {
      const [holder, token, total, list, period, admin] = args.map(({ value }) => value);
      const plans = list as Values[];
      if (plans.reduce((sum, [, amount]) => sum + amountOf(amount), 0n) !== total) return undefined;
      const terms = { plans, period, admin: isVesting ? admin : undefined };
      return describePlans(context, { holder: addressOf(holder), token: addressOf(token), ...terms });
    },
  };
}
const PLANS = "address,address,uint256,(address,uint256,uint256,uint256,uint256)[],uint256";

/** An Aera vault takes a list of tokens from its owner, or gives them back. */
function vaultTransfer(isDeposit: boolean): Describer {
  return {
    async describe(context, [list]) {
      const { sender, target } = context.call;
      const [from, to] = isDeposit ? [sender, target] : [target, sender];
      const assets = (list.value as Values[]).map(([token, sum]) => ({
        token: addressOf(token),
        amount: amountOf(sum),
      }));
      if (assets.length === 0 || assets.length > MAX_PAYEES_IN_DETAILS) return undefined;
      // Other contracts have functions of the same signature whose addresses are no tokens.
      const units = await Promise.all(assets.map(({ token }) => context.lookups.token(token)));
      if (units.some(({ kind }) => kind)) return undefined;
      const details: string[] = [];
      for (const asset of assets) details.push(await describeEffect(context, { kind: "payment", from, to, ...asset }));
      return { summary: details.join("; "), details: details.length > 1 ? details : [`to: ${to}`] };
    },
  };
}

export const PAYMENT_CONTRACTS: Readonly<Record<string, Describer>> = {
  "createStream(address,uint256,address,uint256,uint256)": asEffect(
    ({ sender }, [to, amount, token, start, stop]) => ({
      kind: "payment",
      verb: "Stream",
      token: addressOf(token),
      from: sender,
      to: addressOf(to),
      amount: amountOf(amount),
      terms: streamTerms(start, stop),
    }),
    { 1: "token:2", 3: "date", 4: "date" },
  ),
  // Nouns' factory only creates the stream. A later call funds it.
  "createStream(address,uint256,address,uint256,uint256,uint8,address)": {
    units: { 1: "token:2", 3: "date", 4: "date" },
    describe: async (_, [to, amount, , start, stop]) =>
      `Create a stream of ${amount.text} to ${to.text}${streamTerms(start.value, stop.value)}`,
  },
  [`createWithDurations${lockup("(uint40,uint40)")}`]: lockupStream,
  [`createWithDurations${lockup("(uint128,uint40)[]")}`]: lockupStream,
  [`createWithDurations${lockup("(uint128,uint64,uint40)[]")}`]: lockupStream,
  [`createWithTimestamps${lockup("(uint40,uint40,uint40)")}`]: lockupStream,
  [`createWithTimestamps${lockup("uint40,(uint128,uint40)[]")}`]: lockupStream,
  [`createWithTimestamps${lockup("uint40,(uint128,uint64,uint40)[]")}`]: lockupStream,
  [`createWithDurationsLL(${BY_DURATIONS},(uint128,uint128),uint40,(uint40,uint40))`]: lockupStream,
  [`createWithDurationsLD(${BY_DURATIONS},(uint128,uint64,uint40)[])`]: lockupStream,
  [`createWithDurationsLT(${BY_DURATIONS},(uint128,uint40)[])`]: lockupStream,
  [`createWithTimestampsLL(${BY_TIMESTAMPS},(uint128,uint128),uint40,uint40)`]: lockupStream,
  [`createWithTimestampsLD(${BY_TIMESTAMPS},(uint128,uint64,uint40)[])`]: lockupStream,
  [`createWithTimestampsLT(${BY_TIMESTAMPS},(uint128,uint40)[])`]: lockupStream,

  "setFlowrate(address,address,int96)": flow(undefined, 1, 2),
  "setFlowrateFrom(address,address,address,int96)": flow(1, 2, 3),
  "createFlow(address,address,address,int96,bytes)": flow(1, 2, 3),
  "updateFlow(address,address,address,int96,bytes)": flow(1, 2, 3),
  "deleteFlow(address,address,address,bytes)": flow(1, 2),

  "createPlan(address,address,uint256,uint256,uint256,uint256,uint256)": onePlan,
  "createPlan(address,address,uint256,uint256,uint256,uint256,uint256,address,bool)": onePlan,
  [`batchLockingPlans(${PLANS},uint8)`]: batchOfPlans(false),
  [`batchVestingPlans(${PLANS},address,bool,uint8)`]: batchOfPlans(true),

  "deposit((address,uint256)[])": vaultTransfer(true),
  "withdraw((address,uint256)[])": vaultTransfer(false),
};
