import type { Address } from "viem";
import { ContractError } from "../../chain/errors.ts";
import { canonical } from "../../chain/evm/address.ts";
import type { BlockHeader, TransactionCall } from "../../chain/types.ts";
import type { Governor } from "../../governance/governor.ts";
import { type Choice, InputError, type Proposal } from "../../governance/model.ts";
import { DRAFT_KINDS } from "../../previews/evm/types.ts";
import { tokenDelegation } from "../common/delegation.ts";
import { NO_TOKEN, overrideCall, readBallot, takesReasons, type Voter, voteCall } from "./common/ballot.ts";
import { createClocks } from "./common/clock.ts";
import { delegationSource } from "./common/delegations.ts";
import { detailsOf } from "./common/details.ts";
import { GOVERNOR_TOPICS, governorFacts, UPGRADE_TOPICS } from "./common/events.ts";
import type { EvmGovernorOptions, Family } from "./common/family.ts";
import { createdOrigin, type OriginContext, recoveredOrigin, storedOrigin } from "./common/origin.ts";
import { previewOf, titleFromCalls } from "./common/preview.ts";
import { isSettled, readProposal } from "./common/proposal.ts";
import { createIdLister, MAX_COUNTED_ID } from "./common/proposal-ids.ts";
import { OPERATION_CANCELED_TOPIC } from "./common/queue.ts";
import { createSetup } from "./common/setup.ts";
import { TIMELOCK_TOPICS, timelockFacts, unmatchedOperation } from "./common/timelock.ts";
import { transactionCall } from "./common/transaction.ts";
import { readTreasury } from "./common/treasury.ts";
import { askingOnce, countingModeOf } from "./common/views.ts";
import { readVotingPower } from "./common/voting-power.ts";
import { familyNamed, findFamily, refusalOf } from "./detect.ts";

/** Whether an account has tokens today, and no votes of its own to cast. */
async function holdsWithoutVotes(voter: Voter): Promise<boolean> {
  const { power, parts } = await readVotingPower(voter, []);
  return power === 0n && parts.some(({ amount }) => amount > 0n);
}

/**
 * A governor of any family in detect.ts. It finds the family from the chain when it is first used, and until then
 * goes by `configured`, the name that the config gives.
 */
