//! Making proposals and voting on them.
//!
//! A proposal fixes its deadline, its quorum and everyone's weight when it is made. Its result
//! depends on those and on its votes alone, so nothing that happens later can change it.

#[starknet::component]
pub mod ProposalsComponent {
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use starknet::{
        ClassHash, ContractAddress, get_block_number, get_block_timestamp, get_caller_address,
    };
    use crate::governance::proposals_interface::opinion::{NO, YES};
    use crate::governance::proposals_interface::{
        FullPropDetails, IProposals, MAX_DESCRIPTION_BYTES, MAX_TITLE_BYTES, PROPOSER_SHARE, errors,
        kind, status,
    };
    use crate::governance::rules::RulesComponent;
    use crate::governance::rules::RulesComponent::RulesInternal;
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use crate::tokens::snapshots::ISnapshotsDispatcherTrait;

    /// Written once, when the proposal is made.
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
    }

    #[storage]
    pub struct Storage {
        proposal_count: u32,
        proposal_terms: Map<felt252, Proposal>,
        proposal_titles: Map<felt252, ByteArray>,
        proposal_descriptions: Map<felt252, ByteArray>,
        calldata_lengths: Map<felt252, u32>,
        calldata_felts: Map<(felt252, u32), felt252>,
        tallies: Map<felt252, (u128, u128)>,
        ballots: Map<(felt252, ContractAddress), felt252>,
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
            self.calldata_lengths.write(id.into(), calldata.len());
            for i in 0..calldata.len() {
                self.calldata_felts.write((id.into(), i), *calldata[i]);
            }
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

        fn vote(ref self: ComponentState<TContractState>, prop_id: felt252, opinion: felt252) {
            assert(opinion == YES || opinion == NO, errors::BAD_OPINION);
            assert(get_block_timestamp() < self.known(prop_id).ends_at, errors::VOTING_ENDED);
            let voter = get_caller_address();
            let weight = Self::get_voting_power_on(@self, voter, prop_id);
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
            self.with_status(status::OPEN)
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
            // With more than half of the supply in favour, no later vote can matter.
            if yes > proposal.supply / 2 {
                status::PASSED
            } else if get_block_timestamp() < proposal.ends_at {
                status::OPEN
            } else if yes > no && yes + no >= proposal.quorum {
                status::PASSED
            } else {
                status::REJECTED
            }
        }

        fn with_status(self: @ComponentState<TContractState>, wanted: felt252) -> Span<felt252> {
            let mut ids = array![];
            for id in 0..self.proposal_count.read() {
                if self.status_of(id.into()) == wanted {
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
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Rules: RulesComponent::HasComponent<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
    > of Private<TContractState> {
        /// Zero `seconds` means the default voting time.
        fn open(
            ref self: ComponentState<TContractState>,
            payload: felt252,
            to_upgrade: u64,
            seconds: u32,
        ) -> u32 {
            let proposer = get_caller_address();
            let votes = get_dep_component!(@self, Votes);
            let supply = votes.voting_supply();
            let power: u256 = votes.snapshots().power_of(proposer).into();
            assert(power != 0 && power * PROPOSER_SHARE >= supply.into(), errors::BELOW_THRESHOLD);
            let snapshot = votes.snapshots().take_snapshot();

            let (percent, default_seconds) = get_dep_component!(@self, Rules).params();
            let seconds = if seconds == 0 {
                default_seconds
            } else {
                seconds
            };
            let ends_at = get_block_timestamp() + seconds.into();
            let quorum_rounded_up: u256 = (supply.into() * percent.into() + 99_u256) / 100;
            let quorum = quorum_rounded_up.low;

            let id = self.proposal_count.read();
            self.proposal_count.write(id + 1);
            let block = get_block_number();
            let terms = Proposal {
                payload, to_upgrade, proposer, block, ends_at, snapshot, supply, quorum,
            };
            self.proposal_terms.write(id.into(), terms);
            self.emit(Proposed { prop_id: id.into(), payload, to_upgrade });
            id
        }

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
}
