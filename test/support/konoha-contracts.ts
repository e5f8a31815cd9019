// The contracts behind konoha-chain.ts. State is written to real storage only where a shape has no view of it,
// since hashing slots is slow.

import { encodeByteArray, encodeShortString, FIELD_PRIME, selectorOf, toHex } from "../../chain/starknet/felt.ts";
import {
  type BlockBuilder,
  type ContractState,
  type ContractWriter,
  revert,
  type SimulatedClass,
} from "./starknet-node.ts";

interface Traits {
  cairo0?: boolean;
  countsBlocks?: boolean;
  /** Nested event keys, an event on execution, custom proposals and staking. */
  components?: boolean;
  /** Carmine's power, and no early pass. */
  adjusted?: boolean;
  /** A stored quorum and voting time. */
  params?: boolean;
  fullDetails?: boolean;
  /** This repository's contracts. */
  fixed?: boolean;
}

export const SHAPES = {
  cairo0: { cairo0: true, countsBlocks: true },
  blocks: { countsBlocks: true },
  flat: {},
  components: { components: true },
  carmine: { components: true, adjusted: true },
  params: { components: true, params: true },
  master: { components: true, params: true, fullDetails: true },
  govcrier: { components: true, params: true, fullDetails: true, fixed: true },
} satisfies Record<string, Traits>;

export type KonohaShape = keyof typeof SHAPES;

export interface Submission {
  /** `to_upgrade`; a signal by default. */
  type?: number;
  payload?: bigint;
  /** The index of a custom type. */
  custom?: number;
  calldata?: (bigint | string)[];
  /** Kept only by the `govcrier` shape. */
  title?: string;
  description?: string;
}

export interface CustomType {
  target: string;
  selector: string;
}

export interface Stake {
  amount: bigint;
  start: number;
  seconds: number;
  withdrawn: boolean;
}

interface Stored {
  type: number;
  payload: bigint;
  calldata: bigint[];
  text: string[];
  proposer: string;
  end: number;
  countsBlocks: boolean;
  supply: bigint;
  quorum: bigint;
}

interface Transfer {
  receiver: bigint;
  amount: bigint;
  token: bigint;
  readyAt: number;
  status: number;
}

const MINUS_ONE = FIELD_PRIME - 1n;
const VOTING_BLOCKS = 50;
const WEEK = 604_800n;
const COOLDOWN = 172_800;

const u256 = (value: bigint) => [value % 2n ** 128n, value >> 128n];
const check = (holds: unknown, reason: string) => holds || revert(reason);
export const amountAt = (state: ContractState, key: string) => state.get<bigint>(key) ?? 0n;
export const shapeAt = (state: ContractState): Traits => SHAPES[state.get("shape") as KonohaShape];
const contracts = (state: ContractState) =>
  state.get("contracts") as Record<"votingToken" | "floatingToken" | "treasury", string>;
const supplyAt = (state: ContractState) => amountAt(state.at(contracts(state).votingToken), "supply");
const balanceAt = (state: ContractState, holder: bigint) =>
  amountAt(state.at(contracts(state).votingToken), `balance ${holder}`);
const stakesAt = (state: ContractState, holder?: bigint) => state.get<Stake[]>(`stakes ${holder}`) ?? [];
const paramsAt = (state: ContractState) =>
  [state.load("quorum") || 10n, state.load("proposal_voting_seconds") || WEEK] as const;
const keysOf = (state: ContractState, component: string, name: string) =>
  shapeAt(state).components ? [component, name] : [name];

export function storedProposal(state: ContractState, id?: bigint) {
  return state.get<Stored>(`proposal ${id}`) ?? revert("prop_id not found");
}

function powerAt(state: ContractState, holder = 0n) {
  const { adjusted, fixed } = shapeAt(state);
  if (adjusted) {
    const locked = stakesAt(state, holder).filter(({ start, seconds }) => state.timestamp < start + seconds);
    return locked.reduce((sum, { amount }) => sum + amount, 0n);
  }
  const given = fixed ? amountAt(state, `delegated by ${holder}`) : 0n;
  return balanceAt(state, holder) + amountAt(state, `delegated to ${holder}`) - given;
}

