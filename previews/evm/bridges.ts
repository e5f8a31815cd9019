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

function bridgedCall(to: unknown, value: unknown, data: unknown): Call {
  const payload = "bridged";
  return { target: addressOf(to), value: amountOf(value), data: data as Hex, sender: BRIDGED_SENDER, payload };
}

/** A bridge that takes one call. `toCall` is given the coins sent with it, and the arguments. */
function messenger(toCall: (value: bigint, values: Values) => Call | undefined, likely?: string): Opener {
  return async (context, values) => {
    const call = toCall(context.call.value, values);
    return (
      call && { verb: "Run", calls: [call], destination: await destinationOf(context, context.call.target, likely) }
    );
  };
}

export function aliasOf(sender: string): string {
  if (isPlaceholder(sender)) return BRIDGED_SENDER;
  return numberToHex(BigInt.asUintN(160, BigInt(sender) + ALIAS_OFFSET), { size: 20 });
}

/** The target gets only `l2CallValue`. The fees that a ticket does not use go to an address of the proposer's choice. */
async function retryableTicket(context: CallContext, values: Values): Promise<Envelope> {
  const [to, callValue, submissionCost, feeRefund, valueRefund, gasLimit, gasPrice, data] = values;
  const { sender, target, value } = context.call;
  const destination = await destinationOf(context, target, "Arbitrum");
  const there = await context.lookups.on(destination);
  const fees = amountOf(submissionCost) + amountOf(gasLimit) * amountOf(gasPrice);
  const [coin, feePayee, valuePayee] = await Promise.all([
    context.lookups.token(COIN),
    there.name(addressOf(feeRefund)),
    there.name(addressOf(valueRefund)),
  ]);
  const isStranger = (address: unknown): boolean => ![sender, aliasOf(sender)].includes(addressOf(address));
  const [feeSum, callSum] = [exactAmount(fees, coin), exactAmount(amountOf(callValue), coin)];
  if (isStranger(feeRefund) && fees >= LARGE_FEES) {
    context.warn(`Up to ${feeSum} that is set aside for fees goes to ${feePayee} on ${destination.name} if unused.`);
  }
  if (isStranger(valueRefund) && amountOf(callValue) > 0n) {
    context.warn(`If the call on ${destination.name} fails or is canceled, its ${callSum} goes to ${valuePayee}.`);
  }
  const spare = value - amountOf(callValue) - fees;
  const notes = [
    ...(fees > 0n ? [`up to ${feeSum} in fees, the unused part refunded to ${feePayee}`] : []),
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
const wormhole: Opener = (_, [targets, values, datas, receiver, chain]) => {
  const id = WORMHOLE_CHAINS[Number(chain)];
  const destination = id ? chainById(id) : { name: `Wormhole's chain ${chain}`, coin: "native coins" };
  const calls = zipCalls([targets, values, datas], ([to, value, data]) => ({
    ...bridgedCall(to, value, data),
    sender: addressOf(receiver),
  }));
  return calls && { verb: "Run", calls, destination, valueUsed: 0n };
};

const scroll = messenger((_, [to, value, data]) => bridgedCall(to, value, data), "Scroll");
const TICKET = "(address,uint256,uint256,address,address,uint256,uint256,bytes)";

export const BRIDGE_OPENERS: Readonly<Record<string, Opener>> = {
  "sendTxToL1(address,bytes)": messenger((value, [to, data]) => bridgedCall(to, value, data), "Ethereum"),
  [`createRetryableTicket${TICKET}`]: retryableTicket,
  [`unsafeCreateRetryableTicket${TICKET}`]: retryableTicket,
  [`createRetryableTicketNoRefundAliasRewrite${TICKET}`]: retryableTicket,
  [`uniswapCreateRetryableTicket${TICKET}`]: retryableTicket,

  "sendMessage(address,bytes,uint32)": messenger((value, [to, data]) => bridgedCall(to, value, data)),
  "depositTransaction(address,uint256,uint64,bool,bytes)": portalDeposit,
  // On Ethereum, the portal makes the call in its own name.
  "initiateWithdrawal(address,uint256,bytes)": messenger(
    (value, [to, , data]) => ({ ...bridgedCall(to, value, data), sender: BRIDGE }),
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
