//! What callers of the proposals component see. Every view refuses an unknown id.

use starknet::account::Call;
use starknet::{ClassHash, ContractAddress};

/// Values of `to_upgrade`, and what each reads its payload as.
pub mod kind {
    /// Governance's new class hash.
    pub const GOVERNANCE_CLASS: u64 = 1;
    /// The airdrop's new Merkle root, with the default cap. `set_airdrop` takes any cap.
    pub const AIRDROP_ROOT: u64 = 3;
    /// Anything: applying a signal changes nothing.
    pub const SIGNAL: u64 = 4;
    /// The index of a custom proposal type.
    pub const CUSTOM: u64 = 5;
    /// A class whose `execute_arbitrary_proposal` runs as governance.
    pub const ARBITRARY: u64 = 6;
    /// The Poseidon hash of a serialized list of calls.
    pub const CALLS: u64 = 7;
}

pub mod opinion {
    pub const YES: felt252 = 1;
    pub const NO: felt252 = 2;
}

pub mod status {
    pub const OPEN: felt252 = 0;
    pub const PASSED: felt252 = 1;
    pub const REJECTED: felt252 = -1;
}

/// Where a proposal stands. `status` is the result of its vote alone.
#[derive(Copy, Debug, Drop, PartialEq, Serde)]
pub enum ProposalState {
    Open,
    Rejected,
    /// Passed, and waiting for its delay to end.
    Scheduled,
    /// Passed, and in its window.
    Ready,
    Applied,
    Cancelled,
    Expired,
}

/// Proposing takes one part in this many of the voting supply.
pub const PROPOSER_SHARE: u256 = 200;
pub const MAX_CALLS: u32 = 50;
pub const MAX_TITLE_BYTES: u32 = 256;
pub const MAX_DESCRIPTION_BYTES: u32 = 8192;

pub mod errors {
    pub const ALREADY_VOTED: felt252 = 'Already voted';
    pub const BAD_CALL_COUNT: felt252 = 'No calls, or too many';
    pub const BAD_CLASS_HASH: felt252 = 'Payload is not a class hash';
    pub const BAD_KIND: felt252 = 'Unsupported proposal type';
    pub const BAD_OPINION: felt252 = 'Opinion must be 1 or 2';
    pub const BELOW_THRESHOLD: felt252 = 'Too little power to propose';
    pub const CANCELLED: felt252 = 'Proposal was cancelled';
    pub const NO_POWER: felt252 = 'No power on this proposal';
    pub const TEXT_TOO_LONG: felt252 = 'Title or description too long';
    pub const TOO_MANY_OPEN: felt252 = 'Too many open proposals';
    pub const UNKNOWN_PROPOSAL: felt252 = 'Unknown proposal';
    pub const VOTING_ENDED: felt252 = 'Voting has ended';
}

#[derive(Copy, Debug, Drop, PartialEq, Serde)]
pub struct FullPropDetails {
    pub payload: felt252,
    pub to_upgrade: felt252,
    /// The first second in which a vote is refused.
    pub proposal_vote_end_timestamp: u64,
}

#[starknet::interface]
pub trait IProposals<TState> {
    fn submit_proposal(ref self: TState, payload: felt252, to_upgrade: u64) -> felt252;
    fn submit_custom_proposal(
        ref self: TState, custom_proposal_type: u32, calldata: Span<felt252>,
    ) -> u32;
    fn submit_described_proposal(
        ref self: TState,
        payload: felt252,
        to_upgrade: u64,
        title: ByteArray,
        description: ByteArray,
    ) -> felt252;
    fn submit_described_custom_proposal(
        ref self: TState,
        custom_proposal_type: u32,
        calldata: Span<felt252>,
        title: ByteArray,
        description: ByteArray,
    ) -> u32;
    /// Governance makes the calls in order. If one fails, none takes effect.
    fn submit_calls_proposal(
        ref self: TState, calls: Span<Call>, title: ByteArray, description: ByteArray,
    ) -> u32;
    /// An arbitrary proposal whose `execute_arbitrary_proposal` is given `calldata`.
    fn submit_arbitrary_proposal(
        ref self: TState,
        class_hash: ClassHash,
        calldata: Span<felt252>,
        title: ByteArray,
        description: ByteArray,
    ) -> u32;
    /// Once per address, with the power it had when the proposal was made.
    fn vote(ref self: TState, prop_id: felt252, opinion: felt252);

    /// Ids run from zero up to this.
    fn get_proposal_count(self: @TState) -> u32;
    /// The proposals whose status is open.
    fn get_live_proposals(self: @TState) -> Span<felt252>;
    fn get_proposal_details(self: @TState, prop_id: felt252) -> FullPropDetails;
    /// A cancelled proposal reads as rejected. Nothing else changes a result.
    fn get_proposal_status(self: @TState, prop_id: felt252) -> felt252;
    /// Yes and no.
    fn get_vote_counts(self: @TState, prop_id: felt252) -> (u128, u128);
    /// 0 for no vote, 1 for yes and, as in Konoha, -1 for no.
    fn get_user_voted(self: @TState, user_address: ContractAddress, prop_id: felt252) -> felt252;
    fn get_voting_power_on(self: @TState, address: ContractAddress, prop_id: felt252) -> u128;
    /// What a yes counts: the voting power, less any boost that was still warming up.
    fn get_yes_power_on(self: @TState, address: ContractAddress, prop_id: felt252) -> u128;
    fn get_proposal_proposer(self: @TState, prop_id: felt252) -> ContractAddress;
    /// The yes votes needed. On a proposal made before the safeguards, no votes count too.
    fn get_proposal_quorum(self: @TState, prop_id: felt252) -> u128;
    /// The voting supply when the proposal was made. Yes from more than half decides the vote at
    /// once, if that is also a quorum.
    fn get_proposal_supply(self: @TState, prop_id: felt252) -> u128;
    /// The arguments of a custom or arbitrary proposal, or the serialized list of calls.
    fn get_custom_proposal_calldata(self: @TState, prop_id: felt252) -> Span<felt252>;
    /// Title and description, empty if it has none.
    fn get_proposal_text(self: @TState, prop_id: felt252) -> (ByteArray, ByteArray);
}
