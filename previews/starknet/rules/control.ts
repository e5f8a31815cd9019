import { decodeShortString, toHex } from "../../../chain/starknet/felt.ts";
import { shortHex } from "../../../governance/format.ts";
import { change, warn } from "../../effects/phrases.ts";
import { knownRole } from "../known-names.ts";
import { duration } from "../quantities.ts";
import type { Scene } from "../scene.ts";
import { account, address, number, type Reader, type Rule, rule } from "./rule.ts";

const role: Reader<string> = (field) => {
  if (field.value.kind === "variant") return field.value.value ? undefined : field.value.name;
  const id = number(field);
  if (id === undefined) return undefined;
  const text = id > 0xffffn ? decodeShortString(id) : undefined;
  return knownRole(id) ?? (text ? `role "${text}"` : `role ${shortHex(toHex(id))}`);
};

async function grant(scene: Scene, role: string, account: string): Promise<string> {
  const name = await scene.lookups.name(account);
  scene.warn(warn.grantsRole(role, name, scene.contractName));
  return `Grant ${role} on ${scene.contractName} to ${name}`;
}

async function revoke(scene: Scene, role: string, account: string): Promise<string> {
  const name = await scene.lookups.name(account);
  scene.warn(warn.revokesRole(role, name, scene.contractName));
  return `Revoke ${role} on ${scene.contractName} from ${name}`;
}

export const controlRules: Rule[] = [
  rule(["transfer_ownership", "set_owner", "change_owner"], [account], async (scene, owner) => {
    const name = await scene.lookups.name(owner);
    scene.warn(warn.changesOwner(scene.contractName, name));
    return `Make ${name} the owner of ${scene.contractName}`;
  }),
  rule("accept_ownership", [], async (scene) => {
    const name = await scene.lookups.name(scene.caller);
    scene.warn(warn.changesOwner(scene.contractName, name));
    return `Accept ownership of ${scene.contractName} for ${name}`;
  }),
  rule("renounce_ownership", [], (scene) => {
    scene.warn(warn.renouncesOwner(scene.contractName));
    return `Give up ownership of ${scene.contractName}`;
  }),
  rule(["set_admin", "change_admin"], [account], (scene, admin) => grant(scene, "admin", admin)),
  rule("grant_role", [role, account], grant),
  rule("grant_role_with_delay", [role, account, number], async (scene, role, account, delay) => {
    return `${await grant(scene, role, account)} after ${duration(delay)}`;
  }),
  rule(["revoke_role", "renounce_role"], [role, account], revoke),
  rule("add_guardian", [account], async (scene, guardian) => {
    const name = await scene.lookups.name(guardian);
    scene.warn(`Changes the guardians: ${name} becomes a guardian of ${scene.contractName}.`);
    return `Make ${name} a guardian of ${scene.contractName}`;
  }),
  rule("remove_guardian", [account], async (scene, guardian) => {
    const name = await scene.lookups.name(guardian);
    scene.warn(`Changes the guardians: ${name} stops being a guardian of ${scene.contractName}.`);
    return `Remove ${name} as a guardian of ${scene.contractName}`;
  }),
  rule("update_timelock", [address], async (scene, timelock) => {
    const name = await scene.lookups.name(timelock);
    scene.warn(`Changes the timelock: ${name} will execute the proposals of ${scene.contractName}.`);
    return change(`the timelock of ${scene.contractName}`, name);
  }),
  rule("pause", [], (scene) => `Pause ${scene.contractName}`),
  rule("unpause", [], (scene) => `Unpause ${scene.contractName}`),
];
