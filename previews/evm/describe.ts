import { type Hex, size, slice, toFunctionSelector, toFunctionSignature } from "viem";
import { type Decoded, decodeValues, parseSignature, plainValues } from "../../chain/evm/abi.ts";
import type { EvmChain } from "../../chain/evm/types.ts";
import { plural, truncate } from "../../governance/format.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { exactAmount, warn } from "../effects/phrases.ts";
import { DIAMOND_CUT, diamondWording } from "./diamond.ts";
import { commonFunctions, type FunctionFinder, type KnownFunction } from "./functions.ts";
import { argumentsOf, taughtWords } from "./lessons.ts";
import type { Directory } from "./names.ts";
import { type Envelope, openEnvelope } from "./nested.ts";
import type { Call, Scene } from "./scene.ts";
import type { Ledger } from "./spending.ts";
import { plainWords, STANDARD_WORDING, type Wording } from "./standard-wording.ts";
import type { EvmPreviewContext } from "./types.ts";
import { valueWords } from "./values.ts";

const MAX_DEPTH = 5;
const MAX_NESTED_CALLS = 200;
const SUMMARY_LENGTH = 300;
const DETAIL_LENGTH = 1500;

type Body = Omit<CallPreview, "target" | "targetName">;
type Identified = KnownFunction & Decoded & { guessed: boolean };

