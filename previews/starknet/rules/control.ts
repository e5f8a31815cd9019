// Calls that change who controls a contract.

import { describeEffect } from "../../effects/effects.ts";
import { warn } from "../../effects/phrases.ts";
import { roleName } from "../known-names.ts";
import { duration } from "../quantities.ts";
import { account, address, effectRule, number, type Reader, type Rule, rule } from "./rule.ts";

const role: Reader<string> = (field) => {
  if (field.value.kind === "variant") return field.value.value ? undefined : field.value.name;
  const id = number(field);
  return id === undefined ? undefined : roleName(id);
};

export const controlRules: Rule[] = [
  effectRule(["transfer_ownership", "set_owner", "change_owner"], [account], ({ contract }, owner) => ({
    kind: "owner",
    contract,
    owner,
  })),
  effectRule("accept_ownership", [], ({ contract, caller }) => ({ kind: "acceptOwnership", contract, owner: caller })),
  effectRule("renounce_ownership", [], ({ contract }) => ({ kind: "owner", contract, owner: "0x0" })),
  effectRule(["set_admin", "change_admin"], [account], ({ contract }, admin) => ({ kind: "admin", contract, admin })),
  ...["grant_role", "revoke_role", "renounce_role"].map((name) =>
    effectRule(name, [role, account], ({ contract }, role, account) => ({
      kind: "role",
      contract,
      role,
      account,
      granted: name === "grant_role",
    })),
  ),
  rule("grant_role_with_delay", [role, account, number], async (context, role, account, delay) => {
    const grant = await describeEffect(context, {
      kind: "role",
      contract: context.contract,
      role,
      account,
      granted: true,
    });
    return `${grant} after ${duration(delay)}`;
  }),
  rule("add_guardian", [account], async (context, guardian) => {
    const name = await context.lookups.name(guardian);
    context.warn(`Changes the guardians: ${name} becomes a guardian of ${context.contractName}.`);
    return `Make ${name} a guardian of ${context.contractName}`;
  }),
  rule("remove_guardian", [account], async (context, guardian) => {
    const name = await context.lookups.name(guardian);
    context.warn(`Changes the guardians: ${name} stops being a guardian of ${context.contractName}.`);
    return `Remove ${name} as a guardian of ${context.contractName}`;
  }),
  rule("update_timelock", [address], async (context, timelock) => {
    const name = await context.lookups.name(timelock);
    context.warn(warn.changesTimelock(context.contractName, name));
    return `Make ${name} the timelock of ${context.contractName}`;
  }),
  effectRule("pause", [], ({ contract }) => ({ kind: "pause", contract, paused: true })),
  effectRule("unpause", [], ({ contract }) => ({ kind: "pause", contract, paused: false })),
];
