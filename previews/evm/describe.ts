// Previews one EVM call: finds its function, opens what it carries, and hands the rest to the shared wording.

import { type AbiParameter, type Hex, size } from "viem";
import { MAX_DECODED_BYTES, plainValues } from "../../chain/evm/abi.ts";
import { plural, truncate } from "../../governance/format.ts";
import type { CallPreview, Json } from "../../governance/preview.ts";
import { describeEffect } from "../effects/effects.ts";
import { envelopeSummary } from "../effects/envelopes.ts";
import { COIN } from "../effects/lookups.ts";
import { mayTake, spend } from "../effects/money.ts";
import { exactAmount, warn } from "../effects/phrases.ts";
import { createWarnings, isTooDeep, previewNested, type Run, TOO_DEEP } from "../effects/run.ts";
import { BRIDGE_OPENERS, barePayloadOf, TICKET_MARKER } from "./bridges.ts";
import type { Argument, Arguments, Call, CallContext, Describer, Description, Envelope, Values } from "./call.ts";
import { applyCallRule, argumentsOf } from "./call-rules.ts";
import { DESCRIBERS, describeByName } from "./descriptions.ts";
import { DIAMOND_CUT, diamondCut } from "./diamond.ts";
import { OPENERS } from "./envelopes.ts";
import { FRANCHISER } from "./franchiser.ts";
import { type Identified, identify } from "./identify.ts";
import { type Destination, knownContract } from "./known-chains.ts";
import { type EvmLookups, isPlaceholder } from "./lookups.ts";
import { PAYMENT_CONTRACTS } from "./payment-contracts.ts";
import { PAYMENTS } from "./payments.ts";
import { callsInWords, carriedBy } from "./shapes.ts";
import { valueWords } from "./values.ts";

const MAX_SUMMARY_LENGTH = 400;
const MAX_DETAIL_LENGTH = 1500;
/** Each level of nesting repeats the data of all below it, so an inner envelope's `args` keep only this much of it. */
const MAX_REPEATED_BYTES = 4096;
/** Nothing is read for a call that was found by its shape, since its chain is not known. */
const UNKNOWN_CHAIN: Destination = { name: "an unknown chain" };

const ALL_OPENERS = { ...OPENERS, ...BRIDGE_OPENERS };
const ALL_DESCRIBERS: Readonly<Record<string, Describer>> = {
  ...DESCRIBERS,
  ...PAYMENTS,
  ...PAYMENT_CONTRACTS,
  ...FRANCHISER,
  [DIAMOND_CUT]: diamondCut,
};
const isStandard = (signature: string): boolean => signature in ALL_OPENERS || signature in ALL_DESCRIBERS;

/** Where a call stands among those of a proposal. */
export interface Position {
  lookups: EvmLookups;
  run: Run;
  /** How many calls it is inside. */
  depth: number;
  /** The chain's name, if a bridge has carried the call there. */
  chain?: string;
}

type DescribeContext = CallContext & Position;
type Body = Omit<CallPreview, "target" | "targetName" | "warnings">;

export async function describeCall(given: Call, position: Position): Promise<CallPreview> {
  const { lookups, chain } = position;
  const isTicket = given.target === TICKET_MARKER;
  const call = isTicket ? { ...given, value: 0n } : given;
  const { warn: add, list } = createWarnings();
  const target = isTicket ? "a retryable ticket" : await lookups.name(call.target);
  const context: DescribeContext = { ...position, call, target, warn: add };

  if (isTicket && knownContract(lookups.chainId, call.sender)?.kind !== "l1-timelock") {
    const coins =
      given.value > 0n ? `, and its ${exactAmount(given.value, await lookups.token(COIN))} may be lost` : "";
    const sender = await lookups.name(call.sender);
    add(`Only Arbitrum's L1 timelock is known to make a ticket of this. From ${sender} it may do nothing${coins}.`);
  }

  const [body, hasCode] = await Promise.all([
    call.data === "0x" ? describeEmpty(context) : describeData(context),
    call.data !== "0x" && lookups.live && !isTicket && !isPrecompile(call.target) ? lookups.hasCode(call.target) : true,
  ]);
  if (hasCode === false) add(warn.noContract(target));
  const isBatch = body.nested && knownContract(lookups.chainId, call.target)?.kind === "multisend";
  if (call.delegated && !isBatch) {
    add(`Runs the code of ${target} with the full authority of ${await lookups.name(call.sender)}.`);
  }
  const value = call.value > 0n ? [`value: ${exactAmount(call.value, await lookups.token(COIN))}`] : [];
  return {
    target: isPlaceholder(call.target) ? null : call.target,
    targetName: target,
    ...body,
    ...(call.delegated && { libraryCall: true }),
    ...(chain && { chain }),
    summary: truncate(body.summary, MAX_SUMMARY_LENGTH),
    details: [...body.details, ...value].map((line) => truncate(line, MAX_DETAIL_LENGTH)),
    warnings: list(),
  };
}