function statusAt(state: ContractState, id?: bigint) {
  const { adjusted, cairo0, fixed } = shapeAt(state);
  const proposal = storedProposal(state, id);
  const [yes, no] = [amountAt(state, `yes ${id}`), amountAt(state, `no ${id}`)];
  const now = proposal.countsBlocks ? state.blockNumber : state.timestamp;
  if (fixed) {
    if (yes * 2n > proposal.supply) return 1n;
    if (now < proposal.end) return 0n;
    return yes + no >= proposal.quorum && yes > no ? 1n : MINUS_ONE;
  }
  if (now <= proposal.end) return !adjusted && !cairo0 && yes >= supplyAt(state) / 2n ? 1n : 0n;
  return (yes + no) * 100n >= supplyAt(state) * paramsAt(state)[0] && yes > no ? 1n : MINUS_ONE;
}

export function mint(token: ContractWriter, holder: string, amount: bigint) {
  const balance = amountAt(token, `balance ${BigInt(holder)}`) + amount;
  check(balance >= 0n, "insufficient balance");
  token.set(`balance ${BigInt(holder)}`, balance);
  token.set("supply", amountAt(token, "supply") + amount);
  token.emit(amount < 0n ? ["Transfer", holder, 0] : ["Transfer", 0, holder], u256(amount < 0n ? -amount : amount));
}

export function propose(governance: ContractWriter, proposer: string, submission: Submission) {
  const { countsBlocks = false, fullDetails, fixed } = shapeAt(governance);
  const { custom, title = "", description = "" } = submission;
  const [type, payload] = custom === undefined ? [submission.type ?? 4, submission.payload ?? 0n] : [5, BigInt(custom)];
  const calldata = (submission.calldata ?? []).map(BigInt);
  const supply = supplyAt(governance);
  const share = (fixed ? powerAt : balanceAt)(governance, BigInt(proposer)) * 200n;
  check(fixed ? supply <= share : supply < share, "not enough tokens to submit");

  // Each kind of deadline has its own counter, which is how mainnet came to repeat its ids.
  const counter = countsBlocks ? "next id by block" : "next id";
  const id = amountAt(governance, counter);
  const [percent, seconds] = paramsAt(governance);
  const end = countsBlocks ? governance.blockNumber + VOTING_BLOCKS : governance.timestamp + Number(seconds);
  const quorum = (supply * percent + 99n) / 100n;
  const stored: Stored = {
    type,
    payload,
    calldata,
    text: [title, description],
    proposer,
    end,
    countsBlocks,
    supply,
    quorum,
  };
  governance.set(counter, id + 1n);
  governance.set(`proposal ${id}`, stored);
  if (!fullDetails) governance.store(countsBlocks ? "proposal_vote_ends" : "proposal_vote_end_timestamp", [id], end);
  if (custom !== undefined && !fixed) {
    for (const [i, felt] of [calldata.length, ...calldata].entries())
      governance.store("custom_proposal_payload", [id, i], felt);
  }
  governance.emit(keysOf(governance, "ProposalsEvent", "Proposed"), [id, payload, type]);
  return id;
}

function weighVote(state: ContractState, id: bigint, voter: bigint) {
  const proposal = storedProposal(state, id);
  check(!state.get(`voted ${id} ${voter}`), "already voted");
  check(shapeAt(state).fixed || balanceAt(state, voter) > 0n, "voting token balance is zero");
  const power = powerAt(state, voter);
  check(power > 0n, "No voting power");
  check((proposal.countsBlocks ? state.blockNumber : state.timestamp) < proposal.end, "voting concluded");
  return power;
}

export function vote(governance: ContractWriter, id: bigint, voter: string, choice: "yes" | "no") {
  const { cairo0 } = shapeAt(governance);
  const total = amountAt(governance, `${choice} ${id}`) + weighVote(governance, id, BigInt(voter));
  const stored = choice === "yes" ? 1n : MINUS_ONE;
  governance.set(`voted ${id} ${BigInt(voter)}`, stored);
  governance.set(`${choice} ${id}`, total);
  if (cairo0) {
    governance.store(choice === "yes" ? "proposal_total_yay" : "proposal_total_nay", [id], total);
    governance.store("proposal_voted_by", [id, voter], stored);
  }
  governance.emit(keysOf(governance, "ProposalsEvent", "Voted"), [id, voter, choice === "no" && !cairo0 ? 2n : stored]);
}

