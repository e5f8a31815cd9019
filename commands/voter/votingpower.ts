import type { Dao } from "../../governance/governor.ts";
import { type AccountIntentName, remediesFor } from "../../governance/intent.ts";
import { pageUrl } from "../../governance/links.ts";
import { InputError, type VotingPower } from "../../governance/model.ts";
import { INTENT_WORDS } from "../../messages/intents.ts";
import { addressName } from "../../messages/lookups.ts";
import type { Button } from "../../messages/message.ts";
import { powerMessage } from "../../messages/power.ts";
import { linksOf } from "../../storage/people.ts";
import { listProposals } from "../../storage/proposals.ts";
import { ADDRESS, ADDRESS_FILLERS, accountWarning, personOf, resolveAddress } from "../core/addresses.ts";
import type { ReadCommand, Scope } from "../core/command.ts";
import { daoOption, pickDao, progressOf } from "../core/daos.ts";
import { isoTime } from "../core/json.ts";
import { fromNode } from "../core/node.ts";
import { asSubjects, type StoredSubject } from "../core/references.ts";

/** Each costs the node a call or two for every address. */
const MAX_BALLOTS_IN_CHAT = 25;

async function linkedAddresses(scope: Scope, dao: Dao): Promise<string[]> {
  const { caller, context } = scope;
  if (!caller) throw new InputError("Give an address.");
  // The same answer whether or not they have links, which is their own business.
  if (!caller.unseenByOthers) {
    throw new InputError("Give an address, as in /votingpower 0x12…ab. Linked ones are shown only in a private chat.");
  }
  const links = await linksOf(context.store, personOf({ ...scope, caller }));
  const own = links.filter(({ network, relation }) => network === dao.network && relation === "own");
  if (own.length === 0) throw new InputError("Give an address, as in /votingpower 0x12…ab, or /link yours once.");
  return own.map(({ address }) => address);
}

/** The pages that would give votes to an address that has none, or else the page for delegating. */
async function actionButtons(scope: Scope, dao: Dao, powers: VotingPower[]): Promise<Button[]> {
  const { publicUrl } = scope.context;
  const { intents } = dao.governor;
  if (!publicUrl) return [];
  const url = (intent: AccountIntentName): string => pageUrl(publicUrl, { kind: "account", dao: dao.id, intent });
  const remedies = await fromNode(scope, Promise.all(powers.map((power) => remediesFor(intents, power))));
  const buttons = [...new Set(remedies.flat())].map((name) => ({ label: INTENT_WORDS[name].remedy, url: url(name) }));
  return buttons.length === 0 && intents?.delegate ? [{ label: "Delegate", url: url("delegate") }] : buttons;
}

function powerJson(dao: Dao, power: VotingPower, subjects: StoredSubject[]): unknown {
  const { proposing } = power;
  return {
    dao: dao.id,
    address: power.address,
    power: String(power.power),
    token: power.token,
    supply: power.supply?.toString() ?? null,
    parts: power.parts.map((part) => ({ ...part, amount: String(part.amount), unlocksAt: isoTime(part.unlocksAt) })),
    notes: power.notes,
    proposing: proposing ? { allowed: proposing.allowed, threshold: String(proposing.threshold) } : null,
    ballots: subjects.flatMap(({ proposal: { id, number } }) => {
      const ballot = power.ballots[id];
      return ballot ? [{ id, number, ...ballot, ...("weight" in ballot && { weight: String(ballot.weight) }) }] : [];
    }),
  };
}

export const votingpower: ReadCommand = {
  name: "votingpower",
  description: "Show an address's voting power, and where it can still vote",
  example: "0x12…ab",
  personal: true,
  options: [
    {
      name: "address",
      description: "An address or a name; by default, your linked ones",
      shape: ADDRESS,
      fillers: ADDRESS_FILLERS,
    },
    daoOption,
  ],

  async run(scope, args) {
    const { store } = scope.context;
    const dao = pickDao(scope, args.dao);
    const addresses = args.address
      ? [await resolveAddress(scope, dao.chain, args.address)]
      : await linkedAddresses(scope, dao);
    const live = await listProposals(store, dao.id, { liveOnly: true, limit: scope.caller && MAX_BALLOTS_IN_CHAT });
    const holders = await Promise.all(
      addresses.map(async (address) => {
        const asked = fromNode(scope, dao.governor.votingPower(address, live));
        const [name, power] = await Promise.all([addressName(dao, address), asked]);
        const isEmpty = power.power === 0n && power.parts.every(({ amount }) => amount === 0n);
        const warning = isEmpty ? await accountWarning(scope, dao.chain, address) : undefined;
        return { name, power: warning ? { ...power, notes: [...power.notes, warning] } : power };
      }),
    );
    const subjects = await asSubjects(scope, dao, live);
    const { now } = await progressOf(scope, dao);
    const actions = await actionButtons(
      scope,
      dao,
      holders.map(({ power }) => power),
    );
    return {
      message: powerMessage({ daoName: dao.name, holders, subjects, now, actions }),
      json: holders.map(({ power }) => powerJson(dao, power, subjects))[0],
    };
  },
};
