// Guesses what arguments and functions are from their names. An ABI gives an amount and a date the same type.

import { warn } from "./phrases.ts";

type Meaning = "token" | "amount" | "time" | "duration" | "basis-points" | "role" | "selector" | "hash" | "text";

const MEANINGS: [Meaning, RegExp][] = [
  ["role", /(^|_)role$/],
  ["selector", /(^|_)selector$/],
  ["hash", /(^|_)(hash|classhash|root|salt|proof|predecessor|implementation|calldata)$/],
  ["token", /(token|asset|currency)\d?(_addr|_address)?$/],
  ["amount", /(^|_)(amount|value|cap)$/],
  ["basis-points", /(^|_)(bps|basis_points)$/],
  ["duration", /(^|_)(seconds|duration|period|delay|window|cooldown|voting_time)$/],
  ["time", /(^|_)(timestamp|time|date|at|maturity|deadline|expiry|expiration|eta|start|end|first_vest)$/],
  ["text", /(^|_)(name|symbol|title|label|description|uri)(_|$)/],
];

export function meaningOf(argumentName: string): Meaning | undefined {
  const name = snakeCase(argumentName);
  return MEANINGS.find(([, pattern]) => pattern.test(name))?.[0];
}

/** `transferFrom` and `update_AMM_address` as `transfer_from` and `update_amm_address`. */
export function snakeCase(name: string): string {
  return name.replace(/([a-z\d])([A-Z])/g, "$1_$2").toLowerCase();
}

const CONTROL_WORDS =
  /(^|_)(owner|ownership|admin|role|guard|guardian|governor|governance|minter|operator|signer|timelock|public_key|authority|controller|module|setter|gov|governorship|vetoer|veto_power|pauser|manager|executor|permission|authori[sz](e|er|ation)|avatar|trusted_forwarder)s?(_|\d|$)|^(rely|deny|grant|change_threshold|set_fallback_handler)$/;
const CODE_WORDS = /(^|_)(upgrade|implementation|impl|beacon|become|(set|update)_code|replace_class|class_hash)(_|$)/;
const SAFEGUARD_WORDS = /^_?(set|update|change)_(\w+_)?(quorum|voting_period)(_|$)/;

/** The warnings that a function's name alone suggests, for a call that has no wording of its own. */
export function warningsByName(functionName: string, contract: string): string[] {
  // A word may follow an acronym, as in `setDAOOwner`.
  const name = snakeCase(functionName.replace(/([A-Z])(?=[A-Z][a-z]{2})/g, "$1_"));
  if (/^(get|is|has)_/.test(name)) return [];
  if (CONTROL_WORDS.test(name)) return [warn.changesControl(contract)];
  if (SAFEGUARD_WORDS.test(name)) return [`May change the votes or the time that a proposal needs in ${contract}.`];
  return CODE_WORDS.test(name) ? [`May replace the code of ${contract}, or code that it controls.`] : [];
}