function checkExecutable(state: ContractState, id?: bigint) {
  check(statusAt(state, id) === 1n, "prop not passed");
  check(!state.get(`applied ${id}`), "Proposal already applied");
}

export function apply(governance: ContractWriter, builder: BlockBuilder, id: bigint) {
  checkExecutable(governance, id);
  const { components, fixed } = shapeAt(governance);
  const { type, payload, calldata } = storedProposal(governance, id);
  if (type === 1) {
    const shape = (Object.keys(SHAPES) as KonohaShape[]).find((name) => governanceClass(name).hash === toHex(payload));
    // Any other class is taken for code that governs nothing.
    builder.deploy(
      governance.address,
      shape ? governanceClass(shape) : { hash: toHex(payload), abi: [], functions: {} },
    );
    if (shape) governance.set("shape", shape);
  } else if (type === 5 && payload === 0n) {
    const [receiver = 0n, low = 0n, high = 0n, token = revert("Input too short")] = calldata;
    const treasury = builder.at(contracts(governance).treasury);
    const transfer = {
      receiver,
      amount: low + (high << 128n),
      token,
      readyAt: builder.timestamp + COOLDOWN,
      status: 0,
    };
    treasury.set("transfers", [...transfersAt(treasury), transfer]);
    treasury.emit(["TransferPending"], [receiver, token, low, high]);
  } else if (type === 5) {
    const [quorum = 0n, seconds = revert("Input too short")] = calldata;
    governance.store("quorum", [], quorum);
    governance.store("proposal_voting_seconds", [], seconds);
  }
  governance.set(`applied ${id}`, 1n);
  if (!fixed) governance.store("proposal_applied", [id], 1n);
  if (components) governance.emit(["UpgradesEvent", "Upgraded"], [id, type]);
}

const transfersAt = (treasury: ContractState) => treasury.get<Transfer[]>("transfers") ?? [];

export function settleTransfer(builder: BlockBuilder, address: string, id: number, how: "sent" | "cancelled") {
  const treasury = builder.at(address);
  const transfer = transfersAt(treasury)[id];
  if (transfer?.status !== 0) revert("Transfer is not pending");
  const { receiver, token, amount } = transfer;
  treasury.set("transfers", transfersAt(treasury).with(id, { ...transfer, status: how === "sent" ? 2 : 1 }));
  if (how === "sent") {
    mint(builder.at(toHex(token)), address, -amount);
    mint(builder.at(toHex(token)), toHex(receiver), amount);
  }
  treasury.emit([how === "sent" ? "TokenSent" : "TransferCancelled"], [receiver, token, ...u256(amount)]);
}

const ADDRESS = "core::starknet::contract_address::ContractAddress";
const external = (name: string, inputs: Record<string, string>) => ({
  type: "function",
  name,
  inputs: Object.entries(inputs).map(([name, type]) => ({ name, type })),
  outputs: [],
  state_mutability: "external",
});
const nothing = () => [];

export function tokenClass(symbol: string): SimulatedClass {
  const supply = (state: ContractState) => u256(amountAt(state, "supply"));
  const balance = (state: ContractState, [holder]: bigint[]) => u256(amountAt(state, `balance ${holder}`));
  const name = () => [encodeShortString(symbol)];
  return {
    abi: [],
    functions: {
      name,
      symbol: name,
      decimals: () => [18],
      totalSupply: supply,
      total_supply: supply,
      balanceOf: balance,
      balance_of: balance,
    },
  };
}

function listTransfers(state: ContractState, ready: boolean) {
  const rows = transfersAt(state).flatMap(({ token, receiver, amount, readyAt, status }, id) =>
    status === 0 && state.timestamp >= readyAt === ready
      ? [[id, token, receiver, ...u256(amount), readyAt, status]]
      : [],
  );
  return [rows.length, ...rows.flat()];
}

export const treasuryClass: SimulatedClass = {
  abi: [external("add_transfer", { receiver: ADDRESS, amount: "core::integer::u256", token_addr: ADDRESS })],
  functions: {
    add_transfer: nothing,
    get_live_transfers: (state) => listTransfers(state, false),
    get_unprocessed_transfers: (state) => listTransfers(state, true),
  },
};

