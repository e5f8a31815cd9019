// Opens the messages that bridges carry to other chains, and the payloads with no selector that ride inside them.

import { type AbiParameter, type Hex, numberToHex, parseAbiParameters } from "viem";
import { decodeValues } from "../../chain/evm/abi.ts";
import { COIN } from "../effects/lookups.ts";
import { exactAmount } from "../effects/phrases.ts";
import { addressOf, amountOf, type Call, type CallContext, type Envelope, type Opener, type Values } from "./call.ts";
import { innerCall, signedCall, zipCalls } from "./envelopes.ts";
import { chainById, type Destination, knownContract } from "./known-chains.ts";
import { BRIDGE, BRIDGED_SENDER, isPlaceholder, RECEIVERS_TIMELOCK } from "./lookups.ts";

/** Not a contract. Arbitrum's L1 timelock makes a retryable ticket of a call to it, and ignores that call's value. */
export const TICKET_MARKER = "0xa723c008e76e379c55599d2e4d93879beafda79c";
/** A contract's calls from Ethereum come from its address plus this. */
const ALIAS_OFFSET = 0x1111000000000000000000000000000000001111n;
/** An honest ticket's fees are far below this tenth of a coin. */
const LARGE_FEES = 10n ** 17n;

/** Chain ids, by Wormhole's own. */
const WORMHOLE_CHAINS: Readonly<Record<number, number>> = {
  2: 1,
  4: 56,
  5: 137,
  6: 43114,
  14: 42220,
  23: 42161,
  24: 10,
  25: 100,
  30: 8453,
};

/** The chain at the other end of a bridge, by the bridge's address. `likely` is what its function suggests. */
export async function destinationOf(context: CallContext, bridge: string, likely?: string): Promise<Destination> {
  const id = knownContract(context.lookups.chainId, bridge)?.leadsTo;
  if (id !== undefined) return chainById(id);
  const name = await context.lookups.name(bridge);
  context.warn(`The bot does not know ${name} as a bridge, so it cannot tell where this goes.`);
  return { name: likely ? `another chain, probably ${likely}` : "another chain" };
}

/** A messenger makes the call in its own name, so it cannot spend what the sender holds on the other chain. */
function bridgedCall(to: unknown, value: unknown, data: unknown): Call {
  const payload = "bridged";
  return { target: addressOf(to), value: amountOf(value), data: data as Hex, sender: BRIDGE, payload };
}

/** A bridge that takes one call. `toCall` is given the coins that arrive with it, and the arguments. */
function messenger(toCall: (value: bigint, values: Values) => Call, likely?: string): Opener {
  return async (context, values) => {
    const { target, value } = context.call;
    const destination = await destinationOf(context, target, likely);
    const there = await context.lookups.on(destination);
    const [coin, coinThere] = await Promise.all([context.lookups.token(COIN), there.token(COIN)]);
    // Where the other chain has another coin, as Mantle has, what is sent does not arrive as the call's value.
    if (value === 0n || coin.symbol === coinThere.symbol) {
      return { verb: "Run", calls: [toCall(value, values)], destination };
    }
    const suffix = ` (${exactAmount(value, coin)} is bridged with it)`;
    return { verb: "Run", calls: [toCall(0n, values)], destination, valueUsed: value, suffix };
  };
}

export function aliasOf(sender: string): string {
  if (isPlaceholder(sender)) return BRIDGED_SENDER;
  return numberToHex(BigInt.asUintN(160, BigInt(sender) + ALIAS_OFFSET), { size: 20 });
}

interface Refund {
  payee: string;
  /** The sender cannot spend what goes there. Even its own address on the other chain is not in its hands. */
  isStranger: boolean;
}

/** Where a ticket's refund goes. `rewrites` says that the inbox puts a contract's alias in place of its address. */
export async function refundTo(
  { call, lookups }: CallContext,
  destination: Destination,
  given: unknown,
  rewrites: boolean,
): Promise<Refund> {
  const named = addressOf(given);
  const address = rewrites && (named === call.sender || (await lookups.hasCode(named))) ? aliasOf(named) : named;
  return { payee: await (await lookups.on(destination)).name(address), isStranger: address !== aliasOf(call.sender) };
}

