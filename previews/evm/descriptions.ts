// How the standard functions that move no tokens read: owners, roles, upgrades, settings and ENS records.

import { formatUnits, shortHex } from "../../governance/format.ts";
import { warningsByName } from "../effects/argument-names.ts";
import { describeEffect, type Effect } from "../effects/effects.ts";
import { change, exactAmount, isUnlimited, warn as phrases } from "../effects/phrases.ts";
import { ONE_DAY, settingWarnings } from "../effects/settings.ts";
import {
  type Argument,
  addressOf,
  amountOf,
  type Call,
  type CallContext,
  type Describer,
  type Values,
} from "./call.ts";
import { valueWords } from "./values.ts";

const MAX_ARGUMENTS_LENGTH = 140;

/** A function that has exactly one of the shared effects. */
export function asEffect(toEffect: (call: Call, values: Values) => Effect, units?: Describer["units"]): Describer {
  return {
    units,
    describe: (context, args) =>
      describeEffect(
        context,
        toEffect(
          context.call,
          args.map(({ value }) => value),
        ),
      ),
  };
}

const newOwner = asEffect(({ target }, [owner]) => ({ kind: "owner", contract: target, owner: addressOf(owner) }));
const newAdmin = asEffect(({ target }, [admin]) => ({ kind: "admin", contract: target, admin: addressOf(admin) }));
const upgradeSelf = asEffect(({ target }, [code]) => ({
  kind: "upgrade",
  contract: target,
  code: { address: addressOf(code) },
}));
const upgradeProxy = asEffect((_, [proxy, code]) => ({
  kind: "upgrade",
  contract: addressOf(proxy),
  code: { address: addressOf(code) },
}));

function role(granted: boolean): Describer {
  return {
    units: { 0: "role" },
    describe: (context, [name, account]) =>
      describeEffect(context, {
        kind: "role",
        contract: context.call.target,
        role: name.text,
        account: addressOf(account.value),
        granted,
      }),
  };
}

/**
 * A setter of a governor or a timelock. Only the clock and the token of the DAO's own governor are known. `ownName` is
 * what the setting is on the DAO's own contracts, where its name alone does not tell.
 */
function setting(name: string, getter: string, unit: string, ownName = name): Describer {
  return {
    units: { 0: unit },
    async describe(context, [to]) {
      const { call, lookups, target } = context;
      const isOwn = call.target === lookups.dao?.governor || call.target === lookups.dao?.executor;
      const words = (value: unknown): Promise<string> =>
        valueWords(context, to.parameter, value, isOwn || unit === "seconds" ? to.rule : {});
      const now = await lookups.view(call.target, getter, to.parameter);
      const text = await words(to.value);
      const summary = change(name, text, now === undefined ? undefined : await words(now));
      const floor = unit === "seconds" || (isOwn && lookups.dao?.clock === "seconds") ? ONE_DAY : undefined;
      const from = now === undefined ? undefined : amountOf(now);
      const [label, where] = isOwn ? [ownName, ""] : [name, ` on ${target}`];
      context.warn(...settingWarnings({ label, to: amountOf(to.value), from, floor, format: () => text + where }));
      return isOwn ? summary : { summary: summary + where, details: [`${to.name}: ${text}`] };
    },
  };
}

const votingDelay = setting("voting delay", "votingDelay()", "clock");
const votingPeriod = setting("voting period", "votingPeriod()", "clock");
const threshold = setting("proposal threshold", "proposalThreshold()", "votes");

const quorumFraction: Describer = {
  async describe({ call, lookups, target, warn }, [to]) {
    const read = (getter: string): Promise<unknown> => lookups.view(call.target, getter, to.parameter);
    const [now, denominator] = await Promise.all([read("quorumNumerator()"), read("quorumDenominator()")]);
    const where = call.target === lookups.dao?.governor ? "" : ` on ${target}`;
    if (typeof denominator !== "bigint" || denominator === 0n) return change("the quorum's numerator", to.text) + where;
    const percent = (part: bigint): string => `${formatUnits((part * 10n ** 6n) / denominator, 4, 4)}%`;
    const [numerator, from] = [amountOf(to.value), typeof now === "bigint" ? now : undefined];
    warn(...settingWarnings({ label: "quorum", to: numerator, from, format: (part) => percent(part) + where }));
    return change("quorum", percent(numerator), from === undefined ? undefined : percent(from)) + where;
  },
};

/** Optimism's and Agora's governors keep a quorum and a threshold for each type of proposal. */
const proposalType: Describer = {
  units: { 0: "id", 1: "bps", 2: "bps" },
  async describe({ target, warn }, [id, quorum, approval, name]) {
    warn("Changes how many votes a proposal of this type needs to pass.");
    return `Set proposal type ${id.text} (${name.text}) to a quorum of ${quorum.text} and an approval threshold of ${approval.text} on ${target}`;
  },
};

/** ENS knows a name only by its hash. */
const ensName = (node: unknown): string => `the name ${shortHex(String(node))}`;

const nameOwner = asEffect(({ target }, [node, owner]) => ({
  kind: "owner",
  contract: target,
  owner: addressOf(owner),
  what: ensName(node),
}));
const subnameOwner = asEffect(({ target }, [node, , owner]) => ({
  kind: "owner",
  contract: target,
  owner: addressOf(owner),
  what: `a subname of ${ensName(node)}`,
}));