export function governanceClass(shape: KonohaShape): SimulatedClass {
  const { cairo0, components, adjusted, params, fullDetails, fixed }: Traits = SHAPES[shape];
  const types = (state: ContractState) => state.get<CustomType[]>("custom types") ?? [];
  const functions: SimulatedClass["functions"] = {};
  const add = (when: boolean | undefined, more: SimulatedClass["functions"]) => when && Object.assign(functions, more);

  // Sent to the node as a simulation, these only check.
  add(true, {
    submit_proposal: nothing,
    vote(state, [id = 0n, opinion]) {
      check(opinion === 1n || opinion === (cairo0 ? MINUS_ONE : 2n), "opinion must be either 1 or 2");
      weighVote(state, id, BigInt(state.caller));
      return [];
    },
    apply_passed_proposal(state, [id]) {
      checkExecutable(state, id);
      return [];
    },
    get_proposal_status: (state, [id]) => [statusAt(state, id)],
    get_proposal_details(state, [id]) {
      const { payload, type, end } = storedProposal(state, id);
      return fullDetails ? [payload, type, end] : [payload, type];
    },
  });
  add(!cairo0, {
    get_governance_token_address: (state) => [contracts(state).votingToken],
    get_vote_counts: (state, [id]) => [amountAt(state, `yes ${id}`), amountAt(state, `no ${id}`)],
    get_user_voted: (state, [voter, id]) => [amountAt(state, `voted ${id} ${voter}`)],
  });
  add(components, {
    submit_custom_proposal: nothing,
    get_floating_token_address: (state) => [contracts(state).floatingToken],
    get_custom_proposal_type(state, [index]) {
      const { target = 0, selector = 0 } = types(state)[Number(index)] ?? {};
      return params ? [target, selector, 0, 0] : [target, selector, 0];
    },
    get_stake(state, [holder, id]) {
      const { amount = 0, start = 0, seconds = 0, withdrawn = false } = stakesAt(state, holder)[Number(id)] ?? {};
      return [amount, amount, start, seconds, Number(withdrawn)];
    },
  });
  add(adjusted, { get_adjusted_voting_power: (state, [holder]) => [powerAt(state, holder)] });
  add(params, {
    vest: nothing,
    set_default_proposal_params: nothing,
    get_total_delegated_to: (state, [holder]) => [amountAt(state, `delegated to ${holder}`)],
  });
  add(fixed, {
    submit_described_proposal: nothing,
    submit_described_custom_proposal: nothing,
    get_proposal_proposer: (state, [id]) => [storedProposal(state, id).proposer],
    get_proposal_quorum: (state, [id]) => [storedProposal(state, id).quorum],
    get_proposal_supply: (state, [id]) => [storedProposal(state, id).supply],
    get_proposal_text: (state, [id]) => storedProposal(state, id).text.flatMap((text) => encodeByteArray(text)),
    get_custom_proposal_calldata: (state, [id]) => [
      storedProposal(state, id).calldata.length,
      ...storedProposal(state, id).calldata,
    ],
    is_proposal_applied: (state, [id]) => [amountAt(state, `applied ${id}`)],
    get_voting_power: (state, [holder]) => [powerAt(state, holder)],
    get_voting_power_on: (state, [holder]) => [powerAt(state, holder)],
    get_total_delegated_by: (state, [holder]) => [amountAt(state, `delegated by ${holder}`)],
    get_default_proposal_params: (state) => [...paramsAt(state)],
    get_custom_proposal_type_count: (state) => [types(state).length],
    get_treasury_address: (state) => [contracts(state).treasury],
    get_vesting_milestones(state, [grantee]) {
      const milestones = Object.entries(state.get<Record<string, bigint>>(`milestones ${grantee}`) ?? {});
      return [milestones.length, ...milestones.flat()];
    },
  });

  const members = ["payload", "to_upgrade", "proposal_vote_end_timestamp"].map((name) => ({
    name,
    type: "core::felt252",
  }));
  const abi = [
    { type: "struct", name: "konoha::types::PropDetails", members: members.slice(0, fullDetails ? 3 : 2) },
    components && { type: "event", name: "konoha::upgrades::upgrades::Upgraded", kind: "struct", members: [] },
    params &&
      external("set_default_proposal_params", {
        quorum: "core::integer::u32",
        proposal_voting_seconds: "core::integer::u32",
      }),
  ];
  return { hash: selectorOf(`konoha ${shape}`), abi: abi.filter(Boolean), functions };
}