/** Says where a ticket's unused fees go, and warns if they are large and leave the sender's hands. */
export async function feesInWords(
  context: CallContext,
  destination: Destination,
  fees: bigint,
  { payee, isStranger }: Refund,
): Promise<string> {
  const sum = exactAmount(fees, await context.lookups.token(COIN));
  if (isStranger && fees >= LARGE_FEES) {
    context.warn(`Up to ${sum} that is set aside for fees goes to ${payee} on ${destination.name} if unused.`);
  }
  return `up to ${sum} in fees, the unused part refunded to ${payee}`;
}

/** The target gets only `l2CallValue`. The fees that a ticket does not use go to an address of the proposer's choice. */
async function retryableTicket(context: CallContext, values: Values, rewrites: boolean): Promise<Envelope> {
  const [to, callValue, submissionCost, feeRefund, valueRefund, gasLimit, gasPrice, data] = values;
  const { sender, target, value } = context.call;
  const destination = await destinationOf(context, target, "Arbitrum");
  const fees = amountOf(submissionCost) + amountOf(gasLimit) * amountOf(gasPrice);
  const [coin, ofFees, ofValue] = await Promise.all([
    context.lookups.token(COIN),
    refundTo(context, destination, feeRefund, rewrites),
    refundTo(context, destination, valueRefund, rewrites),
  ]);
  const feeNote = await feesInWords(context, destination, fees, ofFees);
  if (ofValue.isStranger && amountOf(callValue) > 0n) {
    const sum = exactAmount(amountOf(callValue), coin);
    context.warn(`If the call on ${destination.name} fails or is canceled, its ${sum} goes to ${ofValue.payee}.`);
  }
  const spare = value - amountOf(callValue) - fees;
  const notes = [
    ...(fees > 0n ? [feeNote] : []),
    ...(spare > 0n ? [`${exactAmount(spare, coin)} stays in ${BRIDGED_SENDER}`] : []),
  ];
  return {
    verb: "Run",
    calls: [{ ...bridgedCall(to, callValue, data), sender: aliasOf(sender) }],
    destination,
    valueUsed: value,
    suffix: notes.length > 0 ? ` (${notes.join("; ")})` : "",
  };
}

/** The coins sent to an OP Stack portal are not its to keep: they are credited to the sender's account on the other chain. */
async function portalDeposit(
  context: CallContext,
  [to, value, , creates, data]: Values,
): Promise<Envelope | undefined> {
  if (creates) return undefined;
  const { sender, target, value: sent } = context.call;
  const [destination, coin] = await Promise.all([destinationOf(context, target), context.lookups.token(COIN)]);
  const spare = sent - amountOf(value);
  return {
    verb: "Run",
    calls: [{ ...bridgedCall(to, value, data), sender: aliasOf(sender) }],
    destination,
    valueUsed: sent,
    suffix: spare > 0n ? ` (${exactAmount(spare, coin)} stays in ${BRIDGED_SENDER})` : "",
  };
}

/** Uniswap's sender. Its receiver on the other chain makes the calls, and pays their values. */
const wormhole: Opener = ({ call, lookups, target, warn }, [targets, values, datas, receiver, chain]) => {
  if (knownContract(lookups.chainId, call.target)?.kind !== "wormhole") {
    warn(`The message is read as Uniswap's Wormhole sender would read it, but ${target} may do something else.`);
  }
  const id = WORMHOLE_CHAINS[Number(chain)];
  const destination = id ? chainById(id) : { name: `Wormhole's chain ${chain}`, coin: "native coins" };
  const calls = zipCalls([targets, values, datas], ([to, value, data]) => ({
    ...bridgedCall(to, value, data),
    sender: addressOf(receiver),
  }));
  return calls && { verb: "Run", calls, destination, valueUsed: 0n };
};

