import type { BlockHeader, Chain, ChainEvent, EventFilter, TransactionCall } from "../chain/types.ts";
import type { DelegationSource } from "./delegation.ts";
import type { Intents } from "./intent.ts";
import type { Choice, Moment, Notice, Proposal, Treasury, Unlock, Vote, VotingPower } from "./model.ts";
import type { CallPreview, DecodeInput } from "./preview.ts";

// Commands and the web page reach the chain only through a DAO.
export { ContractError, NodeError } from "../chain/errors.ts";
export type { Chain, DryRun, TransactionCall } from "../chain/types.ts";

/** What an event means, as far as the notifier needs to know. */
export type Fact =
  | { kind: "proposed"; proposalId: string; event: ChainEvent }
  | { kind: "voted"; proposalId: string; event: ChainEvent; vote: Vote }
  /** Described, queued, executed or canceled. */
  | { kind: "updated"; proposalId: string; event: ChainEvent }
  /** Any unfinished proposal may have moved: the supply, the quorum or the code changed. */
  | { kind: "changed"; event: ChainEvent }
  /** Perhaps worth a notice; `Governor.notice` decides. */
  | { kind: "notice"; event: ChainEvent };

export interface Reading {
  id: string;
  /** Absent for a new proposal, whose first fact is then `proposed`. */
  previous?: Proposal;
  /** This proposal's facts since `previous`, in chain order; perhaps none. */
  facts: Fact[];
  /** Read the state, and the clock, of this block. It is later than the facts if their state has been pruned. */
  at: BlockHeader;
  /** Earlier blocks, each fetched once for all the proposals that are being read. */
  headers?: {
    at(number: number): Promise<BlockHeader>;
    /** The first block from `from` to `to` that has reached the moment, if any has. */
    firstAt(moment: Moment, from: number, to: number): Promise<number | undefined>;
  };
}

export interface Step {
  label: "Queue" | "Execute";
  call: TransactionCall;
}

/** One call of a proposal, as a person typed it. */
export interface DraftPart {
  kind: string;
  args: Record<string, string>;
}

/** A proposal built from what a person typed. */
export interface Draft {
  call: TransactionCall;
  preview: CallPreview[];
}

/**
 * What people can ask of a DAO, on chain or off. Methods throw `NodeError` when trying again may help, and `InputError`
 * at bad input.
 */
export interface VoterServices {
  choices: readonly Choice[];

  /** An address's voting power at the latest block, with a ballot for each of `proposals`. */
  votingPower(address: string, proposals: Proposal[]): Promise<VotingPower>;
  /** Previews a proposal at the latest block, since balances and code may have changed since the stored preview. */
  preview(proposal: Proposal): Promise<CallPreview[]>;
  decodeCall(input: DecodeInput): Promise<CallPreview>;
  /** The call that casts a vote. `options` are the ids of the choices that a yes approves, on an approval proposal. */
  voteCall(proposal: Proposal, choice: Choice, options?: string[], reason?: string): TransactionCall;
  /** A vote can carry a `reason`, which is stored on chain. */
  takesReasons?: boolean;
  /** The call for one voter, where it names them or carries their proofs. */
  voteCallFor?(proposal: Proposal, choice: Choice, voter: string, reason?: string): Promise<TransactionCall>;
  /** `voteCall` has a placeholder for the voter and leaves out their proofs, so only `voteCallFor` can be signed. */
  voteNeedsVoter?: boolean;
  /** What anyone may send next for a passed or queued proposal, even if `actionableAt` is still to come. */
  nextStep(proposal: Proposal): Step | undefined;