/** Puts the calls of one proposal into words. */
export function createDescriber(options: {
  chain: EvmChain;
  finder: FunctionFinder;
  directory: Directory;
  names: Scene["names"];
  ledger: Ledger;
  context: EvmPreviewContext;
}): (call: Call) => Promise<CallPreview> {
  const { chain, finder, directory, ledger, context } = options;
  let nestedLeft = MAX_NESTED_CALLS;

  async function describe(call: Call, depth: number): Promise<CallPreview> {
    const names = call.foreign ? directory.foreign : options.names;
    const live = !context.settled && !call.foreign;
    const spent: string[] = [];
    const spend: Scene["spend"] = live ? ledger.spender(spent) : async () => "";
    const scene: Scene = { chain, context, call, names, target: await names.address(call.target), live, spend };

    const [body, coins, absent] = await Promise.all([
      call.data === "0x" ? undefined : bodyOf(scene, depth),
      coinWords(scene, depth),
      live && call.data !== "0x" && chain.code(call.target, context.at).then((code) => code === "0x"),
    ]);
    const idle = `Make an empty call to ${scene.target}`;
    const summary = body
      ? body.summary + (coins ? `, sending ${coins.amount}` : "")
      : coins
        ? `Send ${coins.amount} from ${coins.payer} to ${scene.target}${coins.share}`
        : idle;
    const warnings = [...(body?.warnings ?? []), ...spent];
    if (absent) warnings.push(warn.noContract(scene.target));
    if (call.delegated) {
      warnings.push(`Runs the code of ${scene.target} with the full authority of ${await names.address(call.sender)}.`);
    }
    return {
      target: call.target,
      targetName: scene.target,
      function: null,
      args: {},
      ...body,
      ...(call.delegated && { libraryCall: true }),
      summary: truncate(summary, SUMMARY_LENGTH),
      details: [...(body?.details ?? []), ...(coins ? [`value: ${coins.amount}`] : [])].map((line) =>
        truncate(line, DETAIL_LENGTH),
      ),
      warnings,
    };
  }

  async function coinWords(
    scene: Scene,
    depth: number,
  ): Promise<Record<"amount" | "payer" | "share", string> | undefined> {
    const { value, sender } = scene.call;
    if (value === 0n) return undefined;
    const from = (depth === 0 && context.payer) || sender;
    const coin = await chain.currency();
    const [payer, share] = await Promise.all([scene.names.address(from), scene.spend(from, value, coin)]);
    return { amount: exactAmount(value, coin), payer, share };
  }

  async function bodyOf(scene: Scene, depth: number): Promise<Body> {
    const { call } = scene;
    const warnings: string[] = [];
    const known = await identify(call, warnings);
    if (!known) {
      const raw = { selector: call.data.slice(0, 10), calldata: call.data.slice(10).match(/.{1,64}/g) ?? [] };
      return {
        function: null,
        args: {},
        details: [],
        summary: `Call an undecoded function (${raw.selector}) on ${scene.target}`,
        warnings: warnings.length > 0 ? warnings : ["This call could not be decoded, so what it does is unknown."],
        raw: { ...raw, calldata: raw.calldata.map((word) => `0x${word}`) },
      };
    }

    const { abi, values, lesson } = known;
    const signature = toFunctionSignature(abi);
    const wording = call.delegated ? undefined : wordingOf(signature, call);
    const args = await argumentsOf(scene, abi.inputs, values, lesson, wording?.units);
    const envelope = openEnvelope(signature, call, values);
    const [words, taught, nested, details] = await Promise.all([
      wording?.say(scene, args as Parameters<Wording["say"]>[1]) ?? plainWords(scene, abi.name, args),
      lesson && taughtWords(scene, lesson, args),
      envelope && unfold(envelope, depth, warnings),
      Promise.all(
        args.map(
          async (arg) => `${arg.name}: ${await valueWords(scene, arg.parameter, arg.value, arg.lesson, "whole")}`,
        ),
      ),
    ]);
    return {
      function: abi.name,
      args: plainValues(abi.inputs, values),
      details: words.details ?? details,
      summary: taught?.summary ?? envelopeSummary(scene, envelope, nested) ?? words.summary,
      warnings: [...(words.warnings ?? []), ...(taught?.warnings ?? []), ...warnings],
      ...(known.guessed && { guessed: true }),
      ...(nested && { nested }),
    };
  }

  const guess = (selector: Hex): KnownFunction | undefined =>
    commonFunctions().find((each) => each.selector === selector);
  const find = async (call: Call, address: string, selector: Hex): Promise<KnownFunction | undefined> =>
    call.foreign ? undefined : finder.find(address, selector, context.at);

  function wordingOf(signature: string, call: Call): Wording | undefined {
    if (signature !== DIAMOND_CUT) return STANDARD_WORDING[signature];
    return diamondWording(
      async (address, selector) =>
        (await find(call, address, selector)) ?? (address === call.target ? guess(selector) : undefined),
    );
  }

  async function identify(call: Call, warnings: string[]): Promise<Identified | undefined> {
    if (size(call.data) < 4) return undefined;
    const selector = slice(call.data, 0, 4);
    const stated = call.signature === undefined ? undefined : parseSignature("function", call.signature);
    const claim = stated && toFunctionSelector(stated) === selector ? { abi: stated, selector } : undefined;
    const found = await find(call, call.target, selector);
    const known = found ?? guess(selector) ?? claim;
    const claimed = claim && known && toFunctionSignature(claim.abi) === toFunctionSignature(known.abi);
    // Selectors are short enough for a harmless name to be made to match a harmful function.
    if (call.signature !== undefined && !claimed) {
      const real = known ? toFunctionSignature(known.abi) : `the selector ${selector}`;
      warnings.push(`It names its function "${oneLine(call.signature, 80)}", but what it calls is ${real}.`);
    }
    if (!known) return undefined;

    const guessed = !found && !claimed;
    const decoded = decodeValues(known.abi.inputs, `0x${call.data.slice(10)}`);
    if (!decoded || (guessed && decoded.extra > 0)) {
      if (!guessed) warnings.push(`The calldata is too short or malformed for ${toFunctionSignature(known.abi)}.`);
      if (claimed && call.data.startsWith(selector.slice(2), 10)) {
        warnings.push("The selector is there twice, once from the signature, so the arguments are not what was meant.");
      }
      return undefined;
    }
    if (decoded.extra > 0)
      warnings.push(`The calldata is too long: ${plural(decoded.extra, "byte")} after the arguments.`);
    // Whoever typed the signature may have named its arguments.
    const named = !found && claimed && claim.abi.inputs.some((input) => input.name) ? claim : known;
    return { ...named, ...decoded, guessed };
  }

  async function unfold({ calls }: Envelope, depth: number, warnings: string[]): Promise<CallPreview[]> {
    const shown = depth < MAX_DEPTH ? calls.slice(0, nestedLeft) : [];
    nestedLeft -= shown.length;
    if (shown.length < calls.length) {
      warnings.push(`Too much is nested here to show: ${plural(calls.length - shown.length, "call")} left out.`);
    }
    return Promise.all(shown.map((call) => describe(call, depth + 1)));
  }

  return (call) => describe(call, 0);
}

function envelopeSummary(scene: Scene, envelope?: Envelope, nested?: CallPreview[]): string | undefined {
  if (!envelope?.verb) return undefined;
  const only = envelope.calls.length === 1 ? nested?.[0]?.summary : undefined;
  const lead = { Run: "Through", Schedule: "Schedule in", Bridge: "On another chain, through" }[envelope.verb];
  if (only) return `${lead} ${scene.target}: ${only}`;
  return `${envelope.verb} ${plural(envelope.calls.length, "call")} through ${scene.target}`;
}
