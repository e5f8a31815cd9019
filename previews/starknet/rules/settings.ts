// Calls that change a governor's settings.

import type { Field } from "../../../chain/starknet/abi/types.ts";
import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { shortHex } from "../../../governance/format.ts";
import { capitalize, change, exactAmount } from "../../effects/phrases.ts";
import { ONE_DAY, settingWarnings } from "../../effects/settings.ts";
import type { CallContext } from "../call-context.ts";
import { knownFunction } from "../known-names.ts";
import { duration, grouped, percent } from "../quantities.ts";
import { textOf } from "../tokens.ts";
import { address, anything, type Description, flag, member, named, number, type Rule, rule } from "./rule.ts";
import { stakedToken } from "./staking.ts";

type Format = (value: bigint) => string;

interface Setting {
  /** In lower case. */
  label: string;
  format: Format;
  to: bigint;
  from?: bigint;
  /** Below this it is unsafe. */
  floor?: bigint;
}

/** The summary tells what moves; the details tell what stays. */
function changes(context: CallContext, settings: Setting[]): Description {
  if (isOwn(context)) context.warn(...settings.flatMap(settingWarnings));
  const said = ({ label, format, to, from }: Setting): string =>
    change(label, format(to), from === undefined ? undefined : format(from));
  const moved = settings.filter(({ to, from }) => to !== from);
  const kept = settings.filter(({ to, from }) => to === from);
  const sentences = (moved.length > 0 ? moved : settings).map(said);
  const clauses = sentences.map((text, index) => (index === 0 ? text : text.charAt(0).toLowerCase() + text.slice(1)));
  return {
    summary: clauses.join("; "),
    details: kept.map(({ label, format, to }) => `${capitalize(label)} stays ${format(to)}`),
  };
}

/** The governor's figures describe its own contracts only, not another DAO's that a call happens to name. */
function isOwn({ contract, lookups: { dao } }: CallContext): boolean {
  return contract === dao.executor || dao.labels?.[contract] !== undefined;
}

function given(context: CallContext, name: string): bigint | undefined {
  const { current = {} } = context.lookups.dao;
  return isOwn(context) && Object.hasOwn(current, name) ? current[name] : undefined;
}

/** Asked only if the ABI has it, which saves a refused call. */
async function viewed(context: CallContext, view: string): Promise<bigint | undefined> {
  return context.abi?.functions.has(selectorOf(view)) ? context.lookups.number(context.contract, [view]) : undefined;
}

/** A setter with one argument, whose present value is in `view`. */
function setter(name: string, label: string, view: string, formatOf: (context: CallContext) => Promise<Format>): Rule {
  return rule(name, [anything], async (context, field) => {
    const to = number(field);
    if (to === undefined) return undefined;
    const [format, from] = await Promise.all([formatOf(context), given(context, field.name) ?? viewed(context, view)]);
    const where = isOwn(context) ? "" : ` on ${context.contractName}`;
    const description = changes(context, [
      { label, format, to, from, floor: format === duration ? ONE_DAY : undefined },
    ]);
    return { ...description, summary: description.summary + where };
  });
}

async function votes(context: CallContext): Promise<Format> {
  const address = isOwn(context) ? undefined : await viewed(context, "token");
  if (!isOwn(context) && !address) return (value) => `${grouped(value)} base units`;
  const token = address ? await context.lookups.token(toHex(address)) : context.lookups.dao.votingToken;
  return (value) => exactAmount(value, token);
}

/** OpenZeppelin's governor counts as its token does, in seconds or in blocks. */
async function clock(context: CallContext): Promise<Format> {
  const token = await viewed(context, "token");
  const mode = token ? await context.lookups.view(toHex(token), "CLOCK_MODE") : undefined;
  return textOf(mode ?? [])?.includes("blocknumber") ? (value) => `${grouped(value)} blocks` : duration;
}

async function quorumShare(context: CallContext): Promise<Format> {
  const denominator = await viewed(context, "quorum_denominator");
  return denominator ? (value) => percent(value, denominator) : (value) => `numerator ${grouped(value)}`;
}

/** The members of Ekubo's `Config`, in order. */
const EKUBO_CONFIG: [name: string, label: string, kind: "time" | "votes"][] = [
  ["voting_start_delay", "voting delay", "time"],
  ["voting_period", "voting period", "time"],
  ["voting_weight_smoothing_duration", "vote averaging", "time"],
  ["quorum", "quorum", "votes"],
  ["proposal_creation_threshold", "proposal threshold", "votes"],
  ["execution_delay", "execution delay", "time"],
  ["execution_window", "execution window", "time"],
];

