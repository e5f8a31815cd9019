// Finds which family a contract belongs to by the getters that it answers, or says why it cannot be followed.

import type { EvmChain } from "../../chain/evm/types.ts";
import { type Detection, type Refusal, TOKEN_CONTRACT, UNKNOWN_CONTRACT } from "../../governance/detection.ts";
import type { Family } from "./common/family.ts";
import { askingOnce, type Views, viewsAt } from "./common/views.ts";
import { agora, agora2, optimism } from "./families/agora.ts";
import { alpha, bravo, compoundBravo } from "./families/bravo.ts";
import { nouns } from "./families/nouns.ts";
import { nounsBuilder } from "./families/nouns-builder.ts";
import { compound, openZeppelin, sequentialOpenZeppelin } from "./families/openzeppelin.ts";

/** Each family with its forks. The first family that recognizes a contract is taken, unless one of its forks does too. */
const FAMILIES: [family: Family, ...forks: Family[]][] = [
  [agora, optimism],
  [openZeppelin, agora2, compound, sequentialOpenZeppelin],
  [nouns],
  [bravo, compoundBravo],
  [alpha],
  [nounsBuilder],
];

/** Governors that work in another way altogether, each with getters of which one is enough to know it. */
const UNSUPPORTED: { name: string; getters: string[]; why: string }[] = [
  {
    name: "Aave v3's governance",
    getters: ["getPowerStrategy()", "getVotingPortalsCount()", "PRECISION_DIVIDER()", "CROSS_CHAIN_CONTROLLER()"],
    why: "its votes are cast with storage proofs on a separate voting machine",
  },
  {
    name: "Aave's governance",
    getters: ["getProposalsCount()", "getGovernanceStrategy()"],
    why: "its proposals and votes follow rules of their own",
  },
  {
    name: "an Aragon voting app",
    getters: ["votesLength()", "supportRequiredPct()", "minAcceptQuorumPct()", "supportThreshold()"],
    why: "its votes run Aragon's own scripts and actions",
  },
  {
    name: "an Azorius module",
    getters: ["totalProposalCount()", "timelockPeriod()", "executionPeriod()"],
    why: "its votes are cast on separate strategy contracts",
  },
  {
    name: "Tornado Cash's governance",
    getters: ["torn()", "CLOSING_PERIOD()"],
    why: "its proposals are contracts, and its votes are locked tokens",
  },
];

const OTHER_CONTRACTS: { name: string; getters: string[] }[] = [
  { name: "a timelock", getters: ["getMinDelay()", "GRACE_PERIOD()", "gracePeriod()"] },
  { name: "a Safe", getters: ["getThreshold()"] },
];

/** The family of this name; OpenZeppelin's for "auto". */
export function familyNamed(name: string): Family {
  return FAMILIES.flat().find((family) => family.name === name) ?? openZeppelin;
}

export async function findFamily(governor: Views): Promise<Family | undefined> {
  for (const [family, ...forks] of FAMILIES) {
    if (!(await family.recognizes(governor))) continue;
    const answers = await Promise.all(forks.map((fork) => fork.recognizes(governor)));
    return forks[answers.indexOf(true)] ?? family;
  }
  return undefined;
}

async function firstAnswering<T extends { getters: string[] }>(contract: Views, kinds: T[]): Promise<T | undefined> {
  const answers = await Promise.all(kinds.map(({ getters }) => Promise.all(getters.map((each) => contract.has(each)))));
  return kinds.find((_, index) => answers[index]?.includes(true));
}

/** Why a contract of no known family cannot be followed. */
export async function refusalOf(contract: Views): Promise<Refusal> {
  const refuse = (kind: Refusal["kind"], reason: string): Refusal => ({ supported: false, kind, reason });
  const known = await firstAnswering(contract, UNSUPPORTED);
  if (known) return refuse("governor", `The contract is ${known.name}, which govcrier does not read: ${known.why}.`);
  if (await contract.has("COUNTING_MODE()")) {
    const why = "it does not keep a count of votes for and against, as an election does not";
    return refuse("governor", `The contract is an OpenZeppelin governor that govcrier does not read: ${why}.`);
  }
  const other = await firstAnswering(contract, OTHER_CONTRACTS);
  if (other) return refuse("other", `The contract is ${other.name}, not a governor. Use the governor's address.`);
  return (await contract.has("balanceOf(address)", 1)) ? TOKEN_CONTRACT : UNKNOWN_CONTRACT;
}

export async function detectGovernor(chain: EvmChain, address: string): Promise<Detection> {
  const contract = askingOnce(viewsAt(chain, address, "latest"));
  const family = await findFamily(contract);
  return family ? { supported: true, family: family.name, label: family.label } : refusalOf(contract);
}
