//! Voting tokens that are minted to a grantee as their dates come.

use starknet::ContractAddress;

#[starknet::interface]
pub trait IVesting<TState> {
    /// Anyone may call it once the milestone's time has come.
    fn vest(ref self: TState, grantee: ContractAddress, vested_timestamp: u64);
    /// By proposal. Milestones of one grantee at one time add up.
    fn add_vesting_milestone(
        ref self: TState, vesting_timestamp: u64, grantee: ContractAddress, amount: u128,
    );
    /// By proposal. Equal milestones `period` seconds apart; the last takes the remainder.
    fn add_linear_vesting_schedule(
        ref self: TState,
        first_vest: u64,
        period: u64,
        increments_count: u16,
        total_amount: u128,
        grantee: ContractAddress,
    );
    /// The time and amount of each unclaimed milestone, in the order they were first added.
    fn get_vesting_milestones(self: @TState, grantee: ContractAddress) -> Span<(u64, u128)>;
}

pub mod errors {
    pub const EMPTY_SCHEDULE: felt252 = 'Period or count is zero';
    pub const NOTHING_TO_VEST: felt252 = 'Nothing to vest';
    pub const NOT_YET_VESTED: felt252 = 'Not yet vested';
    pub const ZERO_AMOUNT: felt252 = 'Amount is zero';
    pub const ZERO_GRANTEE: felt252 = 'Grantee is zero';
}

#[starknet::component]
pub mod VestingComponent {
    use core::num::traits::Zero;
    use starknet::storage::{Map, StorageMapReadAccess, StorageMapWriteAccess};
    use starknet::{ContractAddress, get_block_timestamp};
    use crate::access::by_proposal::assert_by_proposal;
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use super::errors;

    #[storage]
    pub struct Storage {
        milestone_amounts: Map<(ContractAddress, u64), u128>,
        // Each grantee's distinct milestone times, so that a view can list them.
        milestone_count: Map<ContractAddress, u32>,
        milestone_times: Map<(ContractAddress, u32), u64>,
        milestone_listed: Map<(ContractAddress, u64), bool>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        VestingMilestoneAdded: VestingMilestoneAdded,
        Vested: Vested,
    }

    #[derive(Drop, starknet::Event)]
    pub struct VestingMilestoneAdded {
        pub grantee: ContractAddress,
        pub timestamp: u64,
        pub amount: u128,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Vested {
        pub grantee: ContractAddress,
        pub timestamp: u64,
        pub amount: u128,
    }

    #[embeddable_as(VestingImpl)]
    impl Vesting<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
    > of super::IVesting<ComponentState<TContractState>> {
        fn vest(
            ref self: ComponentState<TContractState>,
            grantee: ContractAddress,
            vested_timestamp: u64,
        ) {
            let amount = self.milestone_amounts.read((grantee, vested_timestamp));
            assert(amount != 0, errors::NOTHING_TO_VEST);
            assert(vested_timestamp <= get_block_timestamp(), errors::NOT_YET_VESTED);
            self.milestone_amounts.write((grantee, vested_timestamp), 0);
            get_dep_component!(@self, Votes).mint_votes(grantee, amount);
            self.emit(Vested { grantee, timestamp: vested_timestamp, amount });
        }

        fn add_vesting_milestone(
            ref self: ComponentState<TContractState>,
            vesting_timestamp: u64,
            grantee: ContractAddress,
            amount: u128,
        ) {
            assert_by_proposal();
            self.add_milestone(grantee, vesting_timestamp, amount);
        }

        fn add_linear_vesting_schedule(
            ref self: ComponentState<TContractState>,
            first_vest: u64,
            period: u64,
            increments_count: u16,
            total_amount: u128,
            grantee: ContractAddress,
        ) {
            assert_by_proposal();
            assert(period != 0 && increments_count != 0, errors::EMPTY_SCHEDULE);
            let share = total_amount / increments_count.into();
            let last = increments_count - 1;
            for i in 0..last {
                self.add_milestone(grantee, first_vest + period * i.into(), share);
            }
            let rest = total_amount - share * last.into();
            self.add_milestone(grantee, first_vest + period * last.into(), rest);
        }

        fn get_vesting_milestones(
            self: @ComponentState<TContractState>, grantee: ContractAddress,
        ) -> Span<(u64, u128)> {
            let mut milestones = array![];
            for i in 0..self.milestone_count.read(grantee) {
                let timestamp = self.milestone_times.read((grantee, i));
                let amount = self.milestone_amounts.read((grantee, timestamp));
                if amount != 0 {
                    milestones.append((timestamp, amount));
                }
            }
            milestones.span()
        }
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of Private<TContractState> {
        fn add_milestone(
            ref self: ComponentState<TContractState>,
            grantee: ContractAddress,
            timestamp: u64,
            amount: u128,
        ) {
            assert(grantee.is_non_zero(), errors::ZERO_GRANTEE);
            assert(amount != 0, errors::ZERO_AMOUNT);
            let key = (grantee, timestamp);
            self.milestone_amounts.write(key, self.milestone_amounts.read(key) + amount);
            if !self.milestone_listed.read(key) {
                self.milestone_listed.write(key, true);
                let count = self.milestone_count.read(grantee);
                self.milestone_count.write(grantee, count + 1);
                self.milestone_times.write((grantee, count), timestamp);
            }
            self.emit(VestingMilestoneAdded { grantee, timestamp, amount });
        }
    }
}