/** The node itself answers at these addresses, and may show no code there. */
function isPrecompile(address: string): boolean {
  return /^0x0{37}/.test(address) && !/^0x0+$/.test(address);
}

/** Whether a call with no data and no coins runs no code that could change anything. */
export async function doesNothing(
  { target, data, value, delegated }: Omit<Call, "sender">,
  lookups: EvmLookups,
): Promise<boolean> {
  if (data !== "0x" || value > 0n || delegated) return false;
  const isOwn = target === lookups.dao?.governor || target === lookups.dao?.executor;
  return isOwn || (await lookups.hasCode(target)) === false;
}

async function describeEmpty(context: DescribeContext): Promise<Body> {
  const { call, target } = context;
  const body = { function: null, args: {}, details: [] };
  if (call.value > 0n) {
    const payment = { token: COIN, amount: call.value, from: call.payer ?? call.sender, to: call.target };
    return { ...body, summary: await describeEffect(context, { kind: "payment", ...payment }) };
  }
  if (!(await doesNothing(call, context.lookups))) {
    context.warn(`An empty call runs any receive or fallback function of ${target}, and what that does is unknown.`);
  }
  return { ...body, summary: `Make an empty call to ${target}` };
}

async function describeData(context: DescribeContext): Promise<Body> {
  const { call, depth } = context;
  if (isTooDeep(depth)) return describeRaw(context, TOO_DEEP);
  if (size(call.data) > MAX_DECODED_BYTES) return describeRaw(context, warn.tooLarge(`${MAX_DECODED_BYTES / 1024} KB`));

  const bare = barePayloadOf(call);
  const envelope = await bare?.open(context, bare.values);
  if (bare && envelope) {
    const args = await argumentsOf(context, bare.inputs, bare.values);
    const [details, opened] = await Promise.all([
      detailsOf(context, args, envelope),
      describeEnvelope(context, envelope),
    ]);
    return { function: null, args: argsOf(context, bare.inputs, bare.values, true), details, ...opened };
  }
  const known = await identify(context, isStandard);
  return known ? describeFunction(context, known) : describeRaw(context);
}

/**
 * Describes a call that could not be decoded. Without a `limit` that stopped the decoding, calls are still looked for
 * by their shape.
 */
async function describeRaw(context: DescribeContext, limit?: string): Promise<Body> {
  const { call, target } = context;
  const isMessage = call.payload === "message" || (call.payload === "bridged" && call.data.startsWith("0x00000000"));
  const selector = isMessage ? "" : call.data.slice(0, 10);
  const words = call.data.slice(selector.length || 2).match(/.{1,64}/g) ?? [];
  context.warn(limit ?? `This ${isMessage ? "message" : "call"} could not be decoded, so what it does is unknown.`);
  const summary = isMessage
    ? `Send an undecoded message to ${target}`
    : `Call an undecoded function (${selector}) on ${target}`;
  const takes = mayTake(context, call.target);
  return {
    function: null,
    args: {},
    details: takes ? await possiblePayees(context, words) : [],
    summary: summary + takes + (await sendingCoins(context)),
    raw: { selector, calldata: words.map((word) => `0x${word}`) },
    ...(!limit && (await describeGuesses(context, callsInWords(call, call.data)))),
  };
}

/** The words of an undecoded call that look like addresses, other than those of tokens. */
async function possiblePayees({ lookups }: CallContext, words: string[]): Promise<string[]> {
  const tokens = (await lookups.trustedTokens()).map(({ address }) => address);
  // An amount or an offset has many more leading zeros than an address.
  const addresses = words.filter((word) => /^0{24}(?!0{8})\w{40}$/.test(word)).map((word) => `0x${word.slice(24)}`);
  const payees = [...new Set(addresses)].filter((address) => !tokens.includes(address));
  return payees.length > 0 ? [`Addresses in its data, which may be payees: ${payees.join(", ")}`] : [];
}

async function describeFunction(context: DescribeContext, known: Identified): Promise<Body> {
  const { call } = context;
  const { abi, values, rule, signature } = known;
  // Under a delegate call a standard function acts on the sender's storage, so its usual wording would be false.
  const describer = call.delegated ? undefined : ALL_DESCRIBERS[signature];
  const [args, envelope] = await Promise.all([
    argumentsOf(context, abi.inputs, values, rule, describer?.units),
    ALL_OPENERS[signature]?.(context, values),
  ]);
  const said = await describer?.describe(context, args as Arguments);
  const description: Description | undefined = typeof said === "string" ? { summary: said } : said;
  const [details, ruled] = await Promise.all([
    description?.details ?? detailsOf(context, args, envelope?.destination ? envelope : description?.bridged),
    rule && applyCallRule(context, rule, args),
  ]);
  const body = {
    function: abi.name,
    args: argsOf(context, abi.inputs, values, envelope !== undefined),
    details,
    ...(known.guessed && { guessed: true }),
  };
  if (envelope?.verb) {
    const opened = await describeEnvelope(context, envelope);
    return { ...body, ...opened, ...(ruled && { summary: ruled + (await coinSuffix(context)) }) };
  }

  const plain = description?.summary ?? describeByName(context, abi.name, args) + mayTake(context, call.target);
  const coins = description && (description.usesValue ?? describer?.usesValue) ? "" : await sendingCoins(context);
  const isRead = envelope !== undefined || (description !== undefined && describer?.inertBytes);
  const nested = envelope?.calls.length ? { nested: await describeInner(context, envelope.calls) } : {};
  return { ...body, summary: (ruled ?? plain) + coins, ...(isRead ? nested : await describeUnread(context, known)) };
}

