//! The terms on which new proposals are made: quorum, voting time and the custom proposal types.

use starknet::account::Call;

/// A call that proposals of one custom type make, each with its own calldata.
#[derive(Copy, Debug, Drop, PartialEq, Serde, starknet::Store)]
pub struct CustomProposalConfig {
    /// A contract address, or a class hash when `library_call` is set.
    pub target: felt252,
    pub selector: felt252,
    /// Runs the class's code as governance itself, with all its storage and rights.
    pub library_call: bool,
    /// In seconds. Zero means the default.
    pub proposal_voting_time: u32,
}

#[generate_trait]
pub impl CustomProposalConfigImpl of CustomProposalConfigTrait {
    /// The contract call that a proposal of this type makes. A library call is none.
    fn as_calls(self: CustomProposalConfig, calldata: Span<felt252>) -> Span<Call> {
        if self.library_call {
            return [].span();
        }
        array![Call { to: self.target.try_into().unwrap(), selector: self.selector, calldata }]
            .span()
    }
}

#[starknet::interface]
pub trait IRules<TState> {
    /// By proposal. Types are never edited, so an open proposal cannot change its meaning.
    fn add_custom_proposal_config(ref self: TState, config: CustomProposalConfig) -> u32;
    /// By proposal. `quorum` is in percent of the voting supply.
    fn set_default_proposal_params(ref self: TState, quorum: u32, proposal_voting_seconds: u32);
    /// All zeros past the last type, which is how Konoha's tools find the end.
    fn get_custom_proposal_type(self: @TState, i: u32) -> CustomProposalConfig;
    fn get_custom_proposal_type_count(self: @TState) -> u32;
    /// Quorum in percent, and voting time in seconds.
    fn get_default_proposal_params(self: @TState) -> (u32, u32);
}

/// A majority of the supply passes a proposal early, which a higher quorum would contradict.
pub const MAX_QUORUM: u32 = 50;
pub const MIN_VOTING_SECONDS: u32 = 3600;
pub const MAX_VOTING_SECONDS: u32 = 90 * 86400;

pub mod errors {
    pub const BAD_QUORUM: felt252 = 'Quorum out of range';
    pub const BAD_TARGET: felt252 = 'Bad target or selector';
    pub const BAD_VOTING_TIME: felt252 = 'Voting time out of range';
    pub const UNKNOWN_CUSTOM_TYPE: felt252 = 'Unknown custom proposal type';
}

#[starknet::component]
pub mod RulesComponent {
    use starknet::ContractAddress;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use crate::access::by_proposal::assert_by_proposal;
    use super::{CustomProposalConfig, MAX_QUORUM, MAX_VOTING_SECONDS, MIN_VOTING_SECONDS, errors};

    #[storage]
    pub struct Storage {
        quorum_percent: u32,
        voting_seconds: u32,
        custom_type_count: u32,
        custom_types: Map<u32, CustomProposalConfig>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        CustomProposalTypeAdded: CustomProposalTypeAdded,
        ProposalParamsSet: ProposalParamsSet,
    }

    #[derive(Drop, starknet::Event)]
    pub struct CustomProposalTypeAdded {
        pub custom_proposal_type: u32,
        pub config: CustomProposalConfig,
    }

    #[derive(Drop, starknet::Event)]
    pub struct ProposalParamsSet {
        pub quorum: u32,
        pub proposal_voting_seconds: u32,
    }

    #[embeddable_as(RulesImpl)]
    impl Rules<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of super::IRules<ComponentState<TContractState>> {
        fn add_custom_proposal_config(
            ref self: ComponentState<TContractState>, config: CustomProposalConfig,
        ) -> u32 {
            assert_by_proposal();
            self.add_type(config)
        }

        fn set_default_proposal_params(
            ref self: ComponentState<TContractState>, quorum: u32, proposal_voting_seconds: u32,
        ) {
            assert_by_proposal();
            self.set_params(quorum, proposal_voting_seconds);
        }

        fn get_custom_proposal_type(
            self: @ComponentState<TContractState>, i: u32,
        ) -> CustomProposalConfig {
            self.custom_types.read(i)
        }

        fn get_custom_proposal_type_count(self: @ComponentState<TContractState>) -> u32 {
            self.custom_type_count.read()
        }

        fn get_default_proposal_params(self: @ComponentState<TContractState>) -> (u32, u32) {
            self.params()
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of RulesInternal<TContractState> {
        fn set_params(
            ref self: ComponentState<TContractState>, quorum: u32, proposal_voting_seconds: u32,
        ) {
            assert(quorum != 0 && quorum <= MAX_QUORUM, errors::BAD_QUORUM);
            assert_voting_time(proposal_voting_seconds);
            self.quorum_percent.write(quorum);
            self.voting_seconds.write(proposal_voting_seconds);
            self.emit(ProposalParamsSet { quorum, proposal_voting_seconds });
        }

        fn add_type(ref self: ComponentState<TContractState>, config: CustomProposalConfig) -> u32 {
            // Addresses and class hashes share one range.
            let target: Option<ContractAddress> = config.target.try_into();
            assert(
                target.is_some() && config.target != 0 && config.selector != 0, errors::BAD_TARGET,
            );
            if config.proposal_voting_time != 0 {
                assert_voting_time(config.proposal_voting_time);
            }
            let custom_proposal_type = self.custom_type_count.read();
            self.custom_type_count.write(custom_proposal_type + 1);
            self.custom_types.write(custom_proposal_type, config);
            self.emit(CustomProposalTypeAdded { custom_proposal_type, config });
            custom_proposal_type
        }

        fn params(self: @ComponentState<TContractState>) -> (u32, u32) {
            (self.quorum_percent.read(), self.voting_seconds.read())
        }

        /// The quorum's share of `supply`, rounded up.
        fn quorum_of(self: @ComponentState<TContractState>, supply: u128) -> u128 {
            let quorum: u256 = (supply.into() * self.quorum_percent.read().into() + 99_u256) / 100;
            quorum.low
        }

        fn known_type(self: @ComponentState<TContractState>, i: u32) -> CustomProposalConfig {
            assert(i < self.custom_type_count.read(), errors::UNKNOWN_CUSTOM_TYPE);
            self.custom_types.read(i)
        }
    }

    fn assert_voting_time(seconds: u32) {
        assert(
            MIN_VOTING_SECONDS <= seconds && seconds <= MAX_VOTING_SECONDS, errors::BAD_VOTING_TIME,
        );
    }
}