const scroll = messenger((_, [to, value, data]) => bridgedCall(to, value, data), "Scroll");
const safeTicket: Opener = (context, values) => retryableTicket(context, values, true);
const unsafeTicket: Opener = (context, values) => retryableTicket(context, values, false);
const TICKET = "(address,uint256,uint256,address,address,uint256,uint256,bytes)";

export const BRIDGE_OPENERS: Readonly<Record<string, Opener>> = {
  "sendTxToL1(address,bytes)": messenger((value, [to, data]) => bridgedCall(to, value, data), "Ethereum"),
  [`createRetryableTicket${TICKET}`]: safeTicket,
  [`unsafeCreateRetryableTicket${TICKET}`]: unsafeTicket,
  [`createRetryableTicketNoRefundAliasRewrite${TICKET}`]: unsafeTicket,
  [`uniswapCreateRetryableTicket${TICKET}`]: safeTicket,

  "sendMessage(address,bytes,uint32)": messenger((value, [to, data]) => bridgedCall(to, value, data)),
  "depositTransaction(address,uint256,uint64,bool,bytes)": portalDeposit,
  "initiateWithdrawal(address,uint256,bytes)": messenger(
    (value, [to, , data]) => bridgedCall(to, value, data),
    "Ethereum",
  ),
  "sendMessageToChild(address,bytes)": messenger(
    (_, [to, data]) => ({ ...bridgedCall(to, 0n, data), payload: "message" }),
    "Polygon",
  ),
  "sendMessage(address[],uint256[],bytes[],address,uint16)": wormhole,
  "sendMessage(address,uint256,bytes,uint256)": scroll,
  "sendMessage(address,uint256,bytes,uint256,address)": scroll,
  // Linea's second argument is the fee, which comes out of the coins sent.
  "sendMessage(address,uint256,bytes)": messenger(
    (value, [to, fee, data]) => bridgedCall(to, value > amountOf(fee) ? value - amountOf(fee) : 0n, data),
    "Linea",
  ),
};

interface BarePayload {
  inputs: readonly AbiParameter[];
  fits(call: Call): boolean;
  open: Opener;
}

const arrivesByBridge = ({ payload }: Call): boolean => payload === "bridged" || payload === "message";

const BARE_PAYLOADS: BarePayload[] = [
  {
    inputs: parseAbiParameters(
      "address inbox, address target, uint256 value, uint256 gasLimit, uint256 maxFeePerGas, bytes data",
    ),
    fits: ({ target }) => target === TICKET_MARKER,
    async open(context, [inbox, to, value, , , data]) {
      const calls = [{ ...bridgedCall(to, value, data), sender: aliasOf(context.call.sender) }];
      return { verb: "Run", calls, destination: await destinationOf(context, addressOf(inbox), "Arbitrum") };
    },
  },
  // Compound's receivers queue each call on a timelock of their own.
  {
    inputs: parseAbiParameters("address[] targets, uint256[] values, string[] signatures, bytes[] calldatas"),
    fits: arrivesByBridge,
    open({ call }, lists) {
      const calls = zipCalls(lists, (values) => ({ ...signedCall(call, values), sender: RECEIVERS_TIMELOCK }));
      return calls && { verb: "Schedule", calls };
    },
  },
  // Uniswap's receiver on Polygon.
  {
    inputs: parseAbiParameters("address[] targets, bytes[] datas, uint256[] values"),
    fits: arrivesByBridge,
    open({ call }, lists) {
      const calls = zipCalls(lists, ([to, data, value]) => innerCall(call, to, value, data));
      return calls && { verb: "Run", calls };
    },
  },
];

/** Decodes a payload that has no selector, if it has exactly the layout of a known receiver's. */
export function barePayloadOf(call: Call): (BarePayload & { values: Values }) | undefined {
  for (const bare of BARE_PAYLOADS.filter(({ fits }) => fits(call))) {
    const decoded = decodeValues(bare.inputs, call.data);
    if (decoded?.extra === 0) return { ...bare, values: decoded.values };
  }
  return undefined;
}
