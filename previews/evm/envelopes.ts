// Opens the calls that carry other calls on the same chain: batches, timelocks, wallets, executors and upgrades.
// A new envelope is one entry in `OPENERS`, and its signature in common-signatures.ts if no package has it.

import { concat, type Hex, keccak256, size, slice, stringToHex, zeroAddress } from "viem";
import { formatUnits } from "../../governance/format.ts";
import { COIN } from "../effects/lookups.ts";
import { tokenAt } from "../effects/money.ts";
import { capitalizeLabel, exactAmount } from "../effects/phrases.ts";
import { addressOf, amountOf, type Call, type CallContext, type Envelope, type Opener, type Values } from "./call.ts";
import { guessAction } from "./functions.ts";
import { knownContract } from "./known-chains.ts";
import { MODULES_SAFE } from "./lookups.ts";

/** A call that the outer one's target makes. Under a delegate call, that target acts as the outer call's sender. */
export function innerCall(outer: Call, target: unknown, value: unknown, data: unknown): Call {
  const sender = outer.delegated ? outer.sender : outer.target;
  return { target: addressOf(target), value: amountOf(value), data: data as Hex, sender };
}

const delegateCall = (outer: Call, target: unknown, data: unknown): Call => ({
  ...innerCall(outer, target, 0n, data),
  delegated: true,
});

/** One call for each position in lists of targets, values and data. Undefined if their lengths differ. */
export function zipCalls(lists: Values, toCall: (values: Values) => Call): Call[] | undefined {
  const [first = [], ...others] = lists as Values[];
  if (others.some((list) => list.length !== first.length)) return undefined;
  return first.map((_, index) => toCall((lists as Values[]).map((list) => list[index])));
}

/** Compound's timelock makes the selector from a signature that is given as text. */
export function signedCall(outer: Call, [target, value, signature, data]: Values): Call {
  if (signature === "") return innerCall(outer, target, value, data);
  const selector = slice(keccak256(stringToHex(String(signature))), 0, 4);
  return { ...innerCall(outer, target, value, concat([selector, data as Hex])), signature: String(signature) };
}

const run = (calls: Call[] | undefined): Envelope | undefined => calls && { verb: "Run", calls };
const schedule = (calls: Call[] | undefined): Envelope | undefined => calls && { verb: "Schedule", calls };
const withValue = (outer: Call, [to, value, data]: Values): Call => innerCall(outer, to, value, data);
const withoutValue = (outer: Call, [to, data]: Values): Call => innerCall(outer, to, 0n, data);
const batch = (outer: Call, lists: Values): Call[] | undefined =>
  zipCalls(lists.slice(0, 3), (values) => withValue(outer, values));
const tuples = (list: unknown, each: (tuple: Values) => Call): Envelope | undefined =>
  run((list as Values[]).map(each));

const single: Opener = ({ call }, values) => run([withValue(call, values)]);
const forward: Opener = ({ call }, [to, data]) => run([innerCall(call, to, call.value, data)]);
const runBatch: Opener = ({ call }, values) => run(batch(call, values));

/** Each keeps the outer call's sender and target. */
const ownCalls = ({ target, sender, delegated }: Call, payloads: unknown): Envelope | undefined =>
  run((payloads as Hex[]).map((data) => ({ target, sender, delegated, value: 0n, data })));

const safeCall = (outer: Call, [to, value, data, operation]: Values): Call =>
  operation === 1 ? delegateCall(outer, to, data) : innerCall(outer, to, value, data);

/** With a gas price, a Safe also pays (gas used + baseGas) × gasPrice of any token, and nothing caps the sum. */
async function safeTransaction(context: CallContext, values: Values): Promise<Envelope> {
  const envelope: Envelope = { verb: "Run", calls: [safeCall(context.call, values)] };
  const [baseGas, gasPrice] = [amountOf(values[5]), amountOf(values[6])];
  const [gasToken, receiver] = [addressOf(values[7]), addressOf(values[8])];
  if (gasPrice === 0n) return envelope;
  const isCoin = gasToken === zeroAddress;
  const [token, payee] = await Promise.all([
    tokenAt(context, isCoin ? COIN : gasToken),
    receiver === zeroAddress ? "whoever executes it" : context.lookups.name(receiver),
  ]);
  // In the chain's coin, the price is at most that of the transaction that executes it.
  const price = `${isCoin ? "up to " : ""}${exactAmount(gasPrice, token)} for each unit of gas used`;
  const base = `${isCoin ? "up to " : ""}${exactAmount(baseGas * gasPrice, token)}`;
  const sum = baseGas > 0n ? `${base} for ${formatUnits(baseGas, 0)} units of base gas, and ${price}` : price;
  context.warn(`${capitalizeLabel(context.target)} also pays ${payee} a gas refund with no cap: ${sum}.`);
  return { ...envelope, suffix: `; also refund gas in ${token.symbol} to ${payee}` };
}

