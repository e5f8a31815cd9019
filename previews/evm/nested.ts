import { concat, type Hex, hexToBigInt, hexToNumber, keccak256, size, slice, stringToHex, zeroAddress } from "viem";
import { BRIDGED_SENDER } from "./names.ts";
import type { Call } from "./scene.ts";

/** A call that holds others. */
export interface Envelope {
  calls: Call[];
  /** What is done with them, as the start of a summary. Absent where they are not the call's main point. */
  verb?: "Run" | "Schedule" | "Bridge";
}

type Values = readonly unknown[];
type Opener = (outer: Call, values: Values) => Envelope | undefined;

/** A call that the outer one's target makes. Under a delegated call, that target acts as its sender. */
function made(outer: Call, target: unknown, value: unknown, data: unknown, delegated = false): Call {
  return {
    target: String(target).toLowerCase(),
    value: BigInt(String(value)),
    data: data as Hex,
    sender: outer.delegated ? outer.sender : outer.target,
    delegated,
    foreign: outer.foreign,
  };
}

const run = (calls: Call[]): Envelope => ({ verb: "Run", calls });
const schedule = (calls: Call[]): Envelope => ({ verb: "Schedule", calls });
const bridge = (outer: Call, to: unknown, value: unknown, data: unknown): Envelope => ({
  verb: "Bridge",
  calls: [{ ...made(outer, to, value, data), sender: BRIDGED_SENDER, foreign: true }],
});

function batch(outer: Call, [targets, values, payloads]: Values, wrap: typeof run): Envelope | undefined {
  const lists = [targets, values, payloads] as [Values, Values, Values];
  if (lists.some((list) => list.length !== lists[0].length)) return undefined;
  return wrap(lists[0].map((target, index) => made(outer, target, lists[1][index], lists[2][index])));
}

/** Each keeps the outer call's sender. */
const ownCalls = (outer: Call, payloads: unknown): Envelope =>
  run((payloads as Hex[]).map((data) => ({ ...outer, value: 0n, data, signature: undefined })));

const tuples = (list: unknown, each: (tuple: Values) => Call): Envelope => run((list as Values[]).map(each));
const single: Opener = (outer, [target, value, data]) => run([made(outer, target, value, data)]);
const safe: Opener = (outer, [to, value, data, operation]) =>
  run([made(outer, to, operation === 1 ? 0n : value, data, operation === 1)]);

function compound(outer: Call, [target, value, signature, data]: Values): Call[] {
  if (signature === "") return [made(outer, target, value, data)];
  const selector = slice(keccak256(stringToHex(String(signature))), 0, 4);
  return [{ ...made(outer, target, value, concat([selector, data as Hex])), signature: String(signature) }];
}

/** New code's first call, which runs as the proxy. */
function initializer(outer: Call, proxy: unknown, code: unknown, data: unknown): Envelope | undefined {
  if (data === "0x" || code === zeroAddress) return undefined;
  return { calls: [{ ...made(outer, code, 0n, data, true), sender: String(proxy).toLowerCase() }] };
}

/** Safe packs each call as operation (1 byte), target (20), value (32), length (32) and data. */
function multiSend(outer: Call, [transactions]: Values): Envelope | undefined {
  const packed = transactions as Hex;
  const calls: Call[] = [];
  for (let start = 0; start < size(packed); ) {
    const body = start + 85;
    if (body > size(packed)) return undefined;
    const field = (from: number, to: number): Hex => `0x${packed.slice(2 + 2 * from, 2 + 2 * to)}`;
    const end = body + Number(hexToBigInt(field(start + 53, body)));
    if (end > size(packed)) return undefined;
    const delegated = hexToNumber(field(start, start + 1)) === 1;
    calls.push(made(outer, field(start + 1, start + 21), field(start + 21, start + 53), field(body, end), delegated));
    start = end;
  }
  return run(calls);
}

const OPENERS: Readonly<Record<string, Opener>> = {
  "multicall(bytes[])": (outer, [payloads]) => ownCalls(outer, payloads),
  "multicall(uint256,bytes[])": (outer, [, payloads]) => ownCalls(outer, payloads),
  "aggregate((address,bytes)[])": (outer, [list]) => tuples(list, ([to, data]) => made(outer, to, 0n, data)),
  "tryAggregate(bool,(address,bytes)[])": (outer, [, list]) => tuples(list, ([to, data]) => made(outer, to, 0n, data)),
  "aggregate3((address,bool,bytes)[])": (outer, [list]) => tuples(list, ([to, , data]) => made(outer, to, 0n, data)),
  "aggregate3Value((address,bool,uint256,bytes)[])": (outer, [list]) =>
    tuples(list, ([to, , value, data]) => made(outer, to, value, data)),
  "execute(address,uint256,bytes)": single,
  "relay(address,uint256,bytes)": single,

  "execute(address,uint256,bytes,bytes32,bytes32)": single,
  "executeBatch(address[],uint256[],bytes[],bytes32,bytes32)": (outer, values) => batch(outer, values, run),
  "schedule(address,uint256,bytes,bytes32,bytes32,uint256)": (outer, [to, value, data]) =>
    schedule([made(outer, to, value, data)]),
  "scheduleBatch(address[],uint256[],bytes[],bytes32,bytes32,uint256)": (outer, values) =>
    batch(outer, values, schedule),
  "queueTransaction(address,uint256,string,bytes,uint256)": (outer, values) => schedule(compound(outer, values)),
  "executeTransaction(address,uint256,string,bytes,uint256)": (outer, values) => run(compound(outer, values)),

  "execTransaction(address,uint256,bytes,uint8,uint256,uint256,uint256,address,address,bytes)": safe,
  "execTransactionFromModule(address,uint256,bytes,uint8)": safe,
  "multiSend(bytes)": multiSend,

  "upgradeToAndCall(address,bytes)": (outer, [code, data]) => initializer(outer, outer.target, code, data),
  "upgradeAndCall(address,address,bytes)": (outer, [proxy, code, data]) => initializer(outer, proxy, code, data),
  "diamondCut((address,uint8,bytes4[])[],address,bytes)": (outer, [, code, data]) =>
    initializer(outer, outer.target, code, data),

  "sendMessage(address,bytes,uint32)": (outer, [to, data]) => bridge(outer, to, outer.value, data),
  "depositTransaction(address,uint256,uint64,bool,bytes)": (outer, [to, value, , creates, data]) =>
    creates ? undefined : bridge(outer, to, value, data),
  "createRetryableTicket(address,uint256,uint256,address,address,uint256,uint256,bytes)": (outer, values) =>
    bridge(outer, values[0], values[1], values[7]),
  "sendTxToL1(address,bytes)": (outer, [to, data]) => bridge(outer, to, outer.value, data),
};

/** The calls inside a timelock's batch, a multicall, a Safe's transaction, an upgrade or a bridge's message. */
export function openEnvelope(signature: string, outer: Call, values: Values): Envelope | undefined {
  return OPENERS[signature]?.(outer, values);
}