/** A function that reads by its name and arguments, and whose bytes are a record. */
const record = (name: string): Describer => ({
  inertBytes: true,
  describe: async (context, args) => describeByName(context, name, args),
});

/** By signature, wherever the function's ABI came from. */
export const DESCRIBERS: Readonly<Record<string, Describer>> = {
  "delegate(address)": asEffect(({ target, sender }, [to]) => ({
    kind: "delegation",
    token: target,
    from: sender,
    to: addressOf(to),
  })),

  "transferOwnership(address)": newOwner,
  "setOwner(address)": newOwner,
  "renounceOwnership()": asEffect(({ target }) => ({ kind: "owner", contract: target, owner: "0x0" })),
  "acceptOwnership()": asEffect(({ target, sender }) => ({ kind: "acceptOwnership", contract: target, owner: sender })),
  "changeAdmin(address)": newAdmin,
  "setAdmin(address)": newAdmin,
  "setPendingAdmin(address)": newAdmin,
  "_setPendingAdmin(address)": newAdmin,
  "changeProxyAdmin(address,address)": asEffect((_, [proxy, admin]) => ({
    kind: "admin",
    contract: addressOf(proxy),
    admin: addressOf(admin),
  })),
  "grantRole(bytes32,address)": role(true),
  "revokeRole(bytes32,address)": role(false),
  "renounceRole(bytes32,address)": role(false),
  "pause()": asEffect(({ target }) => ({ kind: "pause", contract: target, paused: true })),
  "unpause()": asEffect(({ target }) => ({ kind: "pause", contract: target, paused: false })),

  "upgradeTo(address)": upgradeSelf,
  "upgradeToAndCall(address,bytes)": upgradeSelf,
  "_setImplementation(address)": upgradeSelf,
  "upgrade(address,address)": upgradeProxy,
  "upgradeAndCall(address,address,bytes)": upgradeProxy,
  // Superfluid's name for wrapping a token. On a contract that is no token, the number may well be a version of its code.
  "upgrade(uint256)": {
    async describe({ call, lookups }, [amount]) {
      const token = await lookups.token(call.target);
      return token.kind ? undefined : `Wrap tokens into ${exactAmount(amountOf(amount.value), token)}`;
    },
  },

  "setVotingDelay(uint256)": votingDelay,
  "setVotingDelay(uint48)": votingDelay,
  "_setVotingDelay(uint256)": votingDelay,
  "setVotingPeriod(uint256)": votingPeriod,
  "setVotingPeriod(uint32)": votingPeriod,
  "_setVotingPeriod(uint256)": votingPeriod,
  "setProposalThreshold(uint256)": threshold,
  "_setProposalThreshold(uint256)": threshold,
  "updateQuorumNumerator(uint256)": quorumFraction,
  "setProposalType(uint256,uint16,uint16,string)": proposalType,
  "setProposalType(uint8,uint16,uint16,string,string,address)": proposalType,
  "updateDelay(uint256)": setting("timelock delay", "getMinDelay()", "seconds"),
  "setDelay(uint256)": setting("delay", "delay()", "seconds", "timelock delay"),
  "updateTimelock(address)": {
    async describe({ target, warn }, [timelock]) {
      warn(phrases.changesTimelock(target, timelock.text));
      return `Make ${timelock.text} the timelock of ${target}`;
    },
  },

  "setOwner(bytes32,address)": nameOwner,
  "setRecord(bytes32,address,address,uint64)": nameOwner,
  "setSubnodeOwner(bytes32,bytes32,address)": subnameOwner,
  "setSubnodeRecord(bytes32,bytes32,address,address,uint64)": subnameOwner,
  "setText(bytes32,string,string)": {
    describe: async ({ target }, [node, key, value]) =>
      `Set the text ${key.text} of ${ensName(node.value)} in ${target} to ${value.text}`,
  },
  "setAddr(bytes32,uint256,bytes)": record("setAddr"),
  "setContenthash(bytes32,bytes)": record("setContenthash"),
};

const APPROVES = /[aA]pprov|[aA]llowance|^permit$|^allow$/;

/** A flag that is set, or an amount beyond any supply. An id or a deadline may be as large. */
function setsNoLimit({ name, value }: Argument): boolean {
  return value === true || (typeof value === "bigint" && !/id$|deadline|expir/i.test(name) && isUnlimited(value));
}

/** For any other function: all that there is to go by is its name. */
export function describeByName({ call, target, warn }: CallContext, name: string, args: Argument[]): string {
  const listed = `${name}(${argumentList(args)})`;
  if (call.delegated) return `Run ${listed} from the code at ${target}`;
  warn(...warningsByName(name, target));
  if (APPROVES.test(name) && args.some(setsNoLimit)) warn(phrases.mayBeUnlimited());
  const [only, ...more] = args;
  const setting = /^_?(?:set|update)([A-Z][A-Za-z\d]*)$/
    .exec(name)?.[1]
    ?.replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/\b[A-Z](?=[a-z])/g, (first) => first.toLowerCase());
  return `${setting && only && more.length === 0 ? change(setting, only.text) : `Call ${listed}`} on ${target}`;
}

/** Arguments are left out whole, so that no amount is cut short. */
function argumentList(args: Argument[]): string {
  const shown: string[] = [];
  for (const { text } of args) {
    if ([...shown, text].join(", ").length > MAX_ARGUMENTS_LENGTH) return [...shown, "…"].join(", ");
    shown.push(text);
  }
  return shown.join(", ");
}
