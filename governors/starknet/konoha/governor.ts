import { ContractError } from "../../../chain/errors.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import type { At } from "../../../chain/starknet/types.ts";
import type { Governor } from "../../../governance/governor.ts";
import { InputError } from "../../../governance/model.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import type { StarknetGovernorOptions } from "../common/options.ts";
import { previewAction } from "./actions.ts";
import { type Deployment, trackDeployment } from "./deployment.ts";
import { detailsOf } from "./details.ts";
import { buildDraft, readKinds } from "./drafts.ts";
import { decodeEvent, eventFilters, MINUS_ONE, NO, YES } from "./events.ts";
import { readVotingPower } from "./power.ts";
import { isFinal, readProposal } from "./read.ts";
import { createUnlocks } from "./stakes.ts";
import { type Estate, estateThen, readEstate, readTreasury, transferNotice } from "./treasury.ts";

export { recognizes } from "./shape.ts";

/** Konoha in all its shapes, Carmine's fork of it, and the contracts in this repository. */
export function createKonoha(options: StarknetGovernorOptions): Governor {
  const { address, previewer, log } = options;
  const withDeployment = trackDeployment(options);
  const unlocksOf = createUnlocks();
  /** As last seen. It only puts names to addresses, so it may lag the chain. */
  let knownEstate: Promise<Estate> | undefined;

  async function refreshEstate(): Promise<Estate> {
    const estate = withDeployment("latest", readEstate);
    knownEstate = estate;
    estate.catch(() => {
      if (knownEstate === estate) knownEstate = undefined;
    });
    return estate;
  }

  async function contextOf(dao: Deployment, at: At): Promise<PreviewContext> {
    const today = await (knownEstate ?? refreshEstate());
    const { treasury, floatingToken } = typeof at === "number" ? await estateThen(dao, today, at) : today;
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

  return {
    choices: ["yes", "no"],
    sequentialIds: true,

    async filters() {
      try {
        const [{ shape, token }, { treasury }] = await Promise.all([
          withDeployment("latest", async (dao) => dao),
          refreshEstate(),
        ]);
        return eventFilters(address, shape.fixedResults || !shape.governs ? undefined : token.address, treasury);
      } catch (error) {
        if (!(error instanceof ContractError)) throw error;
        log.warn({ address, reason: error.message }, "The governance contract does not answer as Konoha does");
        return eventFilters(address);
      }
    },
    decode: (event) => decodeEvent(address, event),
    read: (reading) =>
      withDeployment(reading.at, (dao) => readProposal(dao, reading, () => contextOf(dao, reading.at.number))),
    isFinal,
    notice: (event) => atLatest((dao, context) => transferNotice(dao, event, context)),

    votingPower: (voter, proposals) => withDeployment("latest", (dao) => readVotingPower(dao, voter, proposals)),
    preview: (proposal) => atLatest((dao, context) => previewAction(dao, detailsOf(proposal).action, context)),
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

    unlocks: (holder) =>
      atLatest(async (dao, context) => {
        const [floatingToken] = context.tokens ?? [];
        return unlocksOf(dao, holder, floatingToken ? await previewer.token(floatingToken, context) : dao.token);
      }),
    async treasury() {
      const { treasury } = await refreshEstate();
      return treasury ? atLatest((dao, context) => readTreasury(dao, treasury, context)) : undefined;
    },
    draftKinds: async () => (await withDeployment("latest", readKinds)).map(({ kind, args }) => ({ kind, args })),
    draft: (kind, args) => atLatest((dao, context) => buildDraft(dao, kind, args, context)),
  };
}