/** Safe packs each call as operation (1 byte), target (20), value (32), length (32) and data. */
const multiSend: Opener = ({ call, lookups }, [transactions]) => {
  const self = call.delegated ? call.sender : call.target;
  const forZero = knownContract(lookups.chainId, call.target)?.zeroIsSelf ? self : zeroAddress;
  const packed = transactions as Hex;
  const field = (from: number, to: number): Hex => `0x${packed.slice(2 + 2 * from, 2 + 2 * to)}`;
  const total = packed.length / 2 - 1;
  const calls: Call[] = [];
  for (let start = 0; start < total; ) {
    const body = start + 85;
    const end = body + Number(field(start + 53, body));
    if (body > total || end > total) return undefined;
    const [to, value] = [field(start + 1, start + 21), field(start + 21, start + 53)];
    calls.push(
      safeCall(call, [to === zeroAddress ? forZero : to, value, field(body, end), Number(field(start, start + 1))]),
    );
    start = end;
  }
  return run(calls);
};

/** Arbitrum's executors run an action by a delegate call. Other contracts with this function may do either. */
const executeAction: Opener = async ({ call, lookups, target, warn }, [to, data]) => {
  const isExecutor = knownContract(lookups.chainId, call.target)?.kind === "executor";
  if (isExecutor || (size(data as Hex) >= 4 && guessAction(slice(data as Hex, 0, 4)))) {
    return run([{ ...delegateCall(call, to, data), payload: "action" }]);
  }
  warn(
    `May be a delegate call, which gives the code of ${await lookups.name(addressOf(to))} the full authority of ${target}.`,
  );
  return run([innerCall(call, to, call.value, data)]);
};

/** New code's first call, which runs as the proxy. */
function initializer(outer: Call, proxy: unknown, code: unknown, data: unknown): Envelope {
  if (data === "0x" || code === zeroAddress) return { calls: [] };
  return { calls: [{ ...delegateCall(outer, code, data), sender: addressOf(proxy) }] };
}

export const OPENERS: Readonly<Record<string, Opener>> = {
  "multicall(bytes[])": ({ call }, [payloads]) => ownCalls(call, payloads),
  "multicall(uint256,bytes[])": ({ call }, [, payloads]) => ownCalls(call, payloads),
  "multicallWithNodeCheck(bytes32,bytes[])": ({ call }, [, payloads]) => ownCalls(call, payloads),
  "aggregate((address,bytes)[])": ({ call }, [list]) => tuples(list, (each) => withoutValue(call, each)),
  "tryAggregate(bool,(address,bytes)[])": ({ call }, [, list]) => tuples(list, (each) => withoutValue(call, each)),
  "aggregate3((address,bool,bytes)[])": ({ call }, [list]) =>
    tuples(list, ([to, , data]) => innerCall(call, to, 0n, data)),
  "aggregate3Value((address,bool,uint256,bytes)[])": ({ call }, [list]) =>
    tuples(list, ([to, , value, data]) => innerCall(call, to, value, data)),

  "execute(address,uint256,bytes)": single,
  "relay(address,uint256,bytes)": single,
  "executeBatch(address[],uint256[],bytes[])": runBatch,
  "executeBatch((address,uint256,bytes)[])": ({ call }, [list]) => tuples(list, (each) => withValue(call, each)),
  "forward(address,bytes)": forward,
  "executeCall(address,bytes)": forward,
  "execute(address,bytes)": executeAction,

  "execute(address,uint256,bytes,bytes32,bytes32)": single,
  "executeBatch(address[],uint256[],bytes[],bytes32,bytes32)": runBatch,
  "schedule(address,uint256,bytes,bytes32,bytes32,uint256)": ({ call }, values) => schedule([withValue(call, values)]),
  "scheduleBatch(address[],uint256[],bytes[],bytes32,bytes32,uint256)": ({ call }, values) =>
    schedule(batch(call, values)),
  "queueTransaction(address,uint256,string,bytes,uint256)": ({ call }, values) => schedule([signedCall(call, values)]),
  "executeTransaction(address,uint256,string,bytes,uint256)": ({ call }, values) => run([signedCall(call, values)]),

  "execTransaction(address,uint256,bytes,uint8,uint256,uint256,uint256,address,address,bytes)": safeTransaction,
  "execTransactionFromModule(address,uint256,bytes,uint8)": ({ call }, values) => run([safeCall(call, values)]),
  "execTransactionFromModuleReturnData(address,uint256,bytes,uint8)": ({ call }, values) =>
    run([safeCall(call, values)]),
  "multiSend(bytes)": multiSend,
  // Zodiac's Roles module passes the call to its Safe, whose address is not in the data.
  "execTransactionWithRole(address,uint256,bytes,uint8,bytes32,bool)": ({ call }, values) =>
    run([{ ...safeCall(call, values), sender: MODULES_SAFE }]),
  // An Aragon OSx DAO.
  "execute(bytes32,(address,uint256,bytes)[],uint256)": ({ call }, [, list]) =>
    tuples(list, (each) => withValue(call, each)),

  "upgradeToAndCall(address,bytes)": ({ call }, [code, data]) => initializer(call, call.target, code, data),
  "upgradeAndCall(address,address,bytes)": ({ call }, [proxy, code, data]) => initializer(call, proxy, code, data),
  "diamondCut((address,uint8,bytes4[])[],address,bytes)": ({ call }, [, code, data]) =>
    initializer(call, call.target, code, data),
};
