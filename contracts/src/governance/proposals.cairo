//! Making proposals and voting on them.
//!
//! A proposal fixes its deadline, delay, window, quorum and everyone's weight when it is made. Its
//! result depends on those and on its votes alone, so no later setting or stake can change it.

#[starknet::component]
pub mod ProposalsComponent {
    use core::cmp::max;
    use core::num::traits::Zero;
    use core::poseidon::poseidon_hash_span;
    use starknet::account::Call;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use starknet::{
        ClassHash, ContractAddress, get_block_number, get_block_timestamp, get_caller_address,
    };
    use crate::distribution::vesting::assert_schedules_fit;
    use crate::governance::boosts::BoostsComponent;
    use crate::governance::boosts::BoostsComponent::BoostsInternal;
    use crate::governance::proposals_interface::opinion::{NO, YES};
    use crate::governance::proposals_interface::{
        FullPropDetails, IProposals, MAX_CALLS, MAX_DESCRIPTION_BYTES, MAX_TITLE_BYTES,
        PROPOSER_SHARE, ProposalState, errors, kind, status,
    };
    use crate::governance::rules::RulesComponent::RulesInternal;
    use crate::governance::rules::{CustomProposalConfigTrait, RulesComponent};
    use crate::governance::safeguards::SafeguardsComponent;
    use crate::governance::safeguards::SafeguardsComponent::SafeguardsInternal;
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use crate::tokens::snapshots::ISnapshotsDispatcherTrait;

    /// Written once, when the proposal is made. Members may be added only at the end.
    #[derive(Copy, Drop, starknet::Store)]
    pub struct Proposal {
        pub payload: felt252,
        pub to_upgrade: u64,
        pub proposer: ContractAddress,
        pub block: u64,
        pub ends_at: u64,
        pub snapshot: u64,
        pub supply: u128,
        pub quorum: u128,
        // These are zero for a proposal that was made before the upgrade that brought the
        // safeguards. It keeps its terms: no delay, no expiry, and no votes count toward quorum.
        pub created_at: u64,
        pub executable_at: u64,
        pub expires_at: u64,
    }

    #[generate_trait]
    pub impl ProposalImpl of ProposalTrait {
        fn has_safeguards(self: @Proposal) -> bool {
            *self.executable_at != 0
        }
    }

