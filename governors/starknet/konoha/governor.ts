import { ContractError } from "../../../chain/errors.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import type { At } from "../../../chain/starknet/types.ts";
import type { Governor, Reading } from "../../../governance/governor.ts";
import { InputError, type Proposal } from "../../../governance/model.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import type { StarknetGovernorOptions } from "../common/options.ts";
import { previewAction } from "./actions.ts";
import { type Deployment, trackDeployment } from "./deployment.ts";
import { detailsOf } from "./details.ts";
import { buildDraft, readKinds } from "./drafts.ts";
import { decodeEvent, eventFilters, MINUS_ONE, NO, powerChangedBy, YES } from "./events.ts";
import { acrossUpgrades } from "./history.ts";
import { type Holdings, intentsOf } from "./intents.ts";
import { creationFromState, listProposalIds } from "./listing.ts";
import { createMajorityNotice } from "./majority.ts";
import type { Creation } from "./origin.ts";
import { readVotingPower } from "./power.ts";
import { isFinal, readProposal } from "./read.ts";
import { readSafeguarded } from "./read-safeguarded.ts";
import { createUnlocks } from "./stakes.ts";
import { type OtherContracts, otherContractsAt, readOtherContracts, readTreasury, transferNotice } from "./treasury.ts";
import { delegationSource, readVoteWeight } from "./votes.ts";

export { recognizes } from "./shape.ts";

/** Mainnet's ids once restarted at zero. A proposal that takes a used id replaces the old one, as in the contract. */
function sinceProposed(reading: Reading): Reading {
  const start = reading.facts.findLastIndex((fact) => fact.kind === "proposed");
  return start < 0 ? reading : { ...reading, previous: undefined, facts: reading.facts.slice(start) };
}

/** Konoha in all its shapes, Carmine's fork of it, and the contracts in this repository. */
export function createKonoha(options: StarknetGovernorOptions): Governor {
  const { address, previewer, log } = options;
  const { withDeployment, newest } = trackDeployment(options);
  const majorityNotice = createMajorityNotice();
  const unlocksOf = createUnlocks();
  /** As last seen. It only puts names to addresses, so it may lag the chain. */
  let knownOtherContracts: Promise<OtherContracts> | undefined;

  async function refreshOtherContracts(): Promise<OtherContracts> {
    const contracts = withDeployment("latest", readOtherContracts);
    knownOtherContracts = contracts;
    contracts.catch(() => {
      if (knownOtherContracts === contracts) knownOtherContracts = undefined;
    });
    return contracts;
  }

  async function contextOf(dao: Deployment, at: At): Promise<PreviewContext> {
    const today = await (knownOtherContracts ?? refreshOtherContracts());
    const { treasury, floatingToken } = typeof at === "number" ? await otherContractsAt(dao, today, at) : today;
    return {
      at,
      executor: address,
      votingToken: dao.token,
      labels: treasury ? { [treasury]: "the treasury" } : {},
      tokens: floatingToken ? [floatingToken] : [],
    };
  }

  function atLatest<T>(use: (dao: Deployment, context: PreviewContext) => Promise<T>): Promise<T> {
    return withDeployment("latest", async (dao) => use(dao, await contextOf(dao, "latest")));
  }

  function readAs(dao: Deployment, reading: Reading, creation?: Creation): Promise<Proposal> {
    const context = (block: number): Promise<PreviewContext> => contextOf(dao, block);
    return (dao.shape.safeguards ? readSafeguarded : readProposal)(dao, { ...reading, creation, context });
  }

  function holdings(): Promise<Holdings> {
    return atLatest(async (dao, context) => {
      const [floating] = context.tokens ?? [];
      const floatingToken = floating ? await previewer.token(floating, context) : undefined;
      return { dao, floatingToken, unlocks: (holder) => unlocksOf(dao, holder, floatingToken ?? dao.token) };
    });
  }

  const read = acrossUpgrades(withDeployment, (reading) => withDeployment(reading.at, (dao) => readAs(dao, reading)));

  return {
    choices: ["yes", "no"],
    sequentialIds: true,
    readsPastAtOnce: true,

    async filters() {
      try {
        const [{ shape, token }, { treasury }] = await Promise.all([
          withDeployment("latest", async (dao) => dao),
          refreshOtherContracts(),
        ]);
        return eventFilters(address, shape.fixedResults || !shape.governs ? undefined : token.address, treasury);
      } catch (error) {
        if (!(error instanceof ContractError)) throw error;
        log.warn({ address, reason: error.message }, "The governance contract does not answer as Konoha does");
        return eventFilters(address);
      }
    },
    decode(event) {
      const facts = decodeEvent(address, event);
      const movesPower = event.address === address && newest()?.shape.fixedResults && powerChangedBy(event).length > 0;
      return movesPower ? [...facts, { kind: "notice", event }] : facts;
    },
    read: (reading) => read(sinceProposed(reading)),
    proposalIds(at, after) {
      // This is asked often, so the class is not checked again. An upgrade makes the notifier call `filters`.
      const known = after === undefined ? undefined : newest();
      return known ? listProposalIds(known, at, after) : withDeployment(at, (dao) => listProposalIds(dao, at, after));
    },
    recover: (id, at) =>
      withDeployment(at, async (dao) => {
        const creation = await creationFromState(dao, id, at);
        return creation && readAs(dao, { id, facts: [], at }, creation);
      }),
    isFinal,
    delegations: async () => delegationSource(newest() ?? (await withDeployment("latest", async (dao) => dao))),
    voteWeight: async (id, vote, block) =>
      withDeployment(await options.chain.header(block), (dao) => readVoteWeight(dao, id, vote, block)),
    notice: (event) =>
      atLatest((dao, context) => (event.address === address ? majorityNotice : transferNotice)(dao, event, context)),

    votingPower: (voter, proposals) => withDeployment("latest", (dao) => readVotingPower(dao, voter, proposals)),
    preview: (proposal) =>
      atLatest((dao, context) =>
        previewAction(dao, detailsOf(proposal).action, { ...context, settled: isFinal(proposal) }),
      ),
    decodeCall: (input) => atLatest((_, context) => previewer.decode(input, context)),

    voteCall(proposal, choice) {
      if (choice === "abstain") throw new InputError("This DAO has no abstain. Vote yes or no.");
      const no = detailsOf(proposal).negativeNo ? MINUS_ONE : NO;
      const opinion = choice === "yes" ? YES : no;
      return {
        to: address,
        entrypoint: "vote",
        calldata: [toHex(BigInt(proposal.id)), toHex(opinion)],
        args: { prop_id: proposal.id, opinion: String(opinion) },
      };
    },
    nextStep({ id, actionableAt }) {
      if (actionableAt === undefined) return undefined;
      const call = {
        to: address,
        entrypoint: "apply_passed_proposal",
        calldata: [toHex(BigInt(id))],
        args: { prop_id: id },
      };
      return { label: "Execute", call };
    },

    unlocks: async (holder) => (await holdings()).unlocks(holder),
    get intents() {
      return intentsOf(address, newest(), holdings);
    },
    async treasury() {
      const { treasury } = await refreshOtherContracts();
      return treasury ? atLatest((dao, context) => readTreasury(dao, treasury, context)) : undefined;
    },
    draftKinds: async () => (await withDeployment("latest", readKinds)).map(({ kind, args }) => ({ kind, args })),
    draft: (kind, args, more = []) => atLatest((dao, context) => buildDraft(dao, { kind, args }, more, context)),
  };
}
