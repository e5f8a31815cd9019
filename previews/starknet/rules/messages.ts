// Messages from Starknet to Ethereum.

import { shortHex } from "../../../governance/format.ts";
import { envelopeSummary } from "../../effects/envelopes.ts";
import type { CallContext, EvmCall } from "../call-context.ts";
import { isMainnet } from "../known-tokens.ts";
import { address, list, number, type Rule, rule } from "./rule.ts";

/** Ekubo's governor acts on Ethereum through this contract. */
const EKUBO_PROXY = "0x1e0ef4162e42c9bf820c307218c4e41ccca6e9cc";
const [ETHEREUM, SEPOLIA] = [1, 11155111];
const CHUNK_BYTES = 31n;

const digits = (value: bigint, bytes: bigint): string => value.toString(16).padStart(Number(bytes) * 2, "0");

/** Ekubo's layout: target, value, nonce and length in bytes, then the calldata in chunks, padded on the right. */
function proxyCall(sender: string, payload: bigint[]): EvmCall | undefined {
  const [target, value, , length, ...chunks] = payload;
  if (target === undefined || value === undefined || length === undefined || target >= 2n ** 160n) return undefined;
  if (BigInt(chunks.length) !== (length + CHUNK_BYTES - 1n) / CHUNK_BYTES) return undefined;
  if (chunks.some((chunk) => chunk >= 2n ** (8n * CHUNK_BYTES))) return undefined;
  const hex = chunks.map((chunk) => digits(chunk, CHUNK_BYTES)).join("");
  return { sender, target: `0x${digits(target, 20n)}`, value, data: `0x${hex.slice(0, Number(length) * 2)}` };
}

async function sendToL1(context: CallContext, to: string, payload: bigint[]): Promise<string> {
  const receiver = `0x${digits(BigInt(to), 20n)}`;
  const isKnown = receiver === EKUBO_PROXY;
  const call = proxyCall(receiver, payload);
  if (!call) {
    context.warn("This message could not be decoded, so what it does on Ethereum is unknown.");
    return `Send an undecoded message to ${shortHex(receiver)} on Ethereum`;
  }
  if (!isKnown) {
    context.warn(
      `The message is read as Ekubo's proxy would read it, but ${shortHex(receiver)} may do something else.`,
    );
  }
  const nested = await context.nestedOnEvm(
    isKnown || isMainnet(await context.lookups.chainId()) ? ETHEREUM : SEPOLIA,
    call,
  );
  const chain = nested[0]?.chain ?? "Ethereum";
  return envelopeSummary({ verb: "Run", through: context.contractName, chain, count: 1 }, nested);
}

export const messageRules: Rule[] = [
  rule("send_message_to_l1", [address, list(number)], (context, to, payload) => sendToL1(context, to, payload)),
];