    #[storage]
    pub struct Storage {
        pub proposal_count: u32,
        proposal_terms: Map<felt252, Proposal>,
        proposal_titles: Map<felt252, ByteArray>,
        proposal_descriptions: Map<felt252, ByteArray>,
        calldata_lengths: Map<felt252, u32>,
        calldata_felts: Map<(felt252, u32), felt252>,
        pub tallies: Map<felt252, (u128, u128)>,
        ballots: Map<(felt252, ContractAddress), felt252>,
        pub proposal_applied: Map<felt252, bool>,
        pub proposal_cancelled_by: Map<felt252, ContractAddress>,
        /// A proposer has one slot for each proposal that may be open. It holds the last id put in
        /// it.
        proposer_slots: Map<(ContractAddress, u32), Option<u32>>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        Proposed: Proposed,
        Voted: Voted,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Proposed {
        pub prop_id: felt252,
        pub payload: felt252,
        pub to_upgrade: u64,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Voted {
        pub prop_id: felt252,
        pub voter: ContractAddress,
        pub opinion: felt252,
    }

    #[embeddable_as(ProposalsImpl)]
    impl Proposals<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Rules: RulesComponent::HasComponent<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
        impl Boosts: BoostsComponent::HasComponent<TContractState>,
        impl Safeguards: SafeguardsComponent::HasComponent<TContractState>,
    > of IProposals<ComponentState<TContractState>> {
        fn submit_proposal(
            ref self: ComponentState<TContractState>, payload: felt252, to_upgrade: u64,
        ) -> felt252 {
            if to_upgrade == kind::GOVERNANCE_CLASS || to_upgrade == kind::ARBITRARY {
                let class: Option<ClassHash> = payload.try_into();
                assert(class.is_some() && payload != 0, errors::BAD_CLASS_HASH);
            } else {
                assert(
                    to_upgrade == kind::AIRDROP_ROOT || to_upgrade == kind::SIGNAL,
                    errors::BAD_KIND,
                );
            }
            self.open(payload, to_upgrade, 0).into()
        }

        fn submit_custom_proposal(
            ref self: ComponentState<TContractState>,
            custom_proposal_type: u32,
            calldata: Span<felt252>,
        ) -> u32 {
            let config = get_dep_component!(@self, Rules).known_type(custom_proposal_type);
            let id = self
                .open(custom_proposal_type.into(), kind::CUSTOM, config.proposal_voting_time);
            assert_schedules_fit(config.as_calls(calldata));
            self.store_calldata(id.into(), calldata);
            id
        }

        fn submit_described_proposal(
            ref self: ComponentState<TContractState>,
            payload: felt252,
            to_upgrade: u64,
            title: ByteArray,
            description: ByteArray,
        ) -> felt252 {
            let id = Self::submit_proposal(ref self, payload, to_upgrade);
            self.describe(id, title, description);
            id
        }

        fn submit_described_custom_proposal(
            ref self: ComponentState<TContractState>,
            custom_proposal_type: u32,
            calldata: Span<felt252>,
            title: ByteArray,
            description: ByteArray,
        ) -> u32 {
            let id = Self::submit_custom_proposal(ref self, custom_proposal_type, calldata);
            self.describe(id.into(), title, description);
            id
        }

        fn submit_calls_proposal(
            ref self: ComponentState<TContractState>,
            calls: Span<Call>,
            title: ByteArray,
            description: ByteArray,
        ) -> u32 {
            assert(calls.len() != 0 && calls.len() <= MAX_CALLS, errors::BAD_CALL_COUNT);
            assert_schedules_fit(calls);
            let mut serialized = array![];
            calls.serialize(ref serialized);
            let id = self.open(poseidon_hash_span(serialized.span()), kind::CALLS, 0);
            self.store_calldata(id.into(), serialized.span());
            self.describe(id.into(), title, description);
            id
        }

        fn submit_arbitrary_proposal(
            ref self: ComponentState<TContractState>,
            class_hash: ClassHash,
            calldata: Span<felt252>,
            title: ByteArray,
            description: ByteArray,
        ) -> u32 {
            assert(class_hash.is_non_zero(), errors::BAD_CLASS_HASH);
            let id = self.open(class_hash.into(), kind::ARBITRARY, 0);
            self.store_calldata(id.into(), calldata);
            self.describe(id.into(), title, description);
            id
        }

        fn vote(ref self: ComponentState<TContractState>, prop_id: felt252, opinion: felt252) {
            assert(opinion == YES || opinion == NO, errors::BAD_OPINION);
            assert(get_block_timestamp() < self.known(prop_id).ends_at, errors::VOTING_ENDED);
            assert(!self.is_cancelled(prop_id), errors::CANCELLED);
            let voter = get_caller_address();
            let weight = if opinion == YES {
                Self::get_yes_power_on(@self, voter, prop_id)
            } else {
                Self::get_voting_power_on(@self, voter, prop_id)
            };
            assert(weight != 0, errors::NO_POWER);
            assert(self.ballots.read((prop_id, voter)) == 0, errors::ALREADY_VOTED);

            let (yes, no) = self.tallies.read(prop_id);
            let (ballot, tally) = if opinion == YES {
                (1, (yes + weight, no))
            } else {
                (-1, (yes, no + weight))
            };
            self.ballots.write((prop_id, voter), ballot);
            self.tallies.write(prop_id, tally);
            self.emit(Voted { prop_id, voter, opinion });
        }

        fn get_proposal_count(self: @ComponentState<TContractState>) -> u32 {
            self.proposal_count.read()
        }

        fn get_live_proposals(self: @ComponentState<TContractState>) -> Span<felt252> {
            self.in_state(ProposalState::Open)
        }

        fn get_proposal_details(
            self: @ComponentState<TContractState>, prop_id: felt252,
        ) -> FullPropDetails {
            let proposal = self.known(prop_id);
            FullPropDetails {
                payload: proposal.payload,
                to_upgrade: proposal.to_upgrade.into(),
                proposal_vote_end_timestamp: proposal.ends_at,
            }
        }

        fn get_proposal_status(self: @ComponentState<TContractState>, prop_id: felt252) -> felt252 {
            self.status_of(prop_id)
        }

        fn get_vote_counts(
            self: @ComponentState<TContractState>, prop_id: felt252,
        ) -> (u128, u128) {
            self.assert_known(prop_id);
            self.tallies.read(prop_id)
        }

        fn get_user_voted(
            self: @ComponentState<TContractState>, user_address: ContractAddress, prop_id: felt252,
        ) -> felt252 {
            self.assert_known(prop_id);
            self.ballots.read((prop_id, user_address))
        }

        fn get_voting_power_on(
            self: @ComponentState<TContractState>, address: ContractAddress, prop_id: felt252,
        ) -> u128 {
            let snapshot = self.known(prop_id).snapshot;
            get_dep_component!(self, Votes).snapshots().power_at(address, snapshot)
        }

        fn get_yes_power_on(
            self: @ComponentState<TContractState>, address: ContractAddress, prop_id: felt252,
        ) -> u128 {
            let created_at = self.known(prop_id).created_at;
            let warming = get_dep_component!(self, Boosts)
                .warming_on(address, prop_id.try_into().unwrap(), created_at);
            Self::get_voting_power_on(self, address, prop_id) - warming
        }

        fn get_proposal_proposer(
            self: @ComponentState<TContractState>, prop_id: felt252,
        ) -> ContractAddress {
            self.known(prop_id).proposer
        }

        fn get_proposal_quorum(self: @ComponentState<TContractState>, prop_id: felt252) -> u128 {
            self.known(prop_id).quorum
        }

        fn get_proposal_supply(self: @ComponentState<TContractState>, prop_id: felt252) -> u128 {
            self.known(prop_id).supply
        }

        fn get_custom_proposal_calldata(
            self: @ComponentState<TContractState>, prop_id: felt252,
        ) -> Span<felt252> {
            self.assert_known(prop_id);
            self.calldata_of(prop_id)
        }

        fn get_proposal_text(
            self: @ComponentState<TContractState>, prop_id: felt252,
        ) -> (ByteArray, ByteArray) {
            self.assert_known(prop_id);
            (self.proposal_titles.read(prop_id), self.proposal_descriptions.read(prop_id))
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of ProposalsInternal<TContractState> {
        fn assert_known(self: @ComponentState<TContractState>, prop_id: felt252) {
            let id: u32 = prop_id.try_into().expect(errors::UNKNOWN_PROPOSAL);
            assert(id < self.proposal_count.read(), errors::UNKNOWN_PROPOSAL);
        }

        #[inline(never)]
        fn known(self: @ComponentState<TContractState>, prop_id: felt252) -> Proposal {
            self.assert_known(prop_id);
            self.proposal_terms.read(prop_id)
        }

        fn status_of(self: @ComponentState<TContractState>, prop_id: felt252) -> felt252 {
            let proposal = self.known(prop_id);
            let (yes, no) = self.tallies.read(prop_id);
            let counted = if proposal.has_safeguards() {
                yes
            } else {
                yes + no
            };
            let has_quorum = counted >= proposal.quorum;
            if self.is_cancelled(prop_id) {
                status::REJECTED
            } else if has_quorum && yes > proposal.supply / 2 {
                // No later vote can matter.
                status::PASSED
            } else if get_block_timestamp() < proposal.ends_at {
                status::OPEN
            } else if has_quorum && yes > no {
                status::PASSED
            } else {
                status::REJECTED
            }
        }

        fn is_cancelled(self: @ComponentState<TContractState>, prop_id: felt252) -> bool {
            self.proposal_cancelled_by.read(prop_id).is_non_zero()
        }

        #[inline(never)]
        fn state_of(self: @ComponentState<TContractState>, prop_id: felt252) -> ProposalState {
            let result = self.status_of(prop_id);
            let proposal = self.known(prop_id);
            let now = get_block_timestamp();
            if self.proposal_applied.read(prop_id) {
                ProposalState::Applied
            } else if self.is_cancelled(prop_id) {
                ProposalState::Cancelled
            } else if result == status::OPEN {
                ProposalState::Open
            } else if result == status::REJECTED {
                ProposalState::Rejected
            } else if now < proposal.executable_at {
                ProposalState::Scheduled
            } else if now < proposal.expires_at || !proposal.has_safeguards() {
                ProposalState::Ready
            } else {
                ProposalState::Expired
            }
        }

        fn in_state(self: @ComponentState<TContractState>, wanted: ProposalState) -> Span<felt252> {
            let mut ids = array![];
            for id in 0..self.proposal_count.read() {
                if self.state_of(id.into()) == wanted {
                    ids.append(id.into());
                }
            }
            ids.span()
        }

        fn calldata_of(self: @ComponentState<TContractState>, prop_id: felt252) -> Span<felt252> {
            let mut calldata = array![];
            for i in 0..self.calldata_lengths.read(prop_id) {
                calldata.append(self.calldata_felts.read((prop_id, i)));
            }
            calldata.span()
        }

        /// The list of a proposal of `kind::CALLS`.
        fn calls_of(self: @ComponentState<TContractState>, prop_id: felt252) -> Span<Call> {
            let mut serialized = self.calldata_of(prop_id);
            Serde::deserialize(ref serialized).unwrap()
        }
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Rules: RulesComponent::HasComponent<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
        impl Safeguards: SafeguardsComponent::HasComponent<TContractState>,
    > of Private<TContractState> {
        /// Zero `seconds` means the default voting time.
        #[inline(never)]
        fn open(
            ref self: ComponentState<TContractState>,
            payload: felt252,
            to_upgrade: u64,
            seconds: u32,
        ) -> u32 {
            let proposer = get_caller_address();
            let votes = get_dep_component!(@self, Votes);
            let supply = votes.voting_supply();
            assert(
                may_propose(votes.snapshots().power_of(proposer), supply), errors::BELOW_THRESHOLD,
            );
            let snapshot = votes.snapshots().take_snapshot();

            let rules = get_dep_component!(@self, Rules);
            let safeguards = get_dep_component!(@self, Safeguards).current();
            let (_, default_seconds) = rules.params();
            let seconds = if seconds == 0 {
                default_seconds
            } else {
                seconds
            };
            let created_at = get_block_timestamp();
            let ends_at = created_at + seconds.into();
            let executable_at = ends_at + safeguards.execution_delay.into();
            let expires_at = executable_at + safeguards.execution_window.into();
            let quorum = max(rules.quorum_of(supply), safeguards.min_quorum);

            let id = self.proposal_count.read();
            self.take_slot(proposer, id, safeguards.max_open_proposals);
            self.proposal_count.write(id + 1);
            let block = get_block_number();
            let terms = Proposal {
                payload,
                to_upgrade,
                proposer,
                block,
                ends_at,
                snapshot,
                supply,
                quorum,
                created_at,
                executable_at,
                expires_at,
            };
            self.proposal_terms.write(id.into(), terms);
            self.emit(Proposed { prop_id: id.into(), payload, to_upgrade });
            id
        }

        fn take_slot(
            ref self: ComponentState<TContractState>,
            proposer: ContractAddress,
            id: u32,
            slots: u32,
        ) {
            let mut slot = 0;
            while let Some(last) = self.proposer_slots.read((proposer, slot)) {
                if self.state_of(last.into()) != ProposalState::Open {
                    break;
                }
                slot += 1;
            }
            assert(slot < slots, errors::TOO_MANY_OPEN);
            self.proposer_slots.write((proposer, slot), Some(id));
        }

        fn store_calldata(
            ref self: ComponentState<TContractState>, prop_id: felt252, calldata: Span<felt252>,
        ) {
            self.calldata_lengths.write(prop_id, calldata.len());
            for i in 0..calldata.len() {
                self.calldata_felts.write((prop_id, i), *calldata[i]);
            }
        }

        #[inline(never)]
        fn describe(
            ref self: ComponentState<TContractState>,
            prop_id: felt252,
            title: ByteArray,
            description: ByteArray,
        ) {
            assert(
                title.len() <= MAX_TITLE_BYTES && description.len() <= MAX_DESCRIPTION_BYTES,
                errors::TEXT_TOO_LONG,
            );
            self.proposal_titles.write(prop_id, title);
            self.proposal_descriptions.write(prop_id, description);
        }
    }

    pub fn may_propose(power: u128, supply: u128) -> bool {
        power != 0 && power.into() * PROPOSER_SHARE >= supply.into()
    }
}
