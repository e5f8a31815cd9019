import type { Field } from "../../../chain/starknet/abi/types.ts";
import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { shortHex } from "../../../governance/format.ts";
import { capitalize, change, exactAmount } from "../../effects/phrases.ts";
import { knownFunction } from "../known-names.ts";
import { duration, grouped, percent } from "../quantities.ts";
import type { Scene } from "../scene.ts";
import { textOf } from "../tokens.ts";
import { address, anything, flag, member, named, number, type Rule, rule, type Wording } from "./rule.ts";

type Format = (value: bigint) => string;

interface Setting {
  /** In lower case. */
  label: string;
  format: Format;
  to: bigint;
  from?: bigint;
}

/** The summary tells what moves; the details tell what stays. */
function changes(settings: Setting[]): Wording {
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
function isOwn({ contract, lookups: { context } }: Scene): boolean {
  return contract === context.executor || context.labels?.[contract] !== undefined;
}

function given(scene: Scene, name: string): bigint | undefined {
  const { current = {} } = scene.lookups.context;
  return isOwn(scene) && Object.hasOwn(current, name) ? current[name] : undefined;
}

/** Asked only if the ABI has it, which saves a refused call. */
async function viewed(scene: Scene, view: string): Promise<bigint | undefined> {
  return scene.abi?.functions.has(selectorOf(view)) ? scene.lookups.number(scene.contract, [view]) : undefined;
}

/** A setter with one argument, whose present value is in `view`. */
function setter(name: string, label: string, view: string, formatOf: (scene: Scene) => Promise<Format>): Rule {
  return rule(name, [anything], async (scene, field) => {
    const to = number(field);
    if (to === undefined) return undefined;
    const [format, from] = await Promise.all([formatOf(scene), given(scene, field.name) ?? viewed(scene, view)]);
    const where = isOwn(scene) ? "" : ` on ${scene.contractName}`;
    const wording = changes([{ label, format, to, from }]);
    return { ...wording, summary: wording.summary + where };
  });
}

async function votes(scene: Scene): Promise<Format> {
  const address = isOwn(scene) ? undefined : await viewed(scene, "token");
  if (!isOwn(scene) && !address) return (value) => `${grouped(value)} base units`;
  const token = address ? await scene.lookups.token(toHex(address)) : scene.lookups.context.votingToken;
  return (value) => exactAmount(value, token);
}

/** OpenZeppelin's governor counts as its token does, in seconds or in blocks. */
async function clock(scene: Scene): Promise<Format> {
  const token = await viewed(scene, "token");
  const mode = token ? await scene.lookups.view(toHex(token), "CLOCK_MODE") : undefined;
  return textOf(mode ?? [])?.includes("blocknumber") ? (value) => `${grouped(value)} blocks` : duration;
}

async function quorumShare(scene: Scene): Promise<Format> {
  const denominator = await viewed(scene, "quorum_denominator");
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

async function reconfigure(scene: Scene, config: Field): Promise<Wording | undefined> {
  const names = config.value.kind === "struct" ? config.value.fields.map(({ name }) => name) : [];
  if (!isOwn(scene) || names.join() !== EKUBO_CONFIG.map(([name]) => name).join()) return undefined;
  const [tokens, now] = await Promise.all([votes(scene), scene.lookups.view(scene.contract, "get_config")]);
  const settings = EKUBO_CONFIG.flatMap(([name, label, kind], index) => {
    const to = member(config, name, number);
    const from = given(scene, name) ?? now?.[index];
    return to === undefined ? [] : [{ label, format: kind === "time" ? duration : tokens, to, from }];
  });
  return settings.length === names.length ? changes(settings) : undefined;
}

async function addProposalType(scene: Scene, config: Field): Promise<string | undefined> {
  const target = member(config, "target", address);
  const selector = member(config, "selector", number);
  const library = member(config, "library_call", flag);
  if (target === undefined || selector === undefined || library === undefined) return undefined;

  const { lookups } = scene;
  const [code, where] = await Promise.all([
    library ? lookups.declared(target) : lookups.code(target).then((code) => code?.implementation ?? code?.own),
    library ? `class ${shortHex(target)}` : lookups.name(target),
  ]);
  const name = code?.abi.functions.get(toHex(selector))?.name ?? knownFunction(selector) ?? shortHex(toHex(selector));
  if (library) scene.warn(`Lets later proposals run the code of ${where} with governance's authority.`);
  if (!code) scene.warn(library ? `The ${where} is not declared.` : `There is no contract at ${where}.`);
  else if (!code.selectors.includes(toHex(selector))) scene.warn(`The function ${name} does not exist on ${where}.`);

  const seconds = member(config, "proposal_voting_time", number);
  const voting = seconds ? `, with ${duration(seconds)} of voting` : "";
  return `Add a proposal type that ${library ? `runs ${name} from` : `calls ${name} on`} ${where}${voting}`;
}

export const settingRules: Rule[] = [
  rule("set_default_proposal_params", [named(/quorum/, number), number], (scene, quorum, seconds) => {
    // Konoha reads a stored zero as its default.
    const orDefault =
      (format: Format): Format =>
      (value) =>
        value === 0n ? "the default" : format(value);
    const period = given(scene, "proposal_voting_seconds");
    return changes([
      { label: "quorum", format: orDefault((value) => `${value}%`), to: quorum, from: given(scene, "quorum") },
      { label: "voting period", format: orDefault(duration), to: seconds, from: period },
    ]);
  }),
  rule("add_custom_proposal_config", [anything], addProposalType),
  rule("reconfigure", [anything], reconfigure),
  setter("set_voting_delay", "voting delay", "voting_delay", clock),
  setter("set_voting_period", "voting period", "voting_period", clock),
  setter("set_proposal_threshold", "proposal threshold", "proposal_threshold", votes),
  setter("update_quorum_numerator", "quorum", "current_quorum_numerator", quorumShare),
  setter("update_delay", "timelock delay", "get_min_delay", async () => duration),
];