async function coinSuffix({ call, lookups }: DescribeContext): Promise<string> {
  return call.value > 0n ? `, sending ${exactAmount(call.value, await lookups.token(COIN))}` : "";
}

/** Counts the coins that a call carries, and gives the words that follow its summary. */
async function sendingCoins(context: DescribeContext): Promise<string> {
  const { value, payer, sender, target } = context.call;
  if (value > 0n) await spend(context, { token: COIN, amount: value, from: payer ?? sender, to: target });
  return coinSuffix(context);
}

async function describeEnvelope(
  context: DescribeContext,
  envelope: Envelope,
): Promise<Pick<Body, "summary" | "nested">> {
  const { calls, destination, verb = "Run", suffix = "" } = envelope;
  await sendingCoins(context);
  const there = destination && { lookups: await context.lookups.on(destination), chain: destination.name };
  const nested = await describeInner(context, calls, there);
  const summary = envelopeSummary(
    { verb, through: context.target, chain: destination?.name, count: calls.length },
    nested,
  );

  const kept = context.call.value - (envelope.valueUsed ?? calls.reduce((sum, { value }) => sum + value, 0n));
  const coin = await context.lookups.token(COIN);
  const keeps = kept > 0n ? `; also pay ${exactAmount(kept, coin)} to ${context.target}` : "";
  return { summary: summary + suffix + (await paidIn(context, envelope)) + keeps, nested };
}

/** Inner calls read as spending their envelope's coins, so this says who gave it those that it passes on. */
async function paidIn({ call, lookups, chain }: DescribeContext, { calls, destination }: Envelope): Promise<string> {
  const payer = call.payer ?? call.sender;
  const passed = calls.reduce((sum, { value }) => sum + value, 0n);
  if (destination || chain || call.value === 0n || passed === 0n || payer === call.target) return "";
  const coin = await lookups.token(COIN);
  const part = passed > call.value ? `${exactAmount(call.value, coin)} of that` : `that ${coin.symbol}`;
  return `; ${part} comes from ${await lookups.name(payer)}`;
}

function describeInner(context: DescribeContext, calls: Call[], moved?: Partial<Position>): Promise<CallPreview[]> {
  const { lookups, run, chain, depth } = context;
  return previewNested(context, calls, (call) =>
    describeCall(call, { lookups, run, chain, depth: depth + 1, ...moved }),
  );
}

/** Warns of `bytes` arguments that nothing explains, and shows the calls that they seem to hold. */
async function describeUnread(context: DescribeContext, { abi, values }: Identified): Promise<Pick<Body, "nested">> {
  const { names, calls } = carriedBy(context.call, abi.inputs, values);
  if (names.length > 0) context.warn(warn.unreadData(names.slice(0, 3).join(", "), context.target));
  return describeGuesses(context, calls);
}

async function describeGuesses(context: DescribeContext, calls: Call[]): Promise<Pick<Body, "nested">> {
  if (calls.length === 0) return {};
  const nested = await describeInner(context, calls, {
    lookups: await context.lookups.on(UNKNOWN_CHAIN),
    chain: undefined,
  });
  const note = "Found by its shape in the data above. Its target, its sender and its chain are guesses";
  return { nested: nested.map((preview) => ({ ...preview, details: [...preview.details, note] })) };
}

/** One line for each argument. A bridge's addresses are those of the other chain, so they are named there. */
async function detailsOf(
  context: DescribeContext,
  args: Argument[],
  { destination, positions }: { destination?: Destination; positions?: number[] } = {},
): Promise<string[]> {
  const there = destination ? await context.lookups.on(destination) : context.lookups;
  return Promise.all(
    args.map(async ({ name, parameter, value, rule }, index) => {
      const lookups = !positions || positions.includes(index) ? there : context.lookups;
      return `${name}: ${await valueWords({ ...context, lookups }, parameter, value, rule, "whole")}`;
    }),
  );
}

function argsOf(
  { depth }: DescribeContext,
  inputs: readonly AbiParameter[],
  values: Values,
  opened: boolean,
): Record<string, Json> {
  const shortened = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(shortened);
    const isLong = typeof value === "string" && value.startsWith("0x") && value.length > 2 + 2 * MAX_REPEATED_BYTES;
    return isLong ? `${value.slice(0, 10)}… (${plural(size(value as Hex), "byte")})` : value;
  };
  return plainValues(inputs, opened && depth > 0 ? values.map(shortened) : values);
}