async function reconfigure(context: CallContext, config: Field): Promise<Description | undefined> {
  const names = config.value.kind === "struct" ? config.value.fields.map(({ name }) => name) : [];
  if (!isOwn(context) || names.join() !== EKUBO_CONFIG.map(([name]) => name).join()) return undefined;
  const [tokens, now] = await Promise.all([votes(context), context.lookups.view(context.contract, "get_config")]);
  const settings = EKUBO_CONFIG.flatMap(([name, label, kind], index) => {
    const to = member(config, name, number);
    const from = given(context, name) ?? now?.[index];
    return to === undefined ? [] : [{ label, format: kind === "time" ? duration : tokens, to, from }];
  });
  return settings.length === names.length ? changes(context, settings) : undefined;
}

async function addProposalType(context: CallContext, config: Field): Promise<string | undefined> {
  const target = member(config, "target", address);
  const selector = member(config, "selector", number);
  const library = member(config, "library_call", flag);
  if (target === undefined || selector === undefined || library === undefined) return undefined;

  const { lookups } = context;
  const [code, where] = await Promise.all([
    library ? lookups.declared(target) : lookups.code(target).then((code) => code?.implementation ?? code?.own),
    library ? `class ${shortHex(target)}` : lookups.name(target),
  ]);
  const name = code?.abi.functions.get(toHex(selector))?.name ?? knownFunction(selector) ?? shortHex(toHex(selector));
  if (library) context.warn(`Lets later proposals run the code of ${where} with governance's authority.`);
  else {
    const holdsStakes = target === (await stakedToken(context)) ? ", which holds every stake in that token" : "";
    context.warn(`Lets later proposals call ${name} on ${where} as governance${holdsStakes}.`);
  }
  if (!code) context.warn(library ? `The ${where} is not declared.` : `There is no contract at ${where}.`);
  else if (!code.selectors.includes(toHex(selector))) context.warn(`The function ${name} does not exist on ${where}.`);

  const seconds = member(config, "proposal_voting_time", number);
  if (seconds && seconds < ONE_DAY) context.warn(`Proposals of this type get only ${duration(seconds)} of voting.`);
  const voting = seconds ? `, with ${duration(seconds)} of voting` : "";
  return `Add a proposal type that ${library ? `runs ${name} from` : `calls ${name} on`} ${where}${voting}`;
}

/** In percent. */
const MIN_SAFE_QUORUM = 4n;

/** The arguments of our governance's `set_safeguards`, in order. */
const SAFEGUARDS: [name: string, label: string, floor?: bigint][] = [
  ["execution_delay", "execution delay", ONE_DAY],
  ["execution_window", "execution window"],
  ["min_quorum", "minimum quorum"],
  ["max_open_proposals", "open proposals for each proposer"],
];

export const settingRules: Rule[] = [
  rule("set_default_proposal_params", [named(/quorum/, number), number], (context, quorum, seconds) => {
    // Konoha reads a stored zero as its default.
    const orDefault =
      (format: Format): Format =>
      (value) =>
        value === 0n ? "the default" : format(value);
    // So a zero is compared with nothing, and has no floor.
    const setting = (name: string, to: bigint, floor: bigint): Omit<Setting, "label" | "format"> =>
      to === 0n ? { to } : { to, from: given(context, name), floor };
    return changes(context, [
      { label: "quorum", format: orDefault((value) => `${value}%`), ...setting("quorum", quorum, MIN_SAFE_QUORUM) },
      { label: "voting period", format: orDefault(duration), ...setting("proposal_voting_seconds", seconds, ONE_DAY) },
    ]);
  }),
  rule("set_safeguards", [number, number, named(/quorum/, number), number], async (context, ...values) => {
    const formats = [duration, duration, await votes(context), grouped];
    const settings = SAFEGUARDS.map(([name, label, floor], index) => ({
      label,
      floor,
      format: formats[index] as Format,
      to: values[index] as bigint,
      from: given(context, name),
    }));
    return changes(context, settings);
  }),
  rule("cancel_proposal", [number], ({ contractName }, id) => `Cancel proposal ${id} of ${contractName}`),
  rule("add_custom_proposal_config", [anything], addProposalType),
  rule("reconfigure", [anything], reconfigure),
  setter("set_voting_delay", "voting delay", "voting_delay", clock),
  setter("set_voting_period", "voting period", "voting_period", clock),
  setter("set_proposal_threshold", "proposal threshold", "proposal_threshold", votes),
  setter("update_quorum_numerator", "quorum", "current_quorum_numerator", quorumShare),
  setter("update_delay", "timelock delay", "get_min_delay", async () => duration),
];
