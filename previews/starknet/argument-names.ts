// An ABI gives an amount, a date and a duration the same type. What they are can only be told from their names.

type Meaning = "token" | "amount" | "time" | "duration" | "basis-points" | "role" | "selector" | "hash" | "text";

const MEANINGS: [Meaning, RegExp][] = [
  ["role", /(^|_)role$/],
  ["selector", /(^|_)selector$/],
  ["hash", /(^|_)(hash|classhash|root|salt|proof|predecessor|implementation|calldata)$/],
  ["token", /(token|asset|currency)\d?(_addr|_address)?$/],
  ["amount", /(^|_)(amount|value)$/],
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
