//! The warm-up of a boost: the votes that a stake mints beyond one for each token.
//!
//! A new boost counts at once in a vote against, but in a vote for only on proposals made after
//! its warm-up. So whoever restakes first cannot outvote holders who restake within that time.
//! A warm-up for both sides would not do: the first boost would always be ready first.

use starknet::ContractAddress;

pub const WARMUP_SECONDS: u64 = 7 * 86400;

#[starknet::interface]
pub trait IBoosts<TState> {
    /// The address's votes that are still warming up. They cannot be delegated.
    fn get_warming_boost(self: @TState, address: ContractAddress) -> u128;
}

#[starknet::component]
pub mod BoostsComponent {
    use core::num::traits::Bounded;
    use starknet::storage::{Map, StorageMapReadAccess, StorageMapWriteAccess};
    use starknet::{ContractAddress, get_block_timestamp};
    use super::WARMUP_SECONDS;

    #[derive(Copy, Drop, starknet::Store)]
    pub struct Boost {
        votes: u128,
        ready_at: u64,
        /// The id of the first proposal whose snapshot holds it.
        first_proposal: u32,
    }

    #[storage]
    pub struct Storage {
        boost_count: Map<ContractAddress, u32>,
        /// Oldest first.
        boost_history: Map<(ContractAddress, u32), Boost>,
    }

    #[embeddable_as(BoostsImpl)]
    impl Boosts<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of super::IBoosts<ComponentState<TContractState>> {
        fn get_warming_boost(
            self: @ComponentState<TContractState>, address: ContractAddress,
        ) -> u128 {
            self.warming_now(address)
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of BoostsInternal<TContractState> {
        fn add_boost(
            ref self: ComponentState<TContractState>,
            staker: ContractAddress,
            votes: u128,
            first_proposal: u32,
        ) {
            let count = self.boost_count.read(staker);
            let ready_at = get_block_timestamp() + WARMUP_SECONDS;
            self.boost_count.write(staker, count + 1);
            self.boost_history.write((staker, count), Boost { votes, ready_at, first_proposal });
        }

        fn warming_now(self: @ComponentState<TContractState>, staker: ContractAddress) -> u128 {
            self.warming_on(staker, Bounded::MAX, get_block_timestamp())
        }

        /// The staker's votes that were warming up when `proposal` was made, at `created_at`.
        fn warming_on(
            self: @ComponentState<TContractState>,
            staker: ContractAddress,
            proposal: u32,
            created_at: u64,
        ) -> u128 {
            let mut total = 0;
            let mut index = self.boost_count.read(staker);
            while index != 0 {
                index -= 1;
                let boost = self.boost_history.read((staker, index));
                if boost.ready_at <= created_at {
                    break;
                }
                if boost.first_proposal <= proposal {
                    total += boost.votes;
                }
            }
            total
        }
    }
}
