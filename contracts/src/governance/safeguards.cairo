//! The settings that give holders and guardians time to answer a proposal.

#[derive(Copy, Debug, Drop, PartialEq, Serde, starknet::Store)]
pub struct Safeguards {
    /// Seconds from a proposal's deadline until it can be applied.
    pub execution_delay: u32,
    /// Seconds after the delay in which it can be applied. Then it expires.
    pub execution_window: u32,
    /// The fewest yes votes that pass a proposal, however small the voting supply becomes.
    pub min_quorum: u128,
    /// For each proposer.
    pub max_open_proposals: u32,
}

#[starknet::interface]
pub trait ISafeguards<TState> {
    /// By proposal. It binds the proposals made afterwards. `min_quorum` can be raised to half of
    /// the voting supply at most.
    fn set_safeguards(
        ref self: TState,
        execution_delay: u32,
        execution_window: u32,
        min_quorum: u128,
        max_open_proposals: u32,
    );
    fn get_safeguards(self: @TState) -> Safeguards;
}

const DAY: u32 = 86400;
pub const MIN_DELAY: u32 = 3600;
pub const MAX_DELAY: u32 = 30 * DAY;
pub const MIN_WINDOW: u32 = DAY;
pub const MAX_WINDOW: u32 = 90 * DAY;
pub const MAX_OPEN_PROPOSALS: u32 = 20;

/// In force after an upgrade from a class that stored no safeguards, until a proposal sets them.
pub const DEFAULT_SAFEGUARDS: Safeguards = Safeguards {
    execution_delay: 2 * DAY, execution_window: 14 * DAY, min_quorum: 0, max_open_proposals: 3,
};

pub mod errors {
    pub const BAD_DELAY: felt252 = 'Delay out of range';
    pub const BAD_MIN_QUORUM: felt252 = 'Minimum quorum out of range';
    pub const BAD_PROPOSAL_LIMIT: felt252 = 'Proposal limit out of range';
    pub const BAD_WINDOW: felt252 = 'Window out of range';
}

#[starknet::component]
pub mod SafeguardsComponent {
    use core::cmp::max;
    use starknet::storage::{StoragePointerReadAccess, StoragePointerWriteAccess};
    use crate::access::by_proposal::assert_by_proposal;
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use super::{
        DEFAULT_SAFEGUARDS, MAX_DELAY, MAX_OPEN_PROPOSALS, MAX_WINDOW, MIN_DELAY, MIN_WINDOW,
        Safeguards, errors,
    };

    #[storage]
    pub struct Storage {
        safeguard_settings: Safeguards,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        SafeguardsSet: SafeguardsSet,
    }

    #[derive(Drop, starknet::Event)]
    pub struct SafeguardsSet {
        pub safeguards: Safeguards,
    }

    #[embeddable_as(SafeguardsImpl)]
    impl SafeguardsExternal<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
    > of super::ISafeguards<ComponentState<TContractState>> {
        fn set_safeguards(
            ref self: ComponentState<TContractState>,
            execution_delay: u32,
            execution_window: u32,
            min_quorum: u128,
            max_open_proposals: u32,
        ) {
            assert_by_proposal();
            let half = get_dep_component!(@self, Votes).voting_supply() / 2;
            assert(min_quorum <= max(half, self.current().min_quorum), errors::BAD_MIN_QUORUM);
            self
                .set(
                    Safeguards {
                        execution_delay, execution_window, min_quorum, max_open_proposals,
                    },
                );
        }

        fn get_safeguards(self: @ComponentState<TContractState>) -> Safeguards {
            self.current()
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of SafeguardsInternal<TContractState> {
        fn set(ref self: ComponentState<TContractState>, safeguards: Safeguards) {
            let Safeguards {
                execution_delay: delay,
                execution_window: window,
                min_quorum,
                max_open_proposals: limit,
            } = safeguards;
            assert(MIN_DELAY <= delay && delay <= MAX_DELAY, errors::BAD_DELAY);
            assert(MIN_WINDOW <= window && window <= MAX_WINDOW, errors::BAD_WINDOW);
            assert(min_quorum != 0, errors::BAD_MIN_QUORUM);
            assert(limit != 0 && limit <= MAX_OPEN_PROPOSALS, errors::BAD_PROPOSAL_LIMIT);
            self.safeguard_settings.write(safeguards);
            self.emit(SafeguardsSet { safeguards });
        }

        fn current(self: @ComponentState<TContractState>) -> Safeguards {
            let stored = self.safeguard_settings.read();
            if stored.execution_delay == 0 {
                DEFAULT_SAFEGUARDS
            } else {
                stored
            }
        }
    }
}
