//! Voting tokens that are minted to a grantee as their dates come.
//!
//! A grant takes one floating token for each vote out of the treasury when it is made.

use starknet::account::Call;
use starknet::{ContractAddress, get_contract_address};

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
    /// By proposal. Removes the milestones whose time has not come, and refunds the treasury.
    fn revoke_vesting(ref self: TState, grantee: ContractAddress);
    /// The time and amount of each unclaimed milestone, in the order they were first added.
    fn get_vesting_milestones(self: @TState, grantee: ContractAddress) -> Span<(u64, u128)>;
}

/// In one proposal. Each part emits an event, and a transaction may emit only 1,000.
pub const MAX_SCHEDULE_PARTS: u16 = 366;

pub mod errors {
    pub const EMPTY_SCHEDULE: felt252 = 'Period or count is zero';
    pub const NOTHING_TO_REVOKE: felt252 = 'Nothing to revoke';
    pub const NOTHING_TO_VEST: felt252 = 'Nothing to vest';
    pub const NOT_YET_VESTED: felt252 = 'Not yet vested';
    pub const OTHER_TOKEN: felt252 = 'Milestone is in another token';
    pub const TOO_MANY_PARTS: felt252 = 'Schedule has too many parts';
    pub const ZERO_AMOUNT: felt252 = 'Amount is zero';
    pub const ZERO_GRANTEE: felt252 = 'Grantee is zero';
}

/// Refuses a proposal whose vesting schedules are too long to be applied in one transaction.
pub fn assert_schedules_fit(calls: Span<Call>) {
    let mut parts: u256 = 0;
    for call in calls {
        let is_schedule = *call.to == get_contract_address()
            && *call.selector == selector!("add_linear_vesting_schedule");
        if is_schedule && (*call.calldata).len() > 2 {
            let increments_count = *(*call.calldata)[2];
            parts += increments_count.into();
            assert(parts <= MAX_SCHEDULE_PARTS.into(), errors::TOO_MANY_PARTS);
        }
    }
}

#[starknet::component]
pub mod VestingComponent {
    use core::num::traits::Zero;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
    };
    use starknet::{ContractAddress, get_block_timestamp};
    use crate::access::by_proposal::assert_by_proposal;
    use crate::governance::reserve::ReserveComponent;
    use crate::governance::reserve::ReserveComponent::ReserveInternal;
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
        /// Less than the amount only for a grant made before the upgrade that brought funding.
        milestone_funds: Map<(ContractAddress, u64), u128>,
        milestone_eras: Map<(ContractAddress, u64), u32>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        VestingMilestoneAdded: VestingMilestoneAdded,
        Vested: Vested,
        VestingRevoked: VestingRevoked,
    }

    #[derive(Drop, starknet::Event)]
    pub struct VestingRevoked {
        pub grantee: ContractAddress,
        pub amount: u128,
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
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
    > of super::IVesting<ComponentState<TContractState>> {
        fn vest(
            ref self: ComponentState<TContractState>,
            grantee: ContractAddress,
            vested_timestamp: u64,
        ) {
            let amount = self.milestone_amounts.read((grantee, vested_timestamp));
            assert(amount != 0, errors::NOTHING_TO_VEST);
            assert(vested_timestamp <= get_block_timestamp(), errors::NOT_YET_VESTED);
            let (era, funds) = self.remove_milestone(grantee, vested_timestamp);
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            reserve.fund_grant(era, amount - funds);
            reserve.release_grant(grantee, era, amount);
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
            let era = self.fund(amount);
            self.add_milestone(grantee, vesting_timestamp, amount, era);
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
            let era = self.fund(total_amount);
            let share = total_amount / increments_count.into();
            let last = increments_count - 1;
            for i in 0..last {
                self.add_milestone(grantee, first_vest + period * i.into(), share, era);
            }
            let rest = total_amount - share * last.into();
            self.add_milestone(grantee, first_vest + period * last.into(), rest, era);
        }

        fn revoke_vesting(ref self: ComponentState<TContractState>, grantee: ContractAddress) {
            assert_by_proposal();
            let mut amount = 0;
            // Milestones are refunded together while their era stays the same, since each transfer
            // emits an event.
            let (mut refund_era, mut refund) = (0, 0);
            for milestone in Self::get_vesting_milestones(@self, grantee) {
                let (timestamp, votes) = *milestone;
                if timestamp > get_block_timestamp() {
                    let (era, funds) = self.remove_milestone(grantee, timestamp);
                    if era != refund_era {
                        self.refund(refund_era, refund);
                        refund_era = era;
                        refund = 0;
                    }
                    refund += funds;
                    amount += votes;
                }
            }
            assert(amount != 0, errors::NOTHING_TO_REVOKE);
            self.refund(refund_era, refund);
            self.emit(VestingRevoked { grantee, amount });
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
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
    > of Private<TContractState> {
        /// Funds a grant in the floating token, and returns that token's era.
        fn fund(ref self: ComponentState<TContractState>, votes: u128) -> u32 {
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            let era = reserve.current_era.read();
            reserve.fund_grant(era, votes);
            era
        }

        fn refund(ref self: ComponentState<TContractState>, era: u32, votes: u128) {
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            reserve.refund_grant(era, votes);
        }

        /// Returns the era and the amount of its funds.
        fn remove_milestone(
            ref self: ComponentState<TContractState>, grantee: ContractAddress, timestamp: u64,
        ) -> (u32, u128) {
            let key = (grantee, timestamp);
            let funds = self.milestone_funds.read(key);
            self.milestone_amounts.write(key, 0);
            self.milestone_funds.write(key, 0);
            (self.milestone_eras.read(key), funds)
        }

        fn add_milestone(
            ref self: ComponentState<TContractState>,
            grantee: ContractAddress,
            timestamp: u64,
            amount: u128,
            era: u32,
        ) {
            assert(grantee.is_non_zero(), errors::ZERO_GRANTEE);
            assert(amount != 0, errors::ZERO_AMOUNT);
            let key = (grantee, timestamp);
            let earlier = self.milestone_amounts.read(key);
            assert(earlier == 0 || self.milestone_eras.read(key) == era, errors::OTHER_TOKEN);
            self.milestone_amounts.write(key, earlier + amount);
            self.milestone_funds.write(key, self.milestone_funds.read(key) + amount);
            self.milestone_eras.write(key, era);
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