  /** The text at a vote's `reasonUri`. It is empty if there is none, and undefined while it cannot be fetched. */
  voteReason?(vote: Vote): Promise<string | undefined>;
  /** What a vote counted, where its event does not say. `block` is the one in which it was cast. */
  voteWeight?(proposalId: string, vote: Vote, block: number): Promise<bigint>;
  /** Off chain, where no event tells of them: all of a proposal's votes, a page at a time. */
  allVotes?(proposal: Proposal): AsyncIterable<Vote[]>;
  /** What else people can sign, such as a delegation or a stake. */
  intents?: Intents;
  unlocks?(address: string): Promise<Unlock[]>;
  /** The treasury's holdings; undefined when no treasury is known. */
  treasury?(): Promise<Treasury | undefined>;
  /** The kinds of proposal `draft` can build, each with the names of its arguments. */
  draftKinds?(): Promise<{ kind: string; args: string[] }[]>;
  /**
   * Builds a proposal from what a person typed. `args` may also hold `title` and `description`. `more` are the calls
   * that follow the first.
   */
  draft?(kind: string, args: Record<string, string>, more?: DraftPart[]): Promise<Draft>;
}

/** One DAO's contract: how to read it from the chain, and what people can ask of it. */
export interface Governor extends VoterServices {
  /** Ids count up by one, so people can type them, and a gap means that a node lost an event. */
  sequentialIds: boolean;

  /** The events to follow. Asked again after each `changed` or `updated` fact. */
  filters(): Promise<EventFilter[]>;
  /**
   * Says what an event means, with no node call. Empty for an event of no interest; throws for one that is malformed.
   */
  decode(event: ChainEvent): Fact[];
  /**
   * Reads a proposal at a block. It is called for many proposals at once, and its node calls must not grow with the
   * number of facts.
   */
  read(reading: Reading): Promise<Proposal>;
  /**
   * Set where one `read` of an old proposal, at a recent block and with all its facts, gives what a read at each step
   * of its life would. History then costs one read a proposal, and needs no old state.
   */
  readsPastAtOnce?: boolean;
  /**
   * The contract's own list of the proposals that it holds at a block, oldest first, in a call or two. With `after`,
   * only those made after that one. A long list may be cut to its newest 200. Undefined if the contract cannot tell.
   */
  proposalIds?(at: BlockHeader, after?: string): Promise<string[] | undefined>;
  /**
   * Reads a proposal whose creation was never seen, from the contract's state and with no long search of the logs.
   * Undefined if the contract has no such proposal at that block. What only the creation event holds is left out or
   * estimated, and the result is then marked `partial`. It must serve as `previous` for `read`, which keeps its `key`.
   */
  recover?(id: string, at: BlockHeader): Promise<Proposal | undefined>;
  /** Undefined where no event tells of delegations. */
  delegations?(): Promise<DelegationSource | undefined>;
  /** Called with the newest stored proposal when following starts, to take back what it learned before a restart. */
  resume?(newest: Proposal): void;
  /** True when nothing more can happen to it, so that `changed` need not read it again. */
  isFinal(proposal: Proposal): boolean;
  /** Fetches what an `incomplete` proposal lacks, and changes nothing that a block decides. */
  complete?(proposal: Proposal): Promise<Proposal>;
  /**
   * Decides whether an event is worth a notice, and words it. `proposals` gives all that are stored, as of the end of
   * the range that holds the event.
   */
  notice?(event: ChainEvent, proposals: () => Promise<Proposal[]>): Promise<Notice | undefined>;
}

export interface Dao {
  /** Its key in the config. */
  id: string;
  name: string;
  network: string;
  /** Its contract, or off chain the id of its space. */
  address: string;
  /** Off chain, it knows addresses and names, and refuses every other read. */
  chain: Chain;
  governor: VoterServices;
  /** Names from the config, by canonical address. */
  labels: Record<string, string>;
  /** Chats, as `platform:id`, whose admins title and flag proposals for every chat. */
  ownChats: string[];
  /** A proposal's page on the DAO's own voting site, with `{id}` or `{number}` in the place of the proposal. */
  voteUrl?: string;
  /** The bot also follows off-chain polls, so this DAO's votes on chain are labelled as the binding ones. */
  marksBinding?: boolean;
}

/** A DAO whose proposals are read from a chain. */
export interface ChainDao extends Dao {
  governor: Governor;
}