export function createEvmGovernor(options: EvmGovernorOptions, configured: string): Governor {
  const setup = createSetup(options, detectFamily);
  const { chain, address, previewer } = setup;
  const clockAt = createClocks(chain);
  const listIds = createIdLister();
  /** Other DAOs' timelocks can be on the same stream, and their events look the same. */
  const executors = new Set<string>();
  let detected: Family | undefined;
  let overridable = false;
  let fractional = false;
  let sawCountedId = false;

  async function detectFamily(): Promise<Family> {
    const governor = askingOnce(setup.views("latest"));
    // A node that lags answers with nothing, which must not undo what another has shown.
    detected = (await findFamily(governor)) ?? detected;
    if (!detected) throw new ContractError("no-function", (await refusalOf(governor)).reason);
    const mode = await countingModeOf(governor);
    overridable = mode.get("overridable") === "true";
    fractional ||= mode.get("params")?.includes("fractional") === true;
    return detected;
  }

  const familyOf = (proposal?: Proposal): Family =>
    detected ?? familyNamed((proposal && detailsOf(proposal).family) ?? configured);

  function accountOf(text: string): Address {
    const account = chain.parseAddress(text);
    if (!account) throw new InputError("That is not an address. One is 0x and 40 hex digits.");
    return canonical(account);
  }

  async function contextOf(id: string, at: BlockHeader): Promise<OriginContext> {
    const profile = await setup.profile();
    const clock = await clockAt(profile.clock, at);
    const governor = setup.views(at.number);
    return { setup, profile, governor, id: BigInt(id), at, block: at.number, clock, now: clock.now };
  }

  async function voterAtHead(text: string): Promise<Voter> {
    const account = accountOf(text);
    const [head, profile] = await Promise.all([chain.head(), setup.profile()]);
    return { setup, profile, account, block: head.number, now: (await clockAt(profile.clock, head)).now };
  }

  /** A holder who has delegated votes with another function than a delegate does. */
  async function voteCallFor(
    proposal: Proposal,
    choice: Choice,
    voter: string,
    reason?: string,
  ): Promise<TransactionCall> {
    const account = await voterAtHead(voter);
    const { ballot, overrides } = await readBallot(account, proposal);
    return (ballot === "not open yet" ? await holdsWithoutVotes(account) : overrides)
      ? overrideCall(address, proposal, choice, reason)
      : voteCall(address, familyOf(proposal), proposal, choice, [], reason);
  }

  return {
    get choices() {
      return familyOf().choices;
    },
    get sequentialIds() {
      return sawCountedId || familyOf().newestId !== undefined;
    },
    readsPastAtOnce: true,

    async filters() {
      const { timelock, accessManager } = await setup.executors("latest");
      const executor = timelock ?? accessManager;
      const own = { address, keys: [GOVERNOR_TOPICS] };
      if (!executor) return [own];
      executors.add(executor);
      return [own, { address: executor, keys: [timelock ? TIMELOCK_TOPICS : [OPERATION_CANCELED_TOPIC]] }];
    },

    decode(event) {
      const topic = event.keys[0] ?? "";
      if (event.address !== address) {
        if (!executors.has(event.address)) return [];
        return topic === OPERATION_CANCELED_TOPIC ? [{ kind: "changed", event }] : timelockFacts(event);
      }
      if (UPGRADE_TOPICS.includes(topic)) setup.forget();
      const facts = governorFacts(event, fractional);
      sawCountedId ||= facts.some((fact) => "proposalId" in fact && BigInt(fact.proposalId) <= MAX_COUNTED_ID);
      return facts;
    },

    async read({ id, previous, facts, at }) {
      // A pruned node made the last reading jump ahead, and a proposal never moves back in time.
      if (previous && previous.asOf.block > at.number) return previous;
      const context = await contextOf(id, at);
      const origin = previous ? storedOrigin(previous) : await createdOrigin(context, facts);
      return readProposal(context, origin, facts, previous);
    },

    async recover(id, at) {
      const context = await contextOf(id, at);
      const origin = await recoveredOrigin(context);
      return origin && readProposal(context, origin, []);
    },

    proposalIds: async (at, after) => listIds(setup.views(at.number), await setup.family(), after),
    isFinal: (proposal) => isSettled(proposal) && !proposal.recomputed,
    async delegations() {
      const { tokenAddress, token } = await setup.profile();
      return tokenAddress && delegationSource(chain, token);
    },
    notice: (event, proposals) => unmatchedOperation(setup, event, proposals),

    votingPower: async (text, proposals) => readVotingPower(await voterAtHead(text), proposals),
    preview: (proposal) => previewOf(setup, detailsOf(proposal), "latest", isSettled(proposal)),
    decodeCall: async (input) => previewer.decode(input, await setup.previewContext("latest")),
    voteCall: (proposal, ...vote) => voteCall(address, familyOf(proposal), proposal, ...vote),
    get takesReasons() {
      return takesReasons(familyOf());
    },

    get voteCallFor() {
      return overridable ? voteCallFor : undefined;
    },

    nextStep(proposal) {
      const status = proposal.recomputed ?? proposal.status;
      const { queues, actionsUnknown } = detailsOf(proposal);
      if ((status !== "passed" && status !== "queued") || actionsUnknown) return undefined;
      const step = status === "passed" && queues ? "queue" : "execute";
      const call = familyOf(proposal).stepCall(step, address, proposal);
      return call && { label: step === "queue" ? "Queue" : "Execute", call };
    },

    intents: {
      delegate: tokenDelegation(chain, async (delegatee) => {
        const { tokenAddress } = await setup.profile();
        if (!tokenAddress) throw new InputError(NO_TOKEN);
        return transactionCall(tokenAddress, "delegate(address delegatee)", [delegatee]);
      }),
      cancel: (proposal) =>
        detailsOf(proposal).actionsUnknown ? undefined : familyOf(proposal).stepCall("cancel", address, proposal),
    },

    treasury: () => readTreasury(setup),
    draftKinds: async () => DRAFT_KINDS,

    async draft(kind, { title, description, ...args }, more = []) {
      const [family, context] = await Promise.all([setup.family(), setup.previewContext("latest")]);
      const parts = [{ kind, args }, ...more];
      const actions = await Promise.all(parts.map((part) => previewer.encode(part.kind, part.args, context)));
      const preview = await previewer.calls(actions, context);
      const text = { title: title ?? titleFromCalls(preview), body: description };
      return { call: family.proposeCall(address, actions, text), preview };
    },
  };
}
